"""Beside each bid stands what became of it, and never what became of another or of an earlier one."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mosim.market.what_if import WhatIf
from mosim_ui.market.charts.price_strip import PriceStrip
from mosim_ui.market.tables.day_model import FIRST_BLOCK
from tests.books import SHARED, book_of, buy, needs_real_data, sell
from tests.ui.driver import LEFT
from tests.ui.tables.test_lossless import column, pastes, status

UNIT, SIDE, PERIOD, ENERGY, PRICE, MARKET_PRICE, ACCEPTED, REASON, BLOCK = range(9)
NO_RESULTS = ["", "", ""]


def texts(view, row, columns=(MARKET_PRICE, ACCEPTED, REASON)):
    return [view.model().index(row, at).data() for at in columns]


def cursor(view):
    return view.currentIndex().row(), view.currentIndex().column()


@pytest.fixture
def bids(user):
    """A sets the price of 10 in hours 1 and 2, and G that of 50 in hour 3."""
    book = book_of(
        sell("A", 100, 10, "1-3"), sell("G", 100, 50, "1-3"), buy("D", 60, 99, "1-2"), buy("D", 130, 99, 3)
    )
    user.document.open(book)
    return user.goes_to("Bids").sheet.view


@pytest.mark.parametrize(
    ("language", "sells", "buys"), [("English", "sell", "buy"), ("Español", "venta", "compra")]
)
def test_a_new_market_is_typed_straight_through(user, language, sells, buys):
    user.runs(language)
    user.presses("Ctrl+N")
    view = QApplication.focusWidget()
    assert (cursor(view), view.sheet.hint(PERIOD)[-4:]) == ((0, UNIT), "1-24")
    user.types(f"Plant\t{sells}\t1-24\t")
    assert user.document.has_errors
    assert (QApplication.focusWidget(), cursor(view)) == (view, (0, ENERGY))
    user.types(f"100\t30\nTown\t{buys}\t1-24\t80\t90\n")
    assert (user.result.prices(), user.document.faults, cursor(view)) == ([30] * 24, [], (2, UNIT))
    assert [own.key for own in user.document.book.bids.columns][3] == "block"


def test_a_row_for_several_hours_has_the_range_of_its_figures_and_each_of_its_reasons(user, bids):
    assert texts(bids, 1) == [
        "10.00 to 50.00",
        "0.0 to 30.0",
        "Out of merit (2 hours); At the margin, accepted in part (1 hour)",
    ]
    assert texts(bids, 2) == ["10.00", "60.0", "In merit"]
    assert "30.0 of 300.0 MWh" in bids.model().index(1, ACCEPTED).data(Qt.ItemDataRole.ToolTipRole)
    user.document.set_what_if("", WhatIf(demand=-50))
    user.wait()
    assert texts(bids, 1) == ["10.00", "0.0", "Out of merit by 40.00 EUR/MWh"]
    assert bids.sheet.heading(REASON) == "Result with the what-if"


def test_results_are_blank_from_an_edit_until_its_own_result_comes(user, bids):
    before = texts(bids, 3)
    strip = user.sees(PriceStrip)
    user.context.clearing.set_live(False)
    user.clicks_cell(bids, 0, UNIT)
    user.presses("Ctrl++", waits=False)
    assert [texts(bids, row) for row in range(5)] == [NO_RESULTS] * 5
    user.wait()
    assert (bids.sheet.heading(REASON), strip.veil.isVisible()) == ("Result: run the auction (F5)", True)
    user.presses("F5")
    assert (texts(bids, 0), texts(bids, 4), strip.veil.isVisible()) == (NO_RESULTS, before, False)


def test_results_can_be_sorted_and_copied_but_not_changed(user, bids):
    header = bids.horizontalHeader()
    at = QPoint(header.sectionViewportPosition(ACCEPTED) + 20, header.height() - 5)
    QTest.mouseClick(header.viewport(), LEFT, pos=at)
    assert bids.sheet.order.tolist() == [1, 0, 2, 3]
    user.clicks_cell(bids, 3, MARKET_PRICE)
    user.types("7")
    user.presses("Shift+Right", "Shift+Right", "Ctrl+C", "Del", "Ctrl+D")
    assert QApplication.clipboard().text() == "50\t130\tIn merit\n"
    assert (user.document.history.count(), "not changed" in status(user)) == (0, True)


def test_a_whole_row_is_pasted_without_its_results_and_nothing_else_may_fall_on_them(user, bids):
    user.clicks_cell(bids, 1, PRICE)
    user.types("\t2\n")
    user.presses("Up", "Shift+Space", "Ctrl+C")
    user.clicks_cell(bids, 4, UNIT)
    user.presses("Ctrl+V")
    assert [column(user, key)[4] for key in ("unit", "period", "price", "block")] == ["G", "1-3", 50, 2]
    for stored_order in (["W", "sell", 1, 1, 5, 7], ["W", "sell", 1, 1, 5, 7, "yes", "yes", 2]):
        pastes(user, bids, 0, UNIT, stored_order)
        assert "would fall on the results" in user.told()
    assert user.document.history.count() == 2


def test_one_unit_s_day_has_each_hour_s_result(user, bids):
    grid = user.goes_to("Unit day").view
    user.clicks_cell(grid, 2, FIRST_BLOCK + 2)
    user.types("20\t70\n")
    assert texts(grid, 2, range(3)) == ["50.00", "100.0", "In merit (1 block); Out of merit (1 block)"]
    assert texts(grid, 3, range(3)) == NO_RESULTS
    assert "0.0 of 20.0 MWh" in grid.model().index(2, FIRST_BLOCK + 3).data(Qt.ItemDataRole.ToolTipRole)


@pytest.mark.parametrize(
    "day", ["spanish_day", pytest.param(SHARED / "omie/days/omie_20250310.zip", marks=needs_real_data)]
)
def test_one_edit_shows_the_new_price_on_the_same_page(user, day):
    user.opens(day)
    view = user.goes_to("Bids").sheet.view
    before = user.result
    blocks = before.auction.blocks
    units = before.auction.units
    names_one_period = np.bincount(blocks.row)[blocks.row] == 1
    is_home_buyer = ~units.sells[blocks.unit] & (units.zone[blocks.unit] == before.auction.zones.index("ES"))
    block = np.where(names_one_period & is_home_buyer, before.outcome.accepted, 0).argmax()
    row = int(blocks.row[block])
    period = blocks.period[block]
    user.clicks_cell(view, row, ENERGY)

    user.types("1\n")

    price = user.result.prices()[period]
    assert price < before.prices()[period]
    assert user.market.tab.name == "Bids"
    assert texts(view, row) == [f"{price:.2f}", "1.0", "In merit"]
    assert view.viewport().rect().contains(view.visualRect(view.model().index(row, ACCEPTED)))
    chart = user.sees(PriceStrip)
    assert (chart.result, chart.plot.isVisible(), chart.veil.isVisible()) == (user.result, True, False)


def test_a_plant_is_shown_and_found_by_name_and_copied_by_code(user):
    units = [{"unit": "ACE3", "plant": "Aceca 3"}]
    user.document.open(book_of(buy("D", 5, 99), sell("ACE3", 10, 5), units=units))
    view = user.goes_to("Bids").sheet.view
    user.runs("Find", text="aceca")
    user.presses("Ctrl+C")
    assert (view.currentIndex().data(), QApplication.clipboard().text()) == ("ACE3 · Aceca 3", "ACE3\n")
