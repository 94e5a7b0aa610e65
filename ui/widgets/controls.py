"""Labels, buttons and drop-down lists, set up as all the pages want them."""

from collections.abc import Callable, Iterable
from html import escape

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QSizePolicy

_OPEN_LIST_MARGIN = 50
_WIDEST_OPEN_LIST = 520
"""Both in pixels."""


def label(text: str = "", style: str = "", wraps: bool = False) -> QLabel:
    """Return a label that shows users' text as typed. `style` names a look in `window.qss`."""
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setObjectName(style)
    made.setWordWrap(wraps)
    return made


class ElidedLabel(QLabel):
    """One line that takes the room it is given. What does not fit ends in … and is in the tooltip."""

    def __init__(self, text: str = "", style: str = "") -> None:
        super().__init__(text)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        shown = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        self.setToolTip("" if shown == self.text() else tooltip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(room, self.alignment(), shown)


def tooltip(text: str) -> str:
    """Return a tooltip that shows this text as typed."""
    if not text:
        return ""
    html = escape(text).replace("\n", "<br>")
    return f"<qt>{html}</qt>"


def button(text: str, clicked: Callable[[], object]) -> QPushButton:
    made = QPushButton(text)
    # Qt would pass on whether the button is checked, into any optional argument of `clicked`.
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
            width = box.fontMetrics().horizontalAdvance(longest) + _OPEN_LIST_MARGIN
            box.view().setMinimumWidth(min(width, _WIDEST_OPEN_LIST))
        box.setCurrentIndex(items.index(current) if current in items else 0)
