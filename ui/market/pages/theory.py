"""The Theory page: what does the textbook say?"""

from PySide6.QtWidgets import QWidget

from mosim.analysis.concentration import concentration_table
from mosim.analysis.designs import contract_table, money_table, position_table, surplus_table
from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked, tabbed
from ..charts.settlements import SettlementChart
from ..charts.shares import HhiChart, SharesChart
from ..context import MarketContext
from ..tables.result_table import ResultTable
from .dual import dual_page
from .suiting import if_any


def settlement_page(context: MarketContext) -> QWidget:
    none = tr("This book has no contracts. Add them under Orders.")
    positions = ResultTable(context, tr("Positions with and without contracts"), if_any(position_table, none))
    chart = SettlementChart(context, tr("Surplus under each settlement, with the same bids"))
    above = side_by_side((chart, 1), (positions, 1))
    tables = {
        tr("Money"): ResultTable(context, tr("Who pays, and who receives it"), money_table),
        tr("Surplus"): ResultTable(context, tr("The parts that add up to the welfare"), surplus_table),
        tr("Contracts"): ResultTable(context, tr("Contracts by period"), if_any(contract_table, none)),
    }
    return stacked((above, 3), (tabbed(tables), 2))


def shares_page(context: MarketContext) -> QWidget:
    table = ResultTable(
        context, tr("Pivotal suppliers: without one, the others' offers fall short"), concentration_table
    )
    table.view.horizontalHeader().setStretchLastSection(True)
    shares = SharesChart(context, tr("Share of the energy sold"))
    concentration = HhiChart(context, tr("Concentration"))
    charts = side_by_side((shares, 1), (concentration, 1))
    return stacked((charts, 3), (table, 2))


THEORY = Page(
    N_("Theory"),
    (
        Tab("Settlement", settlement_page, N_("Settlements"), "rules-settlement.md"),
        Tab("Dual", dual_page, N_("Primal and dual"), "rules.md#optimisation"),
        Tab("Shares", shares_page, N_("Market shares"), "window.md#theory"),
    ),
    N_("What does the textbook say?"),
)
