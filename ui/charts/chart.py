"""What every chart has: a title, a legend, a read-out, zoom and reset, and ways to take it elsewhere."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QObject, QPointF, Qt
from PySide6.QtGui import (
    QGuiApplication,
    QHideEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QResizeEvent,
    QShowEvent,
)
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from mosim.analysis.tables import Field
from mosim.faults import InputError
from mosim.files.disk import write_whole
from mosim.language import N_, tr

from ..shell.card import Card
from ..shell.context import ShellContext
from ..shell.result_model import ResultModel, Shown
from ..tables.clipboard import copy_fields
from ..widgets import dialogs
from ..widgets.controls import label
from ..widgets.theme import icon
from .legend import Legend
from .pens import Span
from .read_out_tip import ReadOutTip
from .scale import held, is_lost_in

_ZOOM_KEYS = {"+": 0.8, "-": 1.25}
"""The factor on the range in view."""
_CLICK_SLACK = 5
"""Pixels. A pointer that moves as far between press and release has dragged, and not clicked."""
_NOTHING_FRAMED = object()


class Chart(Card[Shown]):
    """A subclass writes `draw`, which adds marks to `plot`, sets `fields` and the legend, and calls `frame`.

    It may also answer the pointer, with `read_out` and `clicked`.
    """

    waiting = N_("Run the auction (F5) to see this chart.")
    """What stands in place of the chart while there is no result."""

    def __init__(self, shell: ShellContext, title: str, results: ResultModel[Shown]) -> None:
        super().__init__(shell, title, results)
        # pyqtgraph is slow to load, so the window opens without it.
        from .plot import Plot

        self.fields: Sequence[Field] = ()
        """The chart's data, which "Copy data" copies."""
        self.keeps_zoom = False
        """The user has zoomed or dragged the view, and a redraw should leave it there."""
        self._fitted: tuple[Span, Span] = ((0, 1), (0, 1))
        """The view that suits the present data."""
        self._held: tuple[Span, Span] = self._fitted
        """The view that has suited all the data of this subject so far."""
        self._subject: object = _NOTHING_FRAMED
        self._is_cut_short = False
        """The view has fewer rows than were asked for, since their names would not fit."""
        self._pressed_at: QPointF | None = None

        self.plot = Plot()
        self._tip = ReadOutTip(self.plot)
        self.legend = Legend()
        self.note = label(style="muted", wraps=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.note.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.menu = self._new_menu()
        self._more = QToolButton()
        self._more.setAutoRaise(True)
        self._more.setAccessibleName(tr("Menu of {title}", title=title))
        self._more.setToolTip(tr("Reset zoom, copy or save"))
        self.header.addWidget(self._more)
        self.body.addWidget(self.legend)
        self.body.addWidget(self.plot, 1)
        self.body.addWidget(self.note, 1)

        self._more.clicked.connect(self._drop_menu)
        self.plot.box.sigRangeChangedManually.connect(self._keep_zoom)
        self.plot.box.sigResized.connect(self._keep_names_legible)
        # Mouse events go to the viewport, and keys to the plot itself.
        self.plot.viewport().installEventFilter(self)
        self.plot.installEventFilter(self)

    def _new_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.addAction(tr("Reset zoom"), self.reset_zoom)
        menu.addAction(tr("Copy picture"), self.copy_picture)
        menu.addAction(tr("Save as PNG…"), lambda: self._save_as(".png"))
        menu.addAction(tr("Save as SVG…"), lambda: self._save_as(".svg"))
        menu.addAction(tr("Copy data"), lambda: copy_fields(self.data_to_copy()))
        return menu

    def _drop_menu(self) -> None:
        self.menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))

    def _keep_zoom(self) -> None:
        self.keeps_zoom = True

    def draw(self, result: Shown) -> str | None:
        """Draw the chart, or return why there is nothing to draw."""
        raise NotImplementedError

    def data_to_copy(self) -> Sequence[Field]:
        """A chart whose data is slow to put in words works it out here, and leaves `fields` empty."""
        return self.fields

    def read_out(self, result: Shown, x: float, y: float) -> str:
        """Return what lies under the pointer."""
        return ""

    def clicked(self, result: Shown, x: float, y: float) -> None:
        """Answer a click at a point of the data."""

    def take_mouse_event(self, result: Shown, event: QMouseEvent) -> bool:
        """Take a mouse event for the chart's own use, and return whether it did."""
        return False

    def redraw(self, result: Shown | None) -> None:
        self._tip.hide()
        self.plot.wipe(self.theme)
        self.plot.use_font(self.font())
        self._more.setIcon(icon("more", self.theme.muted))
        self.fields = ()
        why_empty = self.draw(result) if result else self.obstacle or tr(self.waiting)
        is_drawn = not why_empty
        self.note.setText(why_empty or "")
        self.note.setVisible(not is_drawn)
        self.plot.setVisible(is_drawn)
        self._more.setVisible(is_drawn)
        self.legend.setVisible(is_drawn and bool(self.legend.text()))

    def set_legend(self, colours: Mapping[str, str], signs: Mapping[str, str] | None = None) -> None:
        """Give names and their colours. A name's sign is a square unless `signs` has another."""
        self.legend.set_entries(colours, signs or {}, self.theme.muted)

    def showEvent(self, event: QShowEvent) -> None:
        """Nobody saw the data move while the chart was out of sight, so it need not look empty for that."""
        super().showEvent(event)
        if not self.keeps_zoom and any(map(is_lost_in, self._fitted, self._held)):
            self.reset_zoom()
            self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._tip.hide()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.legend.suit_chart_height(self.height())

    def frame(self, across: Span, up: Span, subject: object = None) -> None:
        """Give the view that suits the data. It is taken for a new subject, a new book or other axes.

        Otherwise an axis of amounts keeps its scale unless the data leaves it, and the user's zoom stays.
        """
        self._fitted = (across, up)
        subject = (subject, self.shell.openings, self.plot.titles)
        if subject != self._subject:
            self._subject = subject
            self.reset_zoom()
            return
        held_across, held_up = self._held
        self._held = (
            held(held_across, across) if self.plot.across.measures else across,
            held(held_up, up) if self.plot.up.measures else up,
        )
        if self.keeps_zoom:
            self.plot.fit_margins()
        else:
            self._look()

    def reset_zoom(self) -> None:
        """Fit the axes to the present data."""
        self.keeps_zoom = False
        self._held = self._fitted
        self._look()

    def _look(self) -> None:
        self._is_cut_short = False
        self.plot.look_at(*self._held)
        self._keep_names_legible()

    def _keep_names_legible(self) -> None:
        """Show only as many rows as have room for their names. The others are reached by dragging."""
        plot = self.plot
        if plot.up.names is None or self.keeps_zoom:
            return
        fitting = max(int(plot.box.height() / plot.up.least_row_height), 1)
        top, bottom = plot.box.viewRange()[1]
        if self._is_cut_short or round(bottom - top) > fitting:
            first, last = self._held[1]
            self._is_cut_short = last - first > fitting
            plot.box.setYRange(first, min(last, first + fitting), padding=0)
            # This brings the chosen row back into sight.
            self.refresh_soon()

    def copy_picture(self) -> None:
        QGuiApplication.clipboard().setPixmap(self.grab())

    def save_picture(self, path: Path) -> None:
        data = QBuffer()
        data.open(QBuffer.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".svg":
            self._write_svg(data)
        else:
            self.grab().save(data, "PNG")
        write_whole(path, bytes(data.data().data()))

    def _write_svg(self, data: QBuffer) -> None:
        drawing = QSvgGenerator()
        drawing.setOutputDevice(data)
        drawing.setSize(self.size())
        drawing.setViewBox(self.rect())
        drawing.setResolution(self.logicalDpiX())
        with QPainter(drawing) as painter:
            painter.fillRect(self.rect(), self.theme.card)
            for words in (self.heading, self.legend):
                words.render(painter, words.pos(), renderFlags=QWidget.RenderFlag.DrawChildren)
            self.plot.scene().render(painter, self.plot.geometry().toRectF(), self.plot.sceneRect())

    def _save_as(self, suffix: str) -> None:
        suggested = Path(tr("chart{suffix}", suffix=suffix))
        if path := dialogs.file_to_write(self, tr("Save the chart"), suggested, tr("Picture")):
            try:
                self.save_picture(path)
            except InputError as error:
                dialogs.tell_refusal(self, error)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Return True to keep an event from pyqtgraph, which zooms and drags the view with the others."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._take_key(event)
        result = self.result
        if not isinstance(event, QMouseEvent) or watched is self.plot or not result:
            return False
        if self.take_mouse_event(result, event):
            return True
        kind = event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self._pressed_at = event.position()
        elif kind == QEvent.Type.MouseButtonDblClick:
            self.reset_zoom()
        elif kind == QEvent.Type.MouseMove and not event.buttons():
            self._show_read_out(result, event)
        elif kind == QEvent.Type.MouseButtonRelease:
            self._release(result, event)
        return False

    def _show_read_out(self, result: Shown, event: QMouseEvent) -> None:
        point = self.plot.data_at(event.position())
        words = "" if point is None else self.read_out(result, point.x(), point.y())
        self._tip.show(words, event.globalPosition().toPoint())

    def _release(self, result: Shown, event: QMouseEvent) -> None:
        pressed_at = self._pressed_at
        self._pressed_at = None
        if pressed_at is None or (event.position() - pressed_at).manhattanLength() >= _CLICK_SLACK:
            return
        if event.button() == Qt.MouseButton.RightButton:
            self.menu.popup(event.globalPosition().toPoint())
        elif (point := self.plot.data_at(event.position())) is not None:
            self.clicked(result, point.x(), point.y())

    def _take_key(self, event: QKeyEvent) -> bool:
        if factor := _ZOOM_KEYS.get(event.text()):
            self._keep_zoom()
            self.plot.box.scaleBy((factor, factor))
            return True
        if event.key() == Qt.Key.Key_Home:
            self.reset_zoom()
            return True
        return False
