"""The optimising rule sets, the other designs and the replay, in the window."""

import subprocess
import sys

import openpyxl
from PySide6.QtWidgets import QTabWidget

from mosim_ui.market.charts.flows import FlowChart
from mosim_ui.market.charts.zones import ZoneDiagram
from mosim_ui.market.pages.dual import ProgrammeCard
from mosim_ui.market.pages.flows import BorderTable, LinkTable
from mosim_ui.market.tables.result_table import ResultTable
from tests.books import book_of, buy, sell
from tests.files.omie.omie_files import write_day, write_new_day


def test_the_dual_page_shows_both_objectives_and_the_programme_and_saves_it(user):
    user.opens("galiana_ramps")
    user.goes_to("Dual")
    assert user.sees(ResultTable).model.fields[1].values[:2].round(6).tolist() == [381, 381]
    programme = user.sees(ProgrammeCard)
    assert "ramp_up[U1, 1]" in programme.text.toPlainText()
    user.picks_file(user.folder / "model")
    user.clicks(programme.save)
    assert "ramp_up_U1_1" in (user.folder / "model.lp").read_text(encoding="ascii")


def test_the_italian_preset_the_zone_diagram_and_the_congestion_cost(user):
    user.opens("two_nodes_congested")
    user.runs("Italy")
    assert (user.result.as_dict()["national_price"], user.result.settings.max_blocks) == ([7.84375], 4)
    user.goes_to("Flows")
    assert user.sees(LinkTable).heading.text().endswith("congestion cost 50.00 EUR")
    user.clicks_chart(user.sees(ZoneDiagram), 1, 0)
    assert user.context.selection.zone == "N2"


def test_flows_shows_a_neighbour_and_does_not_call_a_fixed_exchange_full(user):
    borders = [{"zone": "ES", "neighbour": "FR", "exchange": 30}]
    user.document.open(book_of(sell("A", 200, 10), buy("D", 100, 99), borders=borders))
    user.wait()
    user.goes_to("Flows").findChild(QTabWidget).setCurrentIndex(1)
    assert user.sees(BorderTable).heading.text() == "Over the day, the neighbours pay 300.00 EUR net"
    assert [field.values[0] for field in user.sees(ZoneDiagram).fields[1:4]] == ["ES", "FR", 30]
    assert "limit" not in user.sees(FlowChart).legend.text()


def test_a_heading_s_figures_go_with_their_result(user):
    user.opens("two_nodes_congested")
    user.goes_to("Flows")
    assert "400.00 EUR" in user.sees(LinkTable).heading.text()
    user.presses("Ctrl+N")
    user.market.show_tab("Flows")
    assert user.sees(LinkTable).heading.text() == "Links"


def test_the_export_has_the_sheets_of_the_design(user):
    user.opens("italian_zones")
    user.picks_file(user.folder / "out.xlsx")
    user.presses("Ctrl+E")
    sheets = openpyxl.load_workbook(user.folder / "out.xlsx")
    assert {"Primal and dual", "Shadow prices", "Links", "Contracts", "Positions", "Settlement"} <= set(
        sheets.sheetnames
    )
    assert "Unit benefit (EUR/MWh)" in [cell.value for cell in sheets["Blocks"][1]]


def test_cancel_keeps_the_best_european_result_marked_as_not_proved(user):
    user.opens("spanish_day")
    user.document.edit("Rules", user.document.book.with_setting("rules", "european"))
    user.qtbot.waitUntil(
        lambda: user.context.clearing.is_provisional and user.window.progress.isVisible(), timeout=30_000
    )
    user.clicks(user.window.progress.cancel)
    assert (user.context.clearing.is_final, user.result.passed_audit) == (True, True)
    assert "not proved" in user.market.headline.badge.text()


def test_days_are_replayed_and_one_leads_to_a_what_if(user):
    user.picks_file([write_new_day(user.folder / "new"), write_day(user.folder / "old")])
    user.runs("Replay real days")
    page = user.market.stack.currentWidget()
    assert (page.days.model().rowCount(), user.result.prices()[0]) == (2, 50)
    user.clicks_cell(page.days, 1, 0)
    assert user.result.prices()[0] == 10
    user.clicks(page.what_if)
    assert (user.market.what_if.isVisible(), user.context.pinned.result) == (True, user.result)


def test_the_window_starts_without_a_solver():
    code = "import sys, mosim_ui.application; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"pyomo", "highspy", "scipy", "statsmodels", "pyqtgraph"} & set(loaded)
