"""The pages that are only charts, tables and reasons put side by side."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from mosim.analysis.concentration import concentration_table
from mosim.analysis.conditions import condition_table
from mosim.analysis.designs import contract_table, money_table, position_table, surplus_table
from mosim.analysis.orders import order_table
from mosim.analysis.tables import Field, agent_table, unit_table
from mosim.language import tr
from mosim.result import Result

from ...widgets.layouts import side_by_side, stacked, tabbed
from ..charts.curves import SupplyDemandChart
from ..charts.earnings import EarningsChart, EarningsDayChart
from ..charts.heat_map import HeatMap
from ..charts.incomes import IncomeChart
from ..charts.orders import OrderChart
from ..charts.prices import PriceChart
from ..charts.settlements import SettlementChart
from ..charts.shares import HhiChart, SharesChart
from ..charts.technologies import TechnologyChart
from ..charts.unit_day import UnitDayChart
from ..context import MarketContext
from ..tables.result_table import PeriodBlocks, ResultTable, TableMaker
from ..why import WhyCard


def overview_page(context: MarketContext) -> QWidget:
    prices = PriceChart(context, tr("Market price"))
    sold = TechnologyChart(context, tr("Energy sold"))
    left = stacked((prices, 1), (sold, 1))
    right = stacked((SupplyDemandChart(context, detailed=False), 13), (WhyCard(context), 7))
    return side_by_side((left, 1), (right, 1))


def hour_page(context: MarketContext) -> QWidget:
    above = side_by_side((SupplyDemandChart(context), 7), (WhyCard(context), 3))
    return stacked((above, 2), (PeriodBlocks(context), 1))


def units_page(context: MarketContext) -> QWidget:
    charts = side_by_side((HeatMap(context), 1), (UnitDayChart(context, tr("Blocks of a unit")), 1))
    below = side_by_side((ResultTable(context, tr("Units"), unit_table), 13), (WhyCard(context), 7))
    return stacked((charts, 3), (below, 2))


def agents_page(context: MarketContext) -> QWidget:
    by_agent = EarningsChart(context, of_units=False)
    by_unit = EarningsChart(context, of_units=True)
    table = ResultTable(context, tr("Agents"), agent_table)
    by_period = EarningsDayChart(context, tr("Money through the day"))
    above = side_by_side((by_agent, 1), (by_unit, 1))
    below = side_by_side((table, 1), (by_period, 1))
    return stacked((above, 3), (below, 2))


def _if_any(table: Callable[[Result], list[Field]], otherwise: str) -> TableMaker:
    """Show a table only if it has rows."""

    def fields(result: Result) -> list[Field] | str:
        found = table(result)
        return found if len(found[0].values) else otherwise

    return fields


def incomes_page(context: MarketContext) -> QWidget:
    units = ResultTable(
        context, tr("Units with conditions"), _if_any(condition_table, tr("No unit has a condition."))
    )
    orders = ResultTable(
        context, tr("Block orders"), _if_any(order_table, tr("This book has no block orders."))
    )
    income_chart = IncomeChart(context, tr("Income against what is asked"))
    order_chart = OrderChart(context, tr("Block orders at these prices"))
    tabs = {
        tr("Units"): stacked((income_chart, 3), (units, 2)),
        tr("Block orders"): stacked((order_chart, 3), (orders, 2)),
    }
    return side_by_side((tabbed(tabs), 7), (WhyCard(context), 3))


def settlement_page(context: MarketContext) -> QWidget:
    none = tr("This book has no contracts. Add them under Orders.")
    positions = ResultTable(
        context, tr("Positions with and without contracts"), _if_any(position_table, none)
    )
    chart = SettlementChart(context, tr("Surplus under each settlement, with the same bids"))
    above = side_by_side((chart, 1), (positions, 1))
    tables = {
        tr("Money"): ResultTable(context, tr("Who pays, and who receives it"), money_table),
        tr("Surplus"): ResultTable(context, tr("The parts that add up to the welfare"), surplus_table),
        tr("Contracts"): ResultTable(context, tr("Contracts by period"), _if_any(contract_table, none)),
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
