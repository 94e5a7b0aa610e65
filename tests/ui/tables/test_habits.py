"""What the fingers of somebody who lives in Excel do."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from tests.books import book_of, buy, sell
from tests.ui.tables.test_lossless import accepts_the_offer, column, pastes, status
from tests.ui.tables.test_results_in_sight import BLOCK, ENERGY, PRICE, REASON, SIDE, UNIT, cursor


@pytest.fixture
def bids(user):
    user.document.open(book_of(*(sell("A", 10, 5, hour) for hour in range(1, 5)), buy("D", 5, 99, "1-4")))
    return user.goes_to("Bids").sheet.view


def chosen(view):
    rows, columns = view.chosen()
    return rows.tolist(), columns


def added(user, *keys):
    return list(zip(*(column(user, key)[5:] for key in keys), strict=True))


def test_control_and_an_arrow_go_to_the_edge_of_the_data_and_shift_selects_the_way(user, bids):
    user.clicks_cell(bids, 1, SIDE)
    user.presses("Ctrl+Down", "Ctrl+Right")
    assert cursor(bids) == (4, REASON)
    user.clicks_cell(bids, 1, PRICE)
    user.presses("Ctrl+Shift+Down", "Shift+Left", "Shift+Up")
    assert chosen(bids) == ([1, 2, 3], [ENERGY, PRICE])
    user.presses("Ctrl+Shift+Up")
    assert chosen(bids) == ([0, 1], [ENERGY, PRICE])
    user.presses("Ctrl+Space", "Shift+Right")
    assert chosen(bids) == ([0, 1, 2, 3, 4], [PRICE])
    user.presses("Down", "Shift+Space", "Shift+Down", "Ctrl+-")
    assert column(user, "period") == [1, 2, "1-4"]


def test_tab_passes_over_the_results_and_enter_returns_to_where_the_tabs_began(user, bids):
    user.clicks_cell(bids, 0, ENERGY)
    user.types("11\t6\t")
    assert cursor(bids) == (0, BLOCK)
    user.types("\n12\t")
    user.presses("Down")
    user.types("7")
    user.presses("Down")
    assert cursor(bids) == (3, PRICE)
    user.presses("Return", "Shift+Return")
    assert (cursor(bids), column(user, "energy")[:2], column(user, "price")[:3]) == (
        (3, PRICE),
        [11, 12],
        [6, 5, 7],
    )


def test_the_first_letters_of_a_choice_are_enough(user, bids):
    user.clicks_cell(bids, 5, SIDE)
    user.types("b\nse\n")
    assert (column(user, "side")[5:], cursor(bids)) == (["buy", "sell"], (7, SIDE))


def test_f2_lists_the_choices_and_one_enter_takes_one(user, bids):
    user.clicks_cell(bids, 0, SIDE)
    user.presses("F2")
    choices = QApplication.activePopupWidget()
    QTest.keyClick(choices, Qt.Key.Key_PageDown)
    user.types("\n")
    assert (column(user, "side")[0], cursor(bids), QApplication.activePopupWidget()) == (
        "buy",
        (1, SIDE),
        None,
    )


def test_a_sum_is_worked_out_among_numbers_and_stays_a_text_among_names(user, bids):
    user.clicks_cell(bids, 5, UNIT)
    user.types("=1+1\tsell\t1\t=90*2\t=5/0")
    assert "divides by zero" in QApplication.focusWidget().toolTip()
    user.types("\n")
    assert added(user, "unit", "energy") == [("=1+1", 180)]
    assert "'=5/0' divides by zero." in user.market.problems.first.text()
    pastes(user, bids, 5, PRICE, ["=(2,5+1)*200%"])
    assert column(user, "price")[5] == 7
    settings = user.goes_to("Settings").view
    pastes(user, settings, 0, 0, ["Name", "=2*2"], ["Price cap", "=2*250"])
    assert (user.document.book.settings.name, user.document.book.settings.price_cap) == ("=2*2", 500)


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Unit", "Side", "Price", 1, 2, "Total"],
            ["W", "sell", "1,5", 7, 8, 15],
            ["X", "sell", 2, "", 9, 9],
        ],
        [
            ["Unidad", "Tipo", "Energía H1", "Energía H2", "Precio H1", "Precio H2"],
            ["W", "V", 7, 8, 1.5, 1.5],
            ["X", "V", "", 9, "", 2],
        ],
        [
            ["Unit", "Side", "Price", "", "Energy", ""],
            ["", "", "H1", "H2", "H1", "H2"],
            ["W", "sell", 1.5, 1.5, 7, 8],
            ["X", "sell", "", 2, "", 9],
        ],
    ],
)
def test_a_table_with_the_hours_across_becomes_new_rows_in_one_step(user, bids, rows):
    pastes(user, bids, 1, PRICE, *rows)
    assert added(user, "unit", "period", "energy", "price") == [
        ("W", 1, 7, 1.5),
        ("W", 2, 8, 1.5),
        ("X", 2, 9, 2),
    ]
    assert (user.document.history.count(), user.document.faults, cursor(bids)[0]) == (1, [], 5)
    assert "3 rows were added" in status(user)


def test_hours_across_without_prices_or_for_a_unit_that_has_bids_are_asked_about(user, bids):
    pastes(user, bids, 0, UNIT, ["", 1, 2], ["A", 7, 8])
    question = user.told(closes=False)
    assert "pasted as energies" in question and "A has bids already" in question
    assert not user.document.history.canUndo()
    accepts_the_offer(user)
    assert added(user, "unit", "period", "energy", "price") == [("A", 1, 7, None), ("A", 2, 8, None)]


def test_hours_across_that_would_be_misread_change_nothing(user, bids):
    for header, words in (
        (["Unit", "Price", 0, 1], "numbered from 1"),
        (["Unit", "Price (cent/kWh)", 1, 2], "is in EUR/MWh"),
        (["Unit", "Zone", 1, 2], "no free column for 'Zone'"),
    ):
        pastes(user, bids, 0, UNIT, header, ["W", 5, 7, 8])
        assert words in user.told()
    pastes(user, bids, 0, UNIT, ["Unit", "Price", 1, 2], ["W", 5, 7, "1.200"])
    assert "Clipboard!D2: '1.200' may have decimals" in user.told()
    assert not user.document.history.canUndo()


def test_a_bid_whose_unit_is_called_plant_is_no_header(user, bids):
    pastes(user, bids, 5, UNIT, ["Plant", "sell", 1, 2, 3], ["Plant", "", 2, 100, 30])
    assert added(user, "unit", "period", "energy", "price") == [("Plant", 1, 2, 3), ("Plant", 2, 100, 30)]
