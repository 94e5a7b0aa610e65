"""Make a book of one OMIE day, with notes on what did not come from the bids."""

import datetime as dt
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from ...faults import refusal
from ...language import tr
from ...market.book import Book, Published
from ...market.groups import with_proposed_groups
from ...market.rule_sets import EUROPEAN, SIMPLE
from ...market.settings import hours_in_day
from ...sheets.cells import moment_cell
from ...sheets.schema import POWER_TITLE, Column
from ...sheets.table import Table
from .bids import read_bids
from .curves import is_intraday_session, read_curves
from .day_files import DayFiles
from .kinds import FileKind, OmieFile
from .network import read_network
from .notes import DATE_GUESSED, MIDPOINT, SOURCE
from .published import read_prices, read_programme
from .unit_list import with_owners

_MIDPOINT_FROM = dt.date(2014, 1, 1)
"""No earlier rule book is at hand, and a description of 2007 has the last-sell rule."""
_LOWER_FLOOR_FROM = dt.date(2026, 5, 1)
_LOWER_FLOOR = -600
_MOST_HOURS = 25
_BLOCKS_IN_A_CURVE = 100_000
"""A curve without unit codes is one bid, with the blocks of a whole country."""


@dataclass(frozen=True)
class _DayOfBids:
    """What either the bid files or the curves give."""

    book: Book
    date: dt.date
    settings: dict[str, object]
    notes: list[str]


def read_day(files: DayFiles) -> Book:
    by_kind = files.by_kind
    curves = by_kind.get(FileKind.CURVES)
    day = _from_curves(curves, files.date) if curves else _from_bid_files(files)
    is_intraday = curves is not None and is_intraday_session(curves)

    settings = {"name": f"OMIE {day.date}", "date": day.date, **day.settings}
    source = tr(SOURCE)
    if day.date >= _MIDPOINT_FROM and not is_intraday:
        # Also where the rule set has no other, so that it holds when another rule set is chosen.
        settings["price_rule"] = "midpoint"
        source += " " + tr(MIDPOINT)

    periods_per_hour = 4 if _has_quarter_hours(day.book.bids) else 1
    periods = periods_per_hour * hours_in_day(day.date)
    book, notes_on_dropped = _within_the_day(day.book, periods)
    if periods_per_hour == 4:
        book = _in_mw(book)
        settings["period_minutes"] = 15
    if day.date >= _LOWER_FLOOR_FROM:
        settings["price_floor"] = _LOWER_FLOOR

    official = {}
    if FileKind.PRICES in by_kind and not is_intraday:
        official = read_prices(by_kind[FileKind.PRICES], periods)
    notes_on_network: list[str] = []
    if not curves:
        links, borders, notes_on_network = read_network(files, periods, official)
        book = replace(book, links=links, borders=borders)
    programme = None
    if FileKind.PROGRAMME in by_kind:
        # The file is long and only a replay needs it, so it is read when first asked for.
        programme = cache(partial(read_programme, by_kind[FileKind.PROGRAMME], periods, 1 / periods_per_hour))

    for key, value in settings.items():
        book = book.with_setting(key, value)
    for note in (source, *notes_on_network, *day.notes, *notes_on_dropped):
        book = book.with_note(note)
    book = replace(with_proposed_groups(book), path=files.path)
    published = Published(official, book, programme, has_conditions=not curves, is_intraday=is_intraday)
    return replace(book, published=published)


def _from_curves(curves: OmieFile, date: dt.date | None) -> _DayOfBids:
    if date is None:
        raise refusal(curves.name, tr("Its title line has no date."))
    units, bids, notes = read_curves(curves, date)
    settings: dict[str, object] = {"rules": SIMPLE.name, "max_blocks": _BLOCKS_IN_A_CURVE}
    return _DayOfBids(Book(bids=bids, units=units), date, settings, notes)


def _from_bid_files(files: DayFiles) -> _DayOfBids:
    cab = files.by_kind[FileKind.CAB]
    tables = read_bids(cab, files.by_kind[FileKind.DET])
    units, note_on_owners = with_owners(tables.units, files.unit_list)
    notes = [note_on_owners]
    date = files.date
    if date is None:
        date = _day_after_the_last_bid(tables.units, cab)
        notes.append(tr(DATE_GUESSED))
    # The new layout came with block orders and scalable orders, which only the European rules have.
    settings: dict[str, object] = {"rules": EUROPEAN.name} if tables.is_new_layout else {}
    return _DayOfBids(Book(bids=tables.bids, units=units, block_orders=tables.orders), date, settings, notes)


def _day_after_the_last_bid(units: Table, cab: OmieFile) -> dt.date:
    latest = np.fmax.reduce(units["submitted"], initial=0)  # Unlike max, it passes over blanks.
    last = moment_cell(float(latest))
    if not isinstance(last, dt.datetime) or not 1990 < last.year < 2999:
        raise refusal(cab.name, tr("The day is unknown. Put it in the file's name, as in CAB_20250318.1."))
    return last.date() + dt.timedelta(days=1)


def _has_quarter_hours(bids: Table) -> bool:
    """Return whether a fifth of the blocks lie past period 25. A day of hours may have a few there too."""
    late_blocks = np.count_nonzero(bids["period"][:, 0] > _MOST_HOURS)
    return bool(late_blocks > 0.2 * len(bids))


def _within_the_day(book: Book, periods: int) -> tuple[Book, list[str]]:
    """Return the book without the lines past the day's last period, and a note if there were any."""
    dropped = 0
    for table in (book.bids, book.block_orders):
        is_inside = table["period"][:, 1] <= periods
        if not is_inside.all():
            book = book.with_table(table.where(is_inside))
            dropped += int(np.count_nonzero(~is_inside))
    if not dropped:
        return book, []
    note = tr(
        "The day has {periods} periods. Lines for later ones were dropped: {count:,}.",
        periods=periods,
        count=dropped,
    )
    return book, [note]


def _in_mw(book: Book) -> Book:
    """Return the book with its quantities marked as MW, in which OMIE gives those of quarter hours."""
    for table in (book.bids, book.block_orders):
        book = book.with_table(replace(table, columns=tuple(map(_column_in_mw, table.columns))))
    return book


def _column_in_mw(column: Column) -> Column:
    if column.key == "energy":
        return replace(column, measure="MW", title=POWER_TITLE)
    if column.key == "minimum":
        return replace(column, measure="MW")
    return column
