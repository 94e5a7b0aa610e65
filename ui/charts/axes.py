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
        return area.adjusted(*(side * self._scale for side in (-12, -9, 12, 9)))

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        low, high = sorted((low, high))
        metrics = QFontMetrics(self.font())
        if self.orientation == "bottom":
            room: float = metrics.horizontalAdvance(f"{max(abs(low), abs(high)):,.0f}") + self._scale * (
                10 if self.is_whole else 30
            )
        else:
            room = metrics.height() * (0.95 if self.names is not None else 1.6)
        least = (high - low) * room / max(size, 1)
        if not 0 < least < math.inf:
            return []
        if self.names is not None:
            step = float(math.ceil(least))
            low = max(low, 0)
            high = min(high, len(self.names) - 1)
        else:
            power = 10 ** math.floor(math.log10(least))
            step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
            step = max(step, 1) if self.is_whole else step
        return [(step, [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)])]

    def tickStrings(self, values: list[float], scale: Any, spacing: float) -> list[str]:
        if self.names is not None:
            metrics = QFontMetrics(self.font())
            return [
                metrics.elidedText(self.names[round(v)], Qt.TextElideMode.ElideRight, self.name_width)
                for v in values
            ]
        decimals = max(0, -math.floor(math.log10(spacing)))
        return [number(value, f"z,.{decimals}f") for value in values]
