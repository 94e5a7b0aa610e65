"""The pinned result beside the present one."""

from typing import NamedTuple

import numpy as np

from mosim.analysis.colours import SERIES, colour_of
from mosim.analysis.comparison import Comparison
from mosim.analysis.gains import MONEY, PROFIT, SURPLUS
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import padded, pen, tint, zone_widths
from ...widgets.controls import combo, label
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .kinds import NameChart, PeriodChart

NOT_PINNED = N_("Pin a result, then change a bid or the rules, or open another file.")


class PricesCompared(PeriodChart):
    def __init__(self, context: MarketContext, pinned: MarketResultModel) -> None:
        super().__init__(context, tr("Prices, pinned and present"))
        self._pinned = pinned
        pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._pinned.result

    def draw(self, result: Result) -> str | None:
        if self._pinned.result is None:
            return tr(NOT_PINNED)
        comparison = Comparison(self._pinned.result, result)
        legend = dict[str, str]()
        self.fields = comparison.price_table()
        colours = colour_of(comparison.zones)
        for zone, colour in colours.items():
            self.plot.by_period(comparison.prices(comparison.pinned, zone), pen(tint(colour, 0.3), 9))
        for (zone, colour), width in zip(colours.items(), zone_widths(len(colours)), strict=True):
            self.plot.by_period(comparison.prices(result, zone), pen(colour, width))
            legend |= {
                tr("{zone} pinned", zone=zone): f"#66{colour[1:]}",
                tr("{zone} present", zone=zone): colour,
            }
        self.set_legend(legend, {tr("{zone} present", zone=zone): "━" for zone in colours})
        self.frame_day(result, "EUR/MWh", padded(result.outcome.prices, comparison.pinned.outcome.prices))
        return None


class _Measure(NamedTuple):
    name: str
    column: str
    meaning: str
    if_blank: str = ""


_MEASURES = (
    _Measure(N_("Money"), MONEY, N_("What each receives less what it pays, before its costs.")),
    _Measure(
        N_("Profit"),
        PROFIT,
        N_("Only units that have a cost are counted."),
        N_("No unit has a cost in both results."),
    ),
    _Measure(
        N_("Surplus"),
        SURPLUS,
        N_("Surplus is the gain against one's own bids. Those whose bids changed are left out."),
        N_("Everybody's bids changed, so no surplus can be compared."),
    ),
)


class GainsChart(NameChart):
    def __init__(self, context: MarketContext, pinned: MarketResultModel) -> None:
        super().__init__(context, tr("Who gains and who loses"))
        self.measure = combo(tr(measure.name) for measure in _MEASURES)
        self.measure.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.measure)
        self.meaning = label(style="muted", wraps=True)
        self.body.addWidget(self.meaning)
        self._pinned = pinned
        pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._pinned.result, self.measure.currentIndex()

    def redraw(self, result: Result | None) -> None:
        self.meaning.setText(tr(_MEASURES[self.measure.currentIndex()].meaning))
        super().redraw(result)

    def draw(self, result: Result) -> str | None:
        if self._pinned.result is None:
            return tr(NOT_PINNED)
        measure = _MEASURES[self.measure.currentIndex()]
        names, *columns = Comparison(self._pinned.result, result).gain_table("Agent")
        changes = next(column for column in columns if column.title == measure.column)
        if measure.if_blank and np.isnan(changes.values).all():
            return tr(measure.if_blank)
        moved = np.flatnonzero(np.abs(changes.values) >= 0.005)
        if not len(moved):
            return tr("Nobody gains or loses.")
        largest = moved[np.argsort(-np.abs(changes.values[moved]), kind="stable")][: self.rows_shown]
        largest = largest[np.argsort(-changes.values[largest], kind="stable")]
        if len(largest) < len(moved):
            self.heading.setText(
                tr("The {shown} largest of {count:,} changes", shown=len(largest), count=len(moved))
            )
        self.fields = [names.take(largest), changes.take(largest)]
        gains = changes.values[largest]
        rows = np.arange(len(largest))
        for chosen, colour in ((gains > 0, SERIES[2]), (gains < 0, SERIES[5])):
            self.plot.bars(0, gains[chosen], rows[chosen] - 0.35, rows[chosen] + 0.35, colour)
        self.set_legend({tr("Gains"): SERIES[2], tr("Loses"): SERIES[5]})
        self.frame_rows(tr("Change, EUR"), padded(gains), measure)
        return None
