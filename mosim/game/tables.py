"""The lecturer's tables. The window, the terminal and the debrief show the same ones."""

from collections.abc import Sequence

import numpy as np

from ..analysis.tables import Field, euros, price
from ..arrays import Floats, objects, ratio
from ..language import N_, tr
from .computers import COMPUTERS
from .game import Game, HandIn, Seat, Trade

_STANDINGS = {"valid": N_("Handed in"), "missing": N_("Not handed in"), "faulty": N_("Has errors")}


def standing_text(seat: Seat, entry: HandIn) -> str:
    return tr(COMPUTERS[seat.computer] if seat.computer else _STANDINGS[entry.standing])


def counted_text(entry: HandIn) -> str:
    """Say which bid counts."""
    if entry.standing in ("valid", "computer"):
        return tr("This round's bid")
    if entry.made_in:
        return tr("Falls back on its valid bid of round {number}", number=entry.made_in)
    return tr("Falls back on a bid at cost")


def entry_table(game: Game, entries: Sequence[HandIn]) -> list[Field]:
    return [
        Field(N_("Team"), objects(seat.name for seat in game.seats)),
        Field(N_("Submission"), objects(map(standing_text, game.seats, entries))),
        Field(N_("What counts"), objects(map(counted_text, entries))),
    ]


def profits(game: Game) -> Floats:
    """Return EUR by round and seat."""
    by_round = [[played.trade.profit(seat) for seat in game.seats] for played in game.rounds]
    return np.array(by_round, dtype=float).reshape(-1, len(game.seats))


def ranks(totals: Floats) -> Floats:
    """Seats that are level to the cent share a place."""
    cents = totals.round(2)
    return np.asarray(1.0 + (cents[None, :] > cents[:, None]).sum(axis=1))


def leaderboard(game: Game) -> list[Field]:
    by_round, seats = profits(game), game.seats
    totals = by_round.sum(axis=0)
    fair = np.array([sum(played.competitive.profit(seat) for played in game.rounds) for seat in seats], float)
    fallbacks = [
        sum(played.entries[index].standing in ("missing", "faulty") for played in game.rounds)
        for index in range(len(seats))
    ]
    fields = [
        Field(N_("Place"), ranks(totals), decimals=0),
        Field(N_("Team"), objects(seat.name for seat in seats)),
        Field(
            N_("Played by"),
            objects(tr(COMPUTERS[s.computer]) if s.computer else tr("People") for s in seats),
        ),
        euros(N_("Total profit"), totals),
        euros(N_("Last round"), by_round[-1:].sum(axis=0)),
        euros(N_("Competitive profit"), fair),
        Field(N_("Fallbacks"), np.array(fallbacks, dtype=float), decimals=0),
    ]
    return [field.take(np.argsort(fields[0].values, kind="stable")) for field in fields]


def _round_field(game: Game) -> Field:
    return Field(N_("Round"), np.arange(len(game.rounds)) + 1, decimals=0)


def profit_table(game: Game) -> list[Field]:
    """Return each seat's profit so far, after each round."""
    totals = profits(game).cumsum(axis=0)
    return [
        _round_field(game),
        *(Field(seat.name, totals[:, seat.number - 1], "EUR", 2, is_name=True) for seat in game.seats),
    ]


def _mean_prices(trades: Sequence[Trade]) -> Floats:
    paid = np.array([trade.paid for trade in trades], dtype=float)
    return ratio(paid, np.array([sum(map(sum, trade.sold.values())) for trade in trades], dtype=float))


def price_table(game: Game) -> list[Field]:
    """Return what a MWh cost the demand in each round."""
    return [
        _round_field(game),
        price(N_("Price paid"), _mean_prices([played.trade for played in game.rounds])),
        price(N_("Competitive price"), _mean_prices([played.competitive for played in game.rounds])),
    ]


def hour_table(game: Game, number: int) -> list[Field]:
    played = game.rounds[number - 1]
    return [
        Field(N_("Hour"), np.arange(game.scenario.periods) + 1, decimals=0),
        price(N_("Market price"), np.array(played.trade.prices, dtype=float)),
        price(N_("Competitive price"), np.array(played.competitive.prices, dtype=float)),
    ]


def markup_table(game: Game) -> list[Field]:
    """Return how far above its cost each seat offered a MWh, on average."""

    def markup(seat: Seat, number: int) -> float:
        blocks, costs = game.offered(seat, number).blocks, {plant.name: plant.cost for plant in seat.plants}
        energy = sum(block.energy for block in blocks)
        return sum(b.energy * (b.price - costs[b.unit]) for b in blocks) / energy if energy else np.nan

    numbers = range(1, len(game.rounds) + 1)
    return [
        _round_field(game),
        *(
            Field(seat.name, np.array([markup(seat, n) for n in numbers]), "EUR/MWh", 2, is_name=True)
            for seat in game.seats
        ),
    ]


def welfare_table(game: Game) -> list[Field]:
    actual = np.array([played.trade.welfare for played in game.rounds])
    fair = np.array([played.competitive.welfare for played in game.rounds])
    return [
        _round_field(game),
        euros(N_("Welfare lost"), fair - actual),
        euros(N_("Welfare"), actual),
        euros(N_("Competitive welfare"), fair),
        euros(N_("Paid by the demand"), np.array([played.trade.paid for played in game.rounds])),
    ]
