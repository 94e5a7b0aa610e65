"""The price in each period, one line a zone."""

from collections.abc import Iterable, Sequence

import numpy as np

from mosim.analysis.colours import colour_of
from mosim.analysis.tables import period_table
from mosim.arrays import Floats
from mosim.language import tr
from mosim.result import Result

from ...charts.legend import LINE, faded
from ...charts.pens import padded, pen, tint, zone_widths
from .kinds import PeriodChart


class PriceChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        zones = result.auction.zones
        prices = result.outcome.prices
        if np.isnan(prices).all():
            return tr("Nothing traded, so there is no price.")
        # The table begins with the period, a price for each zone, and the volume.
        self.fields = period_table(result)[: 1 + len(zones) + 1]
        colours = colour_of(zones)
        for name, zone_prices, width in zip(zones, prices, zone_widths(len(zones)), strict=True):
            self.plot.by_period(zone_prices, pen(colours[name], width))
        self.set_legend(colours)
        self.frame_day(result, "EUR/MWh", padded(prices))
        return None


class PairedPriceChart(PeriodChart):
    """Each zone's price as a line, over a broad pale band of the prices that it is set against."""

    band_name: str
    line_name: str
    """For the legend, untranslated and with a place for the zone."""

    def draw_pairs(self, zones: Sequence[str], bands: Iterable[Floats], lines: Iterable[Floats]) -> None:
        colours = colour_of(zones)
        for prices, colour in zip(bands, colours.values(), strict=True):
            self.plot.by_period(prices, pen(tint(colour, 0.3), 9))
        for prices, colour, width in zip(lines, colours.values(), zone_widths(len(zones)), strict=True):
            self.plot.by_period(prices, pen(colour, width))
        legend = {}
        for zone, colour in colours.items():
            legend[tr(self.band_name, zone=zone)] = faded(colour)
            legend[tr(self.line_name, zone=zone)] = colour
        self.set_legend(legend, {tr(self.line_name, zone=zone): LINE for zone in zones})
