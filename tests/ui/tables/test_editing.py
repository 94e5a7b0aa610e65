"""The tables behave like a spreadsheet, and everything can be undone."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mosim_ui.market.tables.day_model import FIRST_BLOCK
from mosim_ui.tables.view import SheetView
from tests.books import book_of, buy, sell
from tests.ui.driver import LEFT, pixels

UNIT, SIDE, PERIOD, ENERGY, PRICE = range(5)


@pytest.fixture
def bids(user):
    """Three hours of A at 10, G at 50 and a buyer D, where A's ramp holds it back."""
    user.opens("ramp_up")
    return user.goes_to("Bids").sheet.view


def prices(user):
    return user.document.book.bids["price"].tolist()


def test_typing_changes_the_result_and_the_title_and_undo_takes_both_back(user, bids):
    user.clicks_cell(bids, 0, PRICE)
    user.types("12,5\n")
    assert (user.result.prices(), user.window.isWindowModified(), bids.currentIndex().row()) == (
        [12.5, 50, 50],
        True,
        1,
    )
    user.presses("Ctrl+Z")
    assert (user.result.prices(), user.window.isWindowModified()) == ([10, 50, 50], False)
    user.presses("Ctrl+Y")
    assert user.result.prices()[0] == 12.5


def test_a_fault_shows_while_typing_is_marked_and_leads_back_to_its_cell(user, bids):
    user.clicks_cell(bids, 4, ENERGY)
    user.types("1x")
    assert QApplication.focusWidget().property("faulty")
    user.types("\n")
    assert QColor(user.window.shell.theme.error_fill).rgb() in pixels(bids)
    assert user.market.problems.first.text() == "All bids, row 6 (G): Energy: '1x' is not a number."
    user.goes_to("Overview")
    assert user.market.stack.veil.isVisible()
    user.presses("F5")
    assert bids.isVisible()
    assert (bids.currentIndex().row(), bids.currentIndex().column()) == (4, ENERGY)


def test_a_paste_from_spanish_excel_adds_rows_in_one_undo_step(user, bids):
    QApplication.clipboard().setText("W\tventa\t2\t1.000,5\t7,25\r\nW\tventa\t3\t1.200\t7\r\n")
    user.clicks_cell(bids, 9, UNIT)
    user.presses("Ctrl+V")
    assert user.document.book.bids["energy"][-2:].tolist() == [1000.5, 1200]
    assert (user.result.prices(), user.document.history.count()) == ([10, 7.25, 7], 1)
    user.presses("Ctrl+Z")
    assert bids.model().rowCount() == 10


def test_a_lone_pasted_thousand_is_queried_and_our_own_copy_is_not(user, bids):
    QApplication.clipboard().setText("1.234")
    user.clicks_cell(bids, 0, PRICE)
    user.presses("Ctrl+V")
    assert "may have decimals" in user.market.problems.first.text()
    user.clicks_cell(bids, 1, PRICE)
    user.types("1.2340\n")
    user.presses("Up", "Ctrl+C", "Up", "Ctrl+V")
    assert prices(user)[:2] == [1.234, 1.234]


def test_fill_down_clear_insert_and_delete(user, bids):
    user.clicks_cell(bids, 0, PRICE)
    user.clicks_cell(bids, 2, PRICE, extends=True)
    user.presses("Ctrl+D")
    assert prices(user)[:4] == [10, 10, 10, 10]
    user.presses("Del")
    assert len(user.document.faults) == 3
    user.presses("Ctrl+-")
    assert (len(prices(user)), user.document.faults) == (6, [])
    user.presses("Ctrl++")
    assert user.document.book.bids.is_blank().sum() == 1
    assert user.result.prices() == [None, 50, 50]


def test_an_edit_goes_to_the_right_row_under_a_filter_and_a_sort(user, bids):
    filters, header = user.goes_to("Bids").sheet.filters, bids.horizontalHeader()
    user.chooses(filters.boxes["unit"], "D")
    for _ in range(2):
        QTest.mouseClick(
            header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(PERIOD) + 20, 8), delay=600
        )
    assert bids.model().order.tolist() == [8, 5, 2]
    user.clicks_cell(bids, 0, PRICE)
    user.types("77\n")
    assert prices(user)[8] == 77
    user.chooses(filters.boxes["period"], "Hour 2")
    assert bids.model().order.tolist() == [5]


