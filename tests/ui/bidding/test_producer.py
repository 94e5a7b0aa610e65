"""The Producer workspace, worked with keys and mouse."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from mosim import bidding
from mosim.analysis.colours import SERIES
from mosim.bidding.workbook import save_study
from mosim_ui.bidding.offer_charts import FanChart, OfferCurveChart, ProfitByMarketChart
from mosim_ui.bidding.table_charts import BackTestChart, TraceChart
from mosim_ui.tables.view import SheetView
from tests.bidding.studies import EXAMPLE, with_history
from tests.ui.driver import shows


def goes_to(user, title):
    sidebar = user.bidding.sidebar
    (item,) = sidebar.findItems(title, Qt.MatchFlag.MatchCaseSensitive)
    QTest.mouseClick(sidebar.viewport(), Qt.MouseButton.LeftButton, pos=sidebar.visualItemRect(item).center())
    user.wait()
    return user.bidding.stack.currentWidget()


@pytest.fixture
def producer_context(user):
    user.runs("A producer with two units")
    return user.bidding.context


def test_every_page_shows_with_an_empty_study(user):
    user.presses("Ctrl+B")
    for title in user.bidding.pages:
        assert goes_to(user, title).isVisible()
    user.presses("F5")
    assert "There are no plants." in user.told()


def test_f5_draws_the_curves_with_no_book_open(user, producer_context):
    user.presses("F5", "Alt+Right")
    assert not user.document.is_open
    assert user.bidding.headline.figures[0].text() == "8,410 EUR"
    curves = producer_context.offers.result.curves[1]
    assert shows(user, user.sees(OfferCurveChart), curves.at(40).sum(), 40, SERIES[0])
    assert shows(user, user.sees(OfferCurveChart, 1), curves.at(50)[1], 50, SERIES[1])
    goes_to(user, "Profit")
    assert shows(user, user.sees(ProfitByMarketChart), 8300, 4, SERIES[0])
    user.clicks(goes_to(user, "Reduction").findChild(QPushButton))
    assert shows(user, user.sees(TraceChart, 1), 3, 8409.86, SERIES[0])


def test_an_edit_outdates_the_offers_until_it_is_undone(user, producer_context):
    user.presses("F5")
    user.clicks_cell(goes_to(user, "Plants").view, 0, 3)
    user.types("999\n")
    producer = user.bidding
    assert "c1 cannot run" in producer.problems.first.text()
    assert user.window.isWindowModified()
    goes_to(user, "Offers")
    assert producer.stack.veil.isVisible()
    user.presses("F5")
    assert (producer.page.title, user.sees(SheetView).currentIndex().column()) == ("Plants", 3)
    user.presses("Ctrl+Z")
    goes_to(user, "Offers")
    assert not producer.stack.veil.isVisible() and not user.window.isWindowModified()


def test_settings_are_edited_saved_and_exported(user, producer_context):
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
    assert user.bidding.is_in_front and user.document.book is book
    user.runs("Submit to market")
    assert not user.bidding.is_in_front and user.document.history.count() == 1
    assert user.result.passed_audit and user.result.energy("c1")[0] > 0
    user.presses("Ctrl+Z")
    assert user.document.book is book


def test_with_no_book_submitting_offers_the_sample(user, producer_context):
    user.will_answer("Open the sample")
    user.runs("Submit to market")
    assert user.result.energy("c2")[0] >= 150


def test_a_history_gives_a_fan_chart_and_a_back_test(user):
    save_study(with_history(agc_kept=1, balancing_kept=1, gap=10), user.folder / "own.xlsx")
    user.opens(user.folder / "own.xlsx")
    user.presses("F5")
    goes_to(user, "Prices")
    fan = user.sees(FanChart)
    assert shows(user, fan, 20, fan.fields[3].values[19], user.window.shell.theme.accent)
    run = goes_to(user, "Back-test").findChild(QPushButton)
    user.will_fill_in({"first": "2025-05-14"})
    user.clicks(run)
    assert user.sees(BackTestChart).fields[0].values.tolist() == ["2025-05-14"]


def test_cancel_leaves_no_offers(user, producer_context):
    user.presses("F5", "Shift+F5", waits=False)
    user.wait()
    assert producer_context.offers.result is None


def test_closing_asks_about_an_unsaved_study(user, producer_context):
    producer_context.document.edit("Seed", producer_context.study.overridden(seed=2))
    user.will_answer("Cancel")
    assert not user.window.close()
    user.will_answer("Discard")
    user.window.close()
    user.qtbot.waitUntil(lambda: not user.window.isVisible())
