"""All the lines, bars and areas of a plot, as one item of its scene.

A chart has dozens of them, and is drawn afresh at every edit. To make and remove an item of pyqtgraph for
each would take longer than to paint them.
"""

from dataclasses import dataclass

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from mosim.arrays import Floats


class LineShape:
    """A line with a gap at each NaN, or with `connect="pairs"` a stroke for every two points."""

    def __init__(self, x: Floats, y: Floats, style: QPen, connect: str, is_smooth: bool) -> None:
        self._style = style
        self._is_smooth = is_smooth
        # Qt is slow to stroke a thick path. Its pieces look the same, unless their overlaps would show.
        is_plain = style.style() == Qt.PenStyle.SolidLine and style.color().alpha() == 255 and not is_smooth
        self._pieces = _pieces(x, y, connect) if is_plain and style.widthF() > 1 else None
        self._path = pg.arrayToQPath(x, y, connect) if self._pieces is None else None

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._is_smooth)
        painter.setPen(self._style)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        if self._path is not None:
            painter.drawPath(self._path)
        elif self._pieces:
            painter.drawLines(self._pieces)


def _pieces(x: Floats, y: Floats, connect: str) -> list[QLineF]:
    step = 2 if connect == "pairs" else 1
    ends = np.array([x[:-1:step], y[:-1:step], x[1::step], y[1::step]])
    return list(map(QLineF, *ends[:, np.isfinite(ends).all(axis=0)].tolist()))


class BarShapes:
    def __init__(self, x0: Floats, x1: Floats, y0: Floats, y1: Floats, fill: QColor, edge: QPen) -> None:
        sides = np.array([np.minimum(x0, x1), np.minimum(y0, y1), np.abs(x1 - x0), np.abs(y1 - y0)])
        self._rectangles = list(map(QRectF, *sides.reshape(4, -1).tolist()))
        self._fill = fill
        self._edge = edge

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(self._edge)
        painter.setBrush(self._fill)
        painter.drawRects(self._rectangles)


@dataclass(frozen=True)
class AreaShape:
    corners: QPolygonF
    fill: QColor

    def paint(self, painter: QPainter) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self.fill)
        painter.drawPolygon(self.corners)


class Drawing(QGraphicsItem):
    """It covers whatever its view shows."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__()
        self.shapes: list[LineShape | BarShapes | AreaShape] = []
        """Each lies over those before it."""
        self._in_view = QRectF(box.viewRect())
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def cover(self, in_view: QRectF) -> None:
        self.prepareGeometryChange()
        self._in_view = in_view

    def boundingRect(self) -> QRectF:
        return self._in_view

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        for shape in self.shapes:
            shape.paint(painter)
