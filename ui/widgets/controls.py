"""Labels, buttons and drop-down lists, set up as all the pages want them."""

from collections.abc import Callable, Iterable
from html import escape

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QComboBox, QLabel, QPushButton, QSizePolicy

from .text_size import scaled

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


def in_two_lines(text: str, metrics: QFontMetrics, width: int) -> list[str]:
    """Return the words that fit a line of some width, and then the others if there are any."""
    words = text.split(" ")
    count = len(words)
    while count > 1 and metrics.horizontalAdvance(" ".join(words[:count])) > width:
        count -= 1
    return [" ".join(part) for part in (words[:count], words[count:]) if part]


class ElidedLabel(QLabel):
    """One line that takes the room it is given. What does not fit ends in … and is in the tooltip."""

    def __init__(self, text: str = "", style: str = "", may_break: bool = False) -> None:
        """With `may_break`, a text that is too long first takes a second line."""
        super().__init__(text)
        self._may_break = may_break
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setObjectName(style)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def _lines(self) -> list[str]:
        if self._may_break:
            return in_two_lines(self.text(), self.fontMetrics(), self.contentsRect().width())
        return [self.text()]

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, (len(self._lines()) - 1) * self.fontMetrics().lineSpacing())

    def minimumSizeHint(self) -> QSize:
        """Beside a button, a row would otherwise stay as low as that."""
        return QSize(0, self.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._may_break and event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def paintEvent(self, event: QPaintEvent) -> None:
        room = self.contentsRect()
        metrics = self.fontMetrics()
        lines = self._lines() if room.height() >= 2 * metrics.height() else [self.text()]
        shown = [metrics.elidedText(line, Qt.TextElideMode.ElideRight, room.width()) for line in lines]
        self.setToolTip("" if shown == lines else tooltip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(room, self.alignment(), "\n".join(shown))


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
            box.view().setMinimumWidth(min(width, scaled(_WIDEST_OPEN_LIST)))
        box.setCurrentIndex(items.index(current) if current in items else 0)
