"""The room around a plot's data, and the titles of its axes that stand in it."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics
from PySide6.QtWidgets import QGraphicsSimpleTextItem

from mosim.language import tr

from .axes import Axis

_SHARE_FOR_NAMES = 0.4
"""The most that the names of rows take of a plot's width."""


def _wrapped(words: str, metrics: QFontMetrics, width: int) -> list[str]:
    """Break a text into lines at its spaces. A word that is too long for a line ends in …"""
    lines: list[str] = []
    for word in words.split():
        if lines and metrics.horizontalAdvance(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        elif metrics.horizontalAdvance(word) <= width:
            lines.append(word)
        else:
            lines.append(metrics.elidedText(word, Qt.TextElideMode.ElideRight, width))
    return lines


class Margins:
    """pyqtgraph learns how wide its labels are only by painting them, and lets a long title be cut off.

    So the room is measured here, before anything is painted.
    """

    def __init__(self, plot: pg.PlotItem, across: Axis, up: Axis) -> None:
        self._plot = plot
        self._across = across
        self._up = up
        self._across_words = ""
        self._up_words = ""
        self._metrics = QFontMetrics(QFont())
        self._room: tuple[int, ...] = ()
        self.across_title = QGraphicsSimpleTextItem(plot)
        self.up_title = QGraphicsSimpleTextItem(plot)

    def use_font(self, font: QFont) -> None:
        self._metrics = QFontMetrics(font)
        self.across_title.setFont(font)
        self.up_title.setFont(font)

    def set_titles(self, across: str, up: str, colour: str) -> None:
        self._across_words = across
        self._up_words = up
        self.across_title.setBrush(QColor(colour))
        self.up_title.setBrush(QColor(colour))

    def fit(self, size: QSize) -> None:
        """Make room for the titles and the labels of the range in view, in a plot of this size."""
        metrics = self._metrics
        line = metrics.height()
        gap = self._up.gap
        across_range, up_range = self._plot.getViewBox().viewRange()
        overhang = self._across.widest_label(across_range, size.width()) // 2 + 2

        below = _wrapped(self._across_words, metrics, size.width())
        # With clock times, the title heads the row of numbers, and the second row has a word of its own.
        heads = [self._across_words, tr("from")] if self._across.clock else []
        bottom = gap + line * (len(heads) or 1 + len(below))

        top = line // 2 + 1
        # A title that is longer than its axis lies above it instead.
        is_upright = metrics.horizontalAdvance(self._up_words) <= size.height() - bottom
        above = [] if is_upright else _wrapped(self._up_words, metrics, size.width())
        top += line * len(above)

        if self._up.names is None:
            left = self._up.widest_label(up_range, size.height() - bottom - top)
        else:
            left = self._fit_names(self._up.names, size.width())
        left += gap + 2
        if self._up_words and is_upright:
            left += line + gap
        left = max(left, overhang)
        if heads:
            left = max(left, max(map(metrics.horizontalAdvance, heads)) + gap + overhang)

        self._make_room(left, top, overhang, bottom)
        self._place_up_title(above, size.height() - bottom)
        if heads:
            self.across_title.setText("\n".join(heads))
            self.across_title.setPos(0, size.height() - bottom + gap)
        else:
            self.across_title.setText("\n".join(below))
            width = self.across_title.boundingRect().width()
            centred = (left + size.width() - overhang - width) / 2
            self.across_title.setPos(min(centred, size.width() - width), size.height() - line * len(below))

    def _fit_names(self, names: Sequence[str], plot_width: int) -> int:
        # A real day has thousands of names, so only those with the most letters are measured.
        longest = sorted("\n".join(names).split("\n"), key=len)[-20:]
        widest = max(map(self._metrics.horizontalAdvance, longest), default=0) + 1
        self._up.name_width = min(widest, round(plot_width * _SHARE_FOR_NAMES))
        return self._up.name_width

    def _make_room(self, left: int, top: int, right: int, bottom: int) -> None:
        if (left, top, right, bottom) != self._room:
            self._room = (left, top, right, bottom)
            self._up.setWidth(left)
            self._across.setHeight(bottom)
            self._plot.layout.setContentsMargins(0, top, right, 0)
            self._plot.layout.activate()

    def _place_up_title(self, above: list[str], axis_bottom: int) -> None:
        title = self.up_title
        title.setText("\n".join(above) or self._up_words)
        title.setRotation(0 if above else -90)
        title.setPos(0, 0 if above else (axis_bottom + title.boundingRect().width()) / 2)
