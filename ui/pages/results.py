"""The pages that are only charts, tables and reasons put side by side."""

from PySide6.QtWidgets import QWidget

from mosim.analysis.concentration import concentration_table
from mosim.analysis.conditions import condition_table
from mosim.analysis.tables import agent_table, period_table, unit_table

from ..charts.curves import CurvesChart
from ..charts.earnings import EarningsChart, EarningsDayChart
from ..charts.flows import FlowChart
from ..charts.heat_map import HeatMap
from ..charts.incomes import IncomeChart
from ..charts.prices import PriceChart
from ..charts.shares import HhiChart, SharesChart
from ..charts.technologies import TechnologyChart
from ..charts.unit_day import UnitDayChart
from ..desk import Desk
from ..tables.panel import PeriodBlocks, TablePanel
from ..why import Why
from ..widgets import side_by_side, stacked


def overview_page(desk: Desk) -> QWidget:
    left = stacked((PriceChart(desk, "Market price"), 1), (TechnologyChart(desk, "Energy sold"), 1))
    return side_by_side((left, 1), (stacked((CurvesChart(desk, detailed=False), 13), (Why(desk), 7)), 1))


def hour_page(desk: Desk) -> QWidget:
    return stacked((side_by_side((CurvesChart(desk), 7), (Why(desk), 3)), 2), (PeriodBlocks(desk), 1))


def units_page(desk: Desk) -> QWidget:
    charts = side_by_side((HeatMap(desk), 1), (UnitDayChart(desk, "Blocks of a unit"), 1))
    return stacked(
        (charts, 3), (side_by_side((TablePanel(desk, "Units", unit_table), 13), (Why(desk), 7)), 2)
    )


def agents_page(desk: Desk) -> QWidget:
    charts = side_by_side((EarningsChart(desk, of_units=False), 1), (EarningsChart(desk, of_units=True), 1))
    below = side_by_side(
        (TablePanel(desk, "Agents", agent_table), 1), (EarningsDayChart(desk, "Money through the day"), 1)
    )
    return stacked((charts, 3), (below, 2))


def incomes_page(desk: Desk) -> QWidget:
    above = side_by_side((IncomeChart(desk, "Income against minimum income"), 13), (Why(desk), 7))
    return stacked((above, 3), (TablePanel(desk, "Units with conditions", condition_table), 2))


def flows_page(desk: Desk) -> QWidget:
    above = side_by_side((FlowChart(desk), 13), (Why(desk), 7))
    return stacked((above, 3), (TablePanel(desk, "Prices, flows and welfare", period_table), 2))


def shares_page(desk: Desk) -> QWidget:
    table = TablePanel(
        desk, "Pivotal suppliers: without one, the others' offers fall short", concentration_table
    )
    table.view.horizontalHeader().setStretchLastSection(True)
    charts = side_by_side(
        (SharesChart(desk, "Share of the energy sold"), 1), (HhiChart(desk, "Concentration"), 1)
    )
    return stacked((charts, 3), (table, 2))
