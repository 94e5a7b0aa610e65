"""Charts of the tables that take many optimisations: the frontier, the reduction and the back-test."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.tables import Field
from mosim.language import N_, tr

from ..charts.chart import Chart
from ..charts.pens import padded, pen
from ..charts.read_out import read_row
from .context import BiddingContext, Fields


class TableChart(Chart[Fields]):
    waiting = N_("Press Run to see this chart.")

    def __init__(self, context: BiddingContext, name: str, title: str) -> None:
        super().__init__(context.shell, title, context.tables[name])


class TraceChart(TableChart):
    """One column against another, with a dot for each row."""

    def __init__(self, context: BiddingContext, name: str, title: str, across: int, up: int) -> None:
        super().__init__(context, name, title)
        self._across = across
        self._up = up

    def draw(self, result: Fields) -> str | None:
        self.fields = result
        across = result[self._across]
        up = result[self._up]
        x = across.values.round(2)
        y = up.values.round(2)
        self.plot.line(x, y, pen(SERIES[0], 2), smooth=True)
        self.plot.dots(x, y, SERIES[0])
        self.plot.set_axes(across.header, up.header, periods=across.decimals == 0)
        self.frame(padded(x, zero=False), padded(y, zero=False))
        return None

    def read_out(self, result: Fields, x: float, y: float) -> str:
        row = int(np.abs(result[self._across].values - x).argmin())
        return read_row(result, row, f"{result[0].label}: {{first:g}}")


class GainChart(TableChart):
    """The three profits are too close to tell apart, so the stochastic offers' lead is drawn."""

    def draw(self, result: Fields) -> str | None:
        days, own, *rivals = (field.take(np.arange(len(field.values) - 1)) for field in result[:4])
        gains = [
            Field(tr("Over {rival}", rival=rival.title), own.values - rival.values, "EUR", 2)
            for rival in rivals
        ]
        self.fields = [days, *gains]
        day = np.arange(len(days.values)) + 1
        for gain, side, colour in zip(gains, (-0.38, 0.38), SERIES, strict=False):
            self.plot.bars(day, day + side, 0, gain.values, colour)
        self.set_legend({gain.title: colour for gain, colour in zip(gains, SERIES, strict=False)})
        self.plot.set_axes(tr("Day of the test"), "EUR", periods=True)
        self.frame((0.4, len(day) + 0.6), padded(*(gain.values for gain in gains)))
        return None

    def read_out(self, result: Fields, x: float, y: float) -> str:
        return read_row(self.fields, round(x) - 1)
