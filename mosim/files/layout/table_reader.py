"""Recognise a sheet's columns by their headers, and read its rows as a table."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ...faults import Fault, InputError, Place, listed, prominent_warning, warning
from ...language import tr, trn
from ...sheets.cells import CellError, as_text, folded, spellings
from ...sheets.schema import OWN, Column, Kind, Sheet
from ...sheets.table import Origin, Table, column_letter
from ..formats.grid import Grid
from .body import Body, read_body, with_periods_down
from .clock import Clock, numbered
from .header import PERIOD_KEYS, Heading, find_header, read_heading
from .naming import ColumnChoices, column_named, description_named, headers_listed, named_twice, with_measure
from .totals_and_notes import without_totals_and_notes
from .vocabulary import other_words

_TypedColumns = list[tuple[Column, Sequence[object]]]

# kWh or GWh, as in the title "Bids in GWh".
_OTHER_ENERGY_MEASURE = re.compile(r"(?<![a-z])[kg]wh\b", re.IGNORECASE)
_HOURLY = Clock()


class UnknownColumns(InputError):
    """It is not clear which column is which. The user can say."""


def unknown_columns(grid: Grid, error: CellError) -> UnknownColumns:
    """Return the error for a user's choice of columns that does not fit a sheet."""
    return UnknownColumns([Fault(Place(grid.file, grid.sheet), str(error))])


def match_sheets(grids: list[Grid], sheets: Iterable[Sheet]) -> tuple[dict[str, Grid], list[Grid]]:
    """Return the grids that are known sheets, by key, and the user's own."""
    known = {sheet.key: grid for sheet in sheets if (grid := grid_named(grids, sheet))}
    others = [grid for grid in grids if not any(grid is found for found in known.values())]
    return known, others


def grid_named(grids: list[Grid], sheet: Sheet) -> Grid | None:
    """Return the grid that has a sheet's name.

    Under a name other than the English one, it must also have one of the sheet's columns.
    """
    for grid in grids:
        if folded(grid.sheet) == folded(sheet.title):
            return grid
    names = spellings(sheet.title) | other_words(sheet.title)
    for grid in grids:
        if folded(grid.sheet) in names:
            _, keys = find_header(grid, sheet)
            if keys:
                return grid
    return None


def read_table(
    grid: Grid, sheet: Sheet, chosen: ColumnChoices | None = None, clock: Clock = _HOURLY
) -> Table:
    """Return the rows below the header. A header that cannot be understood raises `InputError`.

    >>> from mosim.market.schema import BIDS
    >>> rows = [["Unit", "Side", "Price", "H1", "H2"], ["Gas", "V", "45,5", 80, 90]]
    >>> bids = read_table(Grid("day.xlsx", "Bids", rows), BIDS)
    >>> [bids.cells(key).tolist() for key in ("side", "period", "energy", "price")]
    [['sell', 'sell'], [1, 2], [80.0, 90.0], [45.5, 45.5]]
    >>> print(bids.place(1, "energy"))
    day.xlsx, Bids!E2
    """
    if all(cell == "" for row in grid.rows for cell in row):
        return Table.from_arrays(sheet)
    try:
        heading = read_heading(grid, sheet, chosen or {})
    except CellError as error:
        raise unknown_columns(grid, error) from None
    body, left_out = without_totals_and_notes(read_body(grid, heading), heading)
    if heading.periods:
        _check_periods_across(grid, heading)
        body = with_periods_down(body, heading)
    typed, letters = _typed_columns(grid, sheet, heading, body)

    days = next((cells for column, cells in typed if column.key == "date"), ())
    for index, (column, cells) in enumerate(typed):
        if column.key in PERIOD_KEYS:
            typed[index] = (column, numbered(cells, clock, days))
    remarks = (*_rows_left_out(grid, left_out), *_measures_in_titles(grid, heading))
    origin = Origin(grid.file, grid.sheet, body.numbers, letters, body.across, remarks)
    return Table.from_cells(sheet, typed, origin, grid.point_if_unsure).renumbered()


def _check_periods_across(grid: Grid, heading: Heading) -> None:
    """Raise unless each period's column holds a known figure, once, and in the measure of the others."""
    seen = set()
    measure_of: dict[str, str] = {}
    for index, label in heading.periods.items():
        place = grid.place(heading.bottom, index)
        named = heading.named[index]
        if named is None:
            message = tr(
                "The periods run across the sheet, but nothing says what is under them. "
                "Write Energy or Price above them, and give the other a column."
            )
            raise UnknownColumns([Fault(place, message)])
        key = named.column.key
        first_measure = measure_of.setdefault(key, named.measure)
        if (key, as_text(label)) in seen or named.measure != first_measure:
            message = tr(
                "{column} must have one column for each period, all in the same unit.",
                column=named.column.label,
            )
            raise UnknownColumns([Fault(place, message)])
        seen.add((key, as_text(label)))


