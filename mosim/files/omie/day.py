"""Make a book of one OMIE day, with notes on what did not come from the bids."""

import datetime as dt
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ...faults import refusal
from ...language import tr
from ...market.book import Book, Published
from ...market.rule_sets import EUROPEAN, SIMPLE
from ...market.settings import hours_in_day
from ...sheets.cells import moment_cell
from ...sheets.schema import POWER_TITLE
from ...sheets.table import Table
from .bids import read_bids
from .bundle import Bundle
from .curves import read_curves
from .kinds import HEAD
from .network import read_network
from .published import read_prices, read_programme
from .unit_list import read_unit_list

_MIDPOINT_FROM = dt.date(2014, 1, 1)
"""No earlier rule book is at hand, and a description of 2007 has the last-sell rule."""
_LOWER_FLOOR_FROM = dt.date(2026, 5, 1)


def read_day(bundle: Bundle) -> Book:
    files, date, notes = bundle.files, bundle.date, [tr("Source: OMI-Polo Español (OMIE).")]
    settings: dict[str, object] = {}
    if "curves" in files:
        if date is None:
            raise refusal(files["curves"].name, tr("Its title line has no date."))
        units, bids, more = read_curves(files["curves"], date)
        book, settings = Book(bids=bids, units=units), {"rules": SIMPLE.name, "max_blocks": 100_000}
        notes += more
    else:
        read = read_bids(files["cab"], files["det"])
        book = Book(bids=read.bids, units=_with_owners(read.units, bundle, notes), block_orders=read.orders)
        date = date or _day_after_the_last_bid(read.units, bundle, notes)
        if read.is_new_layout:
            settings["rules"] = EUROPEAN.name
    is_intraday = "curves" in files and b"intradiario" in files["curves"].data[:HEAD].lower()
    if date >= _MIDPOINT_FROM and not is_intraday:
        # Also where the rule set has no other, so that it holds when another rule set is chosen.
        settings["price_rule"] = "midpoint"
        notes[0] += " " + tr("Its official prices follow the midpoint rule.")

    # A few stray lines aside, a day of hours has no period past 25.
    is_quarterly = (book.bids["period"][:, 0] > 25).sum() > 0.2 * len(book.bids)
    periods, hours = (4 * hours_in_day(date), 0.25) if is_quarterly else (hours_in_day(date), 1.0)
    book = _within_the_day(book, periods, notes)
    if is_quarterly:
        book, settings["period_minutes"] = _in_mw(book), 15
    if date >= _LOWER_FLOOR_FROM:
        settings["price_floor"] = -600

    official = read_prices(files["prices"], periods) if "prices" in files and not is_intraday else {}
    if "cab" in files:
        links, borders, more = read_network(bundle, periods, official)
        book, notes[1:1] = replace(book, links=links, borders=borders), more
    programme = (
        cache(partial(read_programme, files["programme"], periods, hours)) if "programme" in files else None
    )
    for key, value in ({"name": f"OMIE {date}", "date": date} | settings).items():
        book = book.with_setting(key, value)
    for note in notes:
        book = book.with_note(note)
    book = replace(book, path=bundle.path)
    published = Published(official, book, programme, has_conditions="cab" in files, is_intraday=is_intraday)
    return replace(book, published=published)


def _day_after_the_last_bid(units: Table, bundle: Bundle, notes: list[str]) -> dt.date:
    last = moment_cell(float(np.fmax.reduce(units["submitted"], initial=0)))
    if not isinstance(last, dt.datetime) or not 1990 < last.year < 2999:
        raise refusal(
            bundle.files["cab"].name,
            tr("The day is unknown. Put it in the file's name, as in CAB_20250318.1."),
        )
    notes.append(tr("No file names the day. It was taken to be the day after the last bid came in."))
    return last.date() + dt.timedelta(days=1)


def _within_the_day(book: Book, periods: int, notes: list[str]) -> Book:
    stray = 0
    for table in (book.bids, book.block_orders):
        inside = table["period"][:, 1] <= periods
        if not inside.all():
            book, stray = book.with_table(table.where(inside)), stray + int((~inside).sum())
    if stray:
        notes.append(
            tr(
                "Lines past the day's last period, {periods}, were dropped: {count:,}.",
                periods=periods,
                count=stray,
            )
        )
    return book


def _in_mw(book: Book) -> Book:
    for table in (book.bids, book.block_orders):
        columns = tuple(
            replace(column, measure="MW", title=POWER_TITLE if column.key == "energy" else column.title)
            if column.key in ("energy", "minimum")
            else column
            for column in table.columns
        )
        book = book.with_table(replace(table, columns=columns))
    return book


def _with_owners(units: Table, bundle: Bundle, notes: list[str]) -> Table:
    if "units" not in bundle.files:
        notes.append(
            tr("LISTA_UNIDADES.XLS was not found, so each unit is its own agent and has no technology.")
        )
        return units
    known = read_unit_list(bundle.files["units"])
    rows = [row for row, name in enumerate(units["unit"]) if name in known]
    for index, key in enumerate(("agent", "technology")):
        units = units.with_cells(key, rows, [known[units["unit"][row]][index] for row in rows])
    notes.append(
        tr(
            "Owners and technologies are from {file}. A shared unit goes to its largest owner.",
            file=bundle.files["units"].name,
        )
    )
    if missing := len(units) - len(rows):
        notes[-1] += " " + tr("The {count} units that it lacks are their own agents.", count=missing)
    return units
