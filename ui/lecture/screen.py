"""Lecture mode: one large chart on the whole screen, worked by keys."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QAbstractButton, QComboBox, QSizePolicy, QStackedWidget, QWidget

from mosim.analysis.playback import Playback
from mosim.language import tr
from mosim.market.period_words import period_label
from mosim.market.steps import Cut, Withdrawn

from ..market.charts.result_chart import ResultChart
from ..market.clearing_controller import MarketResultModel
from ..market.context import MarketContext
from ..widgets.controls import label
from ..widgets.layouts import column, row
from .slides import SLIDES

_LINES = 32
"""The type is this many times smaller than the screen is high."""


class LectureScreen(QWidget):
    def __init__(self, parent: QWidget, context: MarketContext, show_help: Callable[[], object]) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle(tr("Lecture mode"))
        self._context = context
        self.frames = MarketResultModel(self)
        self._playback: Playback | None = None
        self.step = 0
        self._slide = 0
        self._stack = QStackedWidget()
        self._charts = [slide.build(context, self.frames) for slide in SLIDES]
        for chart in self._charts:
            self._stack.addWidget(chart)
            for control in chart.findChildren(QWidget):
                control.setFocusPolicy(Qt.FocusPolicy.NoFocus)
                if isinstance(control, QAbstractButton | QComboBox):
                    control.setProperty("small", True)
        self.place = label(style="heading")
        self.story = label(style="story", wraps=True)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._keys = label(tr("← → hour     ↑ ↓ repair step     Space next chart     Esc leave"), "muted")
        self._keys.setProperty("small", True)
        self._keys.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self._keys.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.place.setProperty("small", True)
        foot = row(self.place)
        foot.addWidget(self._keys, 1)
        self.setLayout(column(self._stack, self.story, foot, margin=14))
        commands: dict[tuple[str, ...], Callable[[], object]] = {
            ("Right",): partial(self._move_hour, 1),
            ("Left",): partial(self._move_hour, -1),
            ("Down",): partial(self._move_step, 1),
            ("Up",): partial(self._move_step, -1),
            ("Home",): partial(self._go_to_step, 0),
            ("End",): self._follow,
            ("Space", "PgDown"): partial(self._turn, 1),
            ("Backspace", "PgUp"): partial(self._turn, -1),
            ("Esc", "F11"): self.close,
            ("F1",): show_help,
        }
        for keys, command in commands.items():
            for key in keys:
                QShortcut(QKeySequence(key), self).activated.connect(command)
        context.results.changed.connect(self._follow_in_sight)
        context.selection.changed.connect(self._describe)

    @property
    def chart(self) -> ResultChart:
        return self._charts[self._slide]

    def begin(self) -> None:
        """Fill the screen that the main window is on."""
        parent = self.parentWidget()
        assert parent
        screen = parent.screen()
        size = max(screen.size().height() // _LINES, 20)
        self.setStyleSheet(
            f"QWidget {{ font-size: {size}px; }} #card #heading {{ font-size: {size * 5 // 4}px; }}"
            f"#story {{ font-size: {size * 7 // 8}px; }}"
            f'[small="true"], QMenu, QListView {{ font-size: {size * 3 // 5}px; }}'
        )
        self.story.setMinimumHeight(size * 7 // 2)
        for chart in self._charts:
            chart.plot.magnify(size)
        self._context.shell.restyled.emit()
        self._follow()
        self.setGeometry(screen.geometry())
        self.showFullScreen()
        self.activateWindow()

    def _follow_in_sight(self) -> None:
        if self.isVisible():
            self._follow()

    def _follow(self) -> None:
        """Show the final result."""
        result = self._context.results.result
        self._playback = Playback(result) if result and len(result.outcome.steps) > 1 else None
        self.step = -1
        self.frames.show(result)
        self._turn(0)

    def _suitable(self) -> list[int]:
        result = self._context.results.result
        return [index for index, slide in enumerate(SLIDES) if result and slide.suits(result)] or [0]

    def _turn(self, by: int) -> None:
        shown = self._suitable()
        self._slide = shown[(shown.index(self._slide) + by) % len(shown) if self._slide in shown else 0]
        self._stack.setCurrentIndex(self._slide)
        self._describe()

    def _move_hour(self, by: int) -> None:
        if result := self.frames.result:
            period = self._context.selection.period_in(result) + by
            self._context.selection.choose_period(min(max(period, 0), result.auction.periods - 1))

    def _move_step(self, by: int) -> None:
        """From the final result, forward begins the repair and back enters it at its end."""
        if self._playback:
            last = len(self._playback.steps) - 1
            self._go_to_step((0 if by > 0 else last) if self.step < 0 else min(max(self.step + by, 0), last))

    def _go_to_step(self, index: int) -> None:
        if playback := self._playback:
            self.step = index
            step = playback.steps[index]
            self.frames.show(playback.frame(index))
            if isinstance(step, Cut | Withdrawn):
                period = None if isinstance(step, Withdrawn) else step.period
                self._context.selection.choose_unit(playback.result, step.unit, period)
            self._describe()

    def _describe(self) -> None:
        result = self.frames.result
        shown = self._suitable()
        parts = [period_label(result.settings, self._context.selection.period_in(result))] if result else []
        if self._slide in shown:
            parts.append(
                tr("Chart {chart} of {charts}", chart=shown.index(self._slide) + 1, charts=len(shown))
            )
        self.story.setVisible(self.step >= 0)
        if self._playback and self.step >= 0:
            parts.append(tr("Step {step} of {steps}", step=self.step + 1, steps=len(self._playback.steps)))
            self.story.setText(self._playback.story(self.step))
        self.place.setText("  ·  ".join(parts))