def _typed_columns(
    grid: Grid, sheet: Sheet, heading: Heading, body: Body
) -> tuple[_TypedColumns, dict[str, str]]:
    """Return each column with its cells, and each column's letter by key."""
    _check_no_extra_fields(grid, heading, body)
    typed: _TypedColumns = []
    letters = {}
    faults = []
    seen = set()
    for index, cells in enumerate(body.columns):
        named = heading.named[index]
        if named is None:
            title = as_text(heading.titles[index])
            if not title and not any(map(as_text, cells)):
                continue
            description = description_named(sheet, title)
            if description and description.key not in letters:
                column = description
            else:
                column = Column(f"{OWN}{len(typed)}", _own_title(sheet, title), Kind.AS_TYPED)
        else:
            is_repeated = named.column.key in seen
            seen.add(named.column.key)
            try:
                if is_repeated:
                    raise named_twice(named.column)
                column = with_measure(named.column, named.measure)
            except CellError as error:
                # An empty column does no harm. Among those are the ones that `with_periods_down` emptied.
                if any(map(as_text, cells)):
                    faults.append(Fault(grid.place(heading.top, index), str(error)))
                continue
        typed.append((column, cells))
        letters[column.key] = column_letter(index)

    if heading.periods:
        column = next(column for column in sheet.columns if column.key in PERIOD_KEYS)
        typed.insert(min(heading.periods), (column, body.periods))
        seen.add(column.key)
    faults += _missing_columns(grid, sheet, heading, seen)
    if faults:
        raise UnknownColumns(faults)
    return typed, letters


def _check_no_extra_fields(grid: Grid, heading: Heading, body: Body) -> None:
    """Raise if a line of a CSV file goes on past the last header, since its fields may all be shifted."""
    is_csv = not grid.sheet
    if not is_csv:
        return
    last_header = max((index for index, cell in enumerate(heading.titles) if as_text(cell)), default=0)
    for index in range(last_header + 1, len(body.columns)):
        if heading.named[index]:  # The user chose it by its letter.
            continue
        for row, cell in enumerate(body.columns[index]):
            if as_text(cell):
                message = tr(
                    "This line has more fields than the header. Is a decimal comma taken for a separator?"
                )
                raise InputError([Fault(grid.place(body.numbers[row] - 1, index), message)])


def _missing_columns(grid: Grid, sheet: Sheet, heading: Heading, keys: set[str]) -> Iterator[Fault]:
    # A setting's value may be blank, but a sheet of settings needs the column.
    needed = [column for column in sheet.columns if column.required or column.key == "value"]
    if missing := [column.header for column in needed if column.key not in keys]:
        message = tr(
            "The header has no column for {missing}. It has {found}.",
            missing=listed(missing),
            found=headers_listed(heading.titles),
        )
        yield Fault(grid.place(heading.top, 0), message)


def _own_title(sheet: Sheet, title: str) -> str:
    """Return the title for a column of the user's own.

    One that the user passed over for another must not take its place when the book is saved and opened.
    """
    named = column_named(sheet, title)
    return tr("Unused: {title}", title=title) if named and not named.is_loose else title


def _rows_left_out(grid: Grid, numbers: list[int]) -> Iterator[Fault]:
    if numbers:
        message = trn(
            len(numbers),
            "Row {rows} is a total, a note or a repeated header, and was left out.",
            "Rows {rows} are totals, notes or repeated headers, and were left out.",
            rows=listed(map(str, numbers)),
        )
        yield warning(grid.place(numbers[0] - 1, 0), message)


def _measures_in_titles(grid: Grid, heading: Heading) -> Iterator[Fault]:
    """Warn of kWh or GWh above the header, if a column that names no measure was read by the MWh."""
    assumed = [
        named.column.header
        for named in heading.named
        if named and not named.measure and named.column.measure.endswith("MWh")
    ]
    if not assumed:
        return
    for row, cells in enumerate(grid.rows[: heading.top]):
        for index, cell in enumerate(cells):
            if isinstance(cell, str) and (found := _OTHER_ENERGY_MEASURE.search(cell)):
                message = tr(
                    "The title mentions {measure}, but only a header's unit counts. "
                    "These were read as: {columns}.",
                    measure=found[0],
                    columns=listed(dict.fromkeys(assumed)),
                )
                yield prominent_warning(grid.place(row, index), message)
