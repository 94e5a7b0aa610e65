"""Turn offer curves into valid bids in a market's book."""

from collections.abc import Iterator

import numpy as np

from ..arrays import WH, Floats
from ..faults import InputError, refusal
from ..language import tr
from ..market.book import Book
from ..market.edits import with_rows_added, with_unit_cell
from ..market.settings import Settings
from ..market.validation import validate
from ..sheets.table import Table
from .offers import Offers

_MOST_BLOCKS = 25


def blocks(prices: Floats, energy: Floats, market: Settings) -> list[tuple[float, float]]:
    """Return the price and MWh of each block, for a curve's rising prices and its MW at each.

    The first quantity is offered at the price floor. Prices go down to the tick and quantities down to the
    lot. While there are too many blocks, the one whose move changes the curve's area least joins the next.
    """
    ticks = np.floor(np.array([-np.inf, *prices[1:]]) / market.price_tick + 1e-6) * market.price_tick
    ticks = np.maximum(ticks, market.price_floor).round(9)
    lots = np.floor(energy * market.hours * WH / market.lot + 1e-3)
    # Of several quantities at one price, the last counts. No market clears above its cap.
    is_last = np.append(np.diff(ticks) > 0, True) & (ticks <= market.price_cap)
    sizes = np.diff(np.maximum.accumulate(lots[is_last]), prepend=0)
    ticks, sizes = ticks[is_last][sizes > 0], sizes[sizes > 0]
    while len(sizes) > min(market.max_blocks, _MOST_BLOCKS):
        moved = int((sizes[:-1] * np.diff(ticks)).argmin())
        sizes[moved + 1] += sizes[moved]
        ticks, sizes = np.delete(ticks, moved), np.delete(sizes, moved)
    return list(zip(ticks.tolist(), (sizes * market.lot / WH).tolist(), strict=True))


def submit(offers: Offers, book: Book) -> Book:
    """Return the book with the offers as its plants' bids, in place of any that they had.

    Hour 1 of the offers is the book's first hour. Bids that the book would refuse raise `InputError`.
    """
    plants, market, before = offers.problem.plants, book.settings, book
    hours = book.auction.periods * market.hours
    # Given scenarios may cover the first hours only. A forecast is for a whole day.
    fits = hours == len(offers.curves) or (hours > len(offers.curves) and not offers.forecast)
    if not fits and (market.date or not book.bids.is_blank().all()):
        raise refusal(
            "",
            tr(
                "The offers are for {offered} h, but the book's day has {hours:g} h. "
                "Open a book whose day is as long.",
                offered=len(offers.curves),
                hours=hours,
            ),
        )
    units = book.auction.units
    for name in plants.names:
        if name in units.index and not units.sells[units.index[name]]:
            raise refusal(
                "", tr("{plant} is a buyer in the book. Rename the plant or the buyer.", plant=name)
            )
    others = book.bids.without_rows(np.flatnonzero(np.isin(book.bids["unit"], plants.names)))
    book = book.with_table(with_rows_added(others, list(_bid_rows(offers, others, market))))
    for name, cost in zip(plants.names, plants.cost.tolist(), strict=True):
        if name not in units.index:
            # With no zone, the plant would be alone in ES in a book that has other zones only.
            zone = None if "ES" in before.auction.zones else next(iter(before.auction.zones), None)
            cells = {"side": "sell", "agent": offers.study.title, "zone": zone}
            for key, cell in (cells | {"cost": _typed(book.units, "cost", cost)}).items():
                book = with_unit_cell(book, [name], key, cell)
    known = {fault.message for fault in validate(before, for_clearing=False)}
    if new := [f for f in validate(book, for_clearing=False) if f.is_error and f.message not in known]:
        raise InputError(new)
    return book


def _typed(table: Table, key: str, value: float) -> float:
    """Return a value in the measure that the book's column has."""
    column = table.column(key)
    return round(value / column.factor, 12)


def _bid_rows(offers: Offers, bids: Table, market: Settings) -> Iterator[dict[str, object]]:
    in_an_hour = 60 // market.period_minutes
    to_column = 1 if bids.column("energy").measure.endswith("h") else in_an_hour
    for plant, name in enumerate(offers.problem.plants.names):
        for hour, curves in enumerate(offers.curves):
            for number, (price, energy) in enumerate(blocks(curves.prices, curves.energy[plant], market), 1):
                yield {
                    "unit": name,
                    "side": "sell",
                    "period": f"{hour * in_an_hour + 1}-{(hour + 1) * in_an_hour}",
                    "block": number,
                    "energy": _typed(bids, "energy", energy * to_column),
                    "price": _typed(bids, "price", price),
                }
