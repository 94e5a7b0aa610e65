"""Play the repair forward and back."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QSlider, QWidget

from mosim.analysis.playback import Playback
from mosim.language import N_, tr
from mosim.market.steps import Cut, Kept, Lifted
from mosim.result import Result

from ...shell.page import Tab
from ...widgets.controls import button, label
from ...widgets.layouts import row, side_by_side, stacked
from ...widgets.theme import icon
from ..card import ResultCard
from ..charts.curves import SupplyDemandChart
from ..charts.prices import PriceChart
from ..clearing_controller import MarketResultModel
from ..context import MarketContext

_PACE = 700
"""Milliseconds a step."""
_INDENT = "    "


class StepList(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Steps"))
        self.frames = MarketResultModel(self)
        """The market as it stood after the chosen step, for the charts beside the list."""
        self._playback: Playback | None = None
        self._listed: list[int] = []
        """The step in each row of the list."""
        self._timer = QTimer(self, interval=_PACE)

        self.back = button(tr("Back"), lambda: self._step(-1))
        self.forward = button(tr("Next"), lambda: self._step(1))
        self.play = button(tr("Play"), self._toggle)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.story = label(wraps=True)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.story.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.cuts = QCheckBox(tr("Show each cut"))
        self.cuts.setChecked(True)
        self.list = QListWidget()
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.setSpacing(6)
        self.body.addLayout(row(self.back, self.play, self.forward))
        for part in (self.slider, self.story, self.cuts, self.list):
            self.body.addWidget(part)

        self._timer.timeout.connect(lambda: self._step(1))
        self.list.currentRowChanged.connect(self._show)
        self.slider.valueChanged.connect(self.list.setCurrentRow)
        self.cuts.toggled.connect(self.refresh)

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)

    def depends_on(self, result: Result) -> object:
        return self.cuts.isChecked()

    def redraw(self, result: Result | None) -> None:
        playback = Playback(result) if result and result.outcome.steps else None
        self._playback = playback
        self._set_playing(False)
        self.back.setIcon(icon("back", self.theme.text))
        self.forward.setIcon(icon("forward", self.theme.text))
        self.list.clear()
        for control in (self.back, self.play, self.forward, self.slider):
            control.setEnabled(playback is not None and len(playback.steps) > 1)
        if playback is not None:
            self._fill_list(playback)
            return
        if result:
            self.story.setText(tr("An optimisation has no steps. Choose the spanish rules."))
        else:
            self.story.setText(tr("Clear the market (F5) to see its steps."))
        self.frames.show(result)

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
        self.slider.setRange(0, len(titles) - 1)
        self.list.setCurrentRow(0)

    @property
    def _last_row(self) -> int:
        return self.list.count() - 1

    def _step(self, by: int) -> None:
        self.list.setCurrentRow(min(max(self.list.currentRow() + by, 0), self._last_row))
        if self.list.currentRow() == self._last_row:
            self._set_playing(False)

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
        self.frames.show(playback.frame(index))
        self.selection.follow_step(playback.result, playback.steps[index])


def steps_page(context: MarketContext) -> QWidget:
    steps = StepList(context)
    prices = PriceChart(context, tr("Price after this step"), steps.frames)
    curves = SupplyDemandChart(context, steps.frames, detailed=False)
    charts = stacked((prices, 2), (curves, 3))
    return side_by_side((steps, 3), (charts, 7))


STEPS = Tab(N_("Steps"), steps_page, manual="window.md#steps")
