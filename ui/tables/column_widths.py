"""Size a table's columns so that no header and no figure is cut short."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Qt, QTimer
from PySide6.QtGui import QFontMetrics

from .model import DISPLAY
from .navigation import NavigableView

# Widths, in heights of a line of text.
_CELL_MARGIN = 1.0
_HEADER_MARGIN = 1.5
_ROOM_TO_TYPE = 3.5


class ColumnWidths(QObject):
    """A column widens when its cells grow, and never narrows until it is fitted afresh."""

    def __init__(self, view: NavigableView) -> None:
        super().__init__(view)
        self._view = view
        self._sheet = view.sheet
        self._headers: list[str] = []
        self._needed: list[int] = []
        """The most that each of those columns has needed so far. The user may have made it wider."""
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self.fit)
        if self._sheet.is_editable:
            # One edit repaints several times, as its check and its result come in.
            self._sheet.dataChanged.connect(self._fit_soon)
            view.verticalScrollBar().valueChanged.connect(self._fit_soon)
        else:
            self._sheet.dataChanged.connect(self.fit)

    def _fit_soon(self) -> None:
        self._soon.start()

    def forget(self) -> None:
        self._headers = []

    def fit(self) -> None:
        if not self._view.isVisible():
            self.forget()
            return
        columns = range(self._sheet.columnCount())
        headers = [self._sheet.headerData(column, Qt.Orientation.Horizontal, DISPLAY) for column in columns]
        are_new = headers != self._headers
        if are_new:
            self._headers = headers
            self._needed = [0] * len(headers)
        # A sheet may be long and changes often, so after the first time only its rows in sight are measured.
        texts_of = self._texts_in_sight if self._sheet.is_editable and not are_new else self._sheet.wide_texts
        widths = [self._width_needed(column, texts_of(column)) for column in columns]
        self._make_room_for_headings(widths)
        for column, width in enumerate(widths):
            if width > self._needed[column]:
                self._needed[column] = width
                least = 0 if are_new else self._view.columnWidth(column)
                self._view.setColumnWidth(column, max(width, least))
        if are_new and self._sheet.is_editable:
            self._fit_soon()

    def _texts_in_sight(self, column: int) -> Iterable[str]:
        view = self._view
        first = max(view.rowAt(0), 0)
        count = view.viewport().height() // view.verticalHeader().defaultSectionSize() + 1
        rows = range(first, min(first + count, self._sheet.rowCount()))
        return {self._sheet.data(self._sheet.index(row, column)) or "" for row in rows}

    def _width_needed(self, column: int, texts: Iterable[str]) -> int:
        """Only in a sheet is a very long text cut short. It is then whole in its tooltip."""
        metrics = self._view.fontMetrics()
        line = metrics.height()
        width_of = metrics.horizontalAdvance
        for_header = max(map(width_of, self._headers[column].split("\n"))) + _HEADER_MARGIN * line
        for_cells = max(map(width_of, [*texts, self._sheet.hint(column)])) + _CELL_MARGIN * line
        if self._sheet.is_editable:
            for_cells = min(max(for_cells, _ROOM_TO_TYPE * line), self._sheet.widest_column * line)
        return round(max(for_header, for_cells))

    def _make_room_for_headings(self, widths: list[int]) -> None:
        font = self._view.font()
        font.setBold(True)
        metrics = QFontMetrics(font)
        for heading, columns in self._sheet.headings():
            room = sum(max(widths[column], self._needed[column]) for column in columns)
            lacking = metrics.horizontalAdvance(heading) + metrics.height() - room
            if lacking > 0:
                last = columns[-1]
                widths[last] = max(widths[last], self._needed[last]) + lacking
