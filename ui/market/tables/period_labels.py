"""Find the periods that a paste into one unit's day names, across its top or down its side."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile, takewhile
from typing import NamedTuple

import numpy as np

from mosim.files.layout.clock import Clock, numbered, span_of
from mosim.files.layout.naming import column_named
from mosim.language import tr
from mosim.market.schema import BIDS
from mosim.sheets.cells import CellError, Unreadable, as_periods, as_text, is_number_or_blank

from ...tables.pasting import Paste

Cells = list[list[str]]

_NUMBERED_PERIOD = re.compile(r"(?:p|period|periodo) ?\d{1,3}", re.IGNORECASE)
_CLOCK_TIME = re.compile(r"\d\d?:\d\d(?::00)?")
_HEADER_ROWS = 3
"""The blocks, their energies and prices, and the measures."""
_TWO_BLOCKS = 4
"""So few cells as 1, 2, 3, 4 may well be energies and prices."""


class LabelledDay(NamedTuple):
    """The clipboard with its periods down the side."""

    headers: Cells
    labels: list[str]
    figures: Cells
    """A row for each label."""
    is_certain: bool = True
    """If not, the labels may be energies and prices."""
    was_turned: bool = False


def refuse_clock_times(cells: Sequence[str]) -> None:
    """Some reports name an hour by its start and others by its end, so a guess could be an hour out."""
    times = [text for text in map(as_text, cells) if _CLOCK_TIME.fullmatch(text)]
    if len(times) > 1:
        raise CellError(
            tr(
                "Nothing was pasted: '{time}' may be the start of a period or its end. Write the periods as "
                "1, 2, 3, as H1, H2, H3, or as 00:00-01:00.",
                time=times[0],
            )
        )


def _key_named(cell: str) -> str:
    named = column_named(BIDS, cell)
    return named.column.key if named else ""


def _turned(cells: Cells) -> Cells:
    return [list(column) for column in zip(*cells, strict=True)]


def _are_spelt_out(labels: Sequence[str]) -> bool:
    return bool(labels) and all(span_of(text) or _NUMBERED_PERIOD.fullmatch(text) for text in labels)


def _first_of_run(labels: Sequence[str]) -> int | None:
    """Return the first of several numbers that count up by one."""
    if len(labels) < 2 or not all(text.isdecimal() and len(text) <= 3 for text in labels):
        return None
    first = int(labels[0])
    return first if list(map(int, labels)) == list(range(first, first + len(labels))) else None


def labelled_day(cells: Cells, day: int, height: int) -> LabelledDay | None:
    """Return the cells by their periods, if they name any. The grid's `height` may pass the `day`."""
    cells = _without_blank_end([list(map(as_text, row)) for row in cells])
    cells = _turned(_without_blank_end(_turned(cells)))
    if not cells:
        return None
    if len(cells[0]) == 1:
        return _across(cells, day, height)
    refuse_clock_times(cells[0])
    refuse_clock_times([row[0] for row in cells])
    return _across(cells, day, height) or _under_a_header(list(filter(any, cells))) or _down(cells, height)


def _without_blank_end(rows: Cells) -> Cells:
    """A blank between others stays, or the figures after it would move up a place."""
    return list(dropwhile(lambda row: not any(row), reversed(rows)))[::-1]


def _across(cells: Cells, day: int, height: int) -> LabelledDay | None:
    corner = cells[0][0]
    has_titles = not corner or not (is_number_or_blank(corner) or _are_spelt_out([corner]))
    labels = cells[0][has_titles:]
    if len(cells) == 1 or _key_named(corner) in ("energy", "price"):
        return None
    columns = _turned(cells[1:])
    headers = columns[:has_titles]
    are_titles_known = has_titles and all(map(_key_named, headers[0]))
    first = _first_of_run(labels)
    is_long = len(labels) > _TWO_BLOCKS or len(labels) == day > 2
    is_certain = (
        _are_spelt_out(labels)
        or (first in (0, 1) and is_long)
        or (are_titles_known and bool(labels) and all(text.isdecimal() for text in labels))
        or (first is not None and _key_named(corner) == "period")
    )
    if not is_certain and (has_titles or first is None or first + len(labels) - 1 > height):
        return None
    if has_titles and not are_titles_known:
        raise CellError(tr("Nothing was pasted: the periods lie across. Copy them without the first column."))
    return LabelledDay(headers, labels, columns[has_titles:], is_certain, was_turned=True)


