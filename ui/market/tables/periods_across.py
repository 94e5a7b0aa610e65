"""Paste a table that has the units down and the periods across, by reading it as a file would be read."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from mosim.faults import InputError, listed
from mosim.files.formats.grid import Grid
from mosim.files.layout.clock import Clock
from mosim.files.layout.header import Heading, read_heading
from mosim.files.layout.naming import NamedColumn
from mosim.files.layout.table_reader import read_table
from mosim.language import tr, trn
from mosim.market.book import Book
from mosim.market.schema import BIDS
from mosim.sheets.cells import CellError, as_text, folded, is_number_or_blank
from mosim.sheets.columns import read_column
from mosim.sheets.schema import Column, Sheet
from mosim.sheets.table import Table

from ...tables.model import editor_text
from ...tables.pasting import Paste, refuse_other_measure
from .period_labels import refuse_clock_times

_WITHOUT_PRICES = replace(
    BIDS,
    columns=tuple(
        replace(column, required=False) if column.key == "price" else column for column in BIDS.columns
    ),
)
"""A file must have prices. After a paste, they can still be typed."""


def as_rows_of_bids(cells: list[list[str]], book: Book, columns: Sequence[Column], end: int) -> Paste | None:
    """Return such a table as new rows from row `end` on, or None if the cells are laid out otherwise."""
    grid = Grid("", tr("Clipboard"), _with_corner_named(cells))
    heading = read_heading(grid, BIDS, {})
    if any(column.key == "unit" for column in heading.columns.values()):
        refuse_clock_times(cells[heading.top])
    if not _has_periods_across(heading) or heading.bottom + 1 >= len(cells):
        return None
    has_prices = any(column.key == "price" for column in heading.columns.values())
    table = _read(grid, BIDS if has_prices else _WITHOUT_PRICES, book)
    pasted = {
        place: table.cells(column.key)
        for column in table.columns
        if table.is_filled(column.key).any() and (place := _place_of(column, columns)) is not None
    }
    doubts = _doubts(table, book)
    rows = [[editor_text(cell) for cell in row] for row in zip(*pasted.values(), strict=True)]
    return Paste(
        rows,
        end + np.arange(len(rows)),
        list(pasted),
        _remark(table),
        question="\n\n".join(doubts),
        is_elsewhere=True,
    )


def _with_corner_named(cells: list[list[str]]) -> list[list[object]]:
    """The cell above the names and left of the periods is often blank."""
    rows: list[list[object]] = [list(row) for row in cells]
    names = [row[0] for row in cells[1:]]
    if not as_text(cells[0][0]) and names and not any(map(is_number_or_blank, names)):
        rows[0][0] = "Unit"
    return rows


def _has_periods_across(heading: Heading) -> bool:
    """The bid "Plant, sell, 1, 100, 30" must not pass for a header, although Plant is a word for Unit."""
    if not heading.periods or all(column.key != "unit" for column in heading.columns.values()):
        return False
    sides, _ = read_column(BIDS.columns[1], heading.titles)
    labels = list(dict.fromkeys(map(as_text, heading.periods.values())))
    numbers = [int(label) for label in labels if label.isdecimal()]
    return not any(sides) and all(later == earlier + 1 for earlier, later in pairwise(numbers))


def _read(grid: Grid, sheet: Sheet, book: Book) -> Table:
    try:
        table = read_table(grid, sheet, clock=Clock(book.settings.period_minutes, book.settings.date))
    except InputError as error:
        raise _refusal(error.faults[0].message) from None
    if not len(table):
        raise CellError(tr("The clipboard has only headers, so nothing was pasted."))
    for key in table.unread:
        row = table.is_unread(key).argmax()
        raise _refusal(f"{table.place(row, key)}: {table.unread[key][row].cause}")
    for remark in table.origin.remarks if table.origin else ():
        if remark.is_prominent:
            raise _refusal(remark.message)
    return table


def _refusal(cause: str) -> CellError:
    return CellError(tr("Nothing was pasted. {cause}", cause=cause))


def _is_total(column: Column) -> bool:
    return column.is_own and folded(column.title) in ("total", "sum", "suma")


def _place_of(column: Column, columns: Sequence[Column]) -> int | None:
    """Return where the view has a pasted column. A column of totals has no place, and needs none."""
    if _is_total(column):
        return None
    for place, target in enumerate(columns):
        if column.is_own and target.is_own and folded(column.title) == folded(target.title):
            return place
        if not column.is_own and column.key == target.key:
            refuse_other_measure(target, NamedColumn(column, column.measure), column.header)
            return place
    raise CellError(
        tr(
            "Nothing was pasted: the first row has headers, but this table has no free column for "
            "'{header}'. Rename that column, or leave it out.",
            header=column.title,
        )
    )


def _doubts(table: Table, book: Book) -> list[str]:
    """Return what the user may not expect of the paste."""
    doubts = []
    if not table.is_filled("price").any():
        doubts.append(
            tr(
                "The clipboard has no prices. Its figures will be pasted as energies, and the prices left "
                "for you to fill in."
            )
        )
    first, last = table["period"].T
    if (first != last).any() and not table.column("energy").is_power:
        doubts.append(tr("A column covers several periods. Each of them will get the whole of its energy."))
    if bidding := sorted(set(table["unit"]).intersection(book.bids["unit"]) - {""}):
        doubts.append(
            trn(
                len(bidding),
                "{units} has bids already. They stay, and the pasted ones will be further blocks.",
                "{units} have bids already. They stay, and the pasted ones will be further blocks.",
                units=listed(bidding),
            )
        )
    return doubts


def _remark(table: Table) -> str:
    parts = [
        trn(
            len(table),
            "The periods lay across. {count:,} row was added at the end.",
            "The periods lay across. {count:,} rows were added at the end.",
        )
    ]
    if any(map(_is_total, table.columns)):
        parts.append(tr("The column of totals was left out."))
    return " ".join([*parts, *(remark.message for remark in (table.origin.remarks if table.origin else ()))])
