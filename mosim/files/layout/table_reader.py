"""Recognise a sheet's columns by their headers, and read its rows as a table."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...faults import Fault, InputError, Place, listed, warning
from ...language import tr, trn
from ...sheets.cells import CellError, as_text, folded, spellings
from ...sheets.schema import OWN, Column, Kind, Sheet
from ...sheets.table import Origin, Table, column_letter
from ..formats.grid import Grid
from .body import Body, read_body, turned_down
from .clock import Clock, numbered
from .header import PERIOD_KEYS, Heading, find_header, read_heading
from .naming import Chosen, column_named, headers_listed, with_measure
from .non_entries import without_strays
from .vocabulary import other_words

Typed = list[tuple[Column, Sequence[object]]]

_ODD_MEASURE = re.compile(r"(?<![a-z])[kg]wh\b", re.IGNORECASE)
_HOURLY = Clock()


class UnknownColumns(InputError):
    """It is not clear which column is which. The user can say."""


def match_sheets(grids: list[Grid], sheets: Iterable[Sheet]) -> tuple[dict[str, Grid], list[Grid]]:
    """Return the grids that are known sheets, by key, and the user's own.

    Under a name other than the English one, a grid must also have one of the sheet's columns.
    """
    named = {}
    for sheet in sheets:
        names = spellings(sheet.title) | other_words(sheet.title)
        found = [grid for grid in grids if folded(grid.sheet) == folded(sheet.title)] or [
            grid for grid in grids if folded(grid.sheet) in names and find_header(grid, sheet)[1]
        ]
        if found:
            named[sheet.key] = found[0]
    return named, [grid for grid in grids if all(grid is not known for known in named.values())]


def read_table(grid: Grid, sheet: Sheet, chosen: Chosen | None = None, clock: Clock = _HOURLY) -> Table:
    """Return the rows below the header. A header that cannot be understood raises `InputError`."""
    if not any(cell != "" for row in grid.rows for cell in row):
        return Table.from_arrays(sheet)
    try:
        heading = read_heading(grid, sheet, chosen or {})
    except CellError as error:
        raise UnknownColumns([Fault(Place(grid.file, grid.sheet), str(error))]) from None
    body, strays = without_strays(read_body(grid, heading), heading)
    if heading.periods:
        _check_periods(grid, heading)
        body = turned_down(body, heading)
    typed, letters = _typed_columns(grid, sheet, heading, body)

    days = next((cells for column, cells in typed if column.key == "date"), ())
    for index, (column, cells) in enumerate(typed):
        if column.key in PERIOD_KEYS:
            typed[index] = column, numbered(cells, clock, days)
    remarks = tuple(_remarks(grid, heading, strays))
    origin = Origin(grid.file, grid.sheet, body.numbers, letters, body.across, remarks)
    return Table.from_cells(sheet, typed, origin, grid.point_if_unsure).renumbered()


def _check_periods(grid: Grid, heading: Heading) -> None:
    seen, measures = set(), dict[str, str]()
    for index, label in heading.periods.items():
        if not (own := heading.named[index]):
            message = tr(
                "The periods run across the sheet, but nothing says what is under them. "
                "Write Energy or Price above them, and give the other a column."
            )
        elif (own.column.key, as_text(label)) in seen or measures.setdefault(
            own.column.key, own.measure
        ) != own.measure:
            message = tr(
                "{column} must have one column for each period, all in the same unit.",
                column=own.column.label,
            )
        else:
            seen.add((own.column.key, as_text(label)))
            continue
        raise UnknownColumns([Fault(grid.place(heading.bottom, index), message)])


def _typed_columns(grid: Grid, sheet: Sheet, heading: Heading, body: Body) -> tuple[Typed, dict[str, str]]:
    typed: Typed = []
    letters: dict[str, str] = {}
    faults, seen = [], set()
    last_header = max((index for index, cell in enumerate(heading.titles) if as_text(cell)), default=0)
    for index, (title, named, cells) in enumerate(
        zip(heading.titles, heading.named, body.columns, strict=True)
    ):
        if index in heading.periods and named and named.column.key in seen and not cells:
            continue
        if named is None:
            used = next((row for row, cell in enumerate(cells) if as_text(cell)), None)
            if used is not None and index > last_header and not grid.sheet:
                message = tr(
                    "This line has more fields than the header. Is a decimal comma taken for a separator?"
                )
                raise InputError([Fault(grid.place(body.numbers[used] - 1, index), message)])
            if used is None and not as_text(title):
                continue
            column = Column(f"{OWN}{len(typed)}", _own_title(sheet, as_text(title)), Kind.AS_TYPED)
        else:
            column = named.column
            try:
                if column.key in seen:
                    raise CellError(
                        tr("There are two columns for {column}. Remove or rename one.", column=column.label)
                    )
                seen.add(column.key)
                column = with_measure(column, named.measure)
            except CellError as error:
                if any(map(as_text, cells)):
                    faults.append(Fault(grid.place(heading.top, index), str(error)))
                continue
        typed.append((column, cells))
        letters[column.key] = column_letter(index)
    if heading.periods:
        column = next(column for column in sheet.columns if column.key in PERIOD_KEYS)
        typed.insert(min(*heading.periods, len(typed)), (column, body.periods))
        seen.add(column.key)

    if missing := [c.header for c in sheet.columns if (c.required or c.key == "value") and c.key not in seen]:
        message = tr(
            "The header has no column for {missing}. It has {found}.",
            missing=listed(missing),
            found=headers_listed(heading.titles),
        )
        faults.append(Fault(grid.place(heading.top, 0), message))
    if faults:
        raise UnknownColumns(faults)
    return typed, letters


def _own_title(sheet: Sheet, title: str) -> str:
    """A column that the user passed over must not take its place again when the book is saved and opened."""
    named = column_named(sheet, title)
    return tr("Unused: {title}", title=title) if named and not named.is_loose else title


def _remarks(grid: Grid, heading: Heading, strays: list[int]) -> Iterator[Fault]:
    if strays:
        message = trn(
            len(strays),
            "Row {rows} is a total, a note or a repeated header, and was left out.",
            "Rows {rows} are totals, notes or repeated headers, and were left out.",
            rows=listed(map(str, strays)),
        )
        yield warning(grid.place(strays[0] - 1, 0), message)
    unstated = {
        own.column.header: None
        for own in heading.named
        if own and not own.measure and own.column.measure.endswith("MWh")
    }
    for row, cells in enumerate(grid.rows[: heading.top] if unstated else ()):
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and (found := _ODD_MEASURE.search(cell)):
                message = tr(
                    "The title mentions {measure}, but only a header's unit counts. "
                    "These were read as: {columns}.",
                    measure=found[0],
                    columns=listed(unstated),
                )
                yield replace(warning(grid.place(row, index), message), is_prominent=True)
