"""F11 presents the window itself."""

from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit, QSplitter

from mosim.analysis.colours import SERIES
from mosim.analysis.playback import Playback
from mosim.language import set_language
from mosim.market.steps import Withdrawn
from mosim.market.what_if import WhatIf
from mosim_ui.game.cards import GameTable
from mosim_ui.lecture.enlarger import cards_of
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.market.pages.day import DayPrices
from mosim_ui.tables.view import SheetView
from mosim_ui.widgets.text_size import text_percent
from tests.game.games import start
from tests.ui.driver import LEFT, pixels
from tests.ui.lessons.test_lessons import tile


def presents(user, book):
    user.opens(book)
    user.presses("F11")
    user.activate()


def state_of(user):
    window = user.window
    bars = (window.menuBar(), user.market.toolbar, user.market.sidebar, user.market.headline)
    panes = [splitter.sizes() for splitter in window.findChildren(QSplitter) if splitter.isVisible()]
    return window.windowState(), window.size(), window.font(), [bar.isVisible() for bar in bars], panes


def line_width(chart):
    """In pixels, where the price line crosses the middle of the first hour."""
    picture = pixels(chart.plot.viewport())
    x = chart.plot.mapFromScene(chart.plot.box.mapViewToScene(chart.plot.box.viewRect().topLeft())).x()
    return (picture[:, x + 10] == QColor(SERIES[0]).rgb()).sum()


def test_presenting_drops_the_bars_and_leaving_puts_everything_back(user):
    user.opens("ramp_up")
    before = state_of(user)
    user.presses("F11")
    assert user.window.isFullScreen()
    assert text_percent() > 100
    assert state_of(user)[3] == [False, False, False, True]
    assert "↑ ↓ step" in user.lecture.hint.text()
    assert "F7" not in user.lecture.hint.text()
    user.presses("Ctrl+>", "F4", "F11")
    assert state_of(user) == before
    assert not user.lecture.strip.isVisible()


def test_a_clicker_turns_the_tabs_the_mouse_the_pages_and_arrows_the_hours(user):
    presents(user, "ramp_up")
    user.presses("Left", "Left", "Left", "Right")
    assert user.context.selection.period == 1
    user.presses("PgDown")
    assert user.market.tab.name == "Hour"
    user.presses("PgUp")
    assert user.market.tab.name == "Overview"
    pages = user.lecture.strip.pages
    QTest.mouseClick(pages, LEFT, pos=pages.tabRect(0).center())
    assert user.market.page.title == "Bids"


def test_pinning_and_what_if_keep_their_keys_without_the_menus(user):
    presents(user, "pinson")
    user.presses("Ctrl+P", "Ctrl+W")
    assert user.context.pinned.result is user.result
    assert user.market.what_if.isVisible()
    assert "step" not in user.lecture.hint.text()


def test_escape_cancels_an_edit_first_and_a_table_keeps_its_arrows(user):
    presents(user, "ramp_up")
    book = user.document.book
    user.market.show_tab("Bids")
    view = next(view for view in user.window.findChildren(SheetView) if view.isVisible() and view.is_editable)
    user.clicks_cell(view, 0, 0)
    user.presses("Down")
    assert view.currentIndex().row() == 1
    user.types("x")
    assert isinstance(QApplication.focusWidget(), QLineEdit)
    user.presses("Esc")
    assert user.window.isFullScreen()
    assert user.document.book is book
    user.presses("Esc")
    assert not user.window.isFullScreen()


def test_an_enlarged_chart_has_thick_lines_and_follows_the_repair(user):
    user.opens("ramp_up")
    final = user.result
    chart = user.sees(PriceChart)
    usual = line_width(chart)
    user.presses("F11", "F4")
    assert user.lecture.enlarger.card is chart
    assert chart.width() == user.market.stack.width()
    assert line_width(chart) > 1.4 * usual > 0
    user.presses("Down")
    assert chart.result.prices() != final.prices()
    assert "on its own" in user.lecture.caption.text()
    user.presses("Down")
    assert "ramp" in user.lecture.caption.text()
    user.presses("End")
    assert chart.result is final
    user.presses("Home")
    user.clicks_chart(chart, 1, 1)
    user.presses("Esc")
    assert chart.result is final
    assert not user.lecture.caption.isVisible()
    assert user.window.isFullScreen()


def test_an_enlarged_card_keeps_the_what_if_and_any_doubt_in_sight(user):
    presents(user, "ramp_up")
    marks = user.lecture.marks
    user.presses("F4")
    assert (marks.what_if.text(), marks.standing.text()) == ("", "Audit passed")
    user.context.clearing.set_live(False)
    user.document.set_what_if("Less", WhatIf(demand=-10))
    user.wait()
    assert (marks.what_if.text(), marks.standing.text()) == (
        "What-if: demand -10 %.",
        "Out of date: press F5",
    )
    for mark in (marks.what_if, marks.standing):
        assert mark.visibleRegion().boundingRect() == mark.rect()
        assert mark.property("tone") == "warning"
    user.presses("Esc")
    assert not marks.isVisible()


