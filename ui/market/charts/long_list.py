"""A chart with a row for each of up to thousands of names, which scrolls like a list."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from mosim.result import Result

from ...charts.pens import Span
from ...widgets.layouts import row
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .result_chart import ResultChart

_FEWEST_ROWS = 4
"""The view has room for at least so many names if they fit, or one or two bars would fill the chart."""
_ARROWS = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}


class LongListChart(ResultChart):
    """A subclass ends `draw` with `frame_list`, and writes `choose_row`. A click on a name chooses it too."""

    def __init__(self, context: MarketContext, title: str, results: MarketResultModel | None = None) -> None:
        super().__init__(context, title, results)
        self.row_height = 1.3
        """In lines of text."""
        self.names: Sequence[str] = ()
        self._list: object = None
        """What the list is of. Another list starts at its top."""
        self._marked: int | None = None
        self.scroll_bar = QScrollBar()
        self.scroll_bar.hide()
        place = self.body.indexOf(self.plot)
        self.body.removeWidget(self.plot)
        self.body.insertLayout(place, row(self.plot, self.scroll_bar), 1)

        self.scroll_bar.valueChanged.connect(self._scroll)
        self.plot.box.sigResized.connect(self._fit_rows)
        self.plot.box.sigYRangeChanged.connect(self._place_scroll_bar)

    def choose_row(self, result: Result, row: int) -> None:
        raise NotImplementedError

    def chosen_row(self, result: Result) -> int | None:
        return None

    def redraw(self, result: Result | None) -> None:
        self.names = ()
        super().redraw(result)
        self._place_scroll_bar()

    def frame_list(
        self, names: Sequence[str], measure: str, across: Span, subject: object, clock: Sequence[str] = ()
    ) -> None:
        self.names = names
        subject = (subject, self.shell.openings)
        if subject != self._list:
            self._list = subject
            self._marked = None
            with QSignalBlocker(self.scroll_bar):
                self.scroll_bar.setValue(0)
        top = self.scroll_bar.value()
        self.plot.set_axes(measure, "", bool(clock), names, clock)
        self.frame(across, self._rows_from(top), subject)

    def _rows_from(self, top: int) -> Span:
        """Return the view with as many rows as fit, from this one on if there are enough after it."""
        fitting = max(int(self.plot.box.height() / (self.row_height * self.fontMetrics().height())), 1)
        rows = min(max(len(self.names), _FEWEST_ROWS), fitting)
        top = max(min(top, len(self.names) - rows), 0)
        return top - 0.5, top + rows - 0.5

    def _fit_rows(self) -> None:
        if self.names and not self.keeps_zoom:
            self.plot.box.setYRange(*self._rows_from(self.scroll_bar.value()), padding=0)

    def reset_zoom(self) -> None:
        """The list stays where it is, or a double click would move the row from under the pointer."""
        top = self.scroll_bar.value()
        super().reset_zoom()
        self.plot.box.setYRange(*self._rows_from(top), padding=0)

    def _scroll(self, top: int) -> None:
        first, last = self.plot.box.viewRange()[1]
        self.plot.box.setYRange(top - 0.5, top - 0.5 + last - first, padding=0)

    def _place_scroll_bar(self) -> None:
        first, last = self.plot.box.viewRange()[1]
        rows = max(round(last - first), 1)
        with QSignalBlocker(self.scroll_bar):
            self.scroll_bar.setRange(0, max(len(self.names) - rows, 0))
            self.scroll_bar.setPageStep(rows)
            self.scroll_bar.setValue(round(first + 0.5))
        self.scroll_bar.setVisible(len(self.names) > rows)

    def mark(self, result: Result) -> None:
        chosen = self.chosen_row(result) if self.names else None
        self.plot.highlight(row=chosen)
        # Only a new choice is brought into sight. After that, the user may scroll away from it.
        if chosen is not None and chosen != self._marked:
            first, last = self.plot.box.viewRange()[1]
            if not first <= chosen <= last:
                self.scroll_bar.setValue(chosen - self.scroll_bar.pageStep() // 2)
        self._marked = chosen

    def row_at(self, y: float) -> int | None:
        return round(y) if 0 <= round(y) < len(self.names) else None

    def clicked(self, result: Result, x: float, y: float) -> None:
        if (clicked := self.row_at(y)) is not None:
            self.choose_row(result, clicked)

    def take_mouse_event(self, result: Result, event: QMouseEvent) -> bool:
        """Take a click on a name."""
        if event.button() != Qt.MouseButton.LeftButton or event.type() != QEvent.Type.MouseButtonPress:
            return False
        point = self.plot.mapToScene(event.position().toPoint())
        area = self.plot.box.sceneBoundingRect()
        if point.x() >= area.left() or not area.top() <= point.y() <= area.bottom():
            return False
        if (clicked := self.row_at(self.plot.box.mapSceneToView(point).y())) is not None:
            self.choose_row(result, clicked)
        return True

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The wheel scrolls, and zooms only with Ctrl. The arrows move a choice up and down."""
        if isinstance(event, QWheelEvent) and not event.modifiers():
            QApplication.sendEvent(self.scroll_bar, event)
            return True
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ARROWS:
            self._step(_ARROWS[Qt.Key(event.key())])
            return True
        return super().eventFilter(watched, event)

    def _step(self, by: int) -> None:
        chosen = self.chosen_row(self.result) if self.result and self.names else None
        if chosen is None:
            self.scroll_bar.setValue(self.scroll_bar.value() + by)
        elif self.result and 0 <= chosen + by < len(self.names):
            self.choose_row(self.result, chosen + by)
