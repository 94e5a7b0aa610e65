"""Faults that any table's cells show by themselves."""

from collections.abc import Iterator
from difflib import get_close_matches

import numpy as np

from ..arrays import MAX_ENERGY
from ..faults import Fault, warning
from ..language import tr
from .cells import folded, spellings
from .schema import ENERGY, POWER, RAMP, Column, Kind
from .table import Table

MAX_MONEY = 1e12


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
        most = MAX_ENERGY if column.measures in (ENERGY, POWER, RAMP) else MAX_MONEY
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


def closest_title(name: str, titles: list[str]) -> str:
    known = {spelt: tr(title) for title in titles for spelt in spellings(title)}
    return next((known[match] for match in get_close_matches(folded(name.split("(")[0]), known, 1, 0.8)), "")


def misspelt_columns(table: Table) -> Iterator[Fault]:
    """A condition under a misspelt header would be dropped without a word."""
    own = [c for c in table.columns if c.is_own]
    unused = [c.title for c in table.sheet.columns if own and not table.is_filled(c.key).any()]
    for column in own:
        rows = np.flatnonzero(table.is_filled(column.key))
        if len(rows) and (meant := closest_title(column.title, unused)):
            message = tr(
                "The column '{column}' has no effect. If it means {meant}, name it so.",
                column=column.label,
                meant=meant,
            )
            yield warning(table.place(rows[0], column.key), message)