def test_an_enlarged_table_has_larger_type_and_fills_the_width_until_it_is_put_back(user):
    presents(user, "ramp_up")
    prices = user.sees(DayPrices)
    user.clicks(prices.to_table)
    view = prices.table.view

    def sizes():
        return view.fontMetrics().height(), view.rowHeight(0), view.horizontalHeader().length()

    def fills_the_width():
        return 0 <= view.viewport().width() - view.horizontalHeader().length() < 20

    usual = sizes()
    user.presses("F4")
    user.qtbot.waitUntil(fills_the_width)
    assert all(large > 1.4 * small for large, small in zip(sizes(), usual, strict=True))
    user.presses("Ctrl+W")
    user.qtbot.waitUntil(fills_the_width)
    user.presses("Ctrl+W", "Esc")
    assert sizes() == usual


def test_a_clicker_turns_through_the_enlarged_cards_and_on_to_the_next_tab(user):
    presents(user, "ramp_up")
    cards = cards_of(user.market.stack.currentWidget())
    user.presses("F4")
    seen = []
    for _ in cards:
        seen.append(user.lecture.enlarger.card)
        user.presses("PgDown")
    assert seen == cards
    assert user.market.tab.name == "Hour"
    assert user.lecture.enlarger.card is cards_of(user.market.stack.currentWidget())[0]
    user.presses("PgUp")
    assert user.lecture.enlarger.card is cards[-1]


def test_f7_jumps_to_the_first_withdrawal_from_another_page(user):
    presents(user, "minimum_income")
    playback = Playback(user.result)
    first = next(index for index, step in enumerate(playback.steps) if isinstance(step, Withdrawn))
    assert "F7 next withdrawal" in user.lecture.hint.text()
    user.presses("F7")
    assert user.market.tab.name == "Steps"
    assert playback.story(first) in user.market.stack.currentWidget().caption()


def test_a_change_of_language_goes_on_presenting_and_closing_remembers_the_window(user):
    user.opens("pinson")
    size = user.window.size()
    user.presses("F11")
    user.runs("Español")
    assert user.window.isFullScreen()
    assert "Esc salir" in user.lecture.hint.text()
    user.presses("Esc")
    assert (user.window.size(), text_percent()) == (size, 100)
    geometry = user.window.saveGeometry()
    user.presses("F11")
    user.leave()
    set_language("en")
    user.arrive()
    assert user.window.shell.preferences.value("geometry") == geometry
    assert not user.window.isFullScreen()
    assert text_percent() == 100


def test_a_clicker_turns_a_lesson_s_steps_up_to_its_task(user):
    user.presses("Ctrl+L")
    user.clicks(tile(user, "3. "))
    user.presses("F11", "PgDown", "PgDown", "PgDown")
    guide = user.lessons.guide
    assert guide.isVisible()
    assert guide.place.text() == "Your task"
    user.types("45\n")
    assert user.result.energy("Biogas") == [20]
    user.presses("PgUp")
    assert guide.place.text() == "Step 2 of 2"


def test_a_game_keeps_its_secrets_from_the_room(user):
    user.picks_file(start(user.folder / "class").folder)
    user.runs("Open a game")
    game = user.game
    submissions = game.stack.currentWidget()
    user.presses("F11")
    assert game.curtain.isVisible()
    assert not submissions.isVisible()
    QTest.mouseClick(game.curtain.lift, LEFT)
    assert submissions.isVisible()
    user.presses("PgDown", "PgDown")
    table = user.sees(GameTable)
    assert "Competitive profit" not in [field.title for field in table.model.fields]
    user.presses("PgDown")
    assert game.tab.name == "Debrief"
    assert game.curtain.isVisible()
    user.presses("PgUp", "F11")
    assert "Competitive profit" in [field.title for field in table.model.fields]


def test_the_search_box_appears_for_as_long_as_it_is_used(user):
    presents(user, "ramp_up")
    user.presses("Ctrl+K")
    assert user.toolbar.search.isVisible()
    user.presses("Esc")
    assert user.window.isFullScreen()
    assert not user.toolbar.search.isVisible()


def test_an_enlarged_card_that_its_page_hides_gives_way_to_one_in_sight(user):
    presents(user, "ramp_up")
    user.presses("F4")
    first = user.lecture.enlarger.card
    first.hide()
    user.wait()
    assert user.lecture.enlarger.card is not first
    assert user.lecture.enlarger.card.width() == user.market.stack.width()
