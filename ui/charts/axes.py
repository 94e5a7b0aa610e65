"""Axes with plain numbers, whole periods, or names."""

import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics

from mosim.language import number

Ticks = list[tuple[float, list[float]]]
_NAME_WIDTH = 150
"""Pixels. A longer name ends in …"""


def _round_step(least: float) -> float:
    """Return the smallest of ..., 0.5, 1, 2, 5, 10, 20, ... that is at least so large."""
    power: float = 10 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


class Axis(pg.AxisItem):
    """Never uses an SI prefix or an exponent. With `names`, position n shows the n-th name."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=0, tickTextOffset=5, maxTextLevel=0, hideOverlappingLabels=False)
        self.names: Sequence[str] | None = None
        self.is_whole = False
        self.name_width = _NAME_WIDTH
        self._scale = 1.0

    def set_ticks(self, names: Sequence[str] | None = None, is_whole: bool = False) -> None:
        """Say what the ticks stand for."""
        self.names = names
        self.is_whole = is_whole
        # pyqtgraph records the labels, and looks at them again only when the range or the size changes.
        # Rows that are sorted anew change neither, so drop the recording and ask for a repaint.
        self.picture = None
        self.update()

    def magnify(self, font: QFont, scale: float) -> None:
        self._scale = scale
        self.name_width = round(_NAME_WIDTH * scale)
        self.setFont(font)
        self.label.setFont(font)
        self.label.document().setDocumentMargin(4 * scale)
        if self.orientation == "bottom":
            self.setHeight(QFontMetrics(font).height() * 2.6)
        self.setStyle(tickFont=font, tickTextOffset=round(5 * scale))

    def boundingRect(self) -> QRectF:
        """With a grid, pyqtgraph would drop a label that stands at the very end of the axis."""
        area: QRectF = super().boundingRect()
        wider = 12 * self._scale
        higher = 9 * self._scale
        return area.adjusted(-wider, -higher, wider, higher)

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        """Return ticks as close together as their labels allow, on an axis of `size` pixels."""
        low, high = sorted((low, high))
        least_step = (high - low) * self._label_room(max(abs(low), abs(high))) / max(size, 1)
        if not 0 < least_step < math.inf:
            return []
        if self.names is not None:
            step = float(math.ceil(least_step))
            low = max(low, 0)
            high = min(high, len(self.names) - 1)
        elif self.is_whole:
            step = max(_round_step(least_step), 1)
        else:
            step = _round_step(least_step)
        counts = range(math.ceil(low / step), math.floor(high / step) + 1)
        return [(step, [count * step for count in counts])]

    def _label_room(self, largest: float) -> float:
        """Return the pixels along the axis that one label takes, with the gap to the next."""
        metrics = QFontMetrics(self.font())
        if self.orientation == "bottom":
            gap = 10 if self.is_whole else 30
            return metrics.horizontalAdvance(f"{largest:,.0f}") + gap * self._scale
        lines = 1.6 if self.names is None else 0.95
        return metrics.height() * lines

    def tickStrings(self, values: list[float], scale: Any, spacing: float) -> list[str]:
        if self.names is not None:
            metrics = QFontMetrics(self.font())
            names = [self.names[round(value)] for value in values]
            return [metrics.elidedText(name, Qt.TextElideMode.ElideRight, self.name_width) for name in names]
        decimals = max(0, -math.floor(math.log10(spacing)))
        return [number(value, f"z,.{decimals}f") for value in values]
