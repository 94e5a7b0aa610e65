"""A chart's legend."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontInfo, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from mosim.language import tr

SQUARE = "■"
HOLLOW_SQUARE = "□"
LINE = "━"
UPRIGHT_LINE = "┃"
_MOST_LETTERS = 42
_TYPE_SIZE = 0.88
"""Against the chart's other text."""
_SHARE_OF_HEIGHT = 0.22
"""The most that a legend of several lines takes of its chart."""
_LINES_IN_LOWEST_CHART = 2


def faded(colour: str, opacity: float = 0.4) -> str:
    """Return the legend's colour for a see-through mark. #0072B2 becomes #660072B2."""
    return f"#{round(opacity * 255):02X}{colour.removeprefix('#')}"


class _Entry(NamedTuple):
    name: str
    colour: str
    sign: str

    def width(self, metrics: QFontMetrics) -> int:
        """Measured in the two pieces that are painted, since each is rounded to whole pixels."""
        sign = metrics.horizontalAdvance(f"{self.sign} ") if self.sign else 0
        return sign + metrics.horizontalAdvance(self.name)

    @property
    def html(self) -> str:
        # A line may break between entries, but not within one.
        unbroken = escape(self.name).replace(" ", "&nbsp;")
        return f"<span style='color: {self.colour}'>{self.sign}</span>&nbsp;{unbroken}"


def _shortened(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else f"{name[: _MOST_LETTERS - 1]}…"


class Legend(QWidget):
    """Keeps to a few lines. Entries that do not fit are counted at its end, and listed in its tooltip."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self._entries: list[_Entry] = []
        self._text_colour = ""
        self._chart_height = 0
        self._lines: list[list[_Entry]] = []

    def set_entries(self, colours: Mapping[str, str], signs: Mapping[str, str], text_colour: str) -> None:
        self._entries = [
            _Entry(_shortened(name), colour, signs.get(name, SQUARE)) for name, colour in colours.items()
        ]
        self._text_colour = text_colour
        self.setAccessibleName(", ".join(colours))
        self._arrange()

    def suit_chart_height(self, height: int) -> None:
        self._chart_height = height
        self._arrange()

    def text(self) -> str:
        """Return all the entries as rich text."""
        if not self._entries:
            return ""
        entries = "&nbsp;&nbsp; ".join(entry.html for entry in self._entries)
        return f"<span style='color: {self._text_colour}; font-size: small'>{entries}</span>"

    @property
    def names_in_sight(self) -> list[str]:
        return [entry.name for line in self._lines for entry in line]

    def _small_font(self) -> QFont:
        font = QFont(self.font())
        font.setPointSizeF(QFontInfo(font).pointSizeF() * _TYPE_SIZE)
        return font

    def _arrange(self) -> None:
        metrics = QFontMetrics(self._small_font())
        most_lines = max(int(self._chart_height * _SHARE_OF_HEIGHT / metrics.height()), 1)
        shown = list(self._entries)
        lines = self._broken(shown, metrics)
        while len(lines) > most_lines and shown:
            # Squares go first, from the end: a chart has few lines, and cannot be read without their names.
            squares = [entry for entry in shown if entry.sign == SQUARE]
            shown.remove((squares or shown)[-1])
            more = tr("+{count} more", count=len(self._entries) - len(shown))
            lines = self._broken([*shown, _Entry(more, "", "")], metrics)
        is_whole = len(shown) == len(self._entries)
        self.setToolTip("" if is_whole else "<br>".join(entry.html for entry in self._entries))
        self._lines = lines
        self.updateGeometry()
        self.update()

    def _broken(self, entries: Sequence[_Entry], metrics: QFontMetrics) -> list[list[_Entry]]:
        lines: list[list[_Entry]] = []
        room = 0
        for entry in entries:
            width = entry.width(metrics)
            if width > room:
                lines.append([])
                room = self.width()
            lines[-1].append(entry)
            room -= width + _gap(metrics)
        return lines

    def sizeHint(self) -> QSize:
        return QSize(0, len(self._lines) * QFontMetrics(self._small_font()).height())

    def minimumSizeHint(self) -> QSize:
        """It drops lines as its chart gets lower, so the lines that it has now must not hold that open."""
        lines = min(len(self._lines), _LINES_IN_LOWEST_CHART)
        return QSize(0, lines * QFontMetrics(self._small_font()).height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._arrange()

    def paintEvent(self, event: QPaintEvent) -> None:
        font = self._small_font()
        metrics = QFontMetrics(font)
        with QPainter(self) as painter:
            painter.setFont(font)
            for count, line in enumerate(self._lines):
                room = QRect(0, count * metrics.height(), self.width(), metrics.height())
                for entry in line:
                    if entry.sign:
                        _write(painter, room, f"{entry.sign} ", entry.colour)
                    _write(painter, room, entry.name, self._text_colour)
                    room.setLeft(room.left() + _gap(metrics))


def _gap(metrics: QFontMetrics) -> int:
    return metrics.height() * 2 // 3


def _write(painter: QPainter, room: QRect, words: str, colour: str) -> None:
    """Write at the left of the room, and take from it what was used."""
    metrics = painter.fontMetrics()
    width = metrics.horizontalAdvance(words)
    if width > room.width():
        words = metrics.elidedText(words, Qt.TextElideMode.ElideRight, room.width())
    painter.setPen(colour)
    painter.drawText(room.left(), room.top() + metrics.ascent(), words)
    room.setLeft(room.left() + width)
