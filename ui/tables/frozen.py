"""Keep a table's first columns in sight while it scrolls across, as Excel's Freeze Panes does."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTableView

from .header import GroupedHeader
from .navigation import NavigableView


class FrozenColumns(QTableView):
    """A second view of the same cells and selection, laid over the table's left edge once that has scrolled.

    Choosing one of its cells scrolls the table back, so that all typing is done in the table itself.
    """

    def __init__(self, table: NavigableView, count: int) -> None:
        super().__init__(table)
        self._table = table
        self.count = count
        self.setHorizontalHeader(GroupedHeader(table.sheet, self))
        self.setModel(table.sheet)
        self.setSelectionModel(table.selectionModel())
        self.setSelectionMode(table.selectionMode())
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAutoScroll(False)
        self.setVerticalScrollMode(table.verticalScrollMode())
        self.setWordWrap(False)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setStyleSheet("QTableView { border: none; }")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().sectionClicked.connect(self._scroll_back)
        self.hide()
        table.viewport().installEventFilter(self)
        table.horizontalHeader().sectionResized.connect(self._follow)
        table.horizontalScrollBar().valueChanged.connect(self._follow)
        table.verticalScrollBar().valueChanged.connect(self.verticalScrollBar().setValue)

    @property
    def covered(self) -> int:
        """Its width in pixels. It gives way if it would leave the other columns too little room."""
        width = sum(map(self._table.columnWidth, range(self.count)))
        return width if 2 * width < self._table.viewport().width() else 0

    def _scroll_back(self) -> None:
        self._table.horizontalScrollBar().setValue(0)

    def _follow(self) -> None:
        table = self._table
        header = table.horizontalHeader()
        width = self.covered if table.horizontalScrollBar().value() else 0
        if isinstance(header, GroupedHeader):
            header.covered = width
            header.viewport().update()
        self.setVisible(bool(width))
        if not width:
            return
        for column in range(self.count):
            self.setColumnWidth(column, table.columnWidth(column))
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        self.horizontalHeader().setFixedHeight(header.height())
        self.setGeometry(header.x(), header.y(), width, header.height() + table.viewport().height())
        self.updateGeometries()
        self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            self._follow()
        return False

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._table.return_to_the_first_cell()

    def viewportEvent(self, event: QEvent) -> bool:
        """The wheel and the right-click menu are the table's."""
        if event.type() in (QEvent.Type.Wheel, QEvent.Type.ContextMenu):
            return self._table.viewportEvent(event)
        return super().viewportEvent(event)
