"""The market after a step of the repair, on axes that suit all its steps."""

import numpy as np

from mosim.analysis.playback import Playback
from mosim.arrays import WH
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import Span, padded
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .crossings import crossings_view
from .curves import SupplyDemandChart
from .prices import NO_PRICE, PairedPriceChart


def _curves_view(playback: Playback) -> tuple[Span, Span]:
    """The repair only takes supply away, so no step trades more than simple matching does."""
    first = playback.frame(0)
    imported = np.maximum(-first.outcome.exchange, 0).sum(axis=0)
    contracted = np.maximum(first.auction.contracted, 0).sum(axis=0)
    supplied = first.accounts.volume + (imported + contracted) / WH
    return crossings_view(first.auction, supplied.max(), playback.prices)


class StepFrames(MarketResultModel):
    """The market as it stood after the chosen step."""

    playback: Playback | None = None
    index = 0
    curves_view: tuple[Span, Span]
    """It has the crossing of every step and period in sight."""

    def show_step(self, playback: Playback, index: int) -> None:
        if playback is not self.playback:
            self.curves_view = _curves_view(playback)
        self.playback = playback
        self.index = index
        self.show(playback.frame(index))

    def show_nothing(self) -> None:
        self.playback = None
        self.show(None)

    def heading(self, subject: str) -> str:
        """Return a chart's heading, which first says what moment it shows."""
        assert self.playback
        if self.index == len(self.playback.steps) - 1:
            return tr("Final result · {subject}", subject=subject)
        return tr("After step {step:,} · {subject}", step=self.index + 1, subject=subject)


class StepPriceChart(PairedPriceChart):
    band_name = N_("{zone} final")
    line_name = N_("{zone} at this step")

    def __init__(self, context: MarketContext, frames: StepFrames) -> None:
        super().__init__(context, tr("Prices"), frames)
        self._frames = frames

    def draw(self, result: Result) -> str | None:
        playback = self._frames.playback
        assert playback
        self.heading.setText(self._frames.heading(tr("Prices")))
        zones = result.auction.zones
        now = result.outcome.prices
        final = playback.result.outcome.prices
        if np.isnan([now, final]).all():
            return tr(NO_PRICE)
        self.fields = self.pair_table(result, final, now)
        self.draw_pairs(zones, final, now)
        self.frame_day(result, "EUR/MWh", padded(playback.prices))
        return None


class StepCurvesChart(SupplyDemandChart):
    def __init__(self, context: MarketContext, frames: StepFrames) -> None:
        super().__init__(context, frames, detailed=False)
        self._frames = frames

    def draw(self, result: Result) -> str | None:
        why_empty = super().draw(result)
        self.heading.setText(self._frames.heading(self.heading.text()))
        return why_empty

    def frame(self, across: Span, up: Span, subject: object = None) -> None:
        """A step may move to another period or zone, so one view serves them all."""
        super().frame(*self._frames.curves_view)
