"""The market after a step of the repair, on axes that suit all its steps."""

import numpy as np

from mosim.analysis.playback import Playback
from mosim.arrays import WH, Floats
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import Span, padded
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .crossings import crossings_view
from .curves import SupplyDemandChart
from .prices import NO_PRICE, PairedPriceChart

_MANY_BLOCKS = 20_000
"""With more, the prices of all the steps would hold up every edit. They are found at the first move."""


def _most_supplied(simple: Result) -> float:
    """Return the MWh of the busiest period. The repair only takes supply away, so no step trades more."""
    imported = np.maximum(-simple.outcome.exchange, 0).sum(axis=0)
    contracted = np.maximum(simple.auction.contracted, 0).sum(axis=0)
    return float((simple.accounts.volume + (imported + contracted) / WH).max())


class StepFrames(MarketResultModel):
    """The market as it stood after the chosen step."""

    playback: Playback | None = None
    index = 0
    prices: Floats
    """Those that the charts keep room for."""
    curves_view: tuple[Span, Span]
    _volume = 0.0

    def show_step(self, playback: Playback, index: int) -> None:
        """The first step shown of a new playback must be its simple matching."""
        frame = playback.frame(index)
        is_new = playback is not self.playback
        if is_new:
            self._volume = _most_supplied(frame)
        if is_new and len(frame.auction.blocks) > _MANY_BLOCKS:
            self.prices = np.array([frame.outcome.prices, playback.result.outcome.prices])
        else:
            self.prices = playback.prices
        self.curves_view = crossings_view(frame.auction, self._volume, self.prices)
        self.playback = playback
        self.index = index
        self.show(frame)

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
        self.frame_day(result, "EUR/MWh", padded(self._frames.prices))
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
