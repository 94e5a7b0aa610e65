"""Pens, tints and ranges for charts. Unlike `plot`, this does not load pyqtgraph."""

import numpy as np
from numpy.typing import ArrayLike
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPen


def tint(colour: str, opacity: float) -> QColor:
    tinted = QColor(colour)
    tinted.setAlphaF(opacity)
    return tinted


def pen(colour: str | QColor, width: float = 1, dashed: bool = False) -> QPen:
    made = QPen(QColor(colour), width, Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine)
    made.setCosmetic(True)
    made.setCapStyle(Qt.PenCapStyle.FlatCap)
    return made


def zone_widths(zones: int) -> list[float]:
    """Return a line width for each zone. The first is thicker, so that it shows under one of equal price."""
    return [4, *[2] * (zones - 1)] if zones > 1 else [3]


def padded(*values: ArrayLike, zero: bool = True) -> tuple[float, float]:
    """Return a range a little wider than these values."""
    found = np.concatenate([np.ravel(np.asarray(part, dtype=float)) for part in (*values, [0] * zero)])
    found = found[np.isfinite(found)]
    low, high = (float(found.min()), float(found.max())) if len(found) else (0, 1)
    room = (high - low) * 0.06 or max(abs(high) * 0.1, 1)
    return low - room * (1 if low != 0 or high == 0 else 0.1), high + room
