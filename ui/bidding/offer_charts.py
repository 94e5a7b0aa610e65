"""Charts of the offers: the curves, the prices behind them, and the profit."""

from dataclasses import replace

import numpy as np

from mosim.analysis.colours import NEUTRAL, SERIES, colour_of
from mosim.bidding import Offers, sheets, tables
from mosim.bidding.problem import MARKETS
from mosim.language import N_, tr

from ..charts.chart import Chart
from ..charts.pens import padded, pen, tint
from ..charts.read_out import read_row
from ..widgets.controls import combo
from .context import BiddingContext

_DAYS_SHOWN = 5


class OffersChart(Chart[Offers]):
    waiting = N_("Optimise (F5) to see this chart.")

    def __init__(self, context: BiddingContext, title: str) -> None:
        super().__init__(context.shell, title, context.offers)
        self.context = context
        context.hour_changed.connect(self.refresh)


class CurveChart(OffersChart):
    """The chosen hour's curve of the portfolio, or of each plant."""

    def __init__(self, context: BiddingContext, by_plant: bool) -> None:
        super().__init__(
            context, tr("Offer curves by plant") if by_plant else tr("Offer curve of the portfolio")
        )
        self._columns = slice(3, None) if by_plant else slice(2, 3)

    def depends_on(self, result: Offers) -> object:
        return self.context.hour

    def draw(self, result: Offers) -> str | None:
        table = tables.curve_table(result, slice(self.context.hour, self.context.hour + 1))
        prices = table[1].values
        curves = table[self._columns]
        self.fields = [table[1], *curves]
        colours = colour_of(curve.label for curve in curves)
        low, high = padded(prices, zero=False)
        reach = high - low
        heights = np.repeat([low - 50 * reach, *prices[1:], high + 50 * reach], 2)[1:-1]
        for curve in curves:
            colour = colours[curve.label]
            self.plot.line(np.repeat(curve.values, 2), heights, pen(colour, 2))
            self.plot.dots(curve.values, prices, colour)
        self.set_legend(colours)
        self.plot.set_axes("MWh", "EUR/MWh")
        self.frame(padded(*(curve.values for curve in curves), zero=False), (low, high), self.context.hour)
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        step = max(int((self.fields[0].values <= y).sum()) - 1, 0)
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
        return read_row(self.fields[:13], round(x) - 1, N_("Hour {first:.0f}"))


class FanChart(SeriesChart):
    def draw(self, result: Offers) -> str | None:
        series = self.series.currentIndex()
        forecast = result.forecast
        if forecast is None or series not in forecast.past.series:
            return tr("The history does not have this series, so a constant from Settings is used.")
        self.heading.setText(tr("Forecast for {day}", day=forecast.day))
        self.fields = tables.forecast_table(forecast, series)
        hours, *fan = (field.values for field in self.fields)
        past = forecast.past.series[series]
        ink = self.theme.muted
        colour = self.theme.accent
        self.plot.line(
            np.arange(len(past)) + 1 - 24 * len(forecast.past.days), past, pen(ink, 1.5), smooth=True
        )
        for lower, upper in ((fan[0], fan[4]), (fan[1], fan[3])):
            self.plot.area([*hours, *hours[::-1]], [*lower, *upper[::-1]], tint(colour, 0.25))
        self.plot.line(hours, fan[2], pen(colour, 2), smooth=True)
        self.set_legend(
            {
                tr("History"): ink,
                tr("Median"): colour,
                tr("25 to 75 %"): f"#70{colour[1:]}",
                tr("5 to 95 %"): f"#40{colour[1:]}",
            },
            {tr("History"): "━", tr("Median"): "━"},
        )
        self.plot.set_axes(tr("Hours from the start of the day"), self.fields[1].measure, periods=True)
        self.frame(
            (-24 * _DAYS_SHOWN, len(hours) + 1), padded(past[-24 * _DAYS_SHOWN :], *fan, zero=False), series
        )
        return None


class PathChart(SeriesChart):
    def draw(self, result: Offers) -> str | None:
        series = self.series.currentIndex()
        tree = result.problem.tree
        colour = self.theme.accent
        paths, first, which = np.unique(tree.prices[series], axis=0, return_index=True, return_inverse=True)
        chances = np.bincount(which.ravel(), tree.probability)
        order = np.argsort(-chances, kind="stable")
        self.fields = [
            tables.hour_field(np.arange(tree.hours, dtype=float)),
            *(
                replace(tables.series_field(series, tree.names[first[path]], paths[path]), is_name=True)
                for path in order
            ),
        ]
        for path, chance in zip(paths, chances / chances.max(), strict=True):
            style = pen(tint(colour, 0.3 + 0.7 * chance), 1.5)
            self.plot.line(np.arange(tree.hours) + 1, path, style, smooth=True)
        if tree.hours == 1:
            self.plot.dots(np.ones(len(paths)), paths[:, 0], colour)
        self.set_legend({tr("Stronger is likelier"): colour}, {tr("Stronger is likelier"): "━"})
        self.plot.set_axes(tr("Hour"), self.fields[1].measure, periods=True)
        self.frame((0.5, tree.hours + 0.5), padded(paths, zero=False), series)
        return None

    def clicked(self, result: Offers, x: float, y: float) -> None:
        self.context.choose_hour(round(x) - 1)

    def mark(self, result: Offers) -> None:
        self.plot.highlight(column=self.context.hour + 1)


class ProfitByMarketChart(OffersChart):
    def draw(self, result: Offers) -> str | None:
        rows = np.arange(len(MARKETS) + 1)
        self.fields = [field.take(np.roll(rows, -1)) for field in tables.summary_table(result)]
        names, profits = (field.values for field in self.fields)
        is_total = rows == rows[-1]
        for chosen, colour in (
            (~is_total & (profits > 0), SERIES[2]),
            (~is_total & (profits < 0), SERIES[5]),
            (is_total, SERIES[0]),
        ):
            self.plot.bars(0, profits[chosen], rows[chosen] - 0.35, rows[chosen] + 0.35, colour)
        self.plot.set_axes("EUR", "", names=names.tolist())
        self.frame(padded(profits), (-0.5, len(rows) - 0.5))
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        return read_row(self.fields, round(y))


class DistributionChart(OffersChart):
    def draw(self, result: Offers) -> str | None:
        self.fields = tables.profit_table(result)[:4]
        reached = self.fields[2].values
        profits = self.fields[3].values
        self.plot.line(np.repeat(profits, 2), np.repeat([0, *reached], 2)[1:-1], pen(SERIES[0], 2))
        marks = {tr("Expected"): (result.expected_profit, NEUTRAL), "CVaR": (result.plan.cvar, SERIES[5])}
        for profit, colour in marks.values():
            self.plot.line([profit, profit], [0, 100], pen(colour, 2, dashed=True))
        legend = {tr("Scenarios"): SERIES[0]} | {name: colour for name, (_, colour) in marks.items()}
        self.set_legend(legend, dict.fromkeys(legend, "━"))
        self.plot.set_axes(tr("Profit, EUR"), tr("Chance of no more, %"))
        self.frame(padded(profits, zero=False), (-2, 103))
        return None

    def read_out(self, result: Offers, x: float, y: float) -> str:
        return read_row(self.fields, int(np.abs(self.fields[3].values - x).argmin()))
