"""A round as ordinary books: one for each team, and the whole market's."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from ..language import tr
from ..market import schema
from ..market.book import Book
from ..sheets.table import Table
from .bids import Bid
from .briefing import briefing_sheets, round_title
from .game import Game, Seat
from .scenario import DEMAND, TECHNOLOGIES

Row = dict[str, object]


def with_rules(book: Book, game: Game, number: int) -> Book:
    """Return a book with the settings of a round."""
    scenario = game.scenario
    settings = {
        "name": round_title(game, number),
        "rules": scenario.rules,
        "settlement": game.outlook(number).settlement,
        "max_blocks": scenario.max_blocks,
        "price_floor": scenario.price_floor,
        "price_cap": scenario.price_cap,
    }
    for key, value in settings.items():
        book = book.with_setting(key, value)
    return book


def unit_rows(game: Game, seat: Seat, number: int, terms: Mapping[str, Sequence[object]]) -> list[Row]:
    """Return a seat's rows of the Units sheet. `terms` has the minimum incomes, as in `Bid`."""
    limits = game.limits(seat, number)
    rows = []
    for plant in seat.plants:
        row: Row = {
            "unit": plant.name,
            "side": "sell",
            "agent": seat.name,
            "technology": tr(TECHNOLOGIES[plant.technology]),
            "cost": plant.cost,
            "max_power": max(limits[plant.name]),
        }
        if plant.name in terms:
            row["fixed"], row["variable"] = terms[plant.name]
        rows.append(row)
    return rows


def _bid_rows(bid: Bid) -> list[Row]:
    return [block._asdict() | {"side": "sell", "period": block.period + 1} for block in bid.blocks]


def _book(bids: Iterable[Row], units: Iterable[Row]) -> Book:
    return Book(bids=Table.from_rows(schema.BIDS, bids), units=Table.from_rows(schema.UNITS, units))


def team_book(game: Game, seat: Seat, number: int) -> Book:
    """Return a team's own plants and the forecasts, with the bid that counts if it hands in no other."""
    bid, _ = game.last_valid(seat, number)
    units = unit_rows(game, seat, number, bid.terms)
    book = with_rules(_book(_bid_rows(bid), units), game, number)
    note = tr("This book holds only your own bids. They meet the demand when the lecturer clears the round.")
    return replace(book.with_note(note), other_sheets=briefing_sheets(game, seat, number))


def market_book(game: Game, number: int, bids: Sequence[Bid]) -> Book:
    """Return every seat's bid, cut to what its plants turn out to give, against the true demand."""
    rows = list[Row]()
    units = list[Row]()
    for seat, bid in zip(game.seats, bids, strict=True):
        rows += _bid_rows(bid.within(game.available(seat, number)))
        units += unit_rows(game, seat, number, bid.terms)
    rows += [
        {"unit": DEMAND, "side": "buy", "period": period, "energy": round(share * demand, 1), "price": price}
        for period, demand in enumerate(game.truths[number - 1].demand, 1)
        for share, price in game.scenario.demand_blocks
    ]
    units.append({"unit": DEMAND, "side": "buy"})
    book = with_rules(_book(rows, units), game, number)
    # The teams' limit has been checked, and does not bind the demand.
    return book.with_setting("max_blocks", max(game.scenario.max_blocks, len(game.scenario.demand_blocks)))
