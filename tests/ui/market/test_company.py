"""The Company page, and the filters that it shares with the sheets."""

import openpyxl
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from mosim.analysis.colours import SERIES
from mosim.analysis.companies import Company
from mosim.market import edits
from mosim.market.groups import with_groups, with_guess_marked
from mosim_ui.market.charts.earnings import EarningsChart, EarningsDayChart
from mosim_ui.market.charts.heat_map import HeatMap
from mosim_ui.market.charts.residual import ResidualDemandChart
from mosim_ui.market.charts.unit_day import UnitDayChart
from mosim_ui.market.company_bar import CompanyBar
from mosim_ui.market.company_money import TotalsCard
from mosim_ui.market.groups_note import GroupsNote
from mosim_ui.market.search_box import SearchBox
from mosim_ui.market.tables.filters import Filters
from mosim_ui.market.tables.result_table import ResultTable
from mosim_ui.market.why import WhyCard
from mosim_ui.tables.view import SheetView
from tests.books import SHARED, book_of, buy, needs_real_data, sell
from tests.ui.driver import LEFT, shows

NORTH = Company("North", is_group=True)


@pytest.fixture
def selection(user):
    """Open a market that clears at 40 in two hours. The group North has two agents, and South is one."""
    both = "1-2"
    bids = [
        sell("Wind", 60, 0, both),
        sell("Gas1", 50, 40, both),
        sell("Gas2", 50, 70, both),
        sell("Coal", 30, 20, both),
        buy("Shop", 20, 90, both),
        buy("City", 100, 90, both),
    ]
    north = {"company_group": "North"}
    units = [
        {"unit": "Wind", "agent": "North Green", "technology": "Wind", **north},
        {"unit": "Gas1", "agent": "North Power", "technology": "Gas", "cost": 30, **north},
        {"unit": "Gas2", "agent": "North Power", "technology": "Gas", "plant": "Harbour", **north},
        {"unit": "Shop", "agent": "North Power", **north},
        {"unit": "Coal", "agent": "South", "technology": "Coal"},
    ]
    user.document.open(book_of(*bids, units=units))
    assert user.result.prices() == [40, 40]
    return user.context.selection


def clicks_name(user, chart, name):
    """Click a name beside the chart, which must be in sight without scrolling."""
    row = next(row for row, words in enumerate(chart.names) if name in words)
    top, bottom = chart.plot.box.viewRange()[1]
    assert top < row < bottom
    QTest.mouseClick(chart.plot.viewport(), LEFT, pos=user.point(chart, 0.5, row) - QPoint(20, 0))
    user.wait()


def listed(user):
    return user.result.auction.units.name[user.sees(HeatMap).units].tolist()


def units_in_sheet(user):
    model = user.sees(SheetView).sheet
    return model.table["unit"][model.order].tolist()


def find_why_it_did_not_run(user, company, plant):
    """Four actions: click the search box, type, choose the technology, and click the plant."""
    user.window.resize(960, 700)
    user.clicks(user.sees(SearchBox))
    user.types(f"{company}\n")
    user.chooses(user.sees(CompanyBar).boxes.technology, "Combined cycle")
    clicks_name(user, user.sees(HeatMap), plant)
    assert not any(user.result.energy(plant))
    assert plant in user.sees(UnitDayChart).heading.text()
    return user.sees(WhyCard).text.toPlainText()


def test_four_actions_find_why_a_combined_cycle_of_the_sample_did_not_run(user):
    user.opens("spanish_day")
    verdict = find_why_it_did_not_run(user, "boreal", "CCGT13").splitlines()[0]
    assert sorted(listed(user)) == ["CCGT12", "CCGT13", "CCGT14"]
    assert "CCGT13" in verdict and "did not run" in verdict


@needs_real_data
def test_four_actions_find_why_a_combined_cycle_of_a_real_day_did_not_run(user):
    user.opens(SHARED / "omie" / "days" / "omie_20250310.zip")
    verdict = find_why_it_did_not_run(user, "iberdrola", "ACE3").splitlines()[0]
    assert sorted(listed(user)) == ["ACE3", "ARCOS1", "ARCOS2", "ARCOS3", "CTJON2", "CTN4"]
    assert "Aceca 3 (ACE3) did not run" in verdict