def test_find_goes_round_the_table(user, bids):
    user.clicks_cell(bids, 6, UNIT)
    user.runs("Find", text="BUY")
    assert bids.currentIndex().row() == 8
    user.presses("F3")
    assert bids.currentIndex().row() == 2


def test_scaling_rounds_to_the_tick_and_then_shifts(user, bids):
    user.clicks_cell(bids, 0, PRICE)
    user.clicks_cell(bids, 1, PRICE, extends=True)
    user.runs("Scale or shift", change="3,3333 %", then="-1")
    assert prices(user)[:3] == [9.33, 50.67, 100]


def test_an_hour_is_copied_to_others(user, bids):
    user.runs("Copy an hour to others", from_hour="1", to_hours="3-4")
    assert user.result.as_dict()["volume"] == [100, 250, 100, 100]


def test_a_market_is_built_from_nothing(user):
    user.presses("Ctrl+N")
    user.runs("Add unit", unit="Dam", agent="Blue", side="sell")
    user.runs("Add agent", agent="Town", side="buy")
    page = user.goes_to("Bids")
    user.clicks_cell(page.sheet.view, 0, UNIT)
    user.types("Town\t\t1-2\t30\t99\n")
    day = user.goes_to("Unit day")
    user.chooses(day.unit, "Dam")
    user.clicks_cell(day.view, 0, FIRST_BLOCK)
    user.types("20\t5\t20\t8\n")
    assert user.result.prices() == [8, None]
    assert user.result.as_dict()["units"]["Dam"]["agent"] == "Blue"


def test_the_grid_changes_one_hour_of_a_row_that_names_several(user):
    user.document.open(book_of(sell("A", 10, 5, "1-3"), buy("D", 10, 99, "1-3")))
    grid = user.goes_to("Unit day").view
    user.clicks_cell(grid, 1, FIRST_BLOCK + 1)
    user.types("7\n")
    assert user.result.prices() == [5, 7, 5]
    user.clicks_cell(grid, 2, FIRST_BLOCK)
    user.clicks_cell(grid, 2, FIRST_BLOCK + 1, extends=True)
    user.presses("Del")
    assert user.result.prices() == [5, 7, None]


def test_units_and_agents_are_duplicated_renamed_and_removed(user, bids):
    before = user.document.book
    user.runs("Duplicate unit", unit="A", new_name="A2")
    assert user.result.energy("A2") == [50, 110, 125]
    user.runs("Rename unit", unit="A2", new_name="G")
    assert "taken" in user.told()
    user.runs("Rename agent", agent="G", new_name="Gas")
    user.runs("Duplicate agent", agent="Gas", new_name="Rival")
    user.runs("Rename unit", unit="A2", new_name="B")
    user.runs("Remove agent", agent="Gas")
    user.runs("Remove unit", unit="A")
    assert list(user.result.as_dict()["units"]) == ["B", "D", "G (Rival)"]
    user.presses(*["Ctrl+Z"] * 6)
    assert user.document.book is before


def test_conditions_links_and_settings_are_edited_in_tables(user):
    user.opens("two_nodes_congested")
    user.goes_to("Network")
    user.clicks_cell(user.window.findChild(SheetView, "links"), 0, 2)
    user.types("850\n")
    assert user.result.as_dict()["flows"]["N1>N2"] == [850]
    user.goes_to("Conditions")
    user.clicks_cell(user.sees(SheetView), 0, 2)
    user.types("50\n")
    assert user.result.as_dict()["withdrawn"] == ["S1"]
    user.clicks_cell(user.goes_to("Settings").view, 3, 1)
    QApplication.clipboard().setText("Simple")
    user.presses("Ctrl+V")
    assert user.result.settings.rules == "simple"
    assert user.toolbar.rules.currentText() == "Simple matching"
