"""The drawing area of a chart, and the marks that charts are made of."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPen, QPolygonF, QResizeEvent
from PySide6.QtWidgets import QGraphicsRectItem, QGraphicsView

from ..widgets.text_size import enlargement
from ..widgets.theme import Theme
from .axes import Axis
from .drawing import AreaShape, BarShapes, Drawing, LineShape
from .margins import Margins
from .pens import Span, pen, staircase, tint
from .text_mark import TextMark

_HALF_COLUMN = 0.42
"""Half the width of a period's bar, so that a narrow gap is left between periods."""
_FAR = 50
"""A band reaches this many views beyond each edge, so that the user does not drag its end into sight."""
_Z_OF_SHAPES = 2
"""An image lies under the lines and bars, and words and dots lie over them."""
_GRID_ON = 255
"""To pyqtgraph, a grid is an opacity or False."""


class Plot(pg.PlotWidget):
    """Marks are placed in the data's own coordinates. Period 1 is at x = 1, and the first name at y = 0."""

    def __init__(self) -> None:
        self.across = Axis("bottom")
        self.up = Axis("left")
        self.margins: Margins | None = None
        """None while pyqtgraph builds the widget, which it resizes already."""
        super().__init__(axisItems={"bottom": self.across, "left": self.up}, enableMenu=False)
        # Labels and thick lines reach beyond the area that pyqtgraph reports for them, so a repaint of only
        # the changed areas can leave old ones on the screen.
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.box = self.getViewBox()
        self.box.disableAutoRange()
        self.hideButtons()
        self._marks: list[Any] = []
        self.thickness = 1.0
        """A further factor on the width of every line, for a picture with several pixels to a dot."""
        self._scale = 1.0
        self._font = QFont()
        self._theme: Theme | None = None
        self.titles = ("", "")
        """Those of the axis across and the axis up."""
        self._band = QGraphicsRectItem()
        """Shades the chosen period or name."""
        self._band.setPen(Qt.PenStyle.NoPen)
        self._band.setZValue(-10)
        self.box.addItem(self._band, ignoreBounds=True)
        self._drawing = Drawing(self.box)
        self.box.addItem(self._drawing, ignoreBounds=True)
        self._drawing.setZValue(_Z_OF_SHAPES)
        self.margins = Margins(self.getPlotItem(), self.across, self.up)
        self.use_font(self._font)
        self.box.sigRangeChanged.connect(self.fit_margins)

    def use_font(self, font: QFont) -> None:
        """From the next drawing on, write in this font, and thicken the lines in step with it."""
        assert self.margins
        self._font = font
        self._scale = enlargement(font)
        for part in (self.across, self.up, self.margins):
            part.use_font(font)
        self.updateGeometry()

    def minimumSizeHint(self) -> QSize:
        line = QFontMetrics(self._font).height()
        return QSize(9 * line, 6 * line)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self.fit_margins()

    def fit_margins(self) -> None:
        if self.margins is None:
            return
        if self.up.isVisible():
            self.margins.fit(self.size())
        self.box.updateMatrix()
        self._drawing.cover(self.box.viewRect())
        for mark in self._marks:
            if isinstance(mark, TextMark):
                mark.keep_inside(self.box)

    def look_at(self, across: Span, up: Span) -> None:
        self.box.setRange(xRange=across, yRange=up, padding=0)
        # The titles or the names may be new even if the range is not.
        self.fit_margins()

    def wipe(self, theme: Theme) -> None:
        """Remove all marks, and take on a theme."""
        for mark in self._marks:
            self.box.removeItem(mark)
        self._marks.clear()
        self._drawing.shapes.clear()
        self._drawing.update()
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
        self,
        across: str,
        up: str,
        periods: bool = False,
        names: Sequence[str] | None = None,
        clock: Sequence[str] = (),
    ) -> None:
        """Title the axes. With `names`, the chart lies on its side, one row a name, the first on top.

        `clock` has the time at which each period starts.
        """
        assert self._theme
        assert self.margins
        self.across.set_ticks(is_whole=periods, clock=clock)
        self.up.set_ticks(names)
        self.titles = (across, up)
        self.margins.set_titles(across, up, self._theme.muted)
        is_upright = names is None
        self.box.invertY(not is_upright)
        self.box.setMouseEnabled(x=is_upright, y=True)
        self.up.setGrid(_GRID_ON if is_upright else False)
        self.across.setGrid(False if periods else _GRID_ON)

    def add(self, mark: Any) -> Any:
        if isinstance(mark, pg.TextItem):
            mark.setFont(self._font)
        self._marks.append(mark)
        self.box.addItem(mark, ignoreBounds=True)
        mark.setZValue(_Z_OF_SHAPES + (-1 if isinstance(mark, pg.ImageItem) else 1))
        return mark

    def line(
        self, x: ArrayLike, y: ArrayLike, style: QPen, connect: str = "finite", smooth: bool = False
    ) -> None:
        """Draw a line with a gap at each NaN, or with `connect="pairs"` a stroke for every two points."""
        curve = LineShape(np.asarray(x, float), np.asarray(y, float), self._scaled(style), connect, smooth)
        self._drawing.shapes.append(curve)

    def movable_line(self, style: QPen) -> Any:
        """Return an empty line, whose `setData` moves it without a redraw."""
        return self.add(pg.PlotCurveItem([], [], pen=self._scaled(style), connect="finite"))

    def _scaled(self, style: QPen) -> QPen:
        scaled = QPen(style)
        scaled.setWidthF(style.widthF() * self._scale * self.thickness)
        return scaled

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str) -> None:
        size = 7 * self._scale
        self.add(
            pg.ScatterPlotItem(np.asarray(x, float), np.asarray(y, float), size=size, brush=colour, pen=None)
        )

    def levels(self, x0: ArrayLike, x1: ArrayLike, y: ArrayLike, style: QPen, under: bool = False) -> None:
        """Draw horizontal strokes, with `under` below all that is drawn so far."""
        self.line(np.column_stack([x0, x1]).ravel(), np.repeat(y, 2), style, connect="pairs")
        if under:
            self._drawing.shapes.insert(0, self._drawing.shapes.pop())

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
            outline = pen(edge) if edge else QPen(Qt.PenStyle.NoPen)
            self._drawing.shapes.append(BarShapes(x0, x1, y0, y1, QColor(fill), outline))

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
        self._drawing.shapes.append(AreaShape(polygon, fill))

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
        mark = self.add(TextMark(words, anchor, color=colour, fill=fill))
        mark.setPos(x, y)

    def image(self, shares: ArrayLike, shades: ArrayLike, area: QRectF) -> None:
        """Fill an area with rows of cells, each shaded by its share from 0 to 1."""
        mark = self.add(pg.ImageItem(np.asarray(shares), axisOrder="row-major", levels=(0, 1), lut=shades))
        mark.setRect(area)

    def boxed_text(self, x: float, y: float, words: str, colour: str, fill: str, border: QPen) -> None:
        mark = self.add(TextMark(words, (0.5, 0.5), color=colour, fill=fill, border=border))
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
