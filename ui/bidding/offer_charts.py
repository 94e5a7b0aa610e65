"""Charts of the offers: the curves, the prices behind them, and the profit."""

from dataclasses import replace

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES, colour_of
from mosim.bidding import Offers, sheets, tables
from mosim.bidding.problem import MARKETS
from mosim.language import N_, tr

from ..charts.chart import Chart
from ..charts.legend import LINE, faded
from ..charts.pens import padded, pen, staircase, tint
from ..charts.read_out import read_row
from ..tables.fields_model import Fields
from ..widgets.controls import combo
from .context import BiddingContext

_HOURS_SHOWN = 5 * 24
"""So much of the history is in view before a forecast."""
_MOST_READ_OUT = 12
"""So many paths are listed beside the pointer."""


def hour_curves(offers: Offers, hour: int) -> Fields:
    """Return one hour's prices, what the portfolio offers at each, and then what each plant does."""
    _hour, *fields = tables.curve_table(offers, slice(hour, hour + 1))
    return fields


class OffersChart(Chart[Offers]):
    waiting = N_("Optimise (F5) to see this chart.")

    def __init__(self, context: BiddingContext, title: str) -> None:
        super().__init__(context.shell, title, context.offers)
        self.context = context
        context.hour_changed.connect(self.refresh)


class OfferCurveChart(OffersChart):
    """The chosen hour's curve of the portfolio, or of each plant."""

    def __init__(self, context: BiddingContext, by_plant: bool) -> None:
        title = tr("Offer curves by plant") if by_plant else tr("Offer curve of the portfolio")
        super().__init__(context, title)
        self._by_plant = by_plant

    def depends_on(self, result: Offers) -> object:
        return self.context.hour

    def draw(self, result: Offers) -> str | None:
        price_field, portfolio, *plants = hour_curves(result, self.context.hour)
        prices = price_field.values
        curves = plants if self._by_plant else [portfolio]
        self.fields = [price_field, *curves]
        colours = colour_of(curve.label for curve in curves)
        up = padded(prices, zero=False)
        low, high = up
        # The first energy holds at any lower price and the last at any higher, so both run out of sight.
        far = 50 * (high - low)
        heights = staircase([low - far, *prices[1:], high + far])
        for curve in curves:
            colour = colours[curve.label]
            self.plot.line(np.repeat(curve.values, 2), heights, pen(colour, 2))
            self.plot.dots(curve.values, prices, colour)
        self.set_legend(colours)
        self.plot.set_axes("MWh", "EUR/MWh")
        self.frame(padded(*(curve.values for curve in curves), zero=False), up, self.context.hour)
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        prices_reached = int((self.fields[0].values <= y).sum())
        step = max(prices_reached - 1, 0)
        return read_row(self.fields, step, N_("At {first:,.2f} EUR/MWh"))


class SeriesChart(OffersChart):
    """A chart of one of the four price series."""

    def __init__(self, context: BiddingContext, title: str) -> None:
        super().__init__(context, title)
        self.series = combo(column.label for column in sheets.SERIES)
        self.series.setAccessibleName(tr("Series"))
        self.series.currentIndexChanged.connect(self.refresh)
        self.header.insertWidget(1, self.series)

    def depends_on(self, result: Offers) -> object:
        return self.series.currentIndex()

    def read_out(self, result: Offers, x: float, y: float) -> str:
        return read_row(self.fields[: 1 + _MOST_READ_OUT], round(x) - 1, N_("Hour {first:.0f}"))


class FanChart(SeriesChart):
    """The last days of a series, and after them its forecast with two bands of doubt."""

    def draw(self, result: Offers) -> str | None:
        series = self.series.currentIndex()
        forecast = result.forecast
        if forecast is None or series not in forecast.past.series:
            return tr("The history does not have this series, so a constant from Settings is used.")
        self.heading.setText(tr("Forecast for {day}", day=forecast.day))
        self.fields = tables.forecast_table(forecast, series)
        hours, *quantiles = (field.values for field in self.fields)
        lowest, lower, median, upper, highest = quantiles
        past = forecast.past.series[series]
        # The history leads up to hour 1 of the day that is forecast.
        past_hours = np.arange(len(past)) + 1 - 24 * len(forecast.past.days)
        colour = self.theme.accent
        self.plot.line(past_hours, past, pen(self.theme.muted, 1.5), smooth=True)
        for bottom, top in ((lowest, highest), (lower, upper)):
            self.plot.area([*hours, *hours[::-1]], [*bottom, *top[::-1]], tint(colour, 0.25))
        self.plot.line(hours, median, pen(colour, 2), smooth=True)
        lines = {tr("History"): self.theme.muted, tr("Median"): colour}
        # The inner band lies over the outer, so it is darker.
        bands = {tr("25 to 75 %"): faded(colour, 0.44), tr("5 to 95 %"): faded(colour, 0.25)}
        self.set_legend(lines | bands, dict.fromkeys(lines, LINE))
        self.plot.set_axes(tr("Hours from the start of the day"), self.fields[1].measure, periods=True)
        up = padded(past[-_HOURS_SHOWN:], *quantiles, zero=False)
        self.frame((-_HOURS_SHOWN, len(hours) + 1), up, series)
        return None


