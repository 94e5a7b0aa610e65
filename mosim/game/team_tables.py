"""What a team is told after a round: its own figures, its place, and what the whole market saw.

The competitive price is left out, because it is some rival's cost. So are the rivals' profits.
"""

import numpy as np

from ..analysis.tables import Field, euros, price
from ..arrays import objects
from ..language import N_, tr
from .briefing import round_title
from .game import Game, Seat
from .tables import counted_text, profits, ranks, standing_text


def verdict(game: Game, seat: Seat, number: int) -> list[str]:
    """Return the sentences that open a team's report: its profit and place, and whatever went wrong."""
    by_round = profits(game)[:number]
    totals = by_round.sum(axis=0)
    own = seat.number - 1
    lines = [
        tr(
            "You made {profit:z,.2f} EUR in round {number}. "
            "With {total:z,.2f} EUR in all, you are in place {place:.0f} of {seats}.",
            profit=by_round[-1, own],
            number=number,
            total=totals[own],
            place=ranks(totals)[own],
            seats=len(game.seats),
        )
    ]
    entry = game.entry(seat, number)
    if entry.standing != "valid":
        lines.append(f"{standing_text(seat, entry)}. {counted_text(entry)}.")
    for plant in seat.plants:
        if plant.name in game.truths[number - 1].failures:
            lines.append(tr("{unit} failed without notice, and could sell nothing.", unit=plant.name))
    for plant in seat.plants:
        if plant.name in game.rounds[number - 1].trade.withdrawn:
            lines.append(tr("{unit} was withdrawn for its minimum income.", unit=plant.name))
    return [*lines, *entry.errors, *entry.warnings]


def result_table(game: Game, seat: Seat, number: int) -> list[Field]:
    """Return a row for each of a team's plants, over the whole round."""
    trade = game.rounds[number - 1].trade
    plants = seat.plants
    blocks = game.offered(seat, number).blocks
    available = game.available(seat, number)
    offered = [sum(block.energy for block in blocks if block.unit == plant.name) for plant in plants]
    revenue = np.array([sum(trade.revenue[plant.name]) for plant in plants])
    cost = np.array([trade.cost(plant) for plant in plants])
    return [
        Field(N_("Unit"), objects(plant.name for plant in plants)),
        Field(N_("Available"), np.array([sum(available[plant.name]) for plant in plants]), "MWh", 1),
        Field(N_("Offered"), np.array(offered, dtype=float), "MWh", 1),
        Field(N_("Sold"), np.array([sum(trade.sold[plant.name]) for plant in plants]), "MWh", 1),
        euros(N_("Revenue"), revenue),
        euros(N_("Cost"), cost),
        euros(N_("Profit"), revenue - cost),
    ]


def day_table(game: Game, seat: Seat, number: int) -> list[Field]:
    """Return a row for each hour: how the round turned out, and what each of the team's plants sold."""
    trade = game.rounds[number - 1].trade
    truth = game.truths[number - 1]
    return [
        Field(N_("Hour"), np.arange(game.scenario.periods) + 1, decimals=0),
        price(N_("Market price"), np.array(trade.prices, dtype=float)),
        Field(N_("Demand forecast"), np.array(game.outlook(number).demand), "MW", 0),
        Field(N_("Demand"), np.array(truth.demand), "MW", 0),
        Field(N_("Wind"), np.array(truth.wind) * 100, "%", 0),
        *(
            Field(plant.name, np.array(trade.sold[plant.name]), "MWh", 1, is_name=True)
            for plant in seat.plants
        ),
    ]


def report_sheets(game: Game, seat: Seat, number: int) -> dict[str, list[Field]]:
    blocks = game.offered(seat, number).blocks
    lines = [seat.name, *verdict(game, seat, number)]
    return {
        tr("Summary"): [Field(round_title(game, number), objects(lines), is_name=True)],
        tr("Your plants"): result_table(game, seat, number),
        tr("By hour"): day_table(game, seat, number),
        tr("Blocks that counted"): [
            Field(N_("Unit"), objects(block.unit for block in blocks)),
            Field(N_("Hour"), np.array([block.period + 1 for block in blocks]), decimals=0),
            Field(N_("Offered"), np.array([block.energy for block in blocks]), "MWh", 1),
            price(N_("Bid price"), np.array([block.price for block in blocks])),
        ],
    }
