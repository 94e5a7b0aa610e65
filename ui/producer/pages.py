"""The Producer workspace's pages, in the order of its sidebar."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QLayout, QSlider, QWidget

from mosim.bidding import Offers, tables
from mosim.bidding.history import last_days
from mosim.language import N_, tr
from mosim.sheets.cells import CellError, as_datetime

from .. import dialogs
from ..desk import Desk
from ..feed import Feed, Shown
from ..panel import Card
from ..tables.fields_model import FieldsModel
from ..tables.view import SheetView
from ..widgets import button, column, holder, label, row, side_by_side, stacked
from .bidder import Bidder, Fields
from .offer_charts import CurveChart, DistributionChart, FanChart, MarketChart, PathChart
from .sheets import SheetPage, StudySettingsPage
from .table_charts import GainChart, TraceChart


def _show_if(card: QWidget, feed: Feed[Shown], has_content: Callable[[Shown | None], bool]) -> None:
    """A card that would be empty leaves its room to the others."""
    feed.changed.connect(lambda: card.setVisible(has_content(feed.result)))
    if not has_content(feed.result):
        card.hide()


class TableCard(Card[Shown]):
    def __init__(self, desk: Desk, title: str, feed: Feed[Shown], fields: Callable[[Shown], Fields]) -> None:
        super().__init__(desk, title, feed)
        self._fields, self.model = fields, FieldsModel()
        self.view = SheetView(self.model)
        self.view.verticalHeader().hide()
        self.body.setSpacing(6)
        self.body.addWidget(self.view)
        _show_if(self, feed, lambda result: result is not None)

    def redraw(self, result: Shown | None) -> None:
        self.model.show(() if result is None else self._fields(result))
        self.view.fit_columns(again=True)


class HourTable(TableCard[Offers]):
    def __init__(self, bidder: Bidder) -> None:
        super().__init__(bidder.desk, tr("Energy offered at each price"), bidder.offers, self._curves)
        self._bidder = bidder
        bidder.hour_changed.connect(self.refresh)

    def depends_on(self, result: Offers) -> object:
        return self._bidder.hour

    def _curves(self, offers: Offers) -> Fields:
        return tables.curve_table(offers, slice(self._bidder.hour, self._bidder.hour + 1))[1:]


def _hour_picker(bidder: Bidder) -> QLayout:
    text, slider = label(style="heading"), QSlider(Qt.Orientation.Horizontal)
    text.setMinimumWidth(text.fontMetrics().horizontalAdvance(tr("Hour {hour}", hour=25)) + 16)
    slider.setPageStep(1)
    slider.setAccessibleName(tr("Hour"))
    slider.valueChanged.connect(bidder.choose_hour)

    def follow() -> None:
        text.setText(tr("Hour {hour}", hour=bidder.hour + 1))
        with QSignalBlocker(slider):
            slider.setRange(0, len(bidder.offers.result.curves) - 1 if bidder.offers.result else 0)
            slider.setValue(bidder.hour)

    bidder.hour_changed.connect(follow)
    bidder.offers.changed.connect(follow)
    follow()
    return row(text, slider)


def _offers(bidder: Bidder) -> QWidget:
    charts = side_by_side((CurveChart(bidder, by_plant=False), 1), (CurveChart(bidder, by_plant=True), 1))
    return holder(column(stacked((charts, 3), (HourTable(bidder), 2)), _hour_picker(bidder)))


def _prices(bidder: Bidder) -> QWidget:
    fan, paths = FanChart(bidder, tr("Forecast")), PathChart(bidder, tr("Scenarios"))
    _show_if(fan, bidder.offers, lambda offers: offers is not None and offers.forecast is not None)
    fan.series.currentIndexChanged.connect(paths.series.setCurrentIndex)
    paths.series.currentIndexChanged.connect(fan.series.setCurrentIndex)
    table = TableCard(
        bidder.desk, tr("Prices and trade in each scenario"), bidder.offers, tables.scenario_table
    )
    return stacked((side_by_side((fan, 3), (paths, 2)), 3), (table, 2))


def _profit(bidder: Bidder) -> QWidget:
    by_market = MarketChart(bidder, tr("Expected profit by market"))
    summary = TableCard(bidder.desk, tr("Summary"), bidder.offers, tables.summary_table)
    scenarios = TableCard(bidder.desk, tr("Scenarios, from the worst"), bidder.offers, tables.profit_table)
    charts = side_by_side((by_market, 1), (DistributionChart(bidder, tr("Distribution of the profit")), 1))
    figures = side_by_side((summary, 1), (scenarios, 2))
    _show_if(figures, bidder.offers, lambda offers: offers is not None)
    return stacked((charts, 1), (figures, 1))


def _on_request(bidder: Bidder, name: str, about: str, run: QWidget, *charts: QWidget) -> QWidget:
    top = row(run)
    top.addWidget(label(about, "muted", wraps=True), 1)
    table = TableCard(bidder.desk, tr(name), bidder.tables[name], lambda fields: fields)
    return holder(column(top, stacked((side_by_side(*((chart, 1) for chart in charts)), 3), (table, 2))))


def _frontier(bidder: Bidder) -> QWidget:
    about = tr("Optimises at several risk weights. CVaR is the mean profit of the worst scenarios.")
    chart = TraceChart(bidder, "Frontier", tr("Expected profit against CVaR"), 2, 1)
    return _on_request(bidder, "Frontier", about, button(tr("Run"), partial(bidder.sweep, "Frontier")), chart)


def _reduction(bidder: Bidder) -> QWidget:
    about = tr("Optimises with more and more day-ahead paths. There are enough once the profit settles.")
    charts = (
        TraceChart(bidder, "Reduction", tr("Distance from all the paths"), 0, 1),
        TraceChart(bidder, "Reduction", tr("Expected profit"), 0, 2),
    )
    return _on_request(
        bidder, "Reduction", about, button(tr("Run"), partial(bidder.sweep, "Reduction")), *charts
    )


def _back_test(bidder: Bidder) -> QWidget:
    def ask() -> None:
        days = [str(day) for day in last_days(bidder.study.history, 5)] or [""]
        about = tr("Each day is bid for from the days before it, and settled at its actual prices.")
        if answers := dialogs.fill_in(
            run, tr("Back-test"), about, {tr("First day"): days[0], tr("Last day"): days[-1]}
        ):
            try:
                bidder.back_test(*(as_datetime(answer).date() for answer in answers))
            except CellError as error:
                dialogs.tell_refusal(run, error)

    run = button(tr("Run…"), ask)
    about = tr("Actual profit: EEM with the curves, DEM bidding for mean prices, DEU for day-ahead alone.")
    return _on_request(bidder, "Back-test", about, run, GainChart(bidder, "Back-test", tr("What EEM gains")))


class Page(NamedTuple):
    build: Callable[[Bidder], QWidget]
    shows: str = ""
    """The result that it shows. A page with none edits the sheet of its own name."""


PAGES = {
    "Plants": Page(partial(SheetPage, "plants")),
    "History": Page(partial(SheetPage, "history")),
    "Scenarios": Page(partial(SheetPage, "scenarios")),
    "Settings": Page(StudySettingsPage),
    "Prices": Page(_prices, "Offers"),
    "Offers": Page(_offers, "Offers"),
    "Profit": Page(_profit, "Offers"),
    N_("Risk"): Page(_frontier, "Frontier"),
    "Reduction": Page(_reduction, "Reduction"),
    "Back-test": Page(_back_test, "Back-test"),
}
