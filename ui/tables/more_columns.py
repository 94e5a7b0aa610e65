"""Cover the column that a table's right edge cuts through. Half a figure would read as another one."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QTableView, QToolButton

from mosim.language import tr

from .model import ALIGNMENT, RIGHT

_MARK = "\N{SINGLE RIGHT-POINTING ANGLE QUOTATION MARK}"
_NARROWEST = 1.2
_ENOUGH_TEXT = 10
"""Both in heights of a line. So much of a column of text is worth reading, and only its end is covered."""


class MoreColumns(QToolButton):
    """A click on it brings that column into sight."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.column = -1
        """The one that it covers."""
        self.setObjectName("more")
        self.setToolTip(tr("More columns"))
        self.setAccessibleName(tr("More columns"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.hide()
        self.clicked.connect(self._scroll)
        table.viewport().installEventFilter(self)
        table.horizontalScrollBar().valueChanged.connect(self._place)
        table.horizontalScrollBar().rangeChanged.connect(self._place)
        table.horizontalHeader().sectionResized.connect(self._place)
        table.horizontalHeader().sectionCountChanged.connect(self._place)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            self._place()
        return False

    def _place(self) -> None:
        table = self._table
        area = table.viewport().geometry()
        self.column = table.columnAt(area.width() - 1)
        in_sight = area.width() - table.columnViewportPosition(self.column)
        # A column that is wider than the table can never be seen whole, so it is left as it is.
        if self.column < 0 or not in_sight < table.columnWidth(self.column) <= area.width():
            self.hide()
            return
        line = self.fontMetrics().height()
        has_figures = table.model().headerData(self.column, Qt.Orientation.Horizontal, ALIGNMENT) == RIGHT
        width = in_sight if has_figures or in_sight < _ENOUGH_TEXT * line else round(_NARROWEST * line)
        top = table.horizontalHeader().geometry().top()
        self.setGeometry(area.right() + 1 - width, top, width, area.bottom() + 1 - top)
        self.setText(_MARK if 2 * width > line else "")
        self.show()
        self.raise_()

    def _scroll(self) -> None:
        table = self._table
        column = self.column
        bar = table.horizontalScrollBar()
        end = table.columnViewportPosition(column) + table.columnWidth(column)
        lacking = end - table.viewport().width()
        is_by_pixel = table.horizontalScrollMode() == QTableView.ScrollMode.ScrollPerPixel
        bar.setValue(bar.value() + (lacking if is_by_pixel else 1))
