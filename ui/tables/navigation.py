"""Move and select in a table with the keys that Excel has for it."""

import numpy as np
from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, QModelIndex, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QTableView

from mosim.arrays import Bools

from .delegate import CellDelegate, completed
from .model import TableModel

_Flag = QItemSelectionModel.SelectionFlag
_CONTROL = Qt.KeyboardModifier.ControlModifier
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}
"""How far each goes down, and to the right."""


def edge_of_data(is_filled: Bools, start: int, step: int) -> int:
    """Return where Ctrl+arrow leads in a line of cells.

    That is the end of the run of filled cells, or else the next filled cell, or else the end of the line.

    >>> line = np.array([True, True, False, True, False, False])
    >>> [edge_of_data(line, start, 1) for start in range(6)]
    [1, 3, 3, 5, 5, 5]
    """
    ahead = is_filled[start::step][1:]
    if not len(ahead):
        return start
    is_in_a_run = is_filled[start] and ahead[0]
    distances = np.flatnonzero(~ahead) if is_in_a_run else np.flatnonzero(ahead) + 1
    return start + step * int(distances[0] if len(distances) else len(ahead))


def _has_value(cell: object) -> bool:
    # NaN, a blank, does not equal itself.
    return cell is not None and cell != "" and cell == cell


def _far_end(first: int, last: int, current: int) -> int:
    """Return the row or column of a selection that Shift moves: the end away from the current cell."""
    return first if current == last else last


def _extended(first: int, last: int, old: int, new: int) -> tuple[int, int]:
    """Return a selection's first and last row or column, once its far end has gone from `old` to `new`."""
    if new == old:
        return first, last
    anchor = last if old == first else first
    return min(anchor, new), max(anchor, new)


