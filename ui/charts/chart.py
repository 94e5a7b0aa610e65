"""What every chart has: a title, a legend, a read-out, zoom and reset, and ways to take it elsewhere."""

from collections.abc import Mapping, Sequence
from html import escape
from pathlib import Path

from PySide6.QtCore import QBuffer, QEvent, QObject, QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QKeyEvent, QMouseEvent, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QLabel, QMenu, QSizePolicy, QToolButton, QToolTip

from mosim.analysis.tables import Field
from mosim.faults import InputError
from mosim.files.disk import write_whole
from mosim.language import N_, tr

from ..shell.card import Card
from ..shell.context import ShellContext
from ..shell.result_model import ResultModel, Shown
from ..tables.clipboard import copy_fields
from ..widgets import dialogs
from ..widgets.controls import label, tooltip
from ..widgets.theme import icon

Span = tuple[float, float]
_LEGEND_LETTERS = 42


class Chart(Card[Shown]):
    waiting = N_("Clear the market (F5) to see this chart.")

    def __init__(self, shell: ShellContext, title: str, results: ResultModel[Shown]) -> None:
        super().__init__(shell, title, results)
        from .plot import Plot

        self.plot = Plot()
        self.legend = QLabel()
        self.note = label(style="muted", wraps=True)
        self.legend.setWordWrap(True)
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.note.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.fields: Sequence[Field] = ()
        """What "Copy data" copies."""
        self.menu = QMenu(self)
        self.menu.addAction(tr("Reset zoom"), self.reset_zoom)
        self.menu.addAction(tr("Copy picture"), self.copy_picture)
        self.menu.addAction(tr("Save as PNG…"), lambda: self._save_as(".png"))
        self.menu.addAction(tr("Save as SVG…"), lambda: self._save_as(".svg"))
        self.menu.addAction(tr("Copy data"), lambda: copy_fields(self.fields))
        self._more = QToolButton()
        self._more.setAutoRaise(True)
        self._more.setAccessibleName(tr("Menu of {title}", title=title))
        self._more.setToolTip(tr("Reset zoom, copy or save"))
        self._more.clicked.connect(
            lambda: self.menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))
        )
        self.header.addWidget(self._more)
        self.body.addWidget(self.legend)
        self.body.addWidget(self.plot, 1)
        self.body.addWidget(self.note, 1)

        self._home: tuple[Span, Span] = ((0, 1), (0, 1))
        self._subject: object = None
        self._pressed: QPointF | None = None
        self.keeps_zoom = False
        self.plot.box.sigRangeChangedManually.connect(lambda: setattr(self, "keeps_zoom", True))
        self.plot.viewport().installEventFilter(self)
        self.plot.installEventFilter(self)

    def draw(self, result: Shown) -> str | None:
        """Draw the chart, or return why there is nothing to draw."""
        raise NotImplementedError

    def read_out(self, result: Shown, x: float, y: float) -> str:
        """Return what lies under the pointer."""
        return ""

    def clicked(self, result: Shown, x: float, y: float) -> None:
        pass

    def pointer(self, result: Shown, event: QMouseEvent) -> bool:
        """Take a mouse event for the chart's own use, and return whether it did."""
        return False

    def redraw(self, result: Shown | None) -> None:
        self.plot.wipe(self.theme)
        self._more.setIcon(icon("more", self.theme.muted))
        self.fields = ()
        missing = self.draw(result) if result else tr(self.waiting)
        self._subject = None if missing else self._subject
        self.note.setText(missing or "")
        self.note.setVisible(bool(missing))
        for part in (self.plot, self._more):
            part.setVisible(not missing)
        self.legend.setVisible(not missing and bool(self.legend.text()))

    def set_legend(self, entries: Mapping[str, str], signs: Mapping[str, str] | None = None) -> None:
        """Give names and their colours. A name's sign is a square unless `signs` has another."""

        def entry(name: str, colour: str) -> str:
            short = name if len(name) <= _LEGEND_LETTERS else f"{name[: _LEGEND_LETTERS - 1]}…"
            sign = (signs or {}).get(name, "■")
            return f"<span style='color: {colour}'>{sign}</span>&nbsp;{escape(short).replace(' ', '&nbsp;')}"

        words = "&nbsp;&nbsp; ".join(entry(*pair) for pair in entries.items())
        self.legend.setText(
            f"<span style='color: {self.theme.muted}; font-size: small'>{words}</span>" if words else ""
        )

    def frame(self, across: Span, up: Span, subject: object = None) -> None:
        """Set the view that the chart opens on. The user's own zoom stays while the subject is the same."""
        self._home = (across, up)
        if not self.keeps_zoom or (subject,) != self._subject:
            self.reset_zoom()
        self._subject = (subject,)

    def reset_zoom(self) -> None:
        self.keeps_zoom = False
        self.plot.box.setRange(xRange=self._home[0], yRange=self._home[1], padding=0)

    def copy_picture(self) -> None:
        QGuiApplication.clipboard().setPixmap(self.grab())

    def save_picture(self, path: Path) -> None:
        data = QBuffer()
        data.open(QBuffer.OpenModeFlag.WriteOnly)
        if path.suffix.lower() == ".svg":
            drawing = QSvgGenerator()
            drawing.setOutputDevice(data)
            drawing.setSize(self.size())
            drawing.setViewBox(self.rect())
            drawing.setResolution(self.logicalDpiX())
            with QPainter(drawing) as painter:
                painter.fillRect(self.rect(), self.theme.card)
                for words in (self.heading, self.legend):
                    words.render(painter, words.pos(), renderFlags=QLabel.RenderFlag.DrawChildren)
                self.plot.scene().render(painter, self.plot.geometry().toRectF(), self.plot.sceneRect())
        else:
            self.grab().save(data, "PNG")
        write_whole(path, bytes(data.data().data()))

    def _save_as(self, suffix: str) -> None:
        if path := dialogs.file_to_write(
            self, tr("Save the chart"), Path(tr("chart{suffix}", suffix=suffix)), tr("Picture")
        ):
            try:
                self.save_picture(path)
            except InputError as error:
                dialogs.tell_refusal(self, error)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key(event)
        if not isinstance(event, QMouseEvent) or watched is self.plot or not (result := self.result):
            return False
        if self.pointer(result, event):
            return True
        point = self.plot.data_at(event.position())
        kind = event.type()
        if kind == QEvent.Type.MouseButtonPress:
            self._pressed = event.position()
        elif kind == QEvent.Type.MouseButtonDblClick:
            self.reset_zoom()
        elif kind == QEvent.Type.MouseMove and not event.buttons():
            words = self.read_out(result, point.x(), point.y()) if point is not None else ""
            QToolTip.showText(
                event.globalPosition().toPoint() + QPoint(8, 8),
                tooltip(words) and f"<nobr>{tooltip(words)}</nobr>",
                self.plot,
            )
        elif kind == QEvent.Type.MouseButtonRelease and self._pressed is not None:
            is_click = (event.position() - self._pressed).manhattanLength() < 5
            self._pressed = None
            if is_click and event.button() == Qt.MouseButton.RightButton:
                self.menu.popup(event.globalPosition().toPoint())
            elif is_click and point is not None:
                self.clicked(result, point.x(), point.y())
        return False

    def _key(self, event: QKeyEvent) -> bool:
        factor = {"+": 0.8, "-": 1.25}.get(event.text())
        if factor:
            self.keeps_zoom = True
            self.plot.box.scaleBy((factor, factor))
        elif event.key() == Qt.Key.Key_Home:
            self.reset_zoom()
        return bool(factor) or event.key() == Qt.Key.Key_Home
