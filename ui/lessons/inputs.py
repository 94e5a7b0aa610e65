"""The cells that a task leaves open, to change without leaving the charts."""

from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from mosim.lessons.cells import Cell, Market, column_of, entries
from mosim.lessons.lesson import Lesson
from mosim.lessons.task import label_of, open_cells
from mosim.sheets.schema import Kind

from ..tables.model import editor_text
from ..widgets.controls import label
from ..widgets.text_size import follow_text_size

_MOST = 12
"""More than these are left to the book's own pages."""


def _fit_to_a_number(field: QLineEdit) -> None:
    field.setFixedWidth(field.fontMetrics().horizontalAdvance("0" * 8))


class TaskEditor(NamedTuple):
    cells: list[Cell]
    """They all get what is typed, such as one block's price in each period."""
    widget: QLineEdit | QCheckBox


class TaskInputs(QWidget):
    typed = Signal(list, str)
    """With the cells, and what is to go into them."""

    def __init__(self, lesson: Lesson) -> None:
        super().__init__()
        self.editors: list[TaskEditor] = []
        self._grid = QGridLayout(self)
        """A line has a name, a field and a measure."""
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(0, 1)
        groups = open_cells(lesson)
        if len(groups) <= _MOST:
            for cells in groups:
                self._add_line(lesson.market, cells)

    def _add_line(self, market: Market, cells: list[Cell]) -> None:
        line = len(self.editors)
        column = column_of(market, cells[0])
        name = label_of(market, cells)
        widget: QLineEdit | QCheckBox
        if column.kind is Kind.FLAG:
            # To Qt, a single & marks a shortcut.
            widget = QCheckBox(name.replace("&", "&&"))
            widget.clicked.connect(lambda on: self.typed.emit(cells, "yes" if on else ""))
            self._grid.addWidget(widget, line, 0, 1, 3)
        else:
            widget = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
            follow_text_size(widget, partial(_fit_to_a_number, widget))
            widget.editingFinished.connect(partial(self._finish, cells, widget))
            self._grid.addWidget(label(name, wraps=True), line, 0)
            self._grid.addWidget(widget, line, 1)
            self._grid.addWidget(label(column.measure, "muted"), line, 2)
        widget.setAccessibleName(name)
        self.editors.append(TaskEditor(cells, widget))

    def _finish(self, cells: list[Cell], editor: QLineEdit) -> None:
        if editor.isModified():
            editor.setModified(False)
            self.typed.emit(cells, editor.text())

    def finish_typing(self) -> None:
        for cells, editor in self.editors:
            if isinstance(editor, QLineEdit):
                self._finish(cells, editor)

    def follow(self, market: Market) -> None:
        """Show the cells as they are now. The user may have edited or deleted them on the book's pages."""
        now = entries(market)
        for cells, editor in self.editors:
            entry = now.get(cells[0])
            editor.setEnabled(entry is not None)
            value = None if entry is None else entry.value
            if isinstance(editor, QCheckBox):
                editor.setChecked(bool(value))
            else:
                editor.setText(editor_text(value))
