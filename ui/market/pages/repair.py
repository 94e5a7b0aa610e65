"""Play the repair of the Spanish rules forward and back."""

from bisect import bisect_left

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QSlider, QWidget

from mosim.analysis.playback import Playback
from mosim.language import tr
from mosim.market.steps import Cut, Kept, Lifted
from mosim.result import Result

from ...widgets.controls import button, label, tooltip
from ...widgets.layouts import column, row, side_by_side, stacked
from ...widgets.text_size import follow_text_size
from ...widgets.theme import icon
from ..card import ResultCard
from ..charts.repair import StepCurvesChart, StepFrames, StepPriceChart
from ..context import MarketContext

_PACE = 700
"""Milliseconds a step."""
_INDENT = "    "
_STORY_LINES = 5
NEXT_JUMP_KEY = "Ctrl+Down"
PREVIOUS_JUMP_KEY = "Ctrl+Up"


class StepList(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Steps"))
        self.frames = StepFrames(self)
        """For the charts beside the list."""
        self._playback: Playback | None = None
        self._listed: list[int] = []
        """The step in each row of the list."""
        self._timer = QTimer(self, interval=_PACE)

        self.back = button(tr("Back"), lambda: self.step(-1))
        self.forward = button(tr("Next"), lambda: self.step(1))
        self.play = button(tr("Play"), self._toggle)
        self.previous_withdrawal = button(tr("Previous withdrawal"), lambda: self.jump(-1))
        self.previous_withdrawal.setToolTip(tr("Ctrl+Up"))
        self.next_withdrawal = button(tr("Next withdrawal"), lambda: self.jump(1))
        self.next_withdrawal.setToolTip(tr("Ctrl+Down"))
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.story = label(wraps=True)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        follow_text_size(self, self._fit_story)
        self.cuts = QCheckBox(tr("Show each cut"))
        self.cuts.setChecked(True)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        # A step ends in its figures, which must not be cut. The chosen one is told in full above.
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.setSpacing(6)
        self.body.addLayout(row(self.back, self.play, self.forward))
        jumps = row(self.previous_withdrawal, self.next_withdrawal)
        for place in range(jumps.count()):
            # Their words change, and they should not move under the pointer.
            jumps.setStretch(place, 1)
        self.body.addLayout(jumps)
        for part in (self.slider, self.story, self.cuts, self.list):
            self.body.addWidget(part)

        self._timer.timeout.connect(lambda: self.step(1))
        self.list.currentRowChanged.connect(self._show)
        self.slider.valueChanged.connect(self.list.setCurrentRow)
        self.cuts.toggled.connect(self.refresh)

    def _fit_story(self) -> None:
        """With room for most stories, the list below does not jump from step to step."""
        self.story.setMinimumHeight(_STORY_LINES * self.fontMetrics().lineSpacing())

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)

    def depends_on(self, result: Result) -> object:
        return self.cuts.isChecked()

    def redraw(self, result: Result | None) -> None:
        # Only the check box has changed if the result is the same, and then the list keeps its place.
        is_same = self._playback is not None and self._playback.result is result
        if not is_same:
            self._playback = Playback(result) if result and result.outcome.steps else None
        playback = self._playback
        self._set_playing(False)
        self.back.setIcon(icon("back", self.theme.text))
        self.forward.setIcon(icon("forward", self.theme.text))
        with QSignalBlocker(self.list):
            self.list.clear()
        for control in (self.back, self.play, self.forward, self.slider):
            control.setEnabled(playback is not None and len(playback.steps) > 1)
        for control in (self.previous_withdrawal, self.next_withdrawal):
            control.setVisible(playback is not None and bool(playback.withdrawals))
        if playback is None:
            self.story.setText(self.obstacle or tr("Run the auction (F5) to see its steps."))
            self.frames.show_nothing()
        else:
            self._fill_list(playback)
            self._go_to(self.frames.index if is_same else 0)

    def _fill_list(self, playback: Playback) -> None:
        self._listed = []
        titles = []
        shows_cuts = self.cuts.isChecked()
        for index, step in enumerate(playback.steps):
            is_cut = isinstance(step, Cut | Lifted | Kept)
            if shows_cuts or not is_cut:
                title = playback.title(index)
                titles.append(_INDENT + title if is_cut else title)
                self._listed.append(index)
        self.list.addItems(titles)
        for row_number, title in enumerate(titles):
            # A narrow list cuts its rows short.
            self.list.item(row_number).setToolTip(tooltip(title.strip()))
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(titles) - 1)

    @property
    def _last_row(self) -> int:
        return self.list.count() - 1

    def step(self, by: int) -> None:
        self.list.setCurrentRow(min(max(self.list.currentRow() + by, 0), self._last_row))
        if self.list.currentRow() == self._last_row:
            self._set_playing(False)

    def jump(self, by: int) -> None:
        """Go to the next or the previous withdrawal, or else to that end of the repair."""
        if self._playback is None:
            return
        self._set_playing(False)
        found = self._playback.next_withdrawal(self.frames.index, by)
        if found is None:
            self.step(by * self.list.count())
        else:
            self._go_to(found)

    def _go_to(self, index: int) -> None:
        """Choose a step, or the first after it that is listed."""
        self.list.setCurrentRow(bisect_left(self._listed, index))
        self.list.scrollToItem(self.list.currentItem(), QListWidget.ScrollHint.PositionAtCenter)

    def _toggle(self) -> None:
        starts = not self._timer.isActive()
        if starts and self.list.currentRow() == self._last_row:
            self.list.setCurrentRow(0)
        self._set_playing(starts)

    def _set_playing(self, plays: bool) -> None:
        if plays:
            self._timer.start()
        else:
            self._timer.stop()
        self.play.setText(tr("Pause") if plays else tr("Play"))
        self.play.setIcon(icon("pause" if plays else "play", self.theme.text))

    def _show(self, row: int) -> None:
        playback = self._playback
        if playback is None or not 0 <= row < self.list.count():
            return
        index = self._listed[row]
        self.slider.setValue(row)
        self.heading.setText(tr("Step {step:,} of {count:,}", step=index + 1, count=len(playback.steps)))
        self.story.setText(playback.story(index))
        self.back.setEnabled(row > 0)
        self.forward.setEnabled(row < self.list.count() - 1)
        self._name_jumps(playback, index)
        self.frames.show_step(playback, index)
        self.selection.follow_step(playback.result, playback.steps[index])

    def _name_jumps(self, playback: Playback, index: int) -> None:
        """Each button says where it leads, which beyond the withdrawals is that end of the repair."""
        has_earlier = playback.next_withdrawal(index, -1) is not None
        has_later = playback.next_withdrawal(index, 1) is not None
        self.previous_withdrawal.setText(tr("Previous withdrawal") if has_earlier else tr("First step"))
        self.next_withdrawal.setText(tr("Next withdrawal") if has_later else tr("Final result"))
        self.previous_withdrawal.setEnabled(index > 0)
        self.next_withdrawal.setEnabled(index < len(playback.steps) - 1)


class RepairView(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self.steps = StepList(context)
        frames = self.steps.frames
        charts = stacked((StepPriceChart(context, frames), 2), (StepCurvesChart(context, frames), 3))
        about = label(
            tr("The charts follow the chosen step. The figures at the top are always the final result's."),
            "muted",
            wraps=True,
        )
        self.setLayout(column(about, side_by_side((self.steps, 4), (charts, 5))))

    def step(self, by: int) -> None:
        self.steps.step(by)

    def jump(self, by: int) -> None:
        self.steps.jump(by)

    def caption(self) -> str:
        if self.steps.frames.playback is None:
            return ""
        return f"{self.steps.heading.text()}. {self.steps.story.text()}"
