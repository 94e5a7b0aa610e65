"""The drawing area of a chart, and the marks that charts are made of."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetrics, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsPolygonItem, QGraphicsRectItem, QGraphicsView

from ..widgets.theme import Theme
from .axes import Axis
from .pens import pen, tint


class Plot(pg.PlotWidget):
    def __init__(self) -> None:
        self.across = Axis("bottom")
        self.up = Axis("left")
        super().__init__(axisItems={"bottom": self.across, "left": self.up}, enableMenu=False)
        # Labels and thick lines reach beyond the area that pyqtgraph reports for them, so a repaint of only
        # the changed areas can leave old ones on the screen.
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.box = self.getViewBox()
        self.box.disableAutoRange()
        self.hideButtons()
        self.setMinimumSize(120, 70)
        self.getPlotItem().layout.setContentsMargins(0, 8, 12, 0)
        self._marks: list[Any] = []
        self.thickness = 1.0
        """The factor on the width of every line."""
        self._scale = 1.0
        self._type = QFont()
        self._theme: Theme | None = None
        self._titles: tuple[object, ...] = ()
        self._band = QGraphicsRectItem()
        self._band.setPen(Qt.PenStyle.NoPen)
        self._band.setZValue(-10)
        self.box.addItem(self._band, ignoreBounds=True)

    def magnify(self, pixels: int) -> None:
        """From the next drawing on, suit the type to text of this size, and thicken the lines."""
        self._scale = self.thickness = pixels / QFontInfo(QFont()).pixelSize()
        self._type.setPixelSize(pixels * 5 // 6)
        self._titles = ()
        self.getPlotItem().layout.setContentsMargins(0, pixels * 0.7, pixels, 0)
        for axis in (self.across, self.up):
            axis.magnify(self._type, self._scale)

    def wipe(self, theme: Theme) -> None:
        for mark in self._marks:
            self.box.removeItem(mark)
        self._marks.clear()
        self._band.hide()
        if theme is not self._theme:
            self._theme = theme
            self.setBackground(theme.card)
            self._band.setBrush(tint(theme.accent, 0.16))
            for axis in (self.across, self.up):
                axis.setPen(theme.line)
                axis.setTextPen(theme.muted)
                axis.setTickPen(theme.grid)
                axis.setZValue(-1000)

    def set_axes(
        self, across: str, up: str, periods: bool = False, names: Sequence[str] | None = None
    ) -> None:
        """Title the axes. With `names`, the chart lies on its side, one row a name, the first on top."""
        assert self._theme
        self.across.set_ticks(is_whole=periods)
        self.up.set_ticks(names)
        if names is not None:
            metrics = QFontMetrics(self.up.font())
            longest = max(map(metrics.horizontalAdvance, sorted(names, key=len)[-20:]), default=0)
            self.up.setWidth(min(longest, self.up.name_width) + 12)
        titles = (across, up, periods, names is None, self._theme)
        if titles != self._titles:
            self._titles = titles
            self.across.setLabel(across, color=self._theme.muted)
            self.up.setLabel(up, color=self._theme.muted)
            self.box.invertY(names is not None)
            self.box.setMouseEnabled(x=names is None, y=True)
            self.up.setGrid(255 if names is None else False)
            self.across.setGrid(False if periods else 255)
            if names is None:
                self.up.setWidth(None)

    def add(self, mark: Any) -> Any:
        if isinstance(mark, pg.TextItem) and self._scale != 1:
            mark.setFont(self._type)
        self._marks.append(mark)
        self.box.addItem(mark, ignoreBounds=True)
        return mark

    def line(
        self, x: ArrayLike, y: ArrayLike, style: QPen, connect: str = "finite", smooth: bool = False
    ) -> Any:
        style = QPen(style)
        style.setWidthF(style.widthF() * self.thickness)
        curve = pg.PlotCurveItem(
            np.asarray(x, float), np.asarray(y, float), pen=style, connect=connect, antialias=smooth
        )
        return self.add(curve)

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        self.add(
            pg.ScatterPlotItem(
                np.asarray(x, float), np.asarray(y, float), size=7 * self._scale, brush=colour, pen=None
            )
        )

    def levels(self, x0: ArrayLike, x1: ArrayLike, y: ArrayLike, style: QPen) -> Any:
        """Draw horizontal strokes."""
        return self.line(np.column_stack([x0, x1]).ravel(), np.repeat(y, 2), style, connect="pairs")

    def by_period(self, values: ArrayLike, style: QPen) -> None:
        """Draw a value that holds through each period, with a gap where there is none."""
        values = np.asarray(values, float)
        self.line(np.repeat(np.arange(len(values) + 1) + 0.5, 2)[1:-1], np.repeat(values, 2), style)

    def bars(
        self, x0: ArrayLike, x1: ArrayLike, y0: ArrayLike, y1: ArrayLike, fill: str | QColor, edge: str = ""
    ) -> None:
        x0, x1, y0, y1 = np.broadcast_arrays(
            *(np.nan_to_num(np.asarray(side, float)) for side in (x0, x1, y0, y1))
        )
        if np.size(x0):
            self.add(
                pg.BarGraphItem(
                    x0=x0, x1=x1, y0=y0, y1=y1, brush=fill, pen=pen(edge) if edge else pg.mkPen(None)
                )
            )

    def area(self, x: ArrayLike, y: ArrayLike, fill: QColor) -> None:
        polygon: QPolygonF = pg.functions.create_qpolygonf(np.size(x))
        pg.functions.ndarray_from_qpolygonf(polygon)[:] = np.column_stack([x, y])
        mark = self.add(QGraphicsPolygonItem(polygon))
        mark.setPen(Qt.PenStyle.NoPen)
        mark.setBrush(fill)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        colour: str,
        anchor: tuple[float, float],
        fill: QColor | None = None,
    ) -> None:
        mark = self.add(pg.TextItem(words, color=colour, anchor=anchor, fill=fill))
        mark.setPos(x, y)

    def image(self, shares: ArrayLike, shades: ArrayLike, area: QRectF) -> None:
        """Fill an area with rows of cells, each shaded by its share from 0 to 1."""
        self.add(pg.ImageItem(np.asarray(shares), axisOrder="row-major", levels=(0, 1), lut=shades)).setRect(
            area
        )

    def badge(self, x: float, y: float, words: str, colour: str, fill: str, border: QPen) -> None:
        self.add(pg.TextItem(words, color=colour, anchor=(0.5, 0.5), fill=fill, border=border)).setPos(x, y)

    def highlight(self, column: float | None = None, row: float | None = None) -> None:
        """Shade the chosen period's column, or the chosen name's row."""
        self._band.setVisible(column is not None or row is not None)
        (x0, x1), (y0, y1) = self.box.viewRange()
        if column is not None:
            self._band.setRect(QRectF(column - 0.5, y0 - 50 * (y1 - y0), 1, 101 * (y1 - y0)))
        elif row is not None:
            self._band.setRect(QRectF(x0 - 50 * (x1 - x0), row - 0.5, 101 * (x1 - x0), 1))

    def data_at(self, point: QPointF) -> QPointF | None:
        """Return the data's coordinates under a point of the widget, if it is inside the axes."""
        scene = self.mapToScene(point.toPoint())
        return self.box.mapSceneToView(scene) if self.box.sceneBoundingRect().contains(scene) else None
