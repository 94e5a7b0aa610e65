"""Charts show the result, follow one selection, and change the market."""

import numpy as np
import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from mosim.analysis.colours import SERIES
from mosim.market.what_if import WhatIf
from mosim_ui.market.charts.comparison import GainsChart
from mosim_ui.market.charts.curves import SupplyDemandChart
from mosim_ui.market.charts.heat_map import HeatMap
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.market.charts.replay import ErrorChart, OfficialChart
from mosim_ui.market.charts.result_chart import ResultChart
from mosim_ui.market.pages.catalogue import TABS
from mosim_ui.market.pages.repair import StepList
from mosim_ui.market.why import WhyCard
from tests.books import CASES, book_of, buy, sell
from tests.ui.driver import LEFT, pixels, shows
from tests.ui.screen import in_sight


def charts_of_every_page(user):
    """Also those of the tabs that are left out, since a lesson may turn to one."""
    for tab in TABS:
        widget = user.market.show_tab(tab.name)
        user.wait()
        widget.grab()
        yield from (chart for chart in widget.findChildren(ResultChart) if chart.isVisible())


def test_every_view_opens_empty_and_says_so(user):
    user.presses("Ctrl+N")
    charts = [(chart.note.isVisible(), bool(chart.note.text())) for chart in charts_of_every_page(user)]
    assert charts == [(True, True)] * len(charts)
    assert len(charts) >= 15


@pytest.mark.parametrize(
    "bids", [[sell("A", 5, 60), buy("D", 5, 40)], [sell("A", 0, 60, 2)], [buy("D", 5, 40)]]
)
def test_every_view_survives_a_market_with_no_trade(user, bids):
    user.document.open(book_of(*bids))
    assert user.result.prices()[0] is None
    user.presses("Ctrl+P")
    assert all(chart.note.isVisible() != chart.plot.isVisible() for chart in charts_of_every_page(user))


@pytest.mark.parametrize("look", ["Light", "Dark"])
def test_every_chart_of_the_sample_has_colour_in_it_and_data_to_copy(user, look):
    user.runs(look)
    user.opens("spanish_day")
    user.presses("Ctrl+P")
    user.chooses_setting("rules", "simple")
    user.presses("Ctrl+P", "Ctrl+Z")
    offered = (chart for _, widget in user.tours() for chart in in_sight(widget, ResultChart))
    for chart in offered:
        if isinstance(chart, OfficialChart | ErrorChart):
            continue
        channels = pixels(chart.plot.viewport()).view(np.uint8).reshape(-1, 4)[:, :3].astype(int)
        assert (np.ptp(channels, axis=1) > 90).sum() > 300, chart.heading.text()
        chart.menu.actions()[-1].trigger()
        assert len(QApplication.clipboard().text().splitlines()) > 2


def test_the_price_line_is_drawn_at_the_price_also_below_zero(user):
    user.opens("negative_prices")
    chart = user.sees(PriceChart)
    assert shows(user, chart, 1, -5, SERIES[0])
    assert not shows(user, chart, 1, -3, SERIES[0])


def test_the_curves_open_on_the_crossing_and_not_on_the_cap(user):
    user.opens("spanish_day")
    low, high = user.sees(SupplyDemandChart).plot.box.viewRange()[1]
    assert low < user.result.prices()[user.context.selection.period] < high < 400


def test_a_click_in_one_view_moves_the_others(user):
    user.opens("ramp_up")
    user.clicks_chart(user.sees(PriceChart), 3, 30)
    curves = user.sees(SupplyDemandChart)
    assert "hour 3" in curves.heading.text()
    user.moves(curves, 100, 10)
    assert "220 MWh of 300 MWh" in QToolTip.text()
    user.clicks_chart(curves, 100, 10)
    user.clicks(user.sees(WhyCard).details)
    assert "cut from 250 MWh to 220 MWh in hour 3 by its ramp up" in user.sees(WhyCard).text.toPlainText()
    user.goes_to("Units")
    heat = user.sees(HeatMap)
    assert user.context.selection.unit == "A"
    user.clicks_chart(heat, 2, heat.names.index("G"))
    assert (user.context.selection.unit, user.context.selection.period) == ("G", 1)
    assert user.goes_to("Bids").sheet.view.currentIndex().row() == 4


def test_what_it_would_have_taken_is_answered(user):
    user.opens("pinson")
    user.clicks_chart(user.sees(SupplyDemandChart), 1075, 39)
    user.clicks(user.sees(WhyCard).ask)
    user.clicks(user.sees(WhyCard).details)
    assert "at 37.50 EUR/MWh, and not at 37.51" in user.sees(WhyCard).text.toPlainText()


