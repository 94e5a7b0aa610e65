"""Pens, tints and ranges for charts. Unlike `plot`, this does not load pyqtgraph."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen

from mosim.arrays import Floats

Span = tuple[float, float]
"""The two ends of an axis."""


class PaddedSpan(tuple[float, float]):
    """The two ends of an axis that has room around its data."""

    data: Span
    """The least and the most of that data."""


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def pen(colour: str | QColor, width: float = 1, dashed: bool = False) -> QPen:
    made = QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    # The width is in pixels, however far the chart is zoomed.
    made.setCosmetic(True)
    made.setCapStyle(Qt.PenCapStyle.FlatCap)
    return made


def bar_edges(count: int, reach: float = 0.4) -> Floats:
    """Return the edges of so many bars side by side around 0. For two, they are -0.4, 0 and 0.4."""
    return np.linspace(-reach, reach, count + 1)


def staircase(edges: ArrayLike) -> Floats:
    """Return the start and the end of each step in turn. The edges 0, 5, 8 give 0, 5, 5, 8."""
    return np.repeat(edges, 2)[1:-1]


def padded(*values: ArrayLike, zero: bool = True) -> Span:
    """Return a range 6 % wider at each end than these values, and than 0 unless `zero` is off."""
    parts = [np.ravel(np.asarray(part, dtype=float)) for part in values]
    if zero:
        parts.append(np.zeros(1))
    known = np.concatenate(parts)
    known = known[np.isfinite(known)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0, 1)
    room = (high - low) * 0.06
    if not room:
        room = max(abs(high) * 0.1, 1)
    # What rises from 0 should stand on the axis, with only enough room below for the width of a line.
    rises_from_zero = low == 0 and high != 0
    room_below = room * 0.1 if rises_from_zero else room
    span = PaddedSpan((low - room_below, high + room))
    span.data = (low, high)
    return span
