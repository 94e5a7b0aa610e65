"""How large a market may be. Each limit is well above a real day, and is checked before memory is spent."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault, Place
from ..language import tr
from ..sheets.table import Table
from .auction import count_periods
from .book import Book

MAX_ZONES = 100
MAX_BLOCKS = 2_000_000
"""After ranges of periods are spelt out."""
MAX_UNIT_PERIODS = 10_000_000


def size_faults(book: Book) -> Iterator[Fault]:
    if fault := _too_many_zones(book):
        yield fault
        return
    with_periods = [table for table in book.tables if "period" in table.values]
    periods = count_periods(with_periods, book.settings)
    for table in with_periods:
        yield from _too_many_entries(table, periods)
    yield from _too_many_unit_periods(book, periods)


def _too_many_zones(book: Book) -> Fault | None:
    zones: set[str] = set()
    naming = ((book.units, "zone"), (book.links, "source"), (book.links, "target"), (book.borders, "zone"))
    for table, key in naming:
        for row, zone in enumerate(table[key].tolist()):
            if zone:
                zones.add(zone)
            if len(zones) > MAX_ZONES:
                message = tr("The book has more than {most} zones, which is mosim's limit.", most=MAX_ZONES)
                return Fault(table.place(row, key), message)
    return None


def _too_many_entries(table: Table, periods: int) -> Iterator[Fault]:
    first, last = table["period"].T
    is_for_all_periods = last == 0
    so_far = np.cumsum(np.where(is_for_all_periods, periods, last - first + 1))
    if len(table) and so_far[-1] > MAX_BLOCKS:
        message = tr(
            "With one for each period named, the sheet has {count:,} entries. mosim's limit is {most:,}.",
            count=int(so_far[-1]),
            most=MAX_BLOCKS,
        )
        yield Fault(table.place((so_far > MAX_BLOCKS).argmax(), "period"), message)


def _too_many_unit_periods(book: Book, periods: int) -> Iterator[Fault]:
    # There are no more units than rows, which spares most books the counting.
    if (len(book.bids) + len(book.units)) * periods <= MAX_UNIT_PERIODS:
        return
    units = len({*book.bids.distinct("unit")[0], *book.units["unit"]})
    if units * periods > MAX_UNIT_PERIODS:
        message = tr(
            "The book has {units:,} units and {periods} periods. Multiplied, they may be at most {most:,}.",
            units=units,
            periods=periods,
            most=MAX_UNIT_PERIODS,
        )
        yield Fault(Place(book.path.name if book.path else ""), message)
