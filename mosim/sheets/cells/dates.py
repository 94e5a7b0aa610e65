"""Read a cell as a date, or as the moment at which a bid was submitted.

Excel stores a date as a day number: the days since 30 December 1899, with the time of day as the fraction.
"""

import math
import re
from datetime import date, datetime, time, timedelta

from ...language import tr
from .numbers import PLAIN_NUMBER, as_number
from .text import CellError, as_text

_DAY_ZERO = datetime(1899, 12, 30)
_FIRST_DAY_NUMBER = 10_000
"""A day in 1927. A smaller number is not taken for a date."""
_LAST_DAY_NUMBER = 2_958_465
"""The last day of 9999."""
_SECONDS_IN_DAY = 86_400

# 20250318094500, as OMIE writes it.
_DIGITS_ONLY = re.compile(r"\d{14}")
_DAY_FIRST = re.compile(
    r"""
    (\d\d?) [/.-] (\d\d?) [/.-] (?P<year>\d{4}|\d\d)    # 18/03/2025 or 18.3.25
    (?: ,? [ ]+ (\d\d?) : (\d\d) (?: : (\d\d) )? )?     # and perhaps 9:45 or 9:45:00
    """,
    re.VERBOSE,
)
# 9:45 or 09:45:30
_TIME_OF_DAY = re.compile(r"([01]?\d|2[0-3]):(\d\d)(?::(\d\d))?")


def as_datetime(cell: object) -> datetime:
    """Return a cell's date and time. Text is year first, or day first.

    >>> print(as_datetime("18/03/25 9:45"), as_datetime("2025-03-18"), as_datetime(45734.5), sep=", ")
    2025-03-18 09:45:00, 2025-03-18 00:00:00, 2025-03-18 12:00:00
    """
    if isinstance(cell, datetime):
        return cell.replace(tzinfo=None)
    if isinstance(cell, date):
        return datetime.combine(cell, time())
    if isinstance(cell, float | int) and _FIRST_DAY_NUMBER <= cell < _LAST_DAY_NUMBER:
        return _from_day_number(cell)
    text = as_text(cell)
    try:
        if _DIGITS_ONLY.fullmatch(text):
            return datetime.strptime(text, "%Y%m%d%H%M%S")
        if found := _DAY_FIRST.fullmatch(text):
            day, month, year, hour, minute, second = map(int, found.groups(default="0"))
            if len(found["year"]) == 2:
                year += 2000
            return datetime(year, month, day, hour, minute, second)
        return datetime.fromisoformat(text.replace("/", "-")).replace(tzinfo=None)
    except ValueError:
        raise CellError(
            tr("'{text}' is not a date. Write it as 2025-03-18 or 18/03/2025.", text=text)
        ) from None


def as_moment(cell: object) -> float:
    """Return a time of submission as Excel's day number, or NaN for a blank.

    Only the order of moments matters. So a time of day will do, and so will a place in a queue.

    >>> as_moment("18/03/2025 12:00"), as_moment("06:00"), as_moment(3)
    (45734.5, 0.25, 3.0)
    """
    text = as_text(cell)
    if not text:
        return math.nan
    if found := _TIME_OF_DAY.fullmatch(text):
        hours, minutes, seconds = map(int, found.groups(default="0"))
        return as_number((hours * 3600 + minutes * 60 + seconds) / _SECONDS_IN_DAY)
    if PLAIN_NUMBER.fullmatch(text) and float(text) < _FIRST_DAY_NUMBER:
        return as_number(float(text))
    return round((as_datetime(cell) - _DAY_ZERO).total_seconds()) / _SECONDS_IN_DAY


def moment_cell(moment: float) -> object:
    """Return the cell that `as_moment` reads as this number.

    >>> moment_cell(45734.5), moment_cell(3.0)
    (datetime.datetime(2025, 3, 18, 12, 0), 3.0)
    """
    return moment if moment < _FIRST_DAY_NUMBER else _from_day_number(moment)


def _from_day_number(days: float) -> datetime:
    return _DAY_ZERO + timedelta(seconds=round(days * _SECONDS_IN_DAY))
