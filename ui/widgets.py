"""Small pieces from which the pages are put together."""

from collections.abc import Callable, Iterable, Mapping
from html import escape

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QSplitter,
    QTabWidget,
    QWidget,
)


def label(text: str = "", style: str = "", wraps: bool = False) -> QLabel:
    """Return a label that shows users' text as typed."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setObjectName(style)
    made.setWordWrap(wraps)
    return made


class Line(QLabel):
    """One line that takes the room it is given. What does not fit ends in … and is in the tooltip."""

    def __init__(self, text: str = "", style: str = "") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        self.setToolTip("" if shown == self.text() else tip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(room, self.alignment(), shown)


def tip(text: str) -> str:
    """Return a tooltip that shows this text as typed."""
    return f"<qt>{escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def button(text: str, clicked: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    made.clicked.connect(lambda: clicked())
    return made


def combo(items: Iterable[str] = (), letters: int = 0) -> QComboBox:
    """Return a drop-down list. With `letters`, a long item does not widen it."""
    made = QComboBox()
    made.addItems(list(items))
    made.setMaxVisibleItems(20)
    if letters:
        made.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        made.setMinimumContentsLength(letters)
    return made


def refill(box: QComboBox, items: list[str], current: str | None = None) -> None:
    """Change a list's items without a signal, keeping its choice if that is still there."""
    with QSignalBlocker(box):
        current = box.currentText() if current is None else current
        if box.property("items") != items:
            box.clear()
            box.addItems(items)
            box.setProperty("items", items)
            longest = max(items, key=len, default="")
            box.view().setMinimumWidth(min(box.fontMetrics().horizontalAdvance(longest) + 50, 520))
        box.setCurrentIndex(items.index(current) if current in items else 0)


def _box(
    direction: QBoxLayout.Direction, parts: Iterable[QWidget | QLayout | None], margin: int
) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(6)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            grows = part.sizePolicy().verticalPolicy() == QSizePolicy.Policy.Expanding
            layout.addWidget(part, int(grows and direction == QBoxLayout.Direction.TopToBottom))
    return layout


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    """Lay parts out from left to right. None is empty space that stretches."""
    return _box(QBoxLayout.Direction.LeftToRight, parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QBoxLayout:
    return _box(QBoxLayout.Direction.TopToBottom, parts, margin)


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    return made


def tabbed(pages: Mapping[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget()
    for title, page in pages.items():
        tabs.addTab(page, title)
    return tabs


def _split(orientation: Qt.Orientation, parts: tuple[tuple[QWidget, int], ...]) -> QSplitter:
    splitter = QSplitter(orientation)
    splitter.setHandleWidth(6)
    splitter.setChildrenCollapsible(False)
    splitter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
    for widget, _ in parts:
        splitter.addWidget(widget)
    splitter.setSizes([share * 1000 for _, share in parts])
    return splitter


def side_by_side(*parts: tuple[QWidget, int]) -> QSplitter:
    """Each part comes with its share of the room."""
    return _split(Qt.Orientation.Horizontal, parts)


def stacked(*parts: tuple[QWidget, int]) -> QSplitter:
    return _split(Qt.Orientation.Vertical, parts)
