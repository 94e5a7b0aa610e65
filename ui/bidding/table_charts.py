"""Charts of the tables that take many optimisations: the frontier, the reduction and the back-test."""

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.tables import Field
from mosim.language import N_, tr

from ..charts.chart import Chart
from ..charts.pens import padded, pen
from ..charts.read_out import read_row
from ..tables.fields_model import Fields
from .context import BiddingContext


def _column(fields: Fields, title: str) -> Field:
    return next(field for field in fields if field.title == title)


class TableChart(Chart[Fields]):
    waiting = N_("Press Run to see this chart.")

    def __init__(self, context: BiddingContext, name: str, title: str) -> None:
        """`name` is that of one of the context's tables."""
        super().__init__(context.shell, title, context.tables[name])


class TraceChart(TableChart):
    """One column against another, with a dot for each row."""

    def __init__(self, context: BiddingContext, name: str, title: str, across: str, up: str) -> None:
        """`across` and `up` are the untranslated titles of the two columns."""
        super().__init__(context, name, title)
        self._across = across
        self._up = up

    def draw(self, result: Fields) -> str | None:
        self.fields = result
        across = _column(result, self._across)
        up = _column(result, self._up)
        # Rounded, or the axes would zoom in on differences that are only the solver's noise.
        x = across.values.round(2)
        y = up.values.round(2)
        self.plot.line(x, y, pen(SERIES[0], 2), smooth=True)
        self.plot.dots(x, y, SERIES[0])
        self.plot.set_axes(across.header, up.header, periods=across.decimals == 0)
        self.frame(padded(x, zero=False), padded(y, zero=False))
        return None

    def read_out(self, result: Fields, x: float, y: float) -> str:
        row = int(np.abs(_column(result, self._across).values - x).argmin())
        return read_row(result, row, f"{result[0].label}: {{first:g}}")


class BackTestChart(TableChart):
    """The three profits are too close to tell apart, so the stochastic offers' lead is drawn."""

    def draw(self, result: Fields) -> str | None:
        without_the_total = np.arange(len(result[0].values) - 1)
        days, stochastic, mean_prices, day_ahead_only, *_ = (
            field.take(without_the_total) for field in result
        )
        gains = [
            Field(tr("Over {rival}", rival=rival.title), stochastic.values - rival.values, "EUR", 2)
            for rival in (mean_prices, day_ahead_only)
        ]
        self.fields = [days, *gains]
        day = np.arange(len(days.values)) + 1
        # One bar on each side of its day.
        for gain, side, colour in zip(gains, (-0.38, 0.38), SERIES, strict=False):
            self.plot.bars(day, day + side, 0, gain.values, colour)
        self.set_legend({gain.title: colour for gain, colour in zip(gains, SERIES, strict=False)})
        self.plot.set_axes(tr("Day of the test"), "EUR", periods=True)
        self.frame((0.4, len(day) + 0.6), padded(*(gain.values for gain in gains)))
        return None

    def read_out(self, result: Fields, x: float, y: float) -> str:
        return read_row(self.fields, round(x) - 1)
