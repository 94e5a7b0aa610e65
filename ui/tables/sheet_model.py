"""One sheet of a document, to edit. The row below the last is blank, and typing in it adds a row."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor

from mosim.arrays import Bools, Ints
from mosim.faults import Fault
from mosim.language import number, tr
from mosim.market.book import Book
from mosim.market.edits import grain
from mosim.sheets.cells import as_text, worked_out
from mosim.sheets.columns import read_column
from mosim.sheets.schema import Column, Kind
from mosim.sheets.table import Table

from ..shell.context import ShellContext
from ..shell.document import AnyDocument
from ..widgets.controls import tooltip
from .matching import by_their_names
from .model import (
    ALIGNMENT,
    BACKGROUND,
    DISPLAY,
    EDIT,
    LEFT,
    NO_PARENT,
    RIGHT,
    TOOLTIP,
    AnyIndex,
    TableModel,
    cell_text,
    editor_text,
    on_two_lines,
    sort_order,
)
from .pasting import Paste, fitted, under_its_headers

_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_CHUNK = 64
"""So many rows of a column are fetched at once and kept, because Qt asks for one cell at a time."""
_DECIMALS = {"MW": 1, "MWh": 1, "EUR/MWh2": 4}
_DECIMALS_OF_MONEY = 2


def typed_text(column: Column, cell: object) -> str:
    """Return a cell as its editor opens it. Choices are mosim's own words, and names are not."""
    is_own_word = column.kind in (Kind.CHOICE, Kind.FLAG, Kind.PERIODS) and isinstance(cell, str)
    return tr(as_text(cell)) if is_own_word else editor_text(cell)


def shown_text(column: Column, cell: object) -> str:
    """Return a cell with the decimals usual for its measure, so that they line up, or more if it has more."""
    if not isinstance(cell, float):
        return typed_text(column, cell)
    if column.kind is not Kind.NUMBER or not column.measure:
        return cell_text(cell)
    decimals = _DECIMALS.get(column.measure, _DECIMALS_OF_MONEY)
    if round(cell, decimals) == cell and abs(cell) < 1e12:
        return number(cell, f".{decimals}f")
    return cell_text(cell)


def header_text(column: Column) -> str:
    """Return a column's title over its measure. A long title takes two lines, to keep the column narrow."""
    title = on_two_lines(column.label)
    return f"{title}\n{column.measure}" if column.measure else title


def complaint_about(column: Column, typed: str) -> str:
    """Return why a column cannot take a text, or "" if it can."""
    _, unread = read_column(column, [worked_out(typed) if column.kind is Kind.NUMBER else typed])
    return "" if unread is None else str(unread[0].cause)


class MarkedModel(TableModel):
    """A model over one sheet, whose faulty cells are coloured and explain themselves."""

    is_editable = True

    def __init__(self, shell: ShellContext, document: AnyDocument, key: str) -> None:
        super().__init__()
        self.shell = shell
        self.document = document
        self.key = key
        self.table = self.table_to_show()
        self._faults: dict[tuple[int, str], Fault] = {}
        """By the row in the sheet and the column's key."""
        self.document.checked.connect(self._mark_faults)
        self._read_faults()

    def table_to_show(self) -> Table:
        table: Table = self.document.content.table(self.key)
        return table

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        return _READ_ONLY if self.is_read_only(index.column()) else _EDITABLE

    def say(self, remark: str) -> None:
        self.shell.said.emit(remark)

    def _read_faults(self) -> None:
        """A cell with several faults shows the first."""
        self._faults = {
            (fault.place.row, fault.place.column): fault
            for fault in reversed(self.document.faults)
            if fault.place.table == self.key
        }

    def _mark_faults(self) -> None:
        had_faults = bool(self._faults)
        self._read_faults()
        if had_faults or self._faults:
            self.repaint()

    def fault_data(self, row: int, key: str, role: int) -> Any:
        """Return the tooltip or the background of a cell of the sheet, if it has a fault."""
        fault = self._faults.get((row, key))
        theme = self.shell.theme
        if fault is None:
            return None
        if role == TOOLTIP:
            return tooltip(fault.message)
        return QColor(theme.error_fill if fault.is_error else theme.warning_fill)


