"""Number the periods that a file gives as H1, H1Q1 or 00:00-01:00."""

import datetime as dt
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...language import tr
from ...market.settings import hours_in_day
from ...sheets.cells import CellError, Unreadable, as_datetime, as_text, periods_cell

_HOURS = re.compile(
    r"h(?:our|ora)? ?(\d\d?)(?: ?q([1-4]))?(?: ?[-\u2013] ?h?(\d\d?)(?: ?q([1-4]))?)?", re.ASCII
)
_TIME = r"([01]?\d|2[0-4])(?:[:.h]([0-5]\d)(?::00)?|h)"
_TIMES = re.compile(rf"{_TIME} ?(?:[-\u2013\u2014\u2212]|to|a) ?{_TIME}", re.ASCII)
_CHANGE = (120, 180)
"""The minutes of the clock that Spain skips in March and repeats in October."""


class Clock(NamedTuple):
    minutes: int = 60
    """The length of a period."""
    day: dt.date | None = None


class Span(NamedTuple):
    start: int
    end: int
    is_wall_time: bool
    """Minutes by the clock, not since midnight."""


def span_of(cell: object) -> Span | None:
    text = " ".join(as_text(cell).casefold().split()) if isinstance(cell, str) else ""
    if found := _HOURS.fullmatch(text):
        first, quarter, last, last_quarter = found.groups() if found[3] else found.groups()[:2] * 2
        start = 60 * int(first) + 15 * int(quarter or 1) - 75
        return Span(start, 60 * int(last) + 15 * int(last_quarter or 4) - 60, False)
    if found := _TIMES.fullmatch(text):
        start, end = (60 * int(found[at]) + int(found[at + 1] or 0) for at in (1, 3))
        return Span(start, end + (end % 15 == 14) or 1440, True)
    return None


def minutes_of(labels: Iterable[object]) -> int:
    """Return the longest period, of 60, 30 or 15 minutes, that fits the labels."""
    spans = filter(None, map(span_of, set(labels)))
    return math.gcd(60, *(minute for span in spans for minute in span[:2] if minute % 15 == 0))


def numbered(cells: Sequence[object], clock: Clock, days: Sequence[object] = ()) -> Sequence[object]:
    """Return a column with numbers for its labels. `days` has each row's date."""
    spans = {cell: span for cell in set(cells) if (span := span_of(cell))}
    if not spans:
        return cells
    pairs = list(zip(cells, days or [clock.day] * len(cells), strict=True))
    read = {
        (cell, day): _periods(as_text(cell), spans[cell], clock.minutes, _hours_in(day))
        if cell in spans
        else cell
        for cell, day in set(pairs)
    }
    return [read[pair] for pair in pairs]


def _hours_in(day: object) -> int:
    with suppress(CellError, OverflowError):
        return hours_in_day(as_datetime(day).date())
    return 24


def _periods(text: str, span: Span, minutes: int, hours: int) -> object:
    start, end, (before, after) = span.start, span.end, _CHANGE
    if span.is_wall_time and hours != 24:
        if before <= start < after or before < end < after + (hours == 25):
            return Unreadable(
                text,
                tr(
                    "the clocks change that day, so {text} is not one time. Number its periods from 1.",
                    text=text,
                ),
            )
        start, end = (minute + 60 * (hours - 24) * (minute >= after) for minute in (start, end))
    if not 0 <= start < end:
        return Unreadable(text, tr("{text} is not a stretch of one day.", text=text))
    if start % minutes or end % minutes:
        return Unreadable(
            text, tr("{text} does not fit periods of {minutes} minutes.", text=text, minutes=minutes)
        )
    return periods_cell(start // minutes + 1, end // minutes)
