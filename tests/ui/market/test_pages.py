"""The eight pages: which are offered, and what Day and Hour answer."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QSplitter, QTabWidget, QWidget

from mosim.market.what_if import WhatIf
from mosim_ui.market.charts.curves import SupplyDemandChart
from mosim_ui.market.charts.orders import OrderChart
from mosim_ui.market.pages.day import DayPrices
from mosim_ui.market.tables.merit_table import MeritTable
from tests.books import SHARED, book_of, buy, needs_real_data, order, sell

REAL_DAY = SHARED / "omie" / "days" / "omie_20250407.zip"
SAMPLE_AND_REAL_DAY = ["spanish_day", pytest.param(REAL_DAY, marks=needs_real_data, id="real")]

RELEASED_PAGES = {
    "Bids": "Bids", "Conditions": "Bids", "Network": "Bids", "Orders": "Bids", "Settings": "Bids",
    "Overview": "Day", "Hour": "Hour", "Steps": "Hour", "Units": "Company", "Agents": "Company",
    "Incomes": "Conditions", "Flows": "Network", "Compare": "Compare", "Replay": "Compare",
    "Shares": "Theory", "Settlement": "Theory", "Dual": "Theory",
}  # fmt: skip
"""The names that stored lessons use, and the page on which each is a tab."""


def listed(user):
    sidebar = user.market.sidebar
    return [sidebar.item(row).text() for row in range(sidebar.count()) if not sidebar.isRowHidden(row)]


def test_a_day_with_everything_has_eight_pages(user):
    user.opens("spanish_day")
    assert listed(user) == ["Bids", "Day", "Hour", "Company", "Conditions", "Network", "Compare", "Theory"]


def test_a_page_or_tab_with_nothing_to_show_is_left_out_until_it_has(user):
    user.opens("pinson")
    assert listed(user) == ["Bids", "Day", "Hour", "Company", "Compare", "Theory"]
    user.document.edit("Ramp", book_of(sell("A", 9, 5), buy("D", 5, 40), units=[{"unit": "A", "ramp_up": 1}]))
    user.wait()
    user.clicks_page("Conditions")
    assert user.market.tab_bar.names == ["Ramps"]
    # The page that the user is on does not vanish under them.
    user.presses("Ctrl+Z")
    assert "Conditions" in listed(user)
    user.clicks_page("Day")
    assert "Conditions" not in listed(user)


def test_every_page_that_was_released_is_still_a_tab(user):
    market = user.market
    page_of = {tab.name: page.title for page in market.pages.values() for tab in page.tabs}
    assert {name: page_of[name] for name in RELEASED_PAGES} == RELEASED_PAGES
    assert market.tabs["Conditions"].sheets == ("units",)


def test_keys_reach_every_page_and_tab(user):
    user.opens("spanish_day")
    user.presses("Ctrl+3", "Ctrl+Tab")
    assert user.market.tab.name == "Steps"
    user.presses("Ctrl+Tab")
    assert user.market.page.title == "Company"
    user.presses("Ctrl+PgUp")
    assert user.market.tab.name == "Steps"


@pytest.mark.parametrize("book", SAMPLE_AND_REAL_DAY)
def test_the_day_s_prices_are_seen_as_a_table_and_copied_in_two_actions(user, book):
    user.opens(book)
    prices = user.sees(DayPrices)
    user.clicks(prices.to_table)
    assert prices.table.view.isVisible()
    user.clicks(prices.table.copy)
    header, *rows = [line.split("\t") for line in QApplication.clipboard().text().splitlines()]
    assert header == ["Hour", "Starts at", "Price ES (EUR/MWh)", "Price PT (EUR/MWh)"]
    assert rows[19][:2] == ["20", "19:00"]
    assert [float(row[2].replace(",", ".")) for row in rows] == user.result.prices("ES")


def test_prices_that_are_out_of_date_are_not_copied(user):
    user.opens("pinson")
    prices = user.sees(DayPrices)
    user.clicks(prices.to_table)
    user.runs("Run after every edit")
    user.document.set_what_if("Demand", WhatIf(demand=50))
    QApplication.clipboard().setText("mine")
    user.clicks(prices.table.copy)
    assert QApplication.clipboard().text() == "mine"


@pytest.mark.parametrize("book", SAMPLE_AND_REAL_DAY)
def test_the_merit_order_opens_on_the_block_that_sets_the_price(user, book):
    user.opens(book)
    user.goes_to("Hour")
    table = user.sees(MeritTable)
    current = table.view.currentIndex()
    cells = {field.title: field.values for field in table.model.fields}
    assert cells["Bid price"][current.row()] == user.result.prices("ES")[user.context.selection.period]
    assert cells["Accepted"][current.row()] > 0
    assert table.view.viewport().rect().contains(table.view.visualRect(current).center())
    assert (np.diff(cells["Bid price"][cells["Side"] == "sell"]) >= 0).all()
    assert user.context.selection.unit == ""
    user.clicks(table.to_margin)
    assert user.context.selection.unit == cells["Unit"][current.row()]


@needs_real_data
def test_the_curves_of_a_real_day_have_a_short_legend(user):
    user.opens(REAL_DAY)
    user.goes_to("Hour")
    chart = user.sees(SupplyDemandChart)
    legends = []
    chart.set_legend = lambda colours, signs: legends.append(colours)
    user.presses("Alt+Left")
    assert 5 < len(legends[0]) <= 11


def test_a_stored_layout_of_another_shape_does_not_turn_a_page_round(user):
    stored = QSplitter(Qt.Orientation.Horizontal)
    for _ in range(2):
        stored.addWidget(QWidget())
    user.window.shell.preferences.setValue("layout/Incomes 0", stored.saveState())
    user.opens("spanish_day")
    assert user.goes_to("Incomes").orientation() == Qt.Orientation.Vertical


def test_the_toolbar_keeps_its_end_in_a_narrow_spanish_window(user):
    user.opens("spanish_day")
    user.runs("Español")
    user.window.resize(960, 700)
    user.wait()
    assert user.window.width() == 960
    assert user.toolbar.search.isVisible()
    assert user.toolbar.bar.rect().contains(user.toolbar.search.geometry())


def test_a_new_market_is_not_scolded_and_old_figures_are_greyed(user):
    headline = user.market.headline
    _, mean_price = headline.figures[0]
    user.presses("Ctrl+N")
    assert headline.badge.text() == "No bids yet"
    user.types("A\tsell\t1\t9\t5\nD\tbuy\t1\t5\t40\n")
    assert (mean_price.text(), mean_price.isEnabled()) == ("5.00 EUR/MWh", True)
    user.types("B\t")
    assert (mean_price.text(), mean_price.isEnabled()) == ("5.00 EUR/MWh", False)


def test_network_opens_on_its_links_again_after_a_book_without_any(user):
    units = [{"unit": "B", "zone": "PT"}]
    user.document.open(book_of(sell("A", 9, 5), sell("B", 9, 5), buy("D", 5, 40), units=units))
    user.wait()
    tabs = user.goes_to("Flows").findChild(QTabWidget)
    assert tabs.tabText(tabs.currentIndex()) == "Periods"
    user.opens("two_nodes_congested")
    user.goes_to("Flows")
    assert tabs.tabText(tabs.currentIndex()) == "Links"
    assert tabs.tabBar().tabRect(0).width() > 0

    user.context.selection.choose(zone="N2")
    titles = [title.text() for title, _ in user.market.headline.figures]
    assert (titles[0], titles[-1]) == ("Mean price N1", "Mean price N2")


def test_the_curves_show_a_price_that_a_ramp_takes_below_every_bid(user):
    bids = [sell("A", 100, 10, 1), sell("A", 100, 10, 2), sell("G", 200, 90, 2)]
    bids += [buy("D", 40, 200, 1), buy("D", 200, 200, 2)]
    user.document.open(book_of(*bids, units=[{"unit": "A", "ramp_up": 0.25}], settings={"rules": "european"}))
    assert user.result.prices()[0] == -70
    user.presses("Alt+Left")
    low, _ = user.sees(SupplyDemandChart).plot.box.viewRange()[1]
    assert low < -70


def test_the_chart_of_block_orders_is_scaled_to_those_in_sight(user):
    orders = [order(f"K{index}", "A", 1, index) for index in range(30)] + [order("Dear", "A", 900, 4000)]
    bids = [sell("G", 200, 50), buy("D", 100, 99)]
    user.document.open(book_of(*bids, block_orders=orders, settings={"rules": "european"}))
    user.wait()
    user.goes_to("Block orders")
    chart = user.sees(OrderChart)
    assert chart.plot.box.viewRange()[0][0] > -100
    chart.scroll_bar.setValue(chart.scroll_bar.maximum())
    assert chart.plot.box.viewRange()[0][0] < -900 * (4000 - 50)
