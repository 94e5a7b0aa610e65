"""Read a workbook's sheets, or a CSV of bids, as a book."""

from pathlib import Path

import numpy as np

from ..market import schema
from ..market.book import Book, OtherSheet
from ..market.cells import as_text, folded, spellings
from ..market.columns import as_stored
from ..market.faults import Fault, InputError, Place, listed, refusal
from ..market.settings import FORMAT_VERSION, VERSION_SETTING, in_english
from ..market.table import Table
from .grid import Grid
from .headers import find_header, read_table

_SHEETS = {spelt: sheet for sheet in schema.SHEETS for spelt in spellings(sheet.title)}


def read_grids(grids: list[Grid], path: Path) -> Book:
    named = {sheet.key: grid for grid in grids if (sheet := _SHEETS.get(folded(grid.sheet)))}
    others = [grid for grid in grids if all(grid is not known for known in named.values())]
    if "bids" not in named:
        named["bids"] = _unnamed_bids(grids, others, path)
        others = [grid for grid in others if grid is not named["bids"]]

    book, faults = Book(other_sheets=tuple(map(_kept, others)), path=path), list[Fault]()
    for sheet in reversed(schema.SHEETS):
        if sheet.key in named:
            try:
                table = read_table(named[sheet.key], sheet)
            except InputError as error:
                faults[:0] = error.faults
            else:
                book = book.with_table(
                    _without_version(in_english(table)) if sheet is schema.MARKET else table
                )
    if faults:
        raise InputError(faults)
    return book


def _unnamed_bids(grids: list[Grid], others: list[Grid], path: Path) -> Grid:
    """Return the one sheet that holds bids, whatever it is called."""
    needed = {column.key for column in schema.BIDS.columns if column.required}
    fitting = [grid for grid in others if needed <= find_header(grid, schema.BIDS)[1]]
    if len(fitting) == 1 or len(grids) == len(others) == 1:
        return (fitting or others)[0]
    names = listed([f"'{grid.sheet}'" for grid in grids], most=10)
    raise refusal(path.name, f"There is no sheet called Bids. The workbook has {names or 'no sheets'}.")


def _kept(grid: Grid) -> OtherSheet:
    rows = [[as_stored(cell) for cell in row] for row in grid.rows]
    for row in rows:
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    return grid.sheet, tuple(map(tuple, rows))


def _without_version(market: Table) -> Table:
    """Check the format version and drop its row: it describes the file, not the market."""
    is_version = [folded(name) == folded(VERSION_SETTING) for name in market["setting"]]
    rows = [row for row, found in enumerate(is_version) if found]
    for row in rows:
        version = as_text(market["value"][row])
        if version not in ("", *map(str, range(1, FORMAT_VERSION + 1))):
            place: Place = market.place(row, "value")
            message = (
                f"The workbook has format version {version}, and this mosim reads up to {FORMAT_VERSION}."
            )
            raise InputError([Fault(place, f"{message} Install a newer mosim.")])
    return market.where(~np.array(is_version, dtype=bool))
