"""Turn offer curves into valid bids in a market's book."""

from collections.abc import Iterator

import numpy as np

from ..arrays import WH, Floats
from ..faults import refusal, refuse_errors
from ..language import tr
from ..market.book import Book
from ..market.edits import with_rows_added, with_unit_cell
from ..market.settings import Settings
from ..market.validation import validate
from ..sheets.table import Table
from .offers import Offers

_MOST_BLOCKS = 25
_TICK_SLACK = 1e-6
_LOT_SLACK = 1e-3
"""Like `_TICK_SLACK`, it keeps a figure that is a hair below a whole number from being rounded down."""


def blocks(prices: Floats, energy: Floats, market: Settings) -> list[tuple[float, float]]:
    """Return the price and MWh of each block, for a curve's rising prices and its MW at each.

    The first quantity is offered at the price floor. Prices go down to the tick and quantities down to the
    lot. While there are too many blocks, the one whose move changes the curve's area least joins the next.

    >>> blocks(np.array([20, 30.456, 50]), np.array([40, 70.07, 70.07]), Settings(price_floor=0))
    [(0.0, 40.0), (30.45, 30.0)]
    """
    ticks = np.floor(np.array([-np.inf, *prices[1:]]) / market.price_tick + _TICK_SLACK)
    asked = np.maximum(ticks * market.price_tick, market.price_floor).round(9)
    total_lots = np.floor(energy * market.hours * WH / market.lot + _LOT_SLACK)

    # Of several quantities at one price, the last counts. No market clears above its cap.
    is_last_at_price = np.append(np.diff(asked) > 0, True)
    counts = is_last_at_price & (asked <= market.price_cap)
    # A block is what a step adds to the curve.
    lots = np.diff(np.maximum.accumulate(total_lots[counts]), prepend=0)
    asked = asked[counts][lots > 0]
    lots = lots[lots > 0]

    while len(lots) > min(market.max_blocks, _MOST_BLOCKS):
        area_if_moved = lots[:-1] * np.diff(asked)
        moved = int(area_if_moved.argmin())
        lots[moved + 1] += lots[moved]
        asked = np.delete(asked, moved)
        lots = np.delete(lots, moved)
    return list(zip(asked.tolist(), (lots * market.lot / WH).tolist(), strict=True))


def submit(offers: Offers, book: Book) -> Book:
    """Return the book with the offers as its plants' bids, in place of any that they had.

    Hour 1 of the offers is the book's first hour. Bids that the book would refuse raise `InputError`.
    """
    _refuse_other_day_length(offers, book)
    plants = offers.problem.plants
    units = book.auction.units
    for name in plants.names:
        if name in units.index and not units.sells[units.index[name]]:
            raise refusal(
                "", tr("{plant} is a buyer in the book. Rename the plant or the buyer.", plant=name)
            )

    other_bids = book.bids.without_rows(np.flatnonzero(np.isin(book.bids["unit"], plants.names)))
    own_bids = list(_bid_rows(offers, other_bids, book.settings))
    submitted = book.with_table(with_rows_added(other_bids, own_bids))
    # With no zone, a new plant would be alone in ES in a book that has other zones only.
    zone = None if "ES" in book.auction.zones else next(iter(book.auction.zones), None)
    for name, cost in zip(plants.names, plants.cost.tolist(), strict=True):
        if name not in units.index:
            typed_cost = _typed(submitted.units, "cost", cost)
            cells = {"side": "sell", "agent": offers.study.title, "zone": zone, "cost": typed_cost}
            for key, cell in cells.items():
                submitted = with_unit_cell(submitted, [name], key, cell)
    _refuse_new_errors(book, submitted)
    return submitted


def _refuse_other_day_length(offers: Offers, book: Book) -> None:
    offered = len(offers.curves)
    hours = book.auction.periods * book.settings.hours
    # Given scenarios may cover the first hours only. A forecast is for a whole day.
    fits = hours == offered or (hours > offered and not offers.forecast)
    has_own_length = book.settings.date or not book.bids.is_blank().all()
    if has_own_length and not fits:
        message = tr(
            "The offers are for {offered} h, but the book's day has {hours:g} h. "
            "Open a book whose day is as long.",
            offered=offered,
            hours=hours,
        )
        raise refusal("", message)


def _refuse_new_errors(before: Book, after: Book) -> None:
    """Errors that the book already had are not the offers' fault."""
    known = {fault.message for fault in validate(before, for_clearing=False)}
    refuse_errors(fault for fault in validate(after, for_clearing=False) if fault.message not in known)


def _typed(table: Table, key: str, value: float) -> float:
    """Return a value in the measure that the book's column has."""
    column = table.column(key)
    return round(value / column.factor, 12)


def _bid_rows(offers: Offers, bids: Table, market: Settings) -> Iterator[dict[str, object]]:
    in_an_hour = 60 // market.period_minutes
    # The book's column may hold power, in MW, in place of each period's energy.
    is_energy = bids.column("energy").measure.endswith("h")
    to_column = 1 if is_energy else in_an_hour
    for plant, name in enumerate(offers.problem.plants.names):
        for hour, curves in enumerate(offers.curves):
            own_blocks = blocks(curves.prices, curves.energy[plant], market)
            for number, (price, energy) in enumerate(own_blocks, 1):
                yield {
                    "unit": name,
                    "side": "sell",
                    "period": f"{hour * in_an_hour + 1}-{(hour + 1) * in_an_hour}",
                    "block": number,
                    "energy": _typed(bids, "energy", energy * to_column),
                    "price": _typed(bids, "price", price),
                }
