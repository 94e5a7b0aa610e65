"""Read a workbook's sheets, or a CSV of bids, as a book."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..faults import Fault, InputError, Place, listed, refuse_errors
from ..language import N_, tr
from ..market import schema
from ..market.book import Book, OtherSheet
from ..market.limits import size_faults
from ..market.settings import SETTINGS
from ..sheets.cells import as_text, folded, spellings
from ..sheets.columns import as_stored
from ..sheets.settings import FORMAT_VERSION, VERSION_SETTING, in_english, setting_row
from ..sheets.table import Table
from .formats.grid import Grid
from .layout.clock import Clock
from .layout.flat import with_bids
from .layout.header import TITLE_ROWS, chosen_headers, find_header, finest_minutes
from .layout.naming import ColumnChoices
from .layout.table_reader import UnknownColumns, grid_named, match_sheets, read_table

SHEET = N_("Sheet")
"""Among the user's choices of columns, it names the sheet of bids."""

_REQUIRED_BID_COLUMNS = sum(column.required for column in schema.BIDS.columns)
_FEWEST_BID_COLUMNS = 2
"""Among several sheets, one that names fewer is never taken for the bids."""
_PREVIEW_ROWS = 3 * TITLE_ROWS


class UnknownLayout(UnknownColumns):
    """It is not clear where the bids are, or which of their columns is which."""

    previews: tuple[Grid, ...] = ()
    """The top of each sheet that may hold them, the likeliest first."""


def read_grids(grids: list[Grid], path: Path, chosen: ColumnChoices | None = None) -> Book:
    """Return the book that a file's sheets make. Those that mosim does not know are kept as they are."""
    wanted_sheet, chosen = _split_choices(chosen or {})
    known, others = match_sheets(grids, schema.SHEETS)
    book = Book(path=path)
    if "market" in known:
        # First, since a newer format may have changed any other sheet.
        market = in_english(read_table(known.pop("market"), schema.MARKET), SETTINGS)
        book = book.with_table(without_version(market))

    if "bids" in known:  # The user may yet have asked for another sheet.
        others.insert(0, known.pop("bids"))
    bids = _sheet_of_bids(grids, others, wanted_sheet, chosen, path)
    others = [grid for grid in others if grid is not bids]
    book = _with_period_length(book, bids, chosen)
    clock = Clock(book.settings.period_minutes, book.settings.date)

    faults: list[Fault] = []
    for sheet in schema.SHEETS:
        if sheet.key in known:
            try:
                book = book.with_table(read_table(known[sheet.key], sheet, clock=clock))
            except InputError as error:
                faults += error.faults
    # Last, since the bids give the units and links only if no other sheet did.
    try:
        book = with_bids(book, bids, chosen, clock)
    except UnknownColumns as error:
        raise _unknown_layout([*error.faults, *faults], [bids, *others]) from None
    refuse_errors(faults or size_faults(book))
    return replace(book, other_sheets=tuple(map(kept_sheet, others)))


def _split_choices(chosen: ColumnChoices) -> tuple[str, ColumnChoices]:
    """Return the sheet that the user chose, or "", and the choices of columns.

    >>> _split_choices({"Sheet": "Monday", "Price": "E"})
    ('Monday', {'Price': 'E'})
    """
    sheets = []
    columns = {}
    for name, wanted in chosen.items():
        if folded(name) in spellings(SHEET):
            sheets.append(wanted)
        else:
            columns[name] = wanted
    return sheets[0] if sheets else "", columns


def _with_period_length(book: Book, bids: Grid, chosen: ColumnChoices) -> Book:
    """Return the book with the length of period that the bids' labels imply, unless it states one."""
    row = setting_row(book.market, "period_minutes", SETTINGS)
    if row is not None and book.market["value"][row] is not None:
        return book
    minutes = finest_minutes(bids, schema.BIDS, chosen)
    return book if minutes == 60 else book.with_setting("period_minutes", minutes)


def _unknown_layout(faults: Iterable[Fault], grids: list[Grid]) -> UnknownLayout:
    error = UnknownLayout(faults)
    large_enough = [
        grid for grid in grids if len(grid.rows) > 1 and len(grid.rows[0]) >= _REQUIRED_BID_COLUMNS
    ]
    error.previews = tuple(replace(grid, rows=grid.rows[:_PREVIEW_ROWS]) for grid in large_enough)
    return error


def _sheet_of_bids(
    grids: list[Grid], candidates: list[Grid], wanted: str, chosen: ColumnChoices, path: Path
) -> Grid:
    """Return the candidate that was asked for, or that is called Bids, or that looks most like it."""
    if wanted:
        found = [grid for grid in candidates if folded(grid.sheet) == folded(wanted)]
    elif named := grid_named(candidates, schema.BIDS):
        found = [named]
    elif len(grids) == 1:
        found = candidates
    else:
        found = _most_like_bids(candidates, chosen)
    if len(found) == 1:
        return found[0]
    message = tr(
        "There is no sheet called {sheet}. The workbook has {names}.",
        sheet=wanted or tr(schema.BIDS.title),
        names=listed([f"'{grid.sheet}'" for grid in grids], most=10) or tr("no names"),
    )
    rest = [grid for grid in candidates if grid not in found]
    raise _unknown_layout([Fault(Place(path.name), message)], found + rest)


def _most_like_bids(grids: list[Grid], chosen: ColumnChoices) -> list[Grid]:
    """Return the sheets that have the most columns of Bids, and any other that has enough of them.

    Two sheets that both have enough are two days, or a draft and a final one: the user must say which.
    """
    counts = [_bid_columns_in(grid, chosen) for grid in grids]
    most = max([_FEWEST_BID_COLUMNS, *counts])
    enough = min(most, _REQUIRED_BID_COLUMNS)
    return [grid for grid, count in zip(grids, counts, strict=True) if count >= enough]


def _bid_columns_in(grid: Grid, chosen: ColumnChoices) -> int:
    """Count a sheet's headers that name a column of Bids, and those that the user chose."""
    top, keys = find_header(grid, schema.BIDS, chosen)
    headers = grid.rows[top] if grid.rows else []
    wanted = chosen_headers(chosen)
    return len(keys) + sum(folded(as_text(header)) in wanted for header in headers)


def kept_sheet(grid: Grid) -> OtherSheet:
    """Return a sheet of the user's own, without the blanks at the ends of its rows and below them."""
    rows = [[as_stored(cell) for cell in row] for row in grid.rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return grid.sheet, tuple(map(tuple, rows))


def without_version(market: Table) -> Table:
    """Check the format version and drop its row: it describes the file, not the market."""
    is_version = np.array([folded(name) == folded(VERSION_SETTING) for name in market["setting"]], dtype=bool)
    readable = [str(version) for version in range(1, FORMAT_VERSION + 1)]
    for row in np.flatnonzero(is_version):
        version = as_text(market["value"][row])
        if version and version not in readable:
            message = tr(
                "The workbook has format version {version}, and this mosim reads up to {known}. "
                "Install a newer mosim.",
                version=version,
                known=FORMAT_VERSION,
            )
            raise InputError([Fault(market.place(row, "value"), message)])
    return market.where(~is_version)
