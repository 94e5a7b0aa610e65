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
        Field(N_("Unit"), objects(plant.name for plant in plants)),
        Field(N_("Available"), np.array([sum(available[plant.name]) for plant in plants]), "MWh", 1),
        Field(N_("Offered"), np.array(offered, dtype=float), "MWh", 1),
        Field(N_("Sold"), np.array([sum(trade.sold[plant.name]) for plant in plants]), "MWh", 1),
        euros(N_("Revenue"), revenue),
        euros(N_("Cost"), cost),
        euros(N_("Profit"), revenue - cost),
    ]


def day_table(game: Game, seat: Seat, number: int) -> list[Field]:
    trade, truth = game.rounds[number - 1].trade, game.truths[number - 1]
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