def test_the_ranking_opens_into_a_group_then_an_agent_and_leads_back(user, selection):
    tab = user.goes_to("Agents")
    ranking = user.sees(EarningsChart)
    assert ranking.names == ["North", "City", "South"]
    assert shows(user, ranking, 7000, -0.3, SERIES[0])
    user.clicks_chart(ranking, 100, 0)
    assert selection.company == NORTH
    totals = user.sees(TotalsCard)
    for figure in ("Revenue</span>&nbsp;<b>7,200", "<b>1,600", "Profit</span>&nbsp;<b>600", "<b>5,600"):
        assert figure in totals.figures.text()
    assert "1 of 3" in totals.note.text()
    assert user.sees(EarningsDayChart).fields[1].values.tolist() == [3600, 3600]
    tab.parts.setCurrentIndex(1)
    user.wait()
    clicks_name(user, user.sees(EarningsChart), "North Green")
    assert selection.company == Company("North Green", is_group=False)
    user.clicks(user.sees(CompanyBar).back)
    user.chooses(tab.ranked, "Agents")
    assert user.sees(EarningsChart).names == ["City", "North Green", "North Power", "South"]


def test_arrows_move_through_the_rankings_table_and_enter_chooses(user, selection):
    user.goes_to("Agents").ranking.setCurrentIndex(1)
    user.wait()
    user.sees(ResultTable).view.setFocus()
    user.presses("Down", "Down")
    assert selection.company is None
    user.presses("Return")
    assert selection.company.name == "South"
    user.clicks(user.sees(CompanyBar).back)
    user.clicks_cell(user.sees(ResultTable).view, 0, 2)
    assert selection.company == NORTH


def test_units_are_listed_by_size_and_those_that_sold_nothing_can_be_listed_alone(user, selection):
    user.goes_to("Units")
    bar = user.sees(CompanyBar)
    assert listed(user) == ["Wind", "Gas1", "Coal", "Gas2", "City", "Shop"]
    assert user.sees(UnitDayChart).heading.text() == "Blocks of Wind"
    user.chooses(bar.boxes.company, "North")
    user.chooses(bar.trade, "Sold nothing (1)")
    assert user.sees(HeatMap).names == ["Harbour (Gas2)\nGas"]
    user.goes_to("Unit totals")
    assert user.sees(ResultTable).model.fields[0].values.tolist() == ["Gas2"]
    user.goes_to("One unit")
    table = user.sees(ResultTable)
    user.clicks_cell(table.view, 1, 0)
    assert (selection.unit, selection.period, selection.block) == ("Gas2", 1, 1)
    assert table.model.fields[-2].values[1] == "Out of merit by 30.00 EUR/MWh"


def test_a_long_list_scrolls_by_the_wheel_and_follows_the_arrows(user):
    user.opens("spanish_day")
    user.goes_to("Units")
    chart = user.sees(HeatMap)
    at = QPointF(chart.plot.rect().center())
    nothing = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(chart.plot.viewport(), QWheelEvent(at, at, QPoint(), QPoint(0, -120), *nothing))
    assert chart.plot.box.viewRange()[1][0] == QApplication.wheelScrollLines() - 0.5
    chart.plot.setFocus()
    user.presses(*["Down"] * 25)
    top, bottom = chart.plot.box.viewRange()[1]
    assert user.context.selection.unit == listed(user)[25] and top < 25 < bottom


def test_the_sheets_and_the_company_page_share_their_filters(user, selection):
    user.goes_to("Bids")
    boxes = user.sees(Filters).boxes
    user.chooses(boxes["company"], "North")
    user.chooses(boxes["technology"], "Gas")
    assert units_in_sheet(user) == ["Gas1", "Gas2"]
    user.goes_to("Units")
    assert listed(user) == ["Gas1", "Gas2"]
    user.chooses(user.sees(CompanyBar).boxes.technology, "All technologies")
    user.goes_to("Bids")
    assert units_in_sheet(user) == ["Wind", "Gas1", "Gas2", "Shop"]
    assert boxes["technology"].currentText() == "All technologies"
    user.opens("pinson")
    assert (selection.company, len(user.goes_to("Bids").sheet.model.order)) == (
        None,
        len(user.result.book.bids),
    )


def test_a_click_on_a_bid_narrows_nothing(user, selection):
    user.goes_to("Bids")
    user.clicks_cell(user.sees(SheetView), 3, 0)
    user.wait()
    assert (selection.unit, selection.company, len(units_in_sheet(user))) == ("Coal", None, 6)


def test_a_sheet_narrowed_to_one_unit_follows_the_choice_made_elsewhere(user, selection):
    user.goes_to("Bids")
    user.chooses(user.sees(Filters).boxes["unit"], "Harbour (Gas2)")
    assert (selection.unit, units_in_sheet(user)) == ("Gas2", ["Gas2"])
    user.goes_to("Units")
    clicks_name(user, user.sees(HeatMap), "Coal")
    user.goes_to("Bids")
    assert units_in_sheet(user) == ["Coal"]


