"""View > Text size."""

from PySide6.QtWidgets import QAbstractScrollArea

from mosim.language import set_language
from mosim_ui.market.charts.curves import SupplyDemandChart
from mosim_ui.market.charts.prices import PriceChart
from mosim_ui.tables.view import SheetView
from tests.ui.lessons.test_lessons import begins


def sizes(user):
    user.goes_to("Overview")
    axis = user.sees(PriceChart).plot.up
    user.goes_to("Bids")
    row = user.sees(SheetView).rowHeight(0)
    return [axis.width(), row, user.market.sidebar.width(), user.window.menuBar().fontMetrics().height()]


def test_the_text_size_reaches_charts_tables_and_bars_and_is_remembered(user):
    user.opens("ramp_up")
    usual = sizes(user)
    user.presses(*["Ctrl+>"] * 5)
    assert user.action("200 %").isChecked()
    assert all(large > 1.5 * small for large, small in zip(sizes(user), usual, strict=True))
    user.presses("Ctrl+<")
    font = user.window.font()
    user.leave()
    user.arrive()
    assert user.action("175 %").isChecked()
    assert user.window.font() == font


def test_a_stored_size_that_is_none_of_the_list_gives_the_usual_one(user):
    user.window.shell.preferences.setValue("text_size", "huge")
    user.leave()
    user.arrive()
    assert user.action("100 %").isChecked()


def test_a_spanish_lesson_in_large_text_scrolls_and_does_not_widen_the_window(user):
    user.leave()
    set_language("es")
    user.arrive()
    user.window.resize(960, 700)
    user.runs("200 %")
    guide = begins(user, 8)
    assert user.window.size().toTuple() == (960, 700)
    assert guide.width() < 960 / 3
    scroller = user.window.centralWidget()
    assert isinstance(scroller, QAbstractScrollArea)
    assert scroller.verticalScrollBar().maximum() > 0


def test_a_page_that_scrolls_has_room_to_read_and_stops_scrolling_at_the_usual_size(user):
    user.window.resize(960, 700)
    user.opens("ramp_up")
    user.goes_to("Hour")
    bar = user.window.centralWidget().verticalScrollBar()
    plot, table = user.sees(SupplyDemandChart).plot, user.sees(SheetView)
    user.runs("200 %")
    user.qtbot.waitUntil(lambda: plot.box.height() > 5 * plot.fontMetrics().height())
    assert table.viewport().height() > 3 * table.rowHeight(0)
    assert bar.maximum() > 0
    user.runs("100 %")
    user.qtbot.waitUntil(lambda: bar.maximum() == 0)


def test_a_panel_that_was_hidden_during_the_change_is_wide_enough_when_it_opens(user):
    user.opens("ramp_up")
    user.runs("200 %")
    user.presses("Ctrl+W")
    assert user.market.what_if.isVisible()
    assert user.market.what_if.horizontalScrollBar().maximum() == 0
