"""Find a table's header: below titles, over a row of measures, or with the periods across it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from operator import itemgetter

from ...sheets.cells import CellError, as_text, folded
from ...sheets.columns import read_column
from ...sheets.schema import Kind, Sheet
from ..formats.grid import Grid
from .clock import minutes_of, span_of
from .naming import Chosen, Named, column_named, known_measure, name_columns

PERIOD_KEYS = ("period", "hour")
TITLE_ROWS = 30

_BARE = ("€", "eur", "-")
"""Under a header, these say nothing new."""
_LABELLED = re.compile(r"(.+?)[ _]+(h\d\d?(?:q\d)?|\d\d?:\d\d ?- ?\d\d?:\d\d)\s*([(\[].*)?", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    top: int
    bottom: int
    """A header may take two rows."""
    titles: list[object]
    named: list[Named | None]
    periods: dict[int, object] = field(default_factory=dict)
    """Where the periods run across the sheet: the label of each such column."""


def find_header(grid: Grid, sheet: Sheet, chosen: Chosen | None = None) -> tuple[int, set[str]]:
    """Return the top row that names the most of a sheet's columns, and their keys.

    If none names any, it is the first of those with the most texts.
    """
    rows, wanted = grid.rows[:TITLE_ROWS], set(map(folded, (chosen or {}).values())) - {""}
    texts = [[cell for cell in row if isinstance(cell, str) and cell] for row in rows]
    named = [{own.column.key for cell in row if (own := column_named(sheet, cell))} for row in texts]
    scores = [len(keys) + len(wanted & set(map(folded, row))) for keys, row in zip(named, texts, strict=True)]
    if not any(scores):
        scores = list(map(len, texts))
    best = max(range(len(rows)), key=scores.__getitem__, default=0)
    return best, named[best] if named else set()


def read_heading(grid: Grid, sheet: Sheet, chosen: Chosen) -> Heading:
    top = find_header(grid, sheet, chosen)[0]
    titles, below = list(grid.rows[top]), grid.rows[top + 1] if top + 1 < len(grid.rows) else []
    named = [
        own if own and _is_borne_out(own, (row[index] for row in grid.rows[top + 1 : top + 200])) else None
        for index, own in enumerate(name_columns(sheet, titles, chosen))
    ]
    keys = {own.column.key for own in named if own}
    if any(column.key in PERIOD_KEYS for column in sheet.columns) and keys.isdisjoint(PERIOD_KEYS):
        if heading := _across(grid, sheet, top, named):
            return heading
        if heading := _across_below(sheet, top, titles, below, chosen):
            return heading
    measures = {index: text.strip("()[]") for index, cell in enumerate(below) if (text := as_text(cell))}
    if not _are_measures(measures, named):
        return Heading(top, top, titles, named)
    for index, text in measures.items():
        if (own := named[index]) and own.column.measures and text.casefold() not in _BARE:
            if own.measure and known_measure(own.column, own.measure) != known_measure(own.column, text):
                text = f"{own.measure}, {text}"  # The two disagree, so neither is taken.
            named[index] = own._replace(measure=text)
    return Heading(top, top + 1, titles, named)


def _are_measures(texts: dict[int, str], named: list[Named | None]) -> bool:
    """Return whether the row under a header gives its units."""
    figures = [(own.column, text) for at, text in texts.items() if (own := named[at]) and own.column.measures]
    fits = any(known_measure(column, text) or text.casefold() in _BARE[:2] for column, text in figures)
    return fits and not any(map(str.isdigit, "".join(texts.values())))


def _is_borne_out(named: Named, cells: Iterable[object]) -> bool:
    """A column called Type is the side only if it holds sides."""
    if not named.is_loose or named.column.kind is not Kind.CHOICE:
        return True
    return bool(read_column(named.column, list(cells))[0].astype(bool).any())


def finest_minutes(grid: Grid, sheet: Sheet, chosen: Chosen) -> int:
    """Return the length of period that a sheet's labels imply: 15 if they are such as H1Q1."""
    if not grid.rows:
        return 60
    try:
        heading = read_heading(grid, sheet, chosen)
    except CellError:
        return 60
    down = [index for index, own in enumerate(heading.named) if own and own.column.key in PERIOD_KEYS]
    return minutes_of(
        [*heading.periods.values(), *(cell for at in down for cell in set(map(itemgetter(at), grid.rows)))]
    )


def _labels(row: Sequence[object]) -> dict[int, object]:
    """Return the cells of a row that are periods."""
    return {
        index: cell
        for index, cell in enumerate(row)
        if span_of(cell) or re.fullmatch(r"[pP]?\d{1,3}", as_text(cell))
    }


def _across(grid: Grid, sheet: Sheet, top: int, named: list[Named | None]) -> Heading | None:
    """Headers such as H1, with what they hold said above them or left to be understood, or Energy H1."""
    titles, named = grid.rows[top], list(named)
    periods = _labels(titles)
    above = next(
        (row for row in reversed(grid.rows[:top]) if any(map(as_text, row))), list[object]([""] * len(titles))
    )
    _name_periods(sheet, above, periods, named)
    for index, cell in enumerate(titles):
        found = _LABELLED.fullmatch(as_text(cell)[:200])
        if found and (own := column_named(sheet, f"{found[1]} {found[3] or ''}")):
            periods[index], named[index] = found[2], own
    return Heading(top, top, titles, named, periods) if len(periods) > 1 else None


def _across_below(
    sheet: Sheet, top: int, upper: list[object], lower: list[object], chosen: Chosen
) -> Heading | None:
    """A header of two rows, with the periods in the lower one."""
    periods = _labels(lower)
    rest = [cell for index, cell in enumerate(lower) if index not in periods and as_text(cell)]
    if len(periods) < 2 or not all(
        column_named(sheet, cell) or folded(as_text(cell)) == "total" for cell in rest
    ):
        return None
    titles = [low if as_text(low) else high for high, low in zip(upper, lower, strict=True)]
    named = name_columns(sheet, titles, chosen)
    _name_periods(sheet, upper, periods, named)
    return Heading(top, top + 1, titles, named, periods)


def _name_periods(
    sheet: Sheet, above: list[object], periods: dict[int, object], named: list[Named | None]
) -> None:
    """A period's column holds the figure last named above it, or else the only one that the table lacks."""
    keys = {own.column.key for own in named if own}
    lacking = [column for column in sheet.columns if column.measures and column.key not in keys]
    needed = [column for column in lacking if column.required]
    if not any(column.measures and column.required for column in sheet.columns):
        needed = lacking[:1]
    current = Named(needed[0], "") if len(needed) == 1 else None
    for index, cell in enumerate(above):
        if (own := column_named(sheet, cell)) and own.column.kind is Kind.NUMBER and own.column in lacking:
            current = own
        if index in periods:
            named[index] = current
