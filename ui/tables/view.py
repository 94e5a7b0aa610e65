"""The table view: keys, clipboard and column widths as in a spreadsheet."""

import numpy as np
from PySide6.QtCore import QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QApplication, QHeaderView, QMenu, QTableView, QWidget

from mosim.arrays import Ints
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, is_number_or_blank

from ..widgets import dialogs
from .clipboard import copy_cells, pasted_cells
from .delegate import CellDelegate
from .model import DISPLAY, TableModel
from .pasting import Paste, repeated_over

_Hint = QAbstractItemDelegate.EndEditHint


class SheetView(QTableView):
    moved = Signal(int, int)
    """The user went to a row of the data, and a column."""

    def __init__(self, model: TableModel, sortable: bool = True) -> None:
        super().__init__()
        self.sheet = model
        self._place = (-1, -1, 0)
        self._is_placing = False
        self._fitted: list[str] = []
        self._needed: list[int] = []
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
        return type(self.sheet).write is not TableModel.write

    def paintEvent(self, event: QPaintEvent) -> None:
        """Entered from Python, painting keeps the interpreter's lock instead of queueing for it at every
        cell.
        """
        super().paintEvent(event)

    def showEvent(self, event: QShowEvent) -> None:
        self.fit_columns()
        super().showEvent(event)

    def fit_columns(self, again: bool = False) -> None:
        """Size other columns than before to their cells, and widen those whose cells have grown."""
        model = self.sheet
        metrics = self.fontMetrics()
        headers = [
            model.headerData(c, Qt.Orientation.Horizontal, DISPLAY) for c in range(model.columnCount())
        ]
        if again or not self.isVisible():
            self._fitted = []
        if not self.isVisible() or (headers == self._fitted and self.is_editable):
            return
        if headers != self._fitted:
            self._fitted = headers
            self._needed = [0] * len(headers)
        for column, header in enumerate(headers):
            cells = max(map(metrics.horizontalAdvance, model.wide_texts(column)), default=0)
            title = max(map(metrics.horizontalAdvance, header.split("\n")))
            needed = min(max(cells + 16, title + 24, 76 if self.is_editable else 0), max(title + 24, 230))
            if needed > self._needed[column]:
                is_new = not self._needed[column]
                self._needed[column] = needed
                self.setColumnWidth(column, needed if is_new else max(needed, self.columnWidth(column)))

    def _refit(self) -> None:
        if not self.is_editable:
            self.fit_columns()

    def _remember_place(self) -> None:
        self._place = (
            self.currentIndex().row(),
            self.currentIndex().column(),
            self.verticalScrollBar().value(),
        )

    def _restore_place(self) -> None:
        row, column, scrolled = self._place
        if self.sheet.sorting is None:
            self.horizontalHeader().blockSignals(True)
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.horizontalHeader().blockSignals(False)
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
        elif (
            found[0] != self.currentIndex().row()
            or column is not None
            or not self.selectionModel().hasSelection()
        ):
            self.go_to(int(found[0]), max(self.currentIndex().column(), 0) if column is None else column)
        return bool(len(found))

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
        if len(rows) == self.sheet.rowCount() > 2:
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
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.state() != QTableView.State.EditingState
        ):
            self._move(QTableView.CursorAction.MoveDown)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.setFocus()
        if menu := self.window().findChild(QMenu, "table menu"):
            menu.popup(event.globalPos())
