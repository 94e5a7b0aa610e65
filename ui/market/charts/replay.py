"""A real day's simulated prices beside the official ones."""

import numpy as np

from mosim.analysis.accuracy import accuracy
from mosim.analysis.colours import colour_of
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import padded, pen, tint, zone_widths
from .kinds import PeriodChart

NOT_REAL = N_("Open or replay an OMIE day that has its file of official prices.")


class OfficialChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        found = accuracy(result, with_units=False)
        if np.isnan(found.official).all():
            return tr(NOT_REAL)
        self.fields = found.price_table()
        colours = colour_of(found.zones)
        legend = dict[str, str]()
        self.heading.setText(
            tr(
                "{date}: {exact} of {count} periods to the cent",
                date=found.date,
                exact=found.exact_periods,
                count=result.auction.periods,
            )
        )
        for prices, colour in zip(found.official, colours.values(), strict=True):
            self.plot.by_period(prices, pen(tint(colour, 0.3), 9))
        widths = zone_widths(len(colours))
        for prices, (zone, colour), width in zip(found.prices, colours.items(), widths, strict=True):
            self.plot.by_period(prices, pen(colour, width))
            legend |= {
                tr("{zone} official", zone=zone): f"#66{colour[1:]}",
                tr("{zone} simulated", zone=zone): colour,
            }
        self.set_legend(legend, {tr("{zone} simulated", zone=zone): "━" for zone in colours})
        self.frame_day(result, "EUR/MWh", padded(found.prices, found.official))
        return None


class ErrorChart(PeriodChart):
    def draw(self, result: Result) -> str | None:
        found = accuracy(result, with_units=False)
        if np.isnan(found.official).all():
            return tr(NOT_REAL)
        if found.exact_periods == result.auction.periods:
            return tr("No error in any period or zone.")
        self.fields = found.price_table()
        colours = colour_of(found.zones)
        periods = self.fields[0].values
        edges = np.linspace(-0.4, 0.4, len(colours) + 1)
        for index, (errors, colour) in enumerate(zip(found.errors, colours.values(), strict=True)):
            self.plot.bars(periods + edges[index], periods + edges[index + 1], 0, errors, colour)
        self.set_legend(colours)
        self.frame_day(result, "EUR/MWh", padded(found.errors))
        return None
