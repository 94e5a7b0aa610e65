"""Clear a round, and the same round as it would be if everybody bid at cost."""

from collections.abc import Sequence
from dataclasses import replace

from ..clearing.run import clear
from ..faults import refusal
from ..language import tr
from ..market.book import Book
from ..progress import Progress
from .bids import at_cost
from .books import market_book
from .game import Game, HandIn, Round, Trade
from .scenario import DEMAND

_TIME_LIMIT = 60
"""Seconds for each clearing."""


def cleared(game: Game, number: int, entries: Sequence[HandIn], progress: Progress) -> Game:
    """Return the game with this round's result. Any later rounds stay as they were."""
    book = market_book(game, number, [entry.bid for entry in entries])
    bids_at_cost = [at_cost(game.scenario, seat.plants) for seat in game.seats]
    competitive_book = market_book(game, number, bids_at_cost).with_setting("settlement", "uniform")
    played = Round(
        tuple(entries),
        trade=_trade(game, book, progress),
        competitive=_trade(game, competitive_book, progress),
    )
    return replace(game, rounds=(*game.rounds[: number - 1], played, *game.rounds[number:]))


def _trade(game: Game, book: Book, progress: Progress) -> Trade:
    result = clear(book, time_limit=_TIME_LIMIT, progress=progress)
    if not result.passed_audit:
        finding = next(finding.message for finding in result.findings if finding.is_error)
        raise refusal("", tr("The round failed its audit, and is not recorded: {finding}", finding=finding))
    accounts = result.accounts
    index = result.auction.units.index
    plants = [plant for seat in game.seats for plant in seat.plants]
    paid = -float(accounts.amount[index[DEMAND]].sum())
    trade = Trade(
        prices=result.prices(),
        sold={plant.name: result.energy(plant.name) for plant in plants},
        revenue={plant.name: accounts.amount[index[plant.name]].tolist() for plant in plants},
        withdrawn=result.auction.units.name[result.outcome.withdrawn].tolist(),
        paid=paid,
        welfare=0,
    )
    # The result's own welfare takes the bids for the costs. A game knows the true ones.
    worth_to_buyers = paid + float(accounts.surplus[index[DEMAND]].sum())
    true_cost = sum(trade.cost(plant) for plant in plants)
    return replace(trade, welfare=worth_to_buyers - true_cost)