class PathChart(SeriesChart):
    """A line for each path that a series takes in the scenarios."""

    def draw(self, result: Offers) -> str | None:
        series = self.series.currentIndex()
        tree = result.problem.tree
        colour = self.theme.accent
        # Scenarios may share a path. It is named after the first of them, and has the chance of them all.
        paths, first_scenario, path_of_scenario = np.unique(
            tree.prices[series], axis=0, return_index=True, return_inverse=True
        )
        chances = np.bincount(path_of_scenario.ravel(), tree.probability)
        fields = [tables.hour_field(np.arange(tree.hours, dtype=float))]
        for index in np.argsort(-chances, kind="stable"):
            field = tables.series_field(series, tree.names[first_scenario[index]], paths[index])
            fields.append(replace(field, is_name=True))
        self.fields = fields
        for path, chance in zip(paths, chances / chances.max(), strict=True):
            style = pen(tint(colour, 0.3 + 0.7 * chance), 1.5)
            self.plot.line(np.arange(tree.hours) + 1, path, style, smooth=True)
        if tree.hours == 1:
            self.plot.dots(np.ones(len(paths)), paths[:, 0], colour)
        self.set_legend({tr("Stronger is likelier"): colour}, {tr("Stronger is likelier"): LINE})
        # A study of fewer hours does not say which of the day they are.
        clock = [f"{hour:02}:00" for hour in range(24)] if tree.hours == 24 else []
        self.plot.set_axes(tr("Hour"), self.fields[1].measure, periods=True, clock=clock)
        self.frame((0.5, tree.hours + 0.5), padded(paths, zero=False), series)
        return None

    def clicked(self, result: Offers, x: float, y: float) -> None:
        self.context.choose_hour(round(x) - 1)

    def mark(self, result: Offers) -> None:
        self.plot.highlight(column=self.context.hour + 1)


class ProfitByMarketChart(OffersChart):
    def draw(self, result: Offers) -> str | None:
        rows = np.arange(len(MARKETS) + 1)
        # The summary begins with the total and then has each market. Here the total comes last.
        self.fields = [field.take(np.roll(rows, -1)) for field in tables.summary_table(result)]
        names, profits = (field.values for field in self.fields)
        is_total = rows == rows[-1]
        for chosen, colour in (
            (~is_total & (profits > 0), SERIES[2]),
            (~is_total & (profits < 0), SERIES[5]),
            (is_total, SERIES[0]),
        ):
            self.plot.row_bars(rows[chosen], profits[chosen], colour)
        self.plot.set_axes("EUR", "", names=names.tolist())
        self.frame(padded(profits), (-0.5, len(rows) - 0.5))
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        return read_row(self.fields, round(y))


class DistributionChart(OffersChart):
    """For each profit, the chance of making no more than that."""

    def draw(self, result: Offers) -> str | None:
        scenario, probability, cumulative, total, *_by_market = tables.profit_table(result)
        self.fields = [scenario, probability, cumulative, total]
        profits = total.values
        self.plot.line(np.repeat(profits, 2), staircase([0, *cumulative.values]), pen(SERIES[0], 2))
        marks = {tr("Expected"): (result.expected_profit, NEUTRAL), "CVaR": (result.plan.cvar, SERIES[5])}
        for profit, colour in marks.values():
            self.plot.line([profit, profit], [0, 100], pen(colour, 2, dashed=True))
        legend = {tr("Scenarios"): SERIES[0]} | {name: colour for name, (_, colour) in marks.items()}
        self.set_legend(legend, dict.fromkeys(legend, LINE))
        self.plot.set_axes(tr("Profit, EUR"), tr("Chance of no more, %"))
        self.frame(padded(profits, zero=False), (-2, 103))
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        profits = self.fields[-1].values
        return read_row(self.fields, int(np.abs(profits - x).argmin()))