def test_a_rivals_unit_does_not_pass_for_the_companys_own(user, selection):
    selection.choose_company(NORTH)
    selection.choose_unit_named(user.result, "Coal")
    user.goes_to("Units")
    assert user.sees(UnitDayChart).heading.text() == "Blocks of Coal, a unit of South"


def test_a_company_that_an_edit_removes_hides_nothing_and_comes_back_with_undo(user, selection):
    selection.choose_agent("South")
    user.document.edit("Remove", edits.without_units(user.document.book, ["Coal"]))
    user.goes_to("Bids")
    assert len(units_in_sheet(user)) == 5
    user.goes_to("Agents")
    assert user.sees(EarningsChart).names == ["North", "City"]
    user.presses("Ctrl+Z")
    assert user.sees(TotalsCard).heading.text() == "South"


def test_the_residual_demand_is_drawn_through_the_cleared_point(user, selection):
    user.goes_to("Residual demand")
    chart = user.sees(ResidualDemandChart)
    assert chart.heading.text().startswith("Residual demand of North")
    assert "who bought 20 MWh, count as demand" in chart.about.text()
    assert shows(user, chart, 90, 40, SERIES[5])
    assert shows(user, chart, 120, 10, chart.theme.text) and shows(user, chart, 110, 55, SERIES[0])
    user.moves(chart, 50, 55)
    assert "Residual demand: 90.0 MWh<br>Its offers: 110.0 MWh" in QToolTip.text()
    user.chooses(user.sees(CompanyBar).boxes.company, "City")
    assert "offers nothing" in chart.about.text() and chart.plot.isVisible()


def test_the_button_exports_the_chosen_company_alone(user, selection):
    selection.choose_company(NORTH)
    user.goes_to("Agents")
    user.picks_file(user.folder / "north.xlsx")
    user.clicks(user.sees(CompanyBar).export)
    workbook = openpyxl.load_workbook(user.folder / "north.xlsx")
    cells = {cell for sheet in workbook.worksheets for row in sheet.values for cell in row}
    assert "Gas2" in cells and "City" not in cells


def test_the_button_refuses_a_book_with_an_error_in_words(user, selection):
    selection.choose_company(NORTH)
    user.goes_to("Agents")
    book = user.document.book
    user.document.edit("Mistype", book.with_table(book.bids.with_cells("price", [0], ["cheap"])))
    user.wait()
    user.clicks(user.sees(CompanyBar).export)
    assert "cheap" in user.told()


def test_filters_that_have_no_room_go_on_in_a_second_line(user, selection):
    user.goes_to("Bids")
    filters = user.sees(Filters)
    one_line = filters.height()
    filters.setMaximumWidth(filters.width() * 2 // 3)
    user.qtbot.waitUntil(lambda: filters.height() > one_line)
    controls = [*filters.boxes.values(), filters.conditioned]
    assert all(filters.rect().contains(control.geometry()) for control in controls)


def test_a_long_name_is_not_cut_short_in_a_table(user):
    name = "Comercializadora de Referencia de la Ribera y los Valles del Norte"
    user.document.open(book_of(sell("A", 5, 10), buy("D", 5, 40), units=[{"unit": "D", "agent": name}]))
    user.goes_to("Agents").ranking.setCurrentIndex(1)
    user.wait()
    view = user.sees(ResultTable).view
    assert view.columnWidth(0) > view.fontMetrics().horizontalAdvance(name)


def test_the_note_on_guessed_groups_is_whole_beside_the_what_if_in_a_small_window(user):
    units = [{"unit": "A", "agent": "Norte Gas", "technology": "Gas", "fixed": 1}]
    book = with_groups(book_of(sell("A", 9, 5), buy("D", 9, 9), units=units), {"Norte Gas": "Norte"})
    user.document.open(with_guess_marked(book, True))
    user.wait()
    user.context.selection.choose_company(Company("Norte", is_group=True))
    user.goes_to("Units")
    user.market.what_if_action.setChecked(True)
    user.window.resize(960, 700)
    bar = user.sees(CompanyBar)
    note = bar.findChild(GroupsNote)
    user.qtbot.waitUntil(
        lambda: note.width() == bar.width() and bar.height() == bar.heightForWidth(bar.width())
    )
    assert note.heightForWidth(note.width()) <= note.height() < 3 * note.fontMetrics().lineSpacing()
