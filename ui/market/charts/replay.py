"""A real day's simulated prices beside the official ones."""

import numpy as np
from PySide6.QtWidgets import QWidget

from mosim.analysis.accuracy import accuracy
from mosim.analysis.colours import colour_of
from mosim.language import N_, tr
from mosim.result import Result

from ...charts.pens import bar_edges, padded
from ...widgets.layouts import side_by_side
from ..context import MarketContext
from .kinds import PeriodChart
from .prices import PairedPriceChart

NOT_REAL = N_("Open or replay an OMIE day that has its file of official prices.")


class OfficialChart(PairedPriceChart):
    band_name = N_("{zone} official")
    line_name = N_("{zone} simulated")

    def draw(self, result: Result) -> str | None:
        found = accuracy(result, with_units=False)
        if np.isnan(found.official).all():
            return tr(NOT_REAL)
        self.fields = found.price_table()
        self.heading.setText(
            tr(
                "{date}: {exact} of {count} to the cent",
                date=found.date,
                exact=found.exact_periods,
                count=result.auction.periods,
            )
        )
        self.draw_pairs(found.zones, found.official, found.prices)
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
        edges = bar_edges(len(colours))
        for index, (errors, colour) in enumerate(zip(found.errors, colours.values(), strict=True)):
            self.plot.bars(periods + edges[index], periods + edges[index + 1], 0, errors, colour)
        self.set_legend(colours)
        # The errors of a first look may be a hundred times the final ones, and must not set their scale.
        self.frame_day(result, "EUR/MWh", padded(found.errors), self.context.clearing.is_provisional)
        return None


def official_charts(context: MarketContext) -> QWidget:
    prices = OfficialChart(context, tr("Simulated and official prices"))
    errors = ErrorChart(context, tr("Simulated less official"))
    return side_by_side((prices, 3), (errors, 2))