def test_dragging_a_block_moves_the_price_in_one_undo_step(user):
    user.opens("pinson")
    curves = user.sees(SupplyDemandChart)
    QTest.mousePress(curves.plot.viewport(), LEFT, pos=user.point(curves, 500, 30))
    for price in (45, 60, 90):
        user.moves(curves, 500, price, LEFT)
    QTest.mouseRelease(curves.plot.viewport(), LEFT, pos=user.point(curves, 500, 90))
    assert user.document.book.bids["price"][3] == pytest.approx(90, abs=1.5)
    assert user.result.prices()[0] > 60
    user.presses("Ctrl+Z")
    assert (user.result.prices(), user.document.history.canUndo()) == ([37.5], False)


def test_what_ifs_move_the_result_but_not_the_book_and_can_be_undone(user):
    user.opens("spanish_day")
    user.presses("Ctrl+W")
    panel, first = user.market.what_if, user.result.as_dict()
    user.chooses(panel.technology, "Hydro")
    seen = [first["prices"]]
    for dial in (panel.demand, panel.output, panel.fuel):
        QTest.keyClick(dial.slider, Qt.Key.Key_PageUp)
        seen.append(user.result.as_dict()["prices"])
    user.chooses(panel.unit, "NUC1")
    for switch in (panel.out, panel.switches["Minimum income"]):
        user.clicks(switch)
        seen.append(user.result.as_dict()["prices"])
    assert list(np.sign(np.diff([sum(prices["ES"]) for prices in seen]))) == [1, -1, 1, 1, -1]
    assert not user.window.isWindowModified()
    last = user.result.as_dict()
    user.clicks(panel.keep)
    assert (user.result.as_dict(), user.window.isWindowModified()) == (last, True)
    user.presses(*["Ctrl+Z"] * 6)
    assert (user.result.as_dict(), panel.demand.slider.value()) == (first, 0)


def test_the_steps_play_forward_and_back(user):
    user.opens("minimum_income")
    user.goes_to("Steps")
    steps, chart = user.sees(StepList), user.sees(PriceChart)
    assert shows(user, chart, 1, 10, SERIES[0])
    for _ in range(4):
        user.clicks(steps.forward)
    assert shows(user, chart, 1, 60, SERIES[0])
    user.clicks(steps.back)
    assert steps.story.text().startswith("A is withdrawn")
    user.clicks(steps.play)
    user.qtbot.waitUntil(lambda: steps.list.currentRow() > 3)


def test_two_results_are_compared_and_exported(user):
    user.opens("two_nodes_congested")
    page = user.goes_to("Compare")
    user.picks_file(CASES / "two_nodes_free.xlsx")
    user.clicks(page.pin_file)
    gains = user.sees(GainsChart).fields
    assert dict(zip(gains[0].values, gains[1].values, strict=True))["D3"] == -350
    user.picks_file(user.folder / "comparison")
    user.clicks(page.export)
    prices = openpyxl.load_workbook(user.folder / "comparison.xlsx")["Prices"]
    assert [cell.value for cell in prices[2]] == [1, 7.5, 7.5, 0, 7.5, 8, 0.5]


def test_compare_opens_on_money_in_which_some_lose_what_others_gain(user):
    user.opens("spanish_day")
    user.presses("Ctrl+P")
    user.document.set_what_if("Demand", WhatIf(demand=9))
    user.goes_to("Compare")
    chart = user.sees(GainsChart)
    changes = dict(zip(chart.fields[0].values, chart.fields[1].values, strict=True))
    assert chart.measure.currentText() == "Money"
    assert changes["Farallón Luz"] < 0 < changes["Dehesa Solar"]
    assert sum(changes.values()) == pytest.approx(0, abs=0.01)
    user.chooses(chart.measure, "Surplus")
    assert "Farallón Luz" not in chart.fields[0].values


def test_a_chart_zooms_resets_and_leaves_as_a_picture(user):
    user.opens("ramp_up")
    chart = user.sees(PriceChart)
    opening = chart.plot.box.viewRange()
    QTest.keyClick(chart.plot, "+")
    assert chart.plot.box.viewRange() != opening
    reset, copy, png, svg, _ = chart.menu.actions()
    reset.trigger()
    assert chart.plot.box.viewRange() == opening
    copy.trigger()
    assert QApplication.clipboard().pixmap().size() == chart.size()
    user.picks_file(user.folder / "chart")
    png.trigger()
    svg.trigger()
    assert (user.folder / "chart.png").read_bytes().startswith(b"\x89PNG")
    assert QColor(SERIES[0]).name() in (user.folder / "chart.svg").read_text(encoding="utf-8")
