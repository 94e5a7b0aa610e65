"""What a team is told after a round: its own figures, its place, and what the whole market saw.

The competitive price is left out, because it is some rival's cost. So are the rivals' profits.
"""

import numpy as np

from ..analysis.tables import Field, euros, price
from ..language import later, tr
from ..market.arrays import objects
from .briefing import round_title
from .game import Game, Seat
from .tables import counted_text, profits, ranks, standing_text


def verdict(game: Game, seat: Seat, number: int) -> list[str]:
    entry, by_round = game.entry(seat, number), profits(game)[:number]
    totals, own = by_round.sum(axis=0), seat.number - 1
    names = [plant.name for plant in seat.plants]
    failures = [name for name in names if name in game.truths[number - 1].failures]
    withdrawn = [name for name in names if name in game.rounds[number - 1].trade.withdrawn]
    return [
        tr(
            "You made {profit:z,.2f} EUR in round {number}. "
            "With {total:z,.2f} EUR in all, you are in place {place:.0f} of {seats}.",
            profit=by_round[-1, own],
            number=number,
            total=totals[own],
            place=ranks(totals)[own],
            seats=len(game.seats),
        ),
        *([f"{standing_text(seat, entry)}. {counted_text(entry)}."] if entry.standing != "valid" else []),
        *(tr("{unit} failed without notice, and could sell nothing.", unit=name) for name in failures),
        *(tr("{unit} was withdrawn for its minimum income.", unit=name) for name in withdrawn),
        *entry.errors,
        *entry.warnings,
    ]


def result_table(game: Game, seat: Seat, number: int) -> list[Field]:
    trade, plants = game.rounds[number - 1].trade, seat.plants
    blocks, available = game.offered(seat, number).blocks, game.available(seat, number)
    offered = [sum(block.energy for block in blocks if block.unit == plant.name) for plant in plants]
    revenue = np.array([sum(trade.revenue[plant.name]) for plant in plants])
    cost = np.array([trade.cost(plant) for plant in plants])
    return [
        Field(later("Unit"), objects(plant.name for plant in plants)),
        Field(later("Available"), np.array([sum(available[plant.name]) for plant in plants]), "MWh", 1),
        Field(later("Offered"), np.array(offered, dtype=float), "MWh", 1),
        Field(later("Sold"), np.array([sum(trade.sold[plant.name]) for plant in plants]), "MWh", 1),
        euros(later("Revenue"), revenue),
        euros(later("Cost"), cost),
        euros(later("Profit"), revenue - cost),
    ]


def day_table(game: Game, seat: Seat, number: int) -> list[Field]:
    trade, truth = game.rounds[number - 1].trade, game.truths[number - 1]
    return [
        Field(later("Hour"), np.arange(game.scenario.periods) + 1, decimals=0),
        price(later("Market price"), np.array(trade.prices, dtype=float)),
        Field(later("Demand forecast"), np.array(game.outlook(number).demand), "MW", 0),
        Field(later("Demand"), np.array(truth.demand), "MW", 0),
        Field(later("Wind"), np.array(truth.wind) * 100, "%", 0),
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
            Field(later("Unit"), objects(block.unit for block in blocks)),
            Field(later("Hour"), np.array([block.period + 1 for block in blocks]), decimals=0),
            Field(later("Offered"), np.array([block.energy for block in blocks]), "MWh", 1),
            price(later("Bid price"), np.array([block.price for block in blocks])),
        ],
    }
