"""The cells that a task leaves open, to change without leaving the charts."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QWidget

from mosim.lessons.cells import Cell, Market, column_of, entries
from mosim.lessons.lesson import Lesson
from mosim.lessons.task import label_of, open_cells
from mosim.sheets.schema import Kind

from ..tables.model import editor_text
from ..widgets.controls import label

_MOST = 12
"""More than these are left to the book's own pages."""


class TaskInputs(QWidget):
    typed = Signal(list, str)
    """With the cells, and what is to go into them."""

    def __init__(self, lesson: Lesson) -> None:
        super().__init__()
        groups = open_cells(lesson)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        self.editors: list[tuple[list[Cell], QLineEdit | QCheckBox]] = []
        for line, cells in enumerate(groups if len(groups) <= _MOST else []):
            column = column_of(lesson.market, cells[0])
            name = label_of(lesson.market, cells)
            editor: QLineEdit | QCheckBox
            if column.kind is Kind.FLAG:
                editor = QCheckBox(name.replace("&", "&&"))
                editor.clicked.connect(lambda on, cells=cells: self.typed.emit(cells, "yes" if on else ""))
                grid.addWidget(editor, line, 0, 1, 3)
            else:
                editor = QLineEdit(alignment=Qt.AlignmentFlag.AlignRight)
                editor.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 9))
                editor.editingFinished.connect(partial(self._finish, cells, editor))
                for place, part in enumerate(
                    (label(name, wraps=True), editor, label(column.measure, "muted"))
                ):
                    grid.addWidget(part, line, place)
            editor.setAccessibleName(name)
            self.editors.append((cells, editor))

    def _finish(self, cells: list[Cell], editor: QLineEdit) -> None:
        if editor.isModified():
            editor.setModified(False)
            self.typed.emit(cells, editor.text())

    def finish_typing(self) -> None:
        for cells, editor in self.editors:
            if isinstance(editor, QLineEdit):
                self._finish(cells, editor)

    def follow(self, market: Market) -> None:
        now = entries(market)
        for cells, editor in self.editors:
            editor.setEnabled(cells[0] in now)
            value = now[cells[0]].value if cells[0] in now else None
            if isinstance(editor, QCheckBox):
                editor.setChecked(bool(value))
            else:
                editor.setText(editor_text(value))
