"""The pinned result beside the present one."""

import numpy as np

from mosim.analysis.colours import SERIES, colour_of
from mosim.analysis.comparison import Comparison
from mosim.analysis.result import Result
from mosim.language import later, tr

from ..auctioneer import Results
from ..desk import Desk
from ..widgets import combo
from .ink import padded, pen, tint
from .kinds import NameChart, PeriodChart

NOT_PINNED = later("Pin a result, then change a bid or the rules, or open another file.")


class PricesCompared(PeriodChart):
    def __init__(self, desk: Desk, pinned: Results) -> None:
        super().__init__(desk, tr("Prices, pinned and present"))
        self._pinned = pinned
        pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._pinned.result

    def draw(self, result: Result) -> str | None:
        if self._pinned.result is None:
            return tr(NOT_PINNED)
        comparison, legend = Comparison(self._pinned.result, result), dict[str, str]()
        self.fields, colours = comparison.price_table(), colour_of(comparison.zones)
        for zone, colour in colours.items():
            self.plot.by_period(comparison.prices(comparison.pinned, zone), pen(tint(colour, 0.3), 7))
        for zone, colour in colours.items():
            self.plot.by_period(comparison.prices(result, zone), pen(colour, 2))
            legend |= {
                tr("{zone} pinned", zone=zone): f"#66{colour[1:]}",
                tr("{zone} present", zone=zone): colour,
            }
        self.set_legend(legend, {tr("{zone} present", zone=zone): "━" for zone in colours})
        self.frame_day(result, "EUR/MWh", padded(result.outcome.prices, comparison.pinned.outcome.prices))
        return None


class GainsChart(NameChart):
    def __init__(self, desk: Desk, pinned: Results) -> None:
        super().__init__(desk, tr("Who gains and who loses"))
        self.measure = combo([tr("Profit or surplus"), tr("Net amount")])
        self.measure.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.measure)
        self._pinned = pinned
        pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self._pinned.result, self.measure.currentIndex()

    def draw(self, result: Result) -> str | None:
        if self._pinned.result is None:
            return tr("Gains are changes in profit, or in surplus for units without a cost.")
        fields = Comparison(self._pinned.result, result).gain_table("Agent")
        changes = fields[3 if self.measure.currentIndex() else 1].values
        moved = np.abs(changes)
        if not (moved >= 0.005).any():
            return tr("Nobody gains or loses.")
        largest = np.argsort(-moved, kind="stable")[: self.rows_shown]
        largest = largest[np.argsort(-changes[largest], kind="stable")]
        self.fields = [field.take(largest) for field in fields[:4]]
        gains, rows = changes[largest], np.arange(len(largest))
        for chosen, colour in ((gains > 0, SERIES[2]), (gains < 0, SERIES[5])):
            self.plot.bars(0, gains[chosen], rows[chosen] - 0.35, rows[chosen] + 0.35, colour)
        self.set_legend({tr("Gains"): SERIES[2], tr("Loses"): SERIES[5]})
        self.frame_rows(tr("Change, EUR"), padded(gains))
        return None
