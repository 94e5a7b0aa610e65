"""Lecture mode: one large chart on the whole screen, worked by keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractButton, QComboBox, QSizePolicy, QStackedWidget, QWidget

from mosim.analysis.playback import Playback
from mosim.language import tr
from mosim.market.period_words import period_label

from ..market.charts.result_chart import ResultChart
from ..market.clearing_controller import MarketResultModel
from ..market.context import MarketContext
from ..widgets.controls import label
from ..widgets.layouts import column, row
from .slides import SLIDES

_LINES = 32
"""The type is this many times smaller than the screen is high."""
_SMALLEST_TYPE = 20
"""Pixels."""


def _style_sheet(size: int) -> str:
    """Return the sizes of type for text of so many pixels. Controls and hints have the property `small`."""
    return (
        f"QWidget {{ font-size: {size}px; }}"
        f"#card #heading {{ font-size: {size * 5 // 4}px; }}"
        f"#story {{ font-size: {size * 7 // 8}px; }}"
        f'[small="true"], QMenu, QListView {{ font-size: {size * 3 // 5}px; }}'
    )


class LectureScreen(QWidget):
    def __init__(self, parent: QWidget, context: MarketContext, show_help: Callable[[], object]) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Lecture mode"))
        self._context = context
        self.frames = MarketResultModel(self)
        """What the charts show: the final result, or the market after a step of the repair."""
        self._playback: Playback | None = None
        self.step: int | None = None
        """None while the final result is shown."""
        self._slide = 0

        self._stack = QStackedWidget()
        self._charts = [slide.build(context, self.frames) for slide in SLIDES]
        for chart in self._charts:
            self._add_chart(chart)
        self.story = label(style="story", wraps=True)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.place = label(style="heading")
        self.place.setProperty("small", True)
        keys = label(tr("← → hour     ↑ ↓ repair step     Space next chart     Esc leave"), "muted")
        keys.setProperty("small", True)
        keys.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        keys.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        foot = row(self.place)
        foot.addWidget(keys, 1)
        self.setLayout(column(self._stack, self.story, foot, margin=14))

        self._add_shortcuts(show_help)
        context.results.changed.connect(self._follow_in_sight)
        context.selection.changed.connect(self._describe)

    def _add_chart(self, chart: ResultChart) -> None:
        self._stack.addWidget(chart)
        for control in chart.findChildren(QWidget):
            # The keys belong to the lecture, whatever was clicked last.
            control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
            if isinstance(control, QAbstractButton | QComboBox):
                control.setProperty("small", True)

    def _add_shortcuts(self, show_help: Callable[[], object]) -> None:
        commands: dict[tuple[str, ...], Callable[[], object]] = {
            ("Right",): partial(self._move_hour, 1),
            ("Left",): partial(self._move_hour, -1),
            ("Down",): partial(self._move_step, 1),
            ("Up",): partial(self._move_step, -1),
            ("Home",): partial(self._go_to_step, 0),
            ("End",): self._show_final_result,
            ("Space", "PgDown"): partial(self._turn, 1),
            ("Backspace", "PgUp"): partial(self._turn, -1),
            ("Esc", "F11"): self.close,
            ("F1",): show_help,
        }
        for keys, command in commands.items():
            for key in keys:
                QShortcut(QKeySequence(key), self).activated.connect(command)

    @property
    def chart(self) -> ResultChart:
        return self._charts[self._slide]

    def begin(self) -> None:
        """Fill the screen that the main window is on."""
        parent = self.parentWidget()
        assert parent
        screen = parent.screen()
        size = max(screen.size().height() // _LINES, _SMALLEST_TYPE)
        self.setStyleSheet(_style_sheet(size))
        self.story.setMinimumHeight(size * 7 // 2)
        self._context.shell.restyled.emit()
        self._show_final_result()
        self.setGeometry(screen.geometry())
        self.showFullScreen()
        self.activateWindow()

    def _follow_in_sight(self) -> None:
        if self.isVisible():
            self._show_final_result()

    def _show_final_result(self) -> None:
        result = self._context.results.result
        self._playback = Playback(result) if result and len(result.outcome.steps) > 1 else None
        self.step = None
        self.frames.show(result)
        self._turn(0)

    def _suitable(self) -> list[int]:
        """Return the slides to turn through. Without a result there is only the first, which says so."""
        result = self._context.results.result
        if result is None:
            return [0]
        return [index for index, slide in enumerate(SLIDES) if slide.suits(result)]

    def _turn(self, by: int) -> None:
        shown = self._suitable()
        place = shown.index(self._slide) + by if self._slide in shown else 0
        self._slide = shown[place % len(shown)]
        self._stack.setCurrentIndex(self._slide)
        self._describe()

    def _move_hour(self, by: int) -> None:
        if result := self.frames.result:
            period = self._context.selection.period_in(result) + by
            self._context.selection.choose_period(min(max(period, 0), result.auction.periods - 1))

    def _move_step(self, by: int) -> None:
        """From the final result, forward begins the repair and back enters it at its end."""
        if self._playback is None:
            return
        last = len(self._playback.steps) - 1
        if self.step is None:
            self._go_to_step(0 if by > 0 else last)
        else:
            self._go_to_step(min(max(self.step + by, 0), last))

    def _go_to_step(self, index: int) -> None:
        if playback := self._playback:
            self.step = index
            self.frames.show(playback.frame(index))
            self._context.selection.follow_step(playback.result, playback.steps[index])
            self._describe()

    def _describe(self) -> None:
        """Say at the foot which period, chart and step this is."""
        parts = []
        if result := self.frames.result:
            parts.append(period_label(result.settings, self._context.selection.period_in(result)))
        shown = self._suitable()
        if self._slide in shown:
            place = shown.index(self._slide)
            parts.append(tr("Chart {chart} of {charts}", chart=place + 1, charts=len(shown)))
        self.story.setVisible(self.step is not None)
        if self._playback and self.step is not None:
            parts.append(tr("Step {step} of {steps}", step=self.step + 1, steps=len(self._playback.steps)))
            self.story.setText(self._playback.story(self.step))
        self.place.setText("  ·  ".join(parts))
