"""The Producer workspace, worked with keys and mouse."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from mosim import bidding
from mosim.analysis.colours import SERIES
from mosim.bidding.workbook import save_study
from mosim_ui.producer.offer_charts import CurveChart, FanChart, MarketChart
from mosim_ui.producer.pages import PAGES
from mosim_ui.producer.table_charts import GainChart, TraceChart
from mosim_ui.tables.view import SheetView
from tests.bidding.studies import EXAMPLE, with_history
from tests.ui.driver import shows


def goes_to(user, title):
    sidebar = user.window.producer.sidebar
    (item,) = sidebar.findItems(title, Qt.MatchFlag.MatchCaseSensitive)
    QTest.mouseClick(sidebar.viewport(), Qt.MouseButton.LeftButton, pos=sidebar.visualItemRect(item).center())
    user.wait()
    return user.window.producer.pages.currentWidget()


@pytest.fixture
def bidder(user):
    user.runs("A producer with two units")
    return user.window.producer.bidder


def test_every_page_shows_with_an_empty_study(user):
    user.presses("Ctrl+B")
    for title in PAGES:
        assert goes_to(user, title).isVisible()
    user.presses("F5")
    assert "There are no plants." in user.told()


def test_f5_draws_the_curves_with_no_book_open(user, bidder):
    user.presses("F5", "Alt+Right")
    assert not user.document.is_open
    assert user.window.producer.headline.figures[0].text() == "8,410 EUR"
    curves = bidder.offers.result.curves[1]
    assert shows(user, user.sees(CurveChart), curves.at(40).sum(), 40, SERIES[0])
    assert shows(user, user.sees(CurveChart, 1), curves.at(50)[1], 50, SERIES[1])
    goes_to(user, "Profit")
    assert shows(user, user.sees(MarketChart), 8300, 4, SERIES[0])
    user.clicks(goes_to(user, "Reduction").findChild(QPushButton))
    assert shows(user, user.sees(TraceChart, 1), 3, 8409.86, SERIES[0])


def test_an_edit_outdates_the_offers_until_it_is_undone(user, bidder):
    user.presses("F5")
    user.clicks_cell(goes_to(user, "Plants").view, 0, 3)
    user.types("999\n")
    producer = user.window.producer
    assert "c1 cannot run" in producer.problems.first.text()
    assert user.window.isWindowModified()
    goes_to(user, "Offers")
    assert producer.pages.veil.isVisible()
    user.presses("F5")
    assert (producer.page, user.sees(SheetView).currentIndex().column()) == ("Plants", 3)
    user.presses("Ctrl+Z")
    goes_to(user, "Offers")
    assert not producer.pages.veil.isVisible() and not user.window.isWindowModified()


def test_settings_are_edited_saved_and_exported(user, bidder):
    view = goes_to(user, "Settings").view
    user.clicks_cell(view, [setting.key for setting in view.sheet.known].index("formulation"), 1)
    user.types("listing\t")
    user.picks_file(user.folder / "own.xlsx")
    user.presses("Ctrl+S")
    assert bidding.load(user.folder / "own.xlsx").chosen.formulation == "listing"
    user.presses("Ctrl+E")
    assert "own.xlsx is open in mosim" in user.told()
    user.picks_file(user.folder / "offers.xlsx")
    user.presses("Ctrl+E")
    profit = openpyxl.load_workbook(user.folder / "offers.xlsx")["Summary"]["B2"].value
    assert profit == pytest.approx(8320.95, abs=0.0051)


def test_submitting_is_one_undoable_edit_of_the_open_book(user):
    user.opens("scheduled_stop")
    book = user.document.book
    user.opens(EXAMPLE)
    assert user.window.is_producing and user.document.book is book
    user.runs("Submit to market")
    assert not user.window.is_producing and user.document.history.count() == 1
    assert user.result.passed_audit and user.result.energy("c1")[0] > 0
    user.presses("Ctrl+Z")
    assert user.document.book is book


def test_with_no_book_submitting_offers_the_sample(user, bidder):
    user.will_answer("Open the sample")
    user.runs("Submit to market")
    assert user.result.energy("c2")[0] >= 150


def test_a_history_gives_a_fan_chart_and_a_back_test(user):
    save_study(with_history(agc_kept=1, balancing_kept=1, gap=10), user.folder / "own.xlsx")
    user.opens(user.folder / "own.xlsx")
    user.presses("F5")
    goes_to(user, "Prices")
    fan = user.sees(FanChart)
    assert shows(user, fan, 20, fan.fields[3].values[19], user.desk.theme.accent)
    run = goes_to(user, "Back-test").findChild(QPushButton)
    user.will_fill_in({"first": "2025-05-14"})
    user.clicks(run)
    assert user.sees(GainChart).fields[0].values.tolist() == ["2025-05-14"]


def test_cancel_leaves_no_offers(user, bidder):
    user.presses("F5", "Shift+F5", waits=False)
    user.wait()
    assert bidder.offers.result is None


def test_closing_asks_about_an_unsaved_study(user, bidder):
    bidder.edit("Seed", bidder.study.overridden(seed=2))
    user.will_answer("Cancel")
    assert not user.window.close()
    user.will_answer("Discard")
    user.window.close()
    user.qtbot.waitUntil(lambda: not user.window.isVisible())
