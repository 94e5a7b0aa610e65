"""The Producer workspace's pages, in the order of its sidebar."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLayout, QSlider, QWidget

from mosim.bidding import Offers, tables
from mosim.bidding.history import last_days
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, as_datetime

from ..shell.card import Card
from ..shell.context import ShellContext
from ..shell.page import Page
from ..shell.result_model import ResultModel, Shown
from ..tables.fields_model import FieldsModel
from ..tables.view import SheetView
from ..widgets import dialogs
from ..widgets.controls import button, label
from ..widgets.layouts import column, holder, row, side_by_side, stacked
from .context import BiddingContext, Fields
from .offer_charts import CurveChart, DistributionChart, FanChart, PathChart, ProfitByMarketChart
from .sheets import SheetPage, StudySettingsPage
from .table_charts import GainChart, TraceChart


def _show_if(card: QWidget, results: ResultModel[Shown], has_content: Callable[[Shown | None], bool]) -> None:
    """A card that would be empty leaves its room to the others."""
    results.changed.connect(lambda: card.setVisible(has_content(results.result)))
    if not has_content(results.result):
        card.hide()


class TableCard(Card[Shown]):
    def __init__(
        self, shell: ShellContext, title: str, results: ResultModel[Shown], fields: Callable[[Shown], Fields]
    ) -> None:
        super().__init__(shell, title, results)
        self._fields = fields
        self.model = FieldsModel()
        self.view = SheetView(self.model)
        self.view.verticalHeader().hide()
        self.body.setSpacing(6)
        self.body.addWidget(self.view)
        _show_if(self, results, lambda result: result is not None)

    def redraw(self, result: Shown | None) -> None:
        self.model.show(() if result is None else self._fields(result))
        self.view.fit_columns(again=True)


class HourTable(TableCard[Offers]):
    def __init__(self, context: BiddingContext) -> None:
        super().__init__(context.shell, tr("Energy offered at each price"), context.offers, self._curves)
        self._context = context
        context.hour_changed.connect(self.refresh)

    def depends_on(self, result: Offers) -> object:
        return self._context.hour

    def _curves(self, offers: Offers) -> Fields:
        return tables.curve_table(offers, slice(self._context.hour, self._context.hour + 1))[1:]


def _hour_picker(context: BiddingContext) -> QLayout:
    text = label(style="heading")
    slider = QSlider(Qt.Orientation.Horizontal)
    text.setMinimumWidth(text.fontMetrics().horizontalAdvance(tr("Hour {hour}", hour=25)) + 16)
    slider.setPageStep(1)
    slider.setAccessibleName(tr("Hour"))
    slider.valueChanged.connect(context.choose_hour)

    def follow() -> None:
        text.setText(tr("Hour {hour}", hour=context.hour + 1))
        with QSignalBlocker(slider):
            slider.setRange(0, len(context.offers.result.curves) - 1 if context.offers.result else 0)
            slider.setValue(context.hour)

    context.hour_changed.connect(follow)
    context.offers.changed.connect(follow)
    follow()
    return row(text, slider)


def _offers(context: BiddingContext) -> QWidget:
    charts = side_by_side((CurveChart(context, by_plant=False), 1), (CurveChart(context, by_plant=True), 1))
    return holder(column(stacked((charts, 3), (HourTable(context), 2)), _hour_picker(context)))


def _prices(context: BiddingContext) -> QWidget:
    fan = FanChart(context, tr("Forecast"))
    paths = PathChart(context, tr("Scenarios"))
    _show_if(fan, context.offers, lambda offers: offers is not None and offers.forecast is not None)
    fan.series.currentIndexChanged.connect(paths.series.setCurrentIndex)
    paths.series.currentIndexChanged.connect(fan.series.setCurrentIndex)
    table = TableCard(
        context.shell, tr("Prices and trade in each scenario"), context.offers, tables.scenario_table
    )
    return stacked((side_by_side((fan, 3), (paths, 2)), 3), (table, 2))


def _profit(context: BiddingContext) -> QWidget:
    by_market = ProfitByMarketChart(context, tr("Expected profit by market"))
    summary = TableCard(context.shell, tr("Summary"), context.offers, tables.summary_table)
    scenarios = TableCard(context.shell, tr("Scenarios, from the worst"), context.offers, tables.profit_table)
    charts = side_by_side((by_market, 1), (DistributionChart(context, tr("Distribution of the profit")), 1))
    figures = side_by_side((summary, 1), (scenarios, 2))
    _show_if(figures, context.offers, lambda offers: offers is not None)
    return stacked((charts, 1), (figures, 1))


def _on_request(context: BiddingContext, name: str, about: str, run: QWidget, *charts: QWidget) -> QWidget:
    top = row(run)
    top.addWidget(label(about, "muted", wraps=True), 1)
    table = TableCard(context.shell, tr(name), context.tables[name], lambda fields: fields)
    return holder(column(top, stacked((side_by_side(*((chart, 1) for chart in charts)), 3), (table, 2))))


def _frontier(context: BiddingContext) -> QWidget:
    about = tr("Optimises at several risk weights. CVaR is the mean profit of the worst scenarios.")
    chart = TraceChart(context, "Frontier", tr("Expected profit against CVaR"), 2, 1)
    return _on_request(
        context, "Frontier", about, button(tr("Run"), partial(context.sweep, "Frontier")), chart
    )


def _reduction(context: BiddingContext) -> QWidget:
    about = tr("Optimises with more and more day-ahead paths. There are enough once the profit settles.")
    charts = (
        TraceChart(context, "Reduction", tr("Distance from all the paths"), 0, 1),
        TraceChart(context, "Reduction", tr("Expected profit"), 0, 2),
    )
    return _on_request(
        context, "Reduction", about, button(tr("Run"), partial(context.sweep, "Reduction")), *charts
    )


def _back_test(context: BiddingContext) -> QWidget:
    def ask() -> None:
        days = [str(day) for day in last_days(context.study.history, 5)] or [""]
        about = tr("Each day is bid for from the days before it, and settled at its actual prices.")
        if answers := dialogs.fill_in(
            run, tr("Back-test"), about, {tr("First day"): days[0], tr("Last day"): days[-1]}
        ):
            try:
                context.back_test(*(as_datetime(answer).date() for answer in answers))
            except CellError as error:
                dialogs.tell_refusal(run, error)

    run = button(tr("Run…"), ask)
    about = tr("Actual profit: EEM with the curves, DEM bidding for mean prices, DEU for day-ahead alone.")
    return _on_request(
        context, "Back-test", about, run, GainChart(context, "Back-test", tr("What EEM gains"))
    )


BiddingPages = tuple[Page[BiddingContext], ...]

SHEET_PAGES: BiddingPages = (
    Page(N_("Plants"), partial(SheetPage, "plants"), sheets=("plants",)),
    Page(N_("History"), partial(SheetPage, "history"), sheets=("history",)),
    Page(N_("Scenarios"), partial(SheetPage, "scenarios"), sheets=("scenarios",)),
    Page(N_("Settings"), StudySettingsPage, sheets=("settings",)),
)
OFFER_PAGES: BiddingPages = (
    Page(N_("Prices"), _prices),
    Page(N_("Offers"), _offers),
    Page(N_("Profit"), _profit),
)
TABLE_PAGES: BiddingPages = (
    Page(N_("Risk"), _frontier),
    Page(N_("Reduction"), _reduction),
    Page(N_("Back-test"), _back_test),
)
TABLE_OF_PAGE = {"Risk": "Frontier", "Reduction": "Reduction", "Back-test": "Back-test"}
"""Which of the context's tables each of these shows."""
