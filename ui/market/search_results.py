"""The list that drops from the search box."""

from collections.abc import Sequence

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QFrame, QTreeWidget, QTreeWidgetItem, QWidget

from mosim.analysis.directory import Listing

from ..widgets.controls import label, tooltip
from ..widgets.layouts import column

_ROWS_IN_SIGHT = 12
_MOST_LETTERS = (44, 30, 34)
"""How wide the columns may get: the name, the kind and the technology."""
_MARGIN = 4


class SearchResults(QFrame):
    """It lies over the window and never takes the focus, so that the user can type on."""

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self.setObjectName("card")
        # With a card's own border it would melt into the cards under it.
        self.setStyleSheet("#card { border-color: palette(link); }")
        self.rows = QTreeWidget()
        self.rows.setColumnCount(len(_MOST_LETTERS))
        self.rows.setHeaderHidden(True)
        self.rows.setRootIsDecorated(False)
        self.rows.setUniformRowHeights(True)
        self.rows.setFrameShape(QFrame.Shape.NoFrame)
        self.rows.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.rows.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.remark = label(style="muted", wraps=True)
        self.remark.setMargin(_MARGIN)
        self.setLayout(column(self.rows, self.remark, margin=_MARGIN))
        self.hide()

    @property
    def current_row(self) -> int:
        return self.rows.currentIndex().row()

    def step(self, rows: int) -> None:
        last = self.rows.topLevelItemCount() - 1
        if item := self.rows.topLevelItem(min(max(self.current_row + rows, 0), last)):
            self.rows.setCurrentItem(item)

    def turn_page(self, pages: int) -> None:
        self.step(pages * (_ROWS_IN_SIGHT - 1))

    def drop(self, below: QWidget, listings: Sequence[Listing], remark: str) -> None:
        """Show these rows with the first one chosen, and under them the remark."""
        texts = [(listing.name, listing.kind, listing.technology) for listing in listings]
        self.rows.clear()
        self.rows.addTopLevelItems([self._item(row) for row in texts])
        self.step(0)
        self.rows.setVisible(bool(texts))
        self.remark.setText(remark)
        self.remark.setVisible(bool(remark))
        self._place(below, texts)
        self.show()
        self.raise_()

    def _item(self, texts: tuple[str, str, str]) -> QTreeWidgetItem:
        item = QTreeWidgetItem(list(texts))
        item.setSizeHint(0, QSize(0, self.fontMetrics().height() + 2 * _MARGIN))
        for index, text in enumerate(texts):
            if len(text) > _MOST_LETTERS[index] // 2:
                item.setToolTip(index, tooltip(text))
            if index:
                item.setForeground(index, self.palette().brush(QPalette.ColorRole.PlaceholderText))
        return item

    def _place(self, below: QWidget, texts: list[tuple[str, str, str]]) -> None:
        """Size the list to its texts, and keep it inside the window."""
        window = below.window()
        metrics = self.fontMetrics()
        letter = metrics.horizontalAdvance("0")
        widths = [
            min(max(map(metrics.horizontalAdvance, cells)), most * letter) + 3 * letter
            for cells, most in zip(zip(*texts, strict=True), _MOST_LETTERS, strict=False)
        ]
        around = 2 * (_MARGIN + self.frameWidth())
        beside = around + self.rows.verticalScrollBar().sizeHint().width()
        for_remark = metrics.horizontalAdvance(self.remark.text()) + around + 3 * _MARGIN
        width = min(max(sum(widths) + beside, for_remark, below.width()), window.width())
        for index, needed in enumerate(widths):
            self.rows.setColumnWidth(index, needed * (width - beside) // sum(widths))

        corner = below.mapTo(window, QPoint(below.width(), below.height()))
        for_text = self.remark.heightForWidth(width - around) + _MARGIN if self.remark.text() else 0
        row_height = max(self.rows.sizeHintForRow(0), 1)
        room = window.height() - corner.y() - around - for_text
        for_rows = min(len(texts), _ROWS_IN_SIGHT, max(room // row_height, 1)) * row_height
        self.rows.setFixedHeight(for_rows)
        self.setGeometry(max(corner.x() - width, 0), corner.y(), width, around + for_rows + for_text)
