"""The Theory page: what does the textbook say?"""

from PySide6.QtWidgets import QWidget

from mosim.analysis.concentration import concentration_table
from mosim.analysis.designs import contract_table, money_table, position_table, surplus_table
from mosim.language import N_, tr
from mosim.result import Result

from ...shell.page import Page, Tab
from ...widgets.controls import label
from ...widgets.layouts import column, holder, row, side_by_side, stacked
from ..charts.settlements import SettlementChart
from ..charts.shares import HhiChart, SharesChart
from ..context import MarketContext
from ..setting_choices import SettingBox
from ..tables.result_table import ResultTable
from .dual import dual_page, has_programme
from .suiting import always, of_result, show_only_if, suiting_tabs


def _has_contracts(result: Result) -> bool:
    return len(result.auction.contracts) > 0


def _sells_below_zero(result: Result) -> bool:
    blocks = result.auction.blocks
    below_zero = (blocks.price < 0) & (result.outcome.accepted > 0)
    return bool(result.auction.units.sells[blocks.unit[below_zero]].any())


def settlement_page(context: MarketContext) -> QWidget:
    chart = SettlementChart(context, tr("Surplus under each settlement, with the same bids"))
    positions = ResultTable(context, tr("Positions with and without contracts"), position_table)
    above = side_by_side((chart, 1), (positions, 1))
    show_only_if(context, positions, _has_contracts)
    money = ResultTable(context, tr("Who pays, and who receives it"), money_table)
    surplus = ResultTable(context, tr("The parts that add up to the welfare"), surplus_table)
    contracts = ResultTable(context, tr("Contracts by period"), contract_table)
    tables = {
        tr("Money"): (money, always),
        tr("Surplus"): (surplus, always),
        tr("Contracts"): (contracts, _has_contracts),
    }
    choices = row(
        label(tr("Settlement"), "muted"),
        SettingBox(context.document, "settlement", letters=16),
        label(tr("Price rule"), "muted"),
        SettingBox(context.document, "price_rule", letters=16),
        None,
    )
    about = tr("Some accepted offers are below zero. Paid as they bid, those sellers would pay to sell.")
    note = label(about, "muted", wraps=True)
    page = holder(column(choices, note, stacked((above, 1), (suiting_tabs(context, tables), 1))))
    show_only_if(context, note, _sells_below_zero)
    return page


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
        Tab("Settlement", settlement_page, N_("Settlements"), "rules-settlement.md", suits=of_result(always)),
        Tab(
            "Dual", dual_page, N_("Primal and dual"), "rules.md#optimisation", suits=of_result(has_programme)
        ),
        Tab("Shares", shares_page, N_("Market shares"), "window.md#theory", suits=of_result(always)),
    ),
    N_("What does the textbook say?"),
)
