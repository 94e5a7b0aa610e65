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
from .layout.header import TITLE_ROWS, find_header, finest_minutes
from .layout.naming import Chosen
from .layout.table_reader import UnknownColumns, match_sheets, read_table

SHEET = N_("Sheet")
"""Among the user's choices of columns, it names the sheet of bids."""

_NEEDED = sum(column.required for column in schema.BIDS.columns)


class UnknownLayout(UnknownColumns):
    """It is not clear where the bids are, or which of their columns is which."""

    previews: tuple[Grid, ...] = ()
    """The top of each sheet that may hold them, the likeliest first."""


def read_grids(grids: list[Grid], path: Path, chosen: Chosen | None = None) -> Book:
    sheet_names = {name: own for name, own in (chosen or {}).items() if folded(name) in spellings(SHEET)}
    chosen = {name: own for name, own in (chosen or {}).items() if name not in sheet_names}
    named, others = match_sheets(grids, schema.SHEETS)
    book, faults = Book(path=path), list[Fault]()
    if "market" in named:
        # First, since a newer format may have changed any other sheet.
        market = in_english(read_table(named.pop("market"), schema.MARKET), SETTINGS)
        book = book.with_table(without_version(market))
    candidates = [named.pop("bids"), *others] if "bids" in named else others
    bids = _sheet_of_bids(grids, candidates, next(iter(sheet_names.values()), ""), chosen, path)
    candidates = [grid for grid in candidates if grid is not bids]

    stated = setting_row(book.market, "period_minutes", SETTINGS)
    is_stated = stated is not None and book.market["value"][stated] is not None
    if not is_stated and (minutes := finest_minutes(bids, schema.BIDS, chosen)) != 60:
        book = book.with_setting("period_minutes", minutes)
    clock = Clock(book.settings.period_minutes, book.settings.date)
    for sheet in schema.SHEETS:
        if sheet.key in named:
            try:
                book = book.with_table(read_table(named[sheet.key], sheet, clock=clock))
            except InputError as error:
                faults += error.faults
    try:
        book = with_bids(book, bids, chosen, clock)
    except UnknownColumns as error:
        raise _unknown_layout([*error.faults, *faults], [bids, *candidates]) from None
    refuse_errors(faults or size_faults(book))
    return replace(book, other_sheets=tuple(map(kept_sheet, candidates)))


def _unknown_layout(faults: Iterable[Fault], grids: list[Grid]) -> UnknownLayout:
    error = UnknownLayout(faults)
    wide = [grid for grid in grids if len(grid.rows) > 1 and len(grid.rows[0]) >= _NEEDED]
    error.previews = tuple(replace(grid, rows=grid.rows[: 3 * TITLE_ROWS]) for grid in wide)
    return error


def _sheet_of_bids(
    grids: list[Grid], candidates: list[Grid], wanted: str, chosen: Chosen, path: Path
) -> Grid:
    """Return the sheet that was asked for, or that is called Bids, or that looks most like it."""
    names = listed([f"'{grid.sheet}'" for grid in grids], most=10)
    if wanted:
        found = [grid for grid in candidates if folded(grid.sheet) == folded(wanted)]
    elif not (found := list(match_sheets(candidates, [schema.BIDS])[0].values())):
        headers = set(map(folded, chosen.values())) - {""}
        scores = [
            len(keys)
            + sum(folded(as_text(cell)) in headers for row in grid.rows[top : top + 1] for cell in row)
            for grid in candidates
            for top, keys in [find_header(grid, schema.BIDS, chosen)]
        ]
        least = 0 if len(grids) == 1 else max([2, *scores])
        # Two sheets that both have the needed columns are two days, or a draft: the user must say which.
        found = [grid for grid, score in zip(candidates, scores, strict=True) if score >= min(least, _NEEDED)]
    if len(found) == 1:
        return found[0]
    message = tr(
        "There is no sheet called {sheet}. The workbook has {names}.",
        sheet=wanted or tr(schema.BIDS.title),
        names=names or tr("no names"),
    )
    raise _unknown_layout(
        [Fault(Place(path.name), message)], found + [g for g in candidates if g not in found]
    )


def kept_sheet(grid: Grid) -> OtherSheet:
    rows = [[as_stored(cell) for cell in row] for row in grid.rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return grid.sheet, tuple(map(tuple, rows))


def without_version(market: Table) -> Table:
    """Check the format version and drop its row: it describes the file, not the market."""
    is_version = [folded(name) == folded(VERSION_SETTING) for name in market["setting"]]
    rows = [row for row, found in enumerate(is_version) if found]
    for row in rows:
        version = as_text(market["value"][row])
        if version not in ("", *map(str, range(1, FORMAT_VERSION + 1))):
            message = tr(
                "The workbook has format version {version}, and this mosim reads up to {known}. "
                "Install a newer mosim.",
                version=version,
                known=FORMAT_VERSION,
            )
            raise InputError([Fault(market.place(row, "value"), message)])
    return market.where(~np.array(is_version, dtype=bool))
