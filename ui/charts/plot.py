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
from .pens import pen, staircase, tint

_HALF_COLUMN = 0.42
"""Half the width of a period's bar, so that a narrow gap is left between periods."""
_FAR = 50
"""A band reaches this many views beyond each edge, so that the user does not drag its end into sight."""
_GRID_ON = 255
"""To pyqtgraph, a grid is an opacity or False."""


class Plot(pg.PlotWidget):
    """Marks are placed in the data's own coordinates. Period 1 is at x = 1, and the first name at y = 0."""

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
        self._font = QFont()
        self._theme: Theme | None = None
        self._titles: tuple[object, ...] = ()
        """What the axes were last titled with. Titling is slow, so it is done only for a change."""
        self._band = QGraphicsRectItem()
        """Shades the chosen period or name."""
        self._band.setPen(Qt.PenStyle.NoPen)
        self._band.setZValue(-10)
        self.box.addItem(self._band, ignoreBounds=True)

    def magnify(self, pixels: int) -> None:
        """From the next drawing on, suit the type to text of this size, and thicken the lines."""
        self._scale = pixels / QFontInfo(QFont()).pixelSize()
        self.thickness = self._scale
        self._font.setPixelSize(pixels * 5 // 6)
        self._titles = ()
        self.getPlotItem().layout.setContentsMargins(0, pixels * 0.7, pixels, 0)
        for axis in (self.across, self.up):
            axis.magnify(self._font, self._scale)

    def wipe(self, theme: Theme) -> None:
        """Remove all marks, and take on a theme."""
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
            self._make_room_for(names)
        is_upright = names is None
        titles = (across, up, periods, is_upright, self._theme)
        if titles == self._titles:
            return
        self._titles = titles
        self.across.setLabel(across, color=self._theme.muted)
        self.up.setLabel(up, color=self._theme.muted)
        self.box.invertY(not is_upright)
        self.box.setMouseEnabled(x=is_upright, y=True)
        self.up.setGrid(_GRID_ON if is_upright else False)
        self.across.setGrid(False if periods else _GRID_ON)
        if is_upright:
            self.up.setWidth(None)

    def _make_room_for(self, names: Sequence[str]) -> None:
        # A real day has thousands of names, so only those with the most letters are measured.
        longest = sorted(names, key=len)[-20:]
        widest = max(map(QFontMetrics(self.up.font()).horizontalAdvance, longest), default=0)
        self.up.setWidth(min(widest, self.up.name_width) + 12)

    def add(self, mark: Any) -> Any:
        if isinstance(mark, pg.TextItem) and self._scale != 1:
            mark.setFont(self._font)
        self._marks.append(mark)
        self.box.addItem(mark, ignoreBounds=True)
        return mark

    def line(
        self, x: ArrayLike, y: ArrayLike, style: QPen, connect: str = "finite", smooth: bool = False
    ) -> Any:
        """Draw a line with a gap at each NaN, or with `connect="pairs"` a stroke for every two points."""
        style = QPen(style)
        style.setWidthF(style.widthF() * self.thickness)
        curve = pg.PlotCurveItem(
            np.asarray(x, float), np.asarray(y, float), pen=style, connect=connect, antialias=smooth
        )
        return self.add(curve)

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        size = 7 * self._scale
        self.add(
            pg.ScatterPlotItem(np.asarray(x, float), np.asarray(y, float), size=size, brush=colour, pen=None)
        )

    def levels(self, x0: ArrayLike, x1: ArrayLike, y: ArrayLike, style: QPen) -> Any:
        """Draw horizontal strokes."""
        return self.line(np.column_stack([x0, x1]).ravel(), np.repeat(y, 2), style, connect="pairs")

    def by_period(self, values: ArrayLike, style: QPen) -> None:
        """Draw a value that holds through each period, with a gap where there is none."""
        values = np.asarray(values, float)
        edges = np.arange(len(values) + 1) + 0.5
        self.line(staircase(edges), np.repeat(values, 2), style)

    def bars(
        self, x0: ArrayLike, x1: ArrayLike, y0: ArrayLike, y1: ArrayLike, fill: str | QColor, edge: str = ""
    ) -> None:
        """Draw rectangles. A side may be one number for all of them, and NaN counts as 0."""
        sides = [np.nan_to_num(np.asarray(side, float)) for side in (x0, x1, y0, y1)]
        x0, x1, y0, y1 = np.broadcast_arrays(*sides)
        if np.size(x0):
            outline = pen(edge) if edge else pg.mkPen(None)
            self.add(pg.BarGraphItem(x0=x0, x1=x1, y0=y0, y1=y1, brush=fill, pen=outline))

    def column_bars(
        self, periods: ArrayLike, bottom: ArrayLike, top: ArrayLike, fill: str | QColor, edge: str = ""
    ) -> None:
        """Draw an upright bar in each of these periods, which count from 1."""
        middle = np.asarray(periods)
        self.bars(middle - _HALF_COLUMN, middle + _HALF_COLUMN, bottom, top, fill, edge)

    def row_bars(self, rows: ArrayLike, values: ArrayLike, fill: str, thickness: float = 0.7) -> None:
        """Draw a bar from 0 to its value in each of these rows of a chart that lies on its side."""
        middle = np.asarray(rows)
        self.bars(0, values, middle - thickness / 2, middle + thickness / 2, fill)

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
        """`anchor` is the text's point that lies at x and y: (0, 0) its top left, (1, 1) its bottom right."""
        mark = self.add(pg.TextItem(words, color=colour, anchor=anchor, fill=fill))
        mark.setPos(x, y)

    def image(self, shares: ArrayLike, shades: ArrayLike, area: QRectF) -> None:
        """Fill an area with rows of cells, each shaded by its share from 0 to 1."""
        mark = self.add(pg.ImageItem(np.asarray(shares), axisOrder="row-major", levels=(0, 1), lut=shades))
        mark.setRect(area)

    def boxed_text(self, x: float, y: float, words: str, colour: str, fill: str, border: QPen) -> None:
        mark = self.add(pg.TextItem(words, color=colour, anchor=(0.5, 0.5), fill=fill, border=border))
        mark.setPos(x, y)

    def highlight(self, column: float | None = None, row: float | None = None) -> None:
        """Shade the chosen period's column, or the chosen name's row."""
        self._band.setVisible(column is not None or row is not None)
        (x0, x1), (y0, y1) = self.box.viewRange()
        if column is not None:
            height = y1 - y0
            self._band.setRect(QRectF(column - 0.5, y0 - _FAR * height, 1, (2 * _FAR + 1) * height))
        elif row is not None:
            width = x1 - x0
            self._band.setRect(QRectF(x0 - _FAR * width, row - 0.5, (2 * _FAR + 1) * width, 1))

    def data_at(self, point: QPointF) -> QPointF | None:
        """Return the data's coordinates under a point of the widget, if it is inside the axes."""
        scene = self.mapToScene(point.toPoint())
        return self.box.mapSceneToView(scene) if self.box.sceneBoundingRect().contains(scene) else None
