"""Read a cell as one period, a range of periods, or all of them."""

import re
from datetime import date

from ...language import N_, tr
from .text import CellError, as_text, with_plain_separators

MAX_PERIOD = 999
EVERY_PERIOD = (0, 0)
"""Stands for the first and last period, where a cell names them all."""
ALL = N_("all")

_WORDS_FOR_ALL = ("", "all", "todas", "todos")
_RANGE = re.compile(
    r"""
    (?:hour|hora|period|periodo|h|p)? [ ]?
    (?P<first>\d{1,9}) (?:[.,]00?)?                       # 8, hora 8, or 8,00 from a column of decimals
    (?: [ ]? (?:-|to|a) [ ]? [hp]? (?P<last>\d{1,9}) )?   # 8-20, 8 to 20, h8 a h20
    """,
    re.ASCII | re.VERBOSE,
)
# Excel takes a typed 1-3 for a date, which a CSV file or a paste then has in one of these forms.
_RANGE_AS_DATE = re.compile(
    r"""
      \d\d? [-/ ] [a-z]{3,4} \.?      # 01-mar
    | [a-z]{3,4} \.? - \d\d           # mar-01
    | \d\d? / \d\d? (/\d{2,4})?       # 01/03/2025
    | \d{4} - \d\d - \d\d .*          # 2025-03-01 00:00:00
    | [3-6] \d{4}                     # 45717, Excel's number for that day
    """,
    re.VERBOSE,
)


def as_periods(cell: object) -> tuple[int, int]:
    """Return the first and last period that a cell names.

    >>> as_periods(7), as_periods("8-20"), as_periods("h8 a h20")
    ((7, 7), (8, 20), (8, 20))
    >>> as_periods("all") == as_periods("") == EVERY_PERIOD
    True
    """
    if isinstance(cell, date):
        raise CellError(
            tr(
                "Excel turned this period into the date {day:%d/%m/%Y}. "
                "Type a range after an apostrophe, as in '1-3.",
                day=cell,
            )
        )
    text = with_plain_separators(as_text(cell)).casefold()
    if _RANGE_AS_DATE.fullmatch(text):
        raise CellError(
            tr(
                "'{text}' looks like a range that Excel turned into a date. "
                "Type a range after an apostrophe, as in '1-3.",
                text=text,
            )
        )
    if text in _WORDS_FOR_ALL:
        return EVERY_PERIOD
    found = _RANGE.fullmatch(text)
    if not found:
        raise CellError(
            tr("'{text}' is not a period. Write a number, a range such as 8-20, or all.", text=as_text(cell))
        )
    first = int(found["first"])
    last = int(found["last"] or first)
    if first > last:
        raise CellError(tr("The range {text} runs backwards.", text=text))
    if first < 1 or last > MAX_PERIOD:
        raise CellError(
            tr("Periods are numbered from 1 to at most {most}, not {text}.", most=MAX_PERIOD, text=text)
        )
    return first, last


def periods_cell(first: int, last: int) -> object:
    """Return the cell that `as_periods` reads as these periods.

    >>> periods_cell(7, 7), periods_cell(8, 20), periods_cell(*EVERY_PERIOD)
    (7, '8-20', 'all')
    """
    if (first, last) == EVERY_PERIOD:
        return ALL
    return first if first == last else f"{first}-{last}"
