"""The table view: keys, clipboard and column widths as in a spreadsheet."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QMenu, QTableView, QWidget

from mosim.arrays import Ints
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, is_number_or_blank

from ..widgets import dialogs
from .clipboard import copy_cells, pasted_cells
from .delegate import CellDelegate
from .fields_model import FieldsModel
from .model import DISPLAY, TableModel
from .pasting import Paste, repeated_over

_Hint = QAbstractItemDelegate.EndEditHint

# Widths of columns, in pixels.
_CELL_MARGIN = 16
_HEADER_MARGIN = 24
_ROOM_TO_TYPE = 76
_WIDEST_CELL = 230


class _ViewPosition(NamedTuple):
    """The current cell, and how far down the view is scrolled."""

    row: int = -1
    column: int = -1
    scrolled: int = 0


class SheetView(QTableView):
    moved = Signal(int, int)
    """The user went to a row of the data, and a column."""

    def __init__(self, model: TableModel, sortable: bool = True) -> None:
        super().__init__()
        self.sheet = model
        self._before_reset = _ViewPosition()
        self._is_placing = False
        """The program is moving the current cell, and not the user."""
        self._fitted_headers: list[str] = []
        self._fitted_widths: list[int] = []
        """The most that each of those columns has needed so far. The user may have made it wider."""
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(CellDelegate(self))
        self.setWordWrap(False)
        self.setTabKeyNavigation(self.is_editable)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # Highlighting asks of every cell in a column whether it is selected.
            header.setHighlightSections(False)
        if sortable:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.horizontalHeader().setSortIndicatorClearable(True)
            self.horizontalHeader().setSortIndicatorShown(True)
            self.horizontalHeader().sortIndicatorChanged.connect(model.sort)
        model.modelAboutToBeReset.connect(self._remember_place)
        model.modelReset.connect(self._restore_place)
        model.dataChanged.connect(self._refit)

    @property
    def is_editable(self) -> bool:
        return self.sheet.is_editable

    def paintEvent(self, event: QPaintEvent) -> None:
        """Entered from Python, painting keeps the interpreter's lock, and need not wait for it per cell."""
        super().paintEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self.fit_columns()
        super().showEvent(event)

    def fit_columns(self, again: bool = False) -> None:
        """Size new columns to their cells, or with `again` all of them.

        After that, a column that is only read widens when its cells grow. One that is edited keeps its width.
        """
        if again or not self.isVisible():
            self._fitted_headers = []
        if not self.isVisible():
            return
        headers = [
            self.sheet.headerData(column, Qt.Orientation.Horizontal, DISPLAY)
            for column in range(self.sheet.columnCount())
        ]
        are_new = headers != self._fitted_headers
        if are_new:
            self._fitted_headers = headers
            self._fitted_widths = [0] * len(headers)
        elif self.is_editable:
            return
        for column, header in enumerate(headers):
            needed = self._width_needed(column, header)
            if needed > self._fitted_widths[column]:
                self._fitted_widths[column] = needed
                self.setColumnWidth(column, needed if are_new else max(needed, self.columnWidth(column)))

    def _width_needed(self, column: int, header: str) -> int:
        """A long cell is cut short, but a header never is."""
        width_of = self.fontMetrics().horizontalAdvance
        for_header = max(map(width_of, header.split("\n"))) + _HEADER_MARGIN
        for_cells = max(map(width_of, self.sheet.wide_texts(column)), default=0) + _CELL_MARGIN
        if self.is_editable:
            for_cells = max(for_cells, _ROOM_TO_TYPE)
        return max(for_header, min(for_cells, _WIDEST_CELL))

    def _refit(self) -> None:
        if not self.is_editable:
            self.fit_columns()

    def _remember_place(self) -> None:
        current = self.currentIndex()
        self._before_reset = _ViewPosition(current.row(), current.column(), self.verticalScrollBar().value())

    def _restore_place(self) -> None:
        row, column, scrolled = self._before_reset
        if self.sheet.sorting is None:
            with QSignalBlocker(self.horizontalHeader()):
                self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.fit_columns()
        if row >= 0 and self.is_editable:
            self.setAutoScroll(False)
            self.go_to(min(row, self.sheet.rowCount() - 1), column)
            self.setAutoScroll(True)
            self.verticalScrollBar().setValue(scrolled)

    def go_to(self, row: int, column: int) -> None:
        """Move to a row on show, without announcing it."""
        self._is_placing = True
        flags = QItemSelectionModel.SelectionFlag.ClearAndSelect
        if self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows:
            flags |= QItemSelectionModel.SelectionFlag.Rows
        self.selectionModel().setCurrentIndex(self.sheet.index(row, column), flags)
        self._is_placing = False

    def go_to_data(self, row: int | None, column: int | None = None) -> bool:
        """Move to a row of the data, and return whether it is on show."""
        found = np.flatnonzero(self.sheet.order == row)
        if not len(found):
            self.clearSelection()
            return False
        row_on_show = int(found[0])
        current = self.currentIndex()
        if column is not None:
            self.go_to(row_on_show, column)
        elif row_on_show != current.row() or not self.selectionModel().hasSelection():
            self.go_to(row_on_show, max(current.column(), 0))
        return True

    def reveal(self, row: int, column_key: str) -> bool:
        """Take the focus to a cell of the sheet, and return whether it is on show."""
        is_on_show = self.go_to_data(row, self.sheet.column_with_key(column_key))
        self.setFocus()
        return is_on_show

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        # Taking the focus puts a table on its first cell, which is no choice of the user's.
        by_focus = (
            not previous.isValid()
            and not QApplication.mouseButtons()
            and (current.row(), current.column()) == (0, 0)
        )
        if not self._is_placing and not by_focus and 0 <= current.row() < len(self.sheet.order):
            self.moved.emit(int(self.sheet.order[current.row()]), current.column())

    def _shown_columns(self) -> list[int]:
        return [column for column in range(self.sheet.columnCount()) if not self.isColumnHidden(column)]

    def chosen(self) -> tuple[Ints, list[int]]:
        """Return the selected rows and columns on show."""
        selection = self.selectionModel().selection()
        rows = set[int]()
        columns = set[int]()
        for area in (selection.at(index) for index in range(selection.count())):
            rows.update(range(area.top(), area.bottom() + 1))
            columns.update(range(area.left(), area.right() + 1))
        if not rows and self.currentIndex().isValid():
            rows = {self.currentIndex().row()}
            columns = {self.currentIndex().column()}
        if len(rows) == self.sheet.rowCount() and len(rows) > 2:
            # A whole column means the rows that there are, and not the one marked + as well.
            rows.discard(len(self.sheet.order))
        return np.array(sorted(rows), dtype=np.int64), sorted(columns.intersection(self._shown_columns()))

    def copy(self) -> None:
        rows, columns = self.chosen()
        rows = rows[rows < len(self.sheet.order)]
        if len(rows):
            copy_cells(zip(*(self.sheet.cells(rows, column) for column in columns), strict=True))

    def cut(self) -> None:
        self.copy()
        self.erase(N_("Cut"))

    def erase(self, label: str = N_("Clear cells")) -> None:
        rows, columns = self.chosen()
        if columns == self._shown_columns():
            # A row that looks empty must be empty.
            columns = list(range(self.sheet.columnCount()))
        if columns and len(rows):
            self.sheet.write(tr(label), rows, columns, [[None] * len(rows) for _ in columns])

    def paste(self) -> None:
        """Paste from the top left of the selection, whole or not at all."""
        rows, columns = self.chosen()
        cells = pasted_cells()
        if not cells or not columns or not self.is_editable:
            return
        cells = repeated_over(cells, len(rows), len(columns))
        width = len(cells[0])
        onward = [column for column in self._shown_columns() if column >= columns[0]]
        outside = range(self.sheet.columnCount(), self.sheet.columnCount() + width)
        paste = Paste(cells, rows[0] + np.arange(len(cells)), [*onward, *outside][:width])
        if len(cells) == 1 and width > len(onward):
            self._paste_long_row(paste)
        else:
            self._write(self.sheet.placed(paste))

    def _paste_long_row(self, paste: Paste) -> None:
        """Excel often has the hours across, where mosim has them down. So offer to turn the row."""
        try:
            self._write(self.sheet.placed(paste))
        except CellError as refusal:
            if not all(map(is_number_or_blank, paste.cells[0])):
                raise
            try:
                turned = self.sheet.placed(paste.turned_down())
            except CellError:
                raise refusal from None
            dialogs.offer(self, str(refusal), tr("Paste down the column"), lambda: self._write(turned))

    def _write(self, paste: Paste) -> None:
        if paste.cells:
            self.sheet.write(tr("Paste"), paste.rows, paste.columns, paste.by_column())
        if paste.remark:
            self.sheet.say(paste.remark)

    def fill_down(self) -> None:
        """Copy the selection's top row to its others, or the row above to a single row."""
        rows, columns = self.chosen()
        if len(rows) == 1 and rows[0] > 0:
            rows = np.array([rows[0] - 1, rows[0]])
        if len(rows) > 1:
            cells = [self.sheet.cells(rows[:1], column) * (len(rows) - 1) for column in columns]
            self.sheet.write(tr("Fill down"), rows[1:], columns, cells)

    def find_next(self, text: str) -> bool:
        found = self.sheet.find(text, self.currentIndex())
        if found.isValid():
            self.setCurrentIndex(found)
        return found.isValid()

    def finish_typing(self) -> None:
        """Take what is in an open editor, as a command from a shortcut must see it."""
        editor = self.indexWidget(self.currentIndex())
        if self.state() == QTableView.State.EditingState and editor:
            self.commitData(editor)
            self.closeEditor(editor, _Hint.NoHint)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        """Enter goes down and Tab goes right, without opening the next cell."""
        moves = {
            _Hint.SubmitModelCache: QTableView.CursorAction.MoveDown,
            _Hint.EditNextItem: QTableView.CursorAction.MoveNext,
            _Hint.EditPreviousItem: QTableView.CursorAction.MovePrevious,
        }
        super().closeEditor(editor, _Hint.NoHint)
        if hint in moves:
            self._move(moves[hint])

    def _move(self, action: QTableView.CursorAction) -> None:
        index = self.moveCursor(action, Qt.KeyboardModifier.NoModifier)
        if index.isValid():
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and self.state() != QTableView.State.EditingState:
            self._move(QTableView.CursorAction.MoveDown)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.setFocus()
        if menu := self.window().findChild(QMenu, "table menu"):
            menu.popup(event.globalPos())


class FieldsView(SheetView):
    """A table to read, without row numbers. Fill it with `sheet.show`."""

    sheet: FieldsModel

    def __init__(self, sortable: bool = True) -> None:
        super().__init__(FieldsModel(), sortable)
        self.verticalHeader().hide()
