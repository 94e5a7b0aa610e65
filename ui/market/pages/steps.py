"""Play the repair forward and back."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QListWidget, QSlider, QWidget

from mosim.analysis.playback import Playback
from mosim.language import tr
from mosim.market.steps import Cut, Kept, Lifted, Withdrawn
from mosim.result import Result

from ...widgets.controls import button, label
from ...widgets.layouts import row, side_by_side, stacked
from ...widgets.theme import icon
from ..card import ResultCard
from ..charts.curves import CurvesChart
from ..charts.prices import PriceChart
from ..clearing_controller import MarketResultModel
from ..context import MarketContext

_PACE = 700
"""Milliseconds a step."""


class StepList(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Steps"))
        self.frames = MarketResultModel(self)
        self._playback: Playback | None = None
        self.list = QListWidget()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.story = label(wraps=True)
        self.list.setUniformItemSizes(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.story.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.story.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.back = button(tr("Back"), lambda: self._step(-1))
        self.forward = button(tr("Next"), lambda: self._step(1))
        self.play = button(tr("Play"), self._toggle)
        self._timer = QTimer(self, interval=_PACE)
        self._timer.timeout.connect(lambda: self._step(1))
        self.list.currentRowChanged.connect(self._show)
        self.slider.valueChanged.connect(self.list.setCurrentRow)
        self.body.setSpacing(6)
        self.body.addLayout(row(self.back, self.play, self.forward))
        self.cuts = QCheckBox(tr("Show each ramp and indivisibility cut"))
        self.cuts.setChecked(True)
        self.cuts.toggled.connect(self.refresh)
        self._indices: list[int] = []
        for part in (self.slider, self.story, self.cuts, self.list):
            self.body.addWidget(part)

    def hideEvent(self, event: QHideEvent) -> None:
        self._set_playing(False)

    def depends_on(self, result: Result) -> object:
        return self.cuts.isChecked()

    def redraw(self, result: Result | None) -> None:
        self._playback = playback = Playback(result) if result and result.outcome.steps else None
        self._set_playing(False)
        self.back.setIcon(icon("back", self.theme.text))
        self.forward.setIcon(icon("forward", self.theme.text))
        self.list.clear()
        for control in (self.back, self.play, self.forward, self.slider):
            control.setEnabled(playback is not None and len(playback.steps) > 1)
        if playback is None:
            self.story.setText(
                tr("An optimisation has no steps. Choose the spanish rules.")
                if result
                else tr("Clear the market (F5) to see its steps.")
            )
            self.frames.show(result)
            return
        is_cut = [isinstance(step, Cut | Lifted | Kept) for step in playback.steps]
        self._indices = [index for index, cut in enumerate(is_cut) if self.cuts.isChecked() or not cut]
        self.list.addItems(["    " * is_cut[index] + playback.title(index) for index in self._indices])
        self.slider.setRange(0, len(self._indices) - 1)
        self.list.setCurrentRow(0)

    def _step(self, by: int) -> None:
        self.list.setCurrentRow(min(max(self.list.currentRow() + by, 0), self.list.count() - 1))
        if self.list.currentRow() == self.list.count() - 1:
            self._set_playing(False)

    def _toggle(self) -> None:
        if not self._timer.isActive() and self.list.currentRow() == self.list.count() - 1:
            self.list.setCurrentRow(0)
        self._set_playing(not self._timer.isActive())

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
        index = self._indices[row]
        self.slider.setValue(row)
        self.heading.setText(tr("Step {step:,} of {count:,}", step=index + 1, count=len(playback.steps)))
        self.story.setText(playback.story(index))
        self.frames.result = playback.frame(index)
        step = playback.steps[index]
        if isinstance(step, Cut | Withdrawn):
            self.selection.choose_unit(
                playback.result, step.unit, None if isinstance(step, Withdrawn) else step.period
            )
        self.frames.changed.emit()


def steps_page(context: MarketContext) -> QWidget:
    steps = StepList(context)
    prices = PriceChart(context, tr("Price after this step"), steps.frames)
    curves = CurvesChart(context, steps.frames, detailed=False)
    return side_by_side((steps, 3), (stacked((prices, 2), (curves, 3)), 7))