def _under_a_header(cells: Cells) -> LabelledDay | None:
    found = [
        at for row in cells[:_HEADER_ROWS] for at, cell in enumerate(row) if _key_named(cell) == "period"
    ]
    if not found:
        return None
    at = found[0]

    def is_header(row: list[str]) -> bool:
        return not all(map(is_number_or_blank, row)) and (not row[at] or _key_named(row[at]) == "period")

    def without_label(rows: Cells) -> Cells:
        return [row[:at] + row[at + 1 :] for row in rows]

    headers = list(takewhile(is_header, cells))
    body = [row for row in cells if row not in headers]
    if not body:
        raise CellError(tr("The clipboard has only headers, so nothing was pasted."))
    labels = [row[at] for row in body]
    refuse_clock_times(labels)
    return LabelledDay(list(filter(any, without_label(headers))), labels, without_label(body))


def _down(cells: Cells, height: int) -> LabelledDay | None:
    """The first column may have the periods without a header, or under a blank corner."""
    has_titles = not cells[0][0] and all(map(_key_named, cells[0][1:]))
    body = cells[has_titles:]
    labels = [row[0] for row in body]
    first = _first_of_run(labels)
    is_certain = _are_spelt_out(labels) or (has_titles and first is not None)
    if not is_certain and not (first in (0, 1) and 2 < len(labels) <= height):
        return None
    headers = [row[1:] for row in cells[:has_titles]]
    return LabelledDay(headers, labels, [row[1:] for row in body], is_certain)


def with_titles_on_top(paste: Paste) -> Paste:
    """Turn the rows "Energy 80 90" and "Price 30 35" into columns."""
    titles = [_key_named(row[0]) for row in paste.cells]
    figures = [cell for row in paste.cells for cell in row[1:]]
    if not (set(titles) <= {"energy", "price"} and any(figures) and all(map(is_number_or_blank, figures))):
        return paste
    cells = _turned(paste.cells)
    columns = [paste.columns[0] + index for index in range(len(titles))]
    return replace(paste, cells=cells, rows=paste.rows[0] + np.arange(len(cells)), columns=columns)


def in_their_periods(found: LabelledDay, clock: Clock, height: int, first_column: int) -> Paste:
    """Return the headers and then the figures, with the grid's row for each row of figures."""
    labels: Sequence[object] = found.labels
    if _first_of_run(found.labels) == 0:
        labels = range(1, len(labels) + 1)
    figures_of: dict[int, list[str]] = {}
    for text, label, figures in zip(found.labels, numbered(labels, clock), found.figures, strict=True):
        for period in _periods(text, label, height):
            if period in figures_of:
                raise CellError(tr("Nothing was pasted: the clipboard has {name} twice.", name=f"'{text}'"))
            figures_of[period] = figures
    question = ""
    if len(figures_of) > len(labels):
        question = tr("An hour or a range covers several periods. Each of them will get the whole figure.")
    remark = tr("Each row was pasted into the period that it names.")
    if found.was_turned:
        remark = tr("The first row had the periods. Each row under it was pasted down a column.")
    return Paste(
        [*found.headers, *figures_of.values()],
        np.array(list(figures_of), dtype=np.int64),
        [first_column + index for index in range(len(found.figures[0]))],
        remark,
        question,
        is_elsewhere=True,
    )


def _periods(text: str, label: object, height: int) -> range:
    """Return the grid's rows for a label, which the user wrote as `text`."""
    if not text:
        raise CellError(tr("Nothing was pasted: a row of the clipboard has no period."))
    try:
        if isinstance(label, Unreadable):
            raise CellError(label.cause)
        first, last = as_periods(label)
    except CellError as error:
        raise CellError(tr("Nothing was pasted. {cause}", cause=error)) from None
    if not 0 < last <= height:
        raise CellError(tr("Nothing was pasted: this table has no row for the period '{text}'.", text=text))
    return range(first - 1, last)
