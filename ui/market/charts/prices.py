"""The price in each period, one line a zone."""

import numpy as np

from mosim.analysis.colours import colour_of
from mosim.analysis.tables import period_table
from mosim.language import tr
from mosim.result import Result

from ...charts.pens import padded, pen, zone_widths
from .kinds import PeriodChart


class PriceChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        zones = result.auction.zones
        prices = result.outcome.prices
        if np.isnan(prices).all():
            return tr("Nothing traded, so there is no price.")
        self.fields = period_table(result)[: len(zones) + 2]
        colours = colour_of(zones)
        for name, own, width in zip(zones, prices, zone_widths(len(zones)), strict=True):
            self.plot.by_period(own, pen(colours[name], width))
        self.set_legend(colours)
        self.frame_day(result, "EUR/MWh", padded(prices))
        return None