class SheetModel(MarkedModel):
    def __init__(self, shell: ShellContext, document: AnyDocument, key: str) -> None:
        super().__init__(shell, document, key)
        self.filter: Callable[[Table], Bools] | None = None
        self.columns: list[Column] = []
        """In the order in which they are shown."""
        self._next_order: Ints | None = None
        """What `order` is to be after an edit of this model's own that adds or removes rows."""
        self._chunks: dict[tuple[int, int], list[object]] = {}
        self.arrange()
        self.document.opened.connect(self._start_afresh)
        self.document.changed.connect(self._follow)

    def _start_afresh(self) -> None:
        self.beginResetModel()
        self.table = self.table_to_show()
        self.sorting = None
        self.arrange()
        self.endResetModel()

    def _follow(self) -> None:
        """Rows stay where they are while cells change, as in Excel, even if they no longer fit the filter."""
        table = self.table_to_show()
        order = self._next_order
        self._next_order = None
        if table is not self.table:
            self.show_table(table, order)

    def show_table(self, table: Table, order: Ints | None) -> None:
        """Without an `order`, a table of the same shape keeps the present one."""
        self._chunks.clear()
        if order is None and len(table) == len(self.table) and table.columns == self.table.columns:
            order = self.order
        if order is not None and len(order) == len(self.order):
            self.table = table
            self.order = order
            self.repaint()
        elif order is not None and self._only_appends(order):
            self.beginInsertRows(NO_PARENT, len(self.order) + 1, len(order))
            self.table = table
            self.order = order
            self.endInsertRows()
            self.repaint()
        else:
            self.beginResetModel()
            self.table = table
            if order is None:
                self.arrange()
            else:
                self.order = order
            self.endResetModel()

    def _only_appends(self, order: Ints) -> bool:
        shown = len(self.order)
        return len(order) > shown and bool((order[:shown] == self.order).all())

    def columns_to_show(self) -> list[Column]:
        return list(self.table.columns)

    def unsorted_order(self) -> Ints:
        return np.arange(len(self.table))

    def sort_values(self, column: int) -> NDArray[Any]:
        """Return what a column is sorted by, for each row of the sheet."""
        return self.table[self.columns[column].key]

    def column_with_key(self, key: str) -> int:
        keys = [column.key for column in self.columns]
        return keys.index(key) if key in keys else 0

    def arrange(self) -> None:
        self._chunks.clear()
        self.columns = self.columns_to_show()
        self.order = self.unsorted_order()
        if self.filter:
            self.order = self.order[self.filter(self.table)[self.order]]
        if self.sorting and self.sorting.column < len(self.columns):
            values = self.sort_values(self.sorting.column)[self.order]
            self.order = self.order[sort_order(values, self.sorting.descending)]

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self.order) + 1

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self.columns)

    def table_rows(self, rows: Ints) -> Ints:
        """Return the sheet's rows for these rows on show, leaving out the blank one below the last."""
        return self.order[rows[rows < len(self.order)]]

    def cells(self, rows: Ints, column: int) -> list[object]:
        cells: list[object] = self.table.cells(self.columns[column].key, self.table_rows(rows)).tolist()
        return cells + [None] * (len(rows) - len(cells))

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, EDIT):
            chunk, offset = divmod(index.row(), _CHUNK)
            at = index.column()
            if (chunk, at) not in self._chunks:
                self._chunks[chunk, at] = self.cells(chunk * _CHUNK + np.arange(_CHUNK), at)
            cell = self._chunks[chunk, at][offset]
            column = self.columns[at]
            return typed_text(column, cell) if role == EDIT else shown_text(column, cell)
        if role == ALIGNMENT:
            return RIGHT if self.columns[index.column()].kind in (Kind.NUMBER, Kind.PERIODS) else LEFT
        if self._faults and role in (BACKGROUND, TOOLTIP) and index.row() < len(self.order):
            return self.fault_data(int(self.order[index.row()]), self.columns[index.column()].key, role)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, TOOLTIP, ALIGNMENT):
            return None
        if orientation == Qt.Orientation.Vertical:
            if role == DISPLAY:
                return str(self.table.row_number(self.order[section])) if section < len(self.order) else "+"
            return RIGHT if role == ALIGNMENT else None
        if role == ALIGNMENT:
            return self.data(self.index(0, section), role)
        column = self.columns[section]
        if role == TOOLTIP:
            return tooltip(tr(column.help))
        return header_text(column)

    def title(self, column: int) -> str:
        return self.columns[column].label

    def choices(self, index: AnyIndex) -> tuple[str, ...]:
        column = self.columns[index.column()]
        return (tr("yes"), tr("no")) if column.kind is Kind.FLAG else tuple(map(tr, column.choices))

    def grain(self, column: int) -> float:
        content = self.document.content
        return grain(content, self.table, self.columns[column].key) if isinstance(content, Book) else 0

    def holds_numbers(self, column: int) -> bool:
        return self.columns[column].kind is Kind.NUMBER

    def complaint(self, index: AnyIndex, typed: str) -> str:
        return complaint_about(self.columns[index.column()], typed)

    def placed(self, paste: Paste) -> Paste:
        """Rows past the last are added."""
        return by_their_names(self.in_its_columns(paste), self.table, self.columns, self.order)

    def in_its_columns(self, paste: Paste) -> Paste:
        return fitted(under_its_headers(paste, self.table, self.columns), None, self.columnCount())

    def commit(self, label: str, table: Table, order: Ints | None = None) -> None:
        self._next_order = order
        self.document.edit_table(label, table)

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        is_all_blank = not any(as_text(cell) for column in cells for cell in column)
        if is_all_blank:
            # Blanks add no rows.
            rows = rows[rows < len(self.order)]
            cells = [column[: len(rows)] for column in cells]
        if not len(rows):
            return
        table = self.table
        order = self.order
        added = int(rows.max()) + 1 - len(order)
        if added > 0:
            order = np.concatenate([order, len(table) + np.arange(added)])
            table = table.with_blank_rows(len(table), added)
        for column, typed in zip(columns, cells, strict=True):
            table = table.with_cells(self.columns[column].key, order[rows], typed)
        self.commit(label, table, order if added > 0 else None)

    def row_of_insertion(self, rows: Ints) -> int:
        return int(self.order[rows[0]]) if rows[0] < len(self.order) else len(self.table)

    def insert_rows(self, rows: Ints) -> None:
        """Insert as many blank rows as are chosen, above the first of them."""
        first = int(rows[0])
        count = len(rows)
        at = self.row_of_insertion(rows)
        moved_down = np.where(self.order >= at, self.order + count, self.order)
        order = np.insert(moved_down, first, at + np.arange(count))
        self.commit(tr("Insert rows"), self.table.with_blank_rows(at, count), order)

    def delete_rows(self, rows: Ints) -> None:
        gone = np.sort(self.table_rows(rows))
        if len(gone):
            kept = np.delete(self.order, rows[rows < len(self.order)])
            gone_above = np.searchsorted(gone, kept)
            self.commit(tr("Delete rows"), self.table.without_rows(gone), kept - gone_above)
