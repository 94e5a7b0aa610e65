"""Axes with plain numbers, whole periods, periods with their clock times, or names."""

import math
from collections.abc import Sequence
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFont, QFontMetrics

from mosim.language import number

from ..widgets.controls import in_two_lines

Ticks = list[tuple[float, list[float]]]
_HOUR_STEPS = (1, 2, 3, 4, 6, 12, 24)


def _round_step(least: float) -> float:
    """Return the smallest of ..., 0.5, 1, 2, 5, 10, 20, ... that is at least so large."""
    power: float = 10 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def _amount_step(low: float, high: float, least: float) -> float:
    """One label gives no scale. So a short axis takes any whole digit, such as 80, that gives it two.

    They may then stand a little closer than `least`.
    """
    step = _round_step(least)
    least *= 0.8
    power: float = 10 ** math.floor(math.log10(least))
    tighter = [digit * power for digit in range(9, 0, -1) if least <= digit * power < step]
    has_two = (each for each in (step, *tighter) if math.floor(high / each) > math.ceil(low / each))
    return next(has_two, step)


def _clock_step(least: float, clock: Sequence[str]) -> int:
    """Return a number of periods, at least so large, that divides the hour or the day."""
    on_the_hour = (period for period in range(1, len(clock)) if clock[period].endswith(":00"))
    per_hour = next(on_the_hour, 1)
    parts = [part for part in range(1, per_hour) if per_hour % part == 0]
    steps = [*parts, *(hours * per_hour for hours in _HOUR_STEPS)]
    return next((step for step in steps if step >= least), math.ceil(least))


def _elided(name: str, metrics: QFontMetrics, width: int) -> str:
    """Shorten a name, but keep a code in brackets at its end, which tells like names apart."""
    start, bracket, code = name.rpartition(" (")
    room = width - metrics.horizontalAdvance(bracket + code)
    if bracket and room >= metrics.horizontalAdvance("MM…"):
        return metrics.elidedText(start, Qt.TextElideMode.ElideRight, room + 1) + bracket + code
    return metrics.elidedText(name, Qt.TextElideMode.ElideRight, width)


class Axis(pg.AxisItem):
    """Never uses an SI prefix or an exponent. With `names`, position n shows the n-th name.

    With `clock`, each period's number has under it the time at which the period starts.
    """

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(tickLength=0, maxTextLevel=0, hideOverlappingLabels=False)
        self.names: Sequence[str] | None = None
        self.clock: Sequence[str] = ()
        self.is_whole = False
        self.name_width = 0
        """Pixels. A longer name ends in …"""
        self.gap = 0
        """Pixels between the axis and its labels."""

    @property
    def measures(self) -> bool:
        """Whether it shows amounts, and not periods or names."""
        return self.names is None and not self.is_whole

    def set_ticks(
        self, names: Sequence[str] | None = None, is_whole: bool = False, clock: Sequence[str] = ()
    ) -> None:
        """Say what the ticks stand for."""
        self.names = names
        self.is_whole = is_whole
        self.clock = clock
        # pyqtgraph records the labels, and looks at them again only when the range or the size changes.
        # Rows that are sorted anew change neither, so drop the recording and ask for a repaint.
        self.picture = None
        self.update()

    def use_font(self, font: QFont) -> None:
        self.gap = QFontMetrics(font).height() * 2 // 5 + 1
        self.setFont(font)
        self.setStyle(tickFont=font, tickTextOffset=self.gap)

    def boundingRect(self) -> QRectF:
        """pyqtgraph drops a label that reaches beyond this, as one at the very end of the axis would."""
        area: QRectF = super().boundingRect()
        line = 3 * self.gap
        return area.adjusted(-4 * line, -line, 4 * line, line)

    def widest_label(self, ends: Sequence[float], size: float) -> int:
        """Return the pixels across that the labels of this range take, on an axis of `size` pixels."""
        low, high = ends
        labels = [
            line
            for step, values in self.tickValues(low, high, size)
            for words in self.tickStrings(values, 1, step)
            for line in words.splitlines()
        ]
        return max(map(QFontMetrics(self.font()).horizontalAdvance, labels), default=0)

    def tickValues(self, low: float, high: float, size: float) -> Ticks:
        """Return ticks as close together as their labels allow, on an axis of `size` pixels."""
        low, high = sorted((low, high))
        if not 0 < high - low < math.inf:
            return []
        least_step = (high - low) * self._label_room(low, high) / max(size, 1)
        first = 0
        step: float
        if self.names is not None:
            step = math.ceil(least_step)
            low = max(low, 0)
            high = min(high, len(self.names) - 1)
        elif self.clock:
            step = _clock_step(least_step, self.clock)
            first = 1
            low = max(low, 1)
            high = min(high, len(self.clock))
        elif self.is_whole:
            step = max(_round_step(least_step), 1)
        else:
            step = _amount_step(low, high, least_step)
        counts = range(math.ceil((low - first) / step), math.floor((high - first) / step) + 1)
        return [(step, [first + count * step for count in counts])]

    def _label_room(self, low: float, high: float) -> float:
        """Return the pixels along the axis that one label takes, with the gap to the next."""
        metrics = QFontMetrics(self.font())
        if self.orientation != "bottom":
            return metrics.height() * 1.2 if self.names is None else self.least_row_height
        if self.clock:
            return metrics.horizontalAdvance(max(self.clock, key=len)) + 2 * self.gap
        if self.is_whole:
            return max(metrics.horizontalAdvance(f"{end:,.0f}") for end in (low, high)) + 2 * self.gap
        # A narrow range has labels with decimals.
        decimals = max(0, 1 - math.floor(math.log10(high - low)))
        return max(metrics.horizontalAdvance(f"{end:,.{decimals}f}") for end in (low, high)) + 4 * self.gap

    @property
    def least_row_height(self) -> float:
        """The pixels that a name needs."""
        lines = self.names[0].count("\n") + 1 if self.names else 1
        return QFontMetrics(self.font()).height() * 0.95 * lines

    def _fitted_name(self, name: str, metrics: QFontMetrics) -> str:
        """A name that is too long takes a second line if its row is high enough, and is then cut short."""
        lines = name.split("\n")
        low, high = self.range
        if len(lines) == 1 and self.height() >= 2 * metrics.height() * abs(high - low):
            lines = in_two_lines(name, metrics, self.name_width)
        return "\n".join(_elided(line, metrics, self.name_width) for line in lines)

    def tickStrings(self, values: list[float], scale: Any, spacing: float) -> list[str]:
        if self.names is not None:
            metrics = QFontMetrics(self.font())
            return [self._fitted_name(self.names[round(value)], metrics) for value in values]
        if self.clock:
            return [f"{round(value)}\n{self.clock[round(value) - 1]}" for value in values]
        decimals = max(0, -math.floor(math.log10(spacing)))
        return [number(value, f"z,.{decimals}f") for value in values]
