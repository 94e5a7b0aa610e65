"""The pinned result beside the present one."""

from typing import NamedTuple

import numpy as np

from mosim.analysis.colours import SERIES
from mosim.analysis.companies import groups_note
from mosim.analysis.comparison import Comparison
from mosim.analysis.gains import MONEY, PROFIT, SURPLUS
from mosim.arrays import Floats, Ints
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import padded
from ...widgets.controls import combo, label
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .company_rows import CompanyRowsChart
from .prices import PairedPriceChart

NOT_PINNED = N_("Pin a result, then change a bid or the rules, or open another file.")
_LEAST_CHANGE = 0.005
"""EUR. Anything less is shown as 0.00."""


class ComparedPriceChart(PairedPriceChart):
    band_name = N_("{zone} pinned")
    line_name = N_("{zone} present")

    def __init__(self, context: MarketContext, pinned: MarketResultModel) -> None:
        super().__init__(context, tr("Prices, pinned and present"))
        self._pinned = pinned
        pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._pinned.result

    def draw(self, result: Result) -> str | None:
        pinned = self._pinned.result
        if pinned is None:
            return tr(NOT_PINNED)
        comparison = Comparison(pinned, result)
        self.fields = comparison.price_table()
        self.draw_pairs(
            comparison.zones,
            [comparison.prices(pinned, zone) for zone in comparison.zones],
            [comparison.prices(result, zone) for zone in comparison.zones],
        )
        self.frame_day(result, "EUR/MWh", padded(result.outcome.prices, pinned.outcome.prices))
        return None


class _Measure(NamedTuple):
    """One way to count who gains."""

    name: str
    column: str
    """Its title in the table of gains."""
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


def _largest_changes(changes: Floats, rows: Ints, most: int) -> Ints:
    """Return those of the rows that change the most either way, from the best gain to the worst loss."""
    largest = rows[np.argsort(-np.abs(changes[rows]), kind="stable")][:most]
    return largest[np.argsort(-changes[largest], kind="stable")]


class GainsChart(CompanyRowsChart):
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
        sentences = [tr(_MEASURES[self.measure.currentIndex()].meaning)]
        if result and result.auction.units.has_groups:
            sentences.append(groups_note(result.book) or tr("Agents are added up by company group."))
        self.meaning.setText(" ".join(sentences))
        super().redraw(result)

    def draw(self, result: Result) -> str | None:
        if self._pinned.result is None:
            return tr(NOT_PINNED)
        measure = _MEASURES[self.measure.currentIndex()]
        names, *columns = Comparison(self._pinned.result, result).company_gains()
        changes = next(column for column in columns if column.title == measure.column)
        if measure.if_blank and np.isnan(changes.values).all():
            return tr(measure.if_blank)
        moved = np.flatnonzero(np.abs(changes.values) >= _LEAST_CHANGE)
        if not len(moved):
            return tr("Nobody gains or loses.")
        largest = _largest_changes(changes.values, moved, self.rows_shown)
        if len(largest) < len(moved):
            self.heading.setText(
                tr("The {shown} largest of {count:,} changes", shown=len(largest), count=len(moved))
            )
        self.fields = [names.take(largest), changes.take(largest)]
        gains = changes.values[largest]
        rows = np.arange(len(largest))
        for chosen, colour in ((gains > 0, SERIES[2]), (gains < 0, SERIES[5])):
            self.plot.row_bars(rows[chosen], gains[chosen], colour)
        self.set_legend({tr("Gains"): SERIES[2], tr("Loses"): SERIES[5]})
        self.frame_rows(tr("Change, EUR"), padded(gains), measure)
        return None
