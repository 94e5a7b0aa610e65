"""The table view: keys, clipboard and column widths as in a spreadsheet."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QPainter, QPaintEvent, QPalette, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QHeaderView, QMenu, QTableView

from mosim.arrays import Ints
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, is_number_or_blank

from ..widgets import dialogs
from ..widgets.text_size import follow_text_size, scaled
from .clipboard import copy_cells, pasted_cells
from .column_widths import ColumnWidths
from .fields_model import FieldsModel
from .frozen import FrozenColumns
from .header import GroupedHeader
from .model import ALIGNMENT, AnyIndex, TableModel
from .more_columns import MoreColumns
from .navigation import NavigableView
from .pasting import Paste, repeated_over

_ENSURE_VISIBLE = QTableView.ScrollHint.EnsureVisible
_CELL_PADDING = 4


class _ViewPosition(NamedTuple):
    """The current cell, and how far down the view is scrolled."""

    row: int = -1
    column: int = -1
    scrolled: int = 0


class SheetView(NavigableView):
    moved = Signal(int, int)
    """The user went to a row of the data, and a column."""

    def __init__(self, model: TableModel, sortable: bool = True, frozen: int = 0) -> None:
        """The first `frozen` columns stay in sight while the table scrolls across."""
        super().__init__(model)
        self._before_reset = _ViewPosition()
        if model.is_editable:
            self.setHorizontalHeader(GroupedHeader(model, self))
        self._widths = ColumnWidths(self)
        self.frozen = FrozenColumns(self, frozen) if frozen else None
        self.more_columns = MoreColumns(self)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        follow_text_size(self, self._fit_to_the_text)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            # Highlighting asks of every cell in a column whether it is selected.
            header.setHighlightSections(False)
        if sortable:
            self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
            self.horizontalHeader().setSortIndicatorClearable(True)
            self.horizontalHeader().setSortIndicatorShown(True)
            self.horizontalHeader().sortIndicatorChanged.connect(model.sort)
        model.headings_changed.connect(self.verticalHeader().viewport().update)
        model.modelAboutToBeReset.connect(self._remember_place)
        model.modelReset.connect(self._restore_place)
        model.row_wanted.connect(self._follow_row)

    @property
    def is_editable(self) -> bool:
        return self.sheet.is_editable

    def paintEvent(self, event: QPaintEvent) -> None:
        """Entered from Python, painting keeps the interpreter's lock, and need not wait for it per cell."""
        super().paintEvent(event)
        if self.sheet.rowCount() > len(self.sheet.order):
            self._paint_hints(len(self.sheet.order))

    def _paint_hints(self, row: int) -> None:
        """Suggest what to type in the row marked +."""
        if not 0 <= self.rowViewportPosition(row) < self.viewport().height():
            return
        font = self.font()
        font.setItalic(True)
        margin = font.pointSize() // 2
        with QPainter(self.viewport()) as painter:
            painter.setFont(font)
            painter.setPen(self.palette().color(QPalette.ColorRole.PlaceholderText))
            for column in self.shown_columns():
                index = self.sheet.index(row, column)
                room = self.visualRect(index).adjusted(margin, 0, -margin, 0)
                painter.drawText(room, self.sheet.data(index, ALIGNMENT), self.sheet.hint(column))

    def showEvent(self, event: QShowEvent) -> None:
        self.fit_columns()
        super().showEvent(event)

    def _fit_to_the_text(self) -> None:
        self.verticalHeader().setDefaultSectionSize(round(1.45 * self.fontMetrics().height()))
        # Qt's own margin in a cell does not grow with the text.
        padding = scaled(_CELL_PADDING) - _CELL_PADDING
        self.setStyleSheet(f"QTableView::item {{ padding: 0 {padding}px; }}" if padding else "")
        self.fit_columns(again=True)

    def fit_columns(self, again: bool = False) -> None:
        """Size new columns to their cells, or with `again` all of them."""
        if again:
            self._widths.forget()
        self._widths.fit()

    def scrollTo(self, index: AnyIndex, hint: QTableView.ScrollHint = _ENSURE_VISIBLE) -> None:
        """A cell under the frozen columns is not in sight."""
        super().scrollTo(index, hint)
        if self.frozen and index.isValid():
            bar = self.horizontalScrollBar()
            hidden = self.frozen.covered - self.columnViewportPosition(index.column())
            bar.setValue(0 if index.column() < self.frozen.count else bar.value() - max(hidden, 0))

    def _follow_row(self, row: int) -> None:
        self.go_to(row, max(self.currentIndex().column(), 0))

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
            self.go_to(min(row, self.sheet.rowCount() - 1), min(column, self.sheet.columnCount() - 1))
            self.setAutoScroll(True)
            self.verticalScrollBar().setValue(scrolled)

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
        if not self.is_placing and not by_focus and 0 <= current.row() < len(self.sheet.order):
            self.moved.emit(int(self.sheet.order[current.row()]), current.column())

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
        return np.array(sorted(rows), dtype=np.int64), sorted(columns.intersection(self.shown_columns()))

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
        if columns == self.shown_columns():
            # A row that looks empty must be empty.
            columns = list(range(self.sheet.columnCount()))
        if columns and len(rows):
            self.sheet.enter(tr(label), rows, columns, [[None] * len(rows) for _ in columns])

    def paste(self) -> None:
        """Paste from the top left of the selection, whole or not at all."""
        rows, columns = self.chosen()
        cells = pasted_cells()
        if not cells or not columns or not self.is_editable:
            return
        cells = repeated_over(cells, len(rows), len(columns))
        width = len(cells[0])
        onward = [column for column in self.shown_columns() if column >= columns[0]]
        outside = range(self.sheet.columnCount(), self.sheet.columnCount() + width)
        paste = Paste(cells, rows[0] + np.arange(len(cells)), [*onward, *outside][:width])
        if len(cells) == 1 and width > len(onward):
            self._paste_long_row(paste)
        else:
            self._write_or_ask(self.sheet.placed(paste))

    def _write_or_ask(self, paste: Paste) -> None:
        if paste.rival:
            readings = {paste.answer: paste, paste.rival.answer: paste.rival}
            if answer := dialogs.ask(self, paste.question, *readings):
                self._write(readings[answer])
        elif paste.question:
            dialogs.offer(self, paste.question, paste.answer or tr("Paste"), lambda: self._write(paste))
        else:
            self._write(paste)

    def _paste_long_row(self, paste: Paste) -> None:
        """Excel often has the hours across, where mosim has them down. So offer to turn the row."""
        try:
            self._write_or_ask(self.sheet.placed(paste))
        except CellError as refusal:
            if not all(map(is_number_or_blank, paste.cells[0])):
                raise
            try:
                turned = self.sheet.placed(paste.turned_down())
            except CellError:
                raise refusal from None
            answer = tr("Paste down the column")
            dialogs.offer(self, str(refusal), answer, lambda: self._write_or_ask(turned))

    def _write(self, paste: Paste) -> None:
        if paste.cells and paste.columns:
            self.sheet.enter(tr("Paste"), paste.rows, paste.columns, paste.by_column())
        if paste.is_elsewhere:
            self._follow_row(int(paste.rows[0]))
        if paste.remark:
            self.sheet.say(paste.remark)

    def fill_selection(self, typed: str) -> None:
        rows, columns = self.chosen()
        self.sheet.enter(tr("Fill the selection"), rows, columns, [[typed] * len(rows) for _ in columns])

    def fill_down(self) -> None:
        """Copy the selection's top row to its others, or the row above to a single row."""
        rows, columns = self.chosen()
        if len(rows) == 1 and rows[0] > 0:
            rows = np.array([rows[0] - 1, rows[0]])
        if len(rows) > 1:
            cells = [self.sheet.cells(rows[:1], column) * (len(rows) - 1) for column in columns]
            self.sheet.enter(tr("Fill down"), rows[1:], columns, cells)

    def find_next(self, text: str) -> bool:
        found = self.sheet.find(text, self.currentIndex())
        if found.isValid():
            self.setCurrentIndex(found)
        return found.isValid()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.setFocus()
        if menu := self.window().findChild(QMenu, "table menu"):
            menu.popup(event.globalPos())


class FieldsView(SheetView):
    """A table to read, without row numbers. Fill it with `sheet.show`."""

    sheet: FieldsModel

    def __init__(self, sortable: bool = True) -> None:
        self._wrapped_for: object = None
        super().__init__(FieldsModel(), sortable)
        self.verticalHeader().hide()
        # The left and top edges then cut through no figure either.
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerItem)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerItem)

    def fit_columns(self, again: bool = False) -> None:
        """Long headers take two lines if the table would otherwise be wider than the view."""
        situation = ([field.header for field in self.sheet.fields], self.width(), self.font())
        if not self.isVisible() or (situation == self._wrapped_for and not again):
            super().fit_columns(again)
            return
        self._wrapped_for = situation
        self.sheet.wrap_headers(False)
        super().fit_columns(again)
        room = self.contentsRect().width() - self.verticalScrollBar().sizeHint().width()
        if self.horizontalHeader().length() > room:
            self.sheet.wrap_headers(True)
            super().fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit_columns()
