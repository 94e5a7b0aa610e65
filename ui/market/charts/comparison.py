"""The present result against a base."""

from typing import NamedTuple

import numpy as np
from PySide6.QtGui import QResizeEvent

from mosim.analysis.colours import SERIES
from mosim.analysis.comparison import Comparison
from mosim.analysis.gains import MONEY, PROFIT, SURPLUS
from mosim.arrays import Floats, Ints
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import padded
from ...widgets.controls import combo
from ..clearing_controller import MarketResultModel
from ..context import MarketContext
from .company_rows import CompanyRowsChart
from .prices import PairedPriceChart

NO_BASE = N_("There is nothing to compare with.")
_LEAST_CHANGE = 0.005
"""EUR. Anything less is shown as 0.00."""
_MOST_ROWS = 20
_FEWEST_ROWS = 4
_LINES_AROUND_ROWS = 6.5
"""The height of the heading, the axis and its title, in lines of text."""


class ComparedPriceChart(PairedPriceChart):
    band_name = N_("{zone} base")
    line_name = N_("{zone} present")

    def __init__(self, context: MarketContext, base: MarketResultModel) -> None:
        super().__init__(context, tr("Prices, base and present"))
        self._base = base
        base.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._base.result

    def draw(self, result: Result) -> str | None:
        base = self._base.result
        if base is None:
            return tr(NO_BASE)
        comparison = Comparison(base, result)
        self.fields = comparison.price_table()
        self.draw_pairs(
            comparison.zones,
            [comparison.prices(base, zone) for zone in comparison.zones],
            [comparison.prices(result, zone) for zone in comparison.zones],
        )
        self.frame_day(result, "EUR/MWh", padded(result.outcome.prices, base.outcome.prices))
        return None


class _Measure(NamedTuple):
    """One way to count who gains."""

    name: str
    column: str
    """Its title in the table of gains."""
    meaning: str
    """The title of the axis."""
    if_blank: str = ""


_MEASURES = (
    _Measure(N_("Money"), MONEY, N_("Change in money, before costs")),
    _Measure(
        N_("Profit"),
        PROFIT,
        N_("Change in profit, of units with a cost"),
        N_("No unit has a cost in both results."),
    ),
    _Measure(
        N_("Surplus"),
        SURPLUS,
        N_("Change in surplus, where bids are unchanged"),
        N_("Everybody's bids changed, so no surplus can be compared."),
    ),
)


def _largest_changes(changes: Floats, rows: Ints, most: int) -> Ints:
    """Return those of the rows that change the most either way, from the best gain to the worst loss."""
    largest = rows[np.argsort(-np.abs(changes[rows]), kind="stable")][:most]
    return largest[np.argsort(-changes[largest], kind="stable")]


def _scale(largest: float) -> tuple[float, str]:
    """Return the EUR in one unit of the axis, and its name. A narrow chart has no room for long figures."""
    if largest >= 1e6:
        return 1e6, tr("million EUR")
    return (1e3, tr("thousand EUR")) if largest >= 1e4 else (1, "EUR")


class GainsChart(CompanyRowsChart):
    def __init__(self, context: MarketContext, base: MarketResultModel) -> None:
        super().__init__(context, tr("Who gains"))
        self.measure = combo(tr(measure.name) for measure in _MEASURES)
        self.measure.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.measure)
        self._base = base
        base.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._base.result, self.measure.currentIndex(), self.rows_shown

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Show as many bars as have room for their names."""
        super().resizeEvent(event)
        lines = self.height() / self.fontMetrics().height() - _LINES_AROUND_ROWS
        self.rows_shown = min(max(int(lines), _FEWEST_ROWS), _MOST_ROWS)
        self.refresh_soon()

    def draw(self, result: Result) -> str | None:
        if self._base.result is None:
            return tr(NO_BASE)
        measure = _MEASURES[self.measure.currentIndex()]
        names, *columns = Comparison(self._base.result, result).company_gains()
        changes = next(column for column in columns if column.title == measure.column)
        if measure.if_blank and np.isnan(changes.values).all():
            return tr(measure.if_blank)
        moved = np.flatnonzero(np.abs(changes.values) >= _LEAST_CHANGE)
        if not len(moved):
            return tr("Nobody gains or loses.")
        largest = _largest_changes(changes.values, moved, self.rows_shown)
        if len(largest) < len(moved):
            self.heading.setText(tr("Who gains and loses most"))
        self.fields = [names.take(largest), changes.take(largest)]
        factor, in_units = _scale(np.abs(changes.values[largest]).max())
        gains = changes.values[largest] / factor
        rows = np.arange(len(largest))
        for chosen, colour in ((gains > 0, SERIES[2]), (gains < 0, SERIES[5])):
            self.plot.row_bars(rows[chosen], gains[chosen], colour)
        self.frame_rows(f"{tr(measure.meaning)} ({in_units})", padded(gains), measure)
        return None
