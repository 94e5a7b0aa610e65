"""Find the place of the clipboard's cells in a table. A paste that would lose a cell is refused whole."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from mosim.arrays import Ints
from mosim.files.layout.naming import (
    NamedColumn,
    column_named,
    description_named,
    known_measure,
    with_measure,
)
from mosim.language import tr
from mosim.sheets.cells import CellError, as_text, folded, is_number_or_blank
from mosim.sheets.schema import Column, Kind
from mosim.sheets.table import Table

_TITLE_ROWS = 10
"""How far down the clipboard a row of headers is looked for."""
_CURRENCY = ("€", "eur")


@dataclass(frozen=True)
class Paste:
    """Rows of texts, and the rows and columns on show that they go to. Some may lie outside the table."""

    cells: list[list[str]]
    rows: Ints
    columns: list[int]
    remark: str = ""
    """What was done other than to lay the cells down as they came."""
    question: str = ""
    """A doubt that the user must settle before anything is pasted."""
    is_elsewhere: bool = False
    """Its rows do not begin at the cursor, so the view is to go to them."""
    has_headers: bool = False
    """Its columns were placed by their headers."""
    answer: str = ""
    """The reply to the `question` that chooses this paste, if that is not simply Paste."""
    rival: "Paste | None" = None
    """Another reading of the same cells, which the user may choose instead."""

    def by_column(self) -> list[list[object]]:
        return [list(column) for column in zip(*self.cells, strict=True)]

    def without_header(self, remark: str) -> "Paste":
        """A long report repeats its header, so every row that equals the first goes."""
        cells = [row for row in self.cells if row != self.cells[0]]
        if not cells:
            raise CellError(tr("The clipboard has only headers, so nothing was pasted."))
        return replace(self, cells=cells, rows=self.rows[: len(cells)], remark=remark)

    def only(self, kept: Sequence[int]) -> "Paste":
        """Return some of its columns, counted in the clipboard."""
        cells = [[row[index] for index in kept] for row in self.cells]
        return replace(self, cells=cells, columns=[self.columns[index] for index in kept])

    def is_blank(self, index: int) -> bool:
        return not any(as_text(row[index]) for row in self.cells)

    def turned_down(self) -> "Paste":
        """Return its first row as a column, from the same cell."""
        cells = [[cell] for cell in self.cells[0]]
        return Paste(cells, self.rows[0] + np.arange(len(cells)), self.columns[:1])


def repeated_over(cells: list[list[str]], height: int, width: int) -> list[list[str]]:
    """Fill a selection that the cells fit a whole number of times, as Excel does."""
    times_down, rows_left = divmod(height, len(cells))
    times_across, columns_left = divmod(width, len(cells[0]))
    if rows_left or columns_left:
        return cells
    return [row * times_across for row in cells] * times_down


def fitted(paste: Paste, most_rows: int | None, most_columns: int) -> Paste:
    """Return the part that lies inside a table. What lies outside must be blank."""
    inside = [index for index, column in enumerate(paste.columns) if column < most_columns]
    if not all(map(paste.is_blank, range(len(inside), len(paste.columns)))):
        raise CellError(
            tr(
                "Nothing was pasted: the clipboard is {width:,} cells wide, and from the chosen cell the "
                "table has room for {room:,}.",
                width=len(paste.columns),
                room=len(inside),
            )
        )
    height = len(paste.rows) if most_rows is None else int((paste.rows < most_rows).sum())
    if any(as_text(cell) for row in paste.cells[height:] for cell in row):
        raise CellError(
            tr(
                "Nothing was pasted: the clipboard has {height:,} rows, and from the chosen cell the table "
                "has room for {room:,}.",
                height=len(paste.rows),
                room=height,
            )
        )
    return replace(paste, cells=paste.cells[:height], rows=paste.rows[:height]).only(inside)


def without_measures(paste: Paste, targets: Sequence[Column]) -> Paste:
    """Leave out a first row that gives the measures of its `targets`. Other measures are refused."""
    texts = [as_text(cell).strip("()[]") for cell in paste.cells[0]]
    stated = [
        (target, text) for target, text in zip(targets, texts, strict=False) if target.measures and text
    ]
    names_one = any(known_measure(target, text) for target in targets for _, text in stated)
    if not names_one or any(is_number_or_blank(text) for _, text in stated):
        return paste
    for target, text in stated:
        if text.casefold() not in _CURRENCY:
            refuse_other_measure(target, NamedColumn(target, text), text)
    return paste.without_header(paste.remark or tr("The headers were left out."))


def refuse_other_measure(column: Column, named: NamedColumn, header: str) -> None:
    if with_measure(column, named.measure).measure != column.measure:
        raise CellError(
            tr(
                "Nothing was pasted: the header says '{header}', and this table's column is in {measure}. "
                "Convert the numbers first.",
                header=header,
                measure=column.measure,
            )
        )


def under_its_headers(paste: Paste, table: Table, columns: Sequence[Column]) -> Paste:
    """If the first row has headers, send each column to the one that it names, wherever the cursor is."""
    if not _is_header(paste.cells[0], table) and not _has_lone_header(paste, table, columns):
        _refuse_headers_further_down(paste, table)
        return without_measures(paste, [columns[at] for at in paste.columns if at < len(columns)])
    paste = paste.only([index for index in range(len(paste.columns)) if not paste.is_blank(index)])
    keys = [column.key for column in columns]
    places: list[int] = []
    for header in map(as_text, paste.cells[0]):
        named = _named(table, header)
        if named is None or keys.index(named.column.key) in places:
            raise CellError(
                tr(
                    "Nothing was pasted: the first row has headers, but this table has no free column for "
                    "'{header}'. Rename that column, or leave it out.",
                    header=header,
                )
            )
        places.append(keys.index(named.column.key))
        refuse_other_measure(columns[places[-1]], named, header)
    remark = tr("The first row had headers. Each column was pasted under its own.")
    paste = replace(paste, columns=places, has_headers=True).without_header(remark)
    return without_measures(paste, [columns[at] for at in places])


def _named(table: Table, header: str) -> NamedColumn | None:
    for column in table.columns:
        if column.is_own and folded(header) and folded(header) == folded(column.title):
            return NamedColumn(column, "")
    if description := description_named(table.sheet, header):
        return NamedColumn(description, "")
    return column_named(table.sheet, header)


def _is_header(cells: list[str], table: Table) -> bool:
    """Return whether a row names several columns. A unit may be called Power, so one word is not enough."""
    found = [named for cell in cells if (named := _named(table, as_text(cell)))]
    if len({named.column.key for named in found}) < 2:
        return False
    # Loose words for a column of names, such as Central or Company, are good names too.
    return any(not named.is_loose or named.column.kind is not Kind.NAME for named in found)


def _has_lone_header(paste: Paste, table: Table, columns: Sequence[Column]) -> bool:
    """Return whether a single column has a header. Above names, only the column's own title is one."""
    named = _named(table, as_text(paste.cells[0][0]))
    if named is None or len(paste.columns) > 1 or len(paste.cells) == 1:
        return False
    target = columns[paste.columns[0]]
    if target.kind in (Kind.NAME, Kind.AS_TYPED):
        return named.column.key == target.key and not named.is_loose
    return True


def _refuse_headers_further_down(paste: Paste, table: Table) -> None:
    for row, cells in enumerate(paste.cells[:_TITLE_ROWS]):
        if _is_header(cells, table):
            raise CellError(
                tr(
                    "Nothing was pasted: row {row} of the clipboard has headers. Copy from that row down.",
                    row=row + 1,
                )
            )
