"""Faults that one cell shows by itself."""

from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np

from ...language import tr
from ..arrays import MAX_ENERGY
from ..book import Book
from ..cells import folded, spellings
from ..faults import Fault, Place, warning
from ..limits import size_faults
from ..schema import ENERGY, POWER, RAMP, SHEETS, Column, Kind
from ..table import Table

_MAX_MONEY = 1e12


def entry_faults(book: Book) -> Iterator[Fault]:
    yield from size_faults(book)
    for table in book.tables:
        yield from unread_and_missing(table)
        yield from table.origin.remarks if table.origin else ()
        yield from misspelt_columns(table)
        for column in table.columns:
            if column.kind is Kind.NUMBER:
                yield from out_of_range(table, column)
        if "period" in table.values:
            yield from _past_the_day(book, table)
    for table in (book.bids, book.block_orders, book.borders):
        yield from _outside_price_limits(book, table)
    yield from _misspelt_sheets(book)


def unread_and_missing(table: Table) -> Iterator[Fault]:
    used = ~table.is_blank()
    for column in table.columns:
        unread = table.is_unread(column.key)
        for row in np.flatnonzero(unread):
            yield Fault(
                table.place(row, column.key), f"{column.label}: {table.unread[column.key][row].cause}"
            )
        if column.required and column.kind is not Kind.PERIODS:
            for row in np.flatnonzero(used & ~unread & ~table.is_filled(column.key)):
                yield Fault(
                    table.place(row, column.key),
                    tr("{column} is blank. Fill it in, or delete the row.", column=column.label),
                )


def out_of_range(table: Table, column: Column) -> Iterator[Fault]:
    values = table[column.key]
    if column.key == "block":
        wrong, rule = (values < 1) | (values % 1 > 0), tr("It must be a whole number from 1 up.")
    elif column.key == "ratio":
        wrong, rule = (values < 0) | (values > 1), tr("It must be from 0 to 1.")
    else:
        wrong, rule = (values < 0) & (not column.signed), tr("It cannot be negative.")
        most = MAX_ENERGY if column.measures in (ENERGY, POWER, RAMP) else _MAX_MONEY
        for row in np.flatnonzero(~wrong & (np.abs(table.measured(column.key)) > most)):
            message = tr(
                "{column} is {value:.15g} {measure}, more than any market trades.",
                column=column.label,
                value=values[row],
                measure=column.measure,
            )
            yield Fault(table.place(row, column.key), message)
    for row in np.flatnonzero(wrong):
        yield Fault(
            table.place(row, column.key),
            tr("{column} is {value:.15g}. {rule}", column=column.label, value=values[row], rule=rule),
        )


def _past_the_day(book: Book, table: Table) -> Iterator[Fault]:
    settings, periods, last = book.settings, book.auction.periods, table["period"][:, 1]
    for row in np.flatnonzero(last > periods):
        message = tr(
            "Period {period} is past the end of {date}, which has {periods} periods.",
            period=last[row],
            date=settings.date,
            periods=periods,
        )
        yield Fault(table.place(row, "period"), message)
    if table is book.bids and not settings.date and last.max(initial=0) * settings.hours > 25:
        yield warning(
            table.place(int(last.argmax()), "period"),
            tr(
                "{periods} periods of {minutes} minutes are more than a day. "
                "For quarter hours, set Period minutes to 15 in the Market sheet.",
                periods=last.max(),
                minutes=settings.period_minutes,
            ),
        )


def _outside_price_limits(book: Book, table: Table) -> Iterator[Fault]:
    prices, floor, cap = table.measured("price"), book.settings.price_floor, book.settings.price_cap
    for row in np.flatnonzero(((prices < floor) | (prices > cap)) & (np.abs(prices) <= _MAX_MONEY)):
        if prices[row] < floor:
            message = tr(
                "The price of {price:.15g} EUR/MWh is below the price floor of {floor:.15g}.",
                price=prices[row],
                floor=floor,
            )
        else:
            message = tr(
                "The price of {price:.15g} EUR/MWh is above the price cap of {cap:.15g}.",
                price=prices[row],
                cap=cap,
            )
        yield Fault(table.place(row, "price"), message)


def _closest(name: str, titles: list[str]) -> str:
    known = {spelt: tr(title) for title in titles for spelt in spellings(title)}
    return next((known[match] for match in get_close_matches(folded(name.split("(")[0]), known, 1, 0.8)), "")


def misspelt_columns(table: Table) -> Iterator[Fault]:
    """A condition under a misspelt header would be dropped without a word."""
    own = [c for c in table.columns if c.is_own]
    unused = [c.title for c in table.sheet.columns if own and not table.is_filled(c.key).any()]
    for column in own:
        rows = np.flatnonzero(table.is_filled(column.key))
        if len(rows) and (meant := _closest(column.title, unused)):
            message = tr(
                "The column '{column}' has no effect. If it means {meant}, name it so.",
                column=column.label,
                meant=meant,
            )
            yield warning(table.place(rows[0], column.key), message)


def _misspelt_sheets(book: Book) -> Iterator[Fault]:
    unused = [sheet.title for sheet in SHEETS if not len(book.table(sheet.key))]
    for name, _ in book.other_sheets:
        if meant := _closest(name, unused):
            yield warning(
                Place(sheet=name),
                tr("This sheet has no effect. If it means {meant}, name it so.", meant=meant),
            )