class NavigableView(QTableView):
    def __init__(self, model: TableModel) -> None:
        super().__init__()
        self.sheet = model
        self.is_placing = False
        """The program is moving the current cell, and not the user."""
        self._tabs_began_in: int | None = None
        """The column to which Enter returns."""
        model.setParent(self)
        self.setModel(model)
        delegate = CellDelegate(self)
        delegate.left_by_key.connect(self._leave_cell)
        self.setItemDelegate(delegate)
        self.setTabKeyNavigation(model.is_editable)
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)

    def shown_columns(self) -> list[int]:
        return [column for column in range(self.sheet.columnCount()) if not self.isColumnHidden(column)]

    def go_to(self, row: int, column: int) -> None:
        """Move to a row on show, without announcing it."""
        self.is_placing = True
        self._move_to(row, column)
        self.is_placing = False

    def _move_to(self, row: int, column: int) -> None:
        self.selectionModel().setCurrentIndex(self.sheet.index(row, column), self._selecting())

    def _selecting(self) -> _Flag:
        by_rows = self.selectionBehavior() == QTableView.SelectionBehavior.SelectRows
        return _Flag.ClearAndSelect | _Flag.Rows if by_rows else _Flag.ClearAndSelect

    def currentChanged(self, current: QModelIndex, previous: QModelIndex) -> None:  # type: ignore[override]
        super().currentChanged(current, previous)
        if not self.is_placing:
            self._tabs_began_in = None

    def finish_typing(self) -> None:
        """Take what is in an open editor, as a command from a shortcut must see it."""
        index = self.currentIndex()
        typed = self._close_editor()
        if typed is not None:
            self.sheet.setData(index, typed)

    def _close_editor(self) -> str | None:
        """Return its text, if one was open. An edit may reset the model, so the editor must go first."""
        index = self.currentIndex()
        editor = self.indexWidget(index)
        if self.state() != QTableView.State.EditingState or not isinstance(editor, QLineEdit):
            return None
        self.closeEditor(editor, QAbstractItemDelegate.EndEditHint.NoHint)
        return completed(editor.text(), self.sheet.choices(index))

    def fill_selection(self, typed: str) -> None:
        """Put a text into every selected cell."""
        raise NotImplementedError

    def _leave_cell(self, event: QKeyEvent) -> None:
        if event.key() in _ENTER_KEYS and event.modifiers() & _CONTROL:
            if (typed := self._close_editor()) is not None:
                self.fill_selection(typed)
        else:
            self.finish_typing()
            self.keyPressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self.return_to_the_first_cell()

    def return_to_the_first_cell(self) -> None:
        """Qt leaves the cursor where a selection by mouse ends. In Excel, typing goes to where it began."""
        if self.sheet.is_editable and self.currentIndex().isValid():
            self.setAutoScroll(False)
            self.selectionModel().setCurrentIndex(self._far_corner(), _Flag.NoUpdate)
            self.setAutoScroll(True)

    def _far_corner(self) -> QModelIndex:
        current = self.currentIndex()
        area = self._selected_area()
        return self.sheet.index(
            _far_end(area.top(), area.bottom(), current.row()),
            _far_end(area.left(), area.right(), current.column()),
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_typing = self.state() == QTableView.State.EditingState
        if not is_typing and self.currentIndex().isValid() and self._take_key(event):
            event.accept()
        else:
            super().keyPressEvent(event)

    def _take_key(self, event: QKeyEvent) -> bool:
        key = event.key()
        has_control = bool(event.modifiers() & _CONTROL)
        has_shift = bool(event.modifiers() & _SHIFT)
        if key in _ENTER_KEYS:
            self._enter(-1 if has_shift else 1)
        elif key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and self.tabKeyNavigation() and not has_control:
            self._tab(-1 if has_shift or key == Qt.Key.Key_Backtab else 1)
        elif key in _ARROWS and (has_control or has_shift):
            self._arrow(*_ARROWS[key], jumps=has_control, extends=has_shift)
        elif key == Qt.Key.Key_Space and (has_control or has_shift):
            self._select_whole(columns=has_control, rows=has_shift)
        else:
            return False
        return True

    def _enter(self, step: int) -> None:
        current = self.currentIndex()
        row = min(max(current.row() + step, 0), self.sheet.rowCount() - 1)
        self._move_to(row, current.column() if self._tabs_began_in is None else self._tabs_began_in)

    def _tab(self, step: int) -> None:
        """Go to the next cell that can be typed in. After a row's last comes the next row's first."""
        current = self.currentIndex()
        began_in = current.column() if self._tabs_began_in is None else self._tabs_began_in
        columns = [column for column in self.shown_columns() if not self.sheet.is_read_only(column)][::step]
        ahead = [column for column in columns if (column - current.column()) * step > 0]
        if ahead:
            self._move_to(current.row(), ahead[0])
            self._tabs_began_in = began_in
        elif columns:
            self._move_to((current.row() + step) % self.sheet.rowCount(), columns[0])

    def _arrow(self, down: int, right: int, jumps: bool, extends: bool) -> None:
        """As in Excel, the current cell stays where it is while the selection grows."""
        extends = extends and self.selectionMode() != QTableView.SelectionMode.SingleSelection
        start = self._far_corner() if extends else self.currentIndex()
        row = start.row()
        column = start.column()
        if down:
            row = self._row_reached(row, self.currentIndex().column(), down, jumps)
        else:
            column = self._column_reached(self.currentIndex().row(), column, right, jumps)
        if not extends:
            self._move_to(row, column)
            return
        area = self._selected_area()
        top, bottom = _extended(area.top(), area.bottom(), start.row(), row)
        left, last = _extended(area.left(), area.right(), start.column(), column)
        self._select(top, left, bottom, last)
        # Only the end that moved is brought into sight, since whole rows or columns may be selected.
        kept = self.horizontalScrollBar() if down else self.verticalScrollBar()
        position = kept.value()
        self.scrollTo(self.sheet.index(row, column))
        kept.setValue(position)

    def _row_reached(self, row: int, column: int, step: int, jumps: bool) -> int:
        count = self.sheet.rowCount()
        if not jumps:
            return min(max(row + step, 0), count - 1)
        cells = self.sheet.cells(np.arange(count), column)
        return edge_of_data(np.array([_has_value(cell) for cell in cells]), row, step)

    def _column_reached(self, row: int, column: int, step: int, jumps: bool) -> int:
        shown = sorted({column, *self.shown_columns()})
        place = shown.index(column)
        if not jumps:
            return shown[min(max(place + step, 0), len(shown) - 1)]
        cells = [self.sheet.cells(np.array([row]), other)[0] for other in shown]
        return shown[edge_of_data(np.array([_has_value(cell) for cell in cells]), place, step)]

    def _selected_area(self) -> QItemSelectionRange:
        """Return the selected block of cells that has the current one."""
        current = self.currentIndex()
        selection = self.selectionModel().selection()
        areas = (selection.at(index) for index in range(selection.count()))
        return next(
            (QItemSelectionRange(area) for area in areas if area.contains(current)),
            QItemSelectionRange(current),
        )

    def _select_whole(self, columns: bool, rows: bool) -> None:
        if self.selectionMode() == QTableView.SelectionMode.SingleSelection:
            return
        area = self._selected_area()
        top, bottom = (0, self.sheet.rowCount() - 1) if columns else (area.top(), area.bottom())
        left, right = (0, self.sheet.columnCount() - 1) if rows else (area.left(), area.right())
        self._select(top, left, bottom, right)

    def _select(self, top: int, left: int, bottom: int, right: int) -> None:
        area = QItemSelection(self.sheet.index(top, left), self.sheet.index(bottom, right))
        self.selectionModel().select(area, self._selecting())
