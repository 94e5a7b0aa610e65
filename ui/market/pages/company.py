"""The Company page: how did we do?"""

from PySide6.QtWidgets import QWidget

from mosim.analysis.tables import agent_table, unit_table
from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.earnings import EarningsChart, EarningsDayChart
from ..charts.heat_map import HeatMap
from ..charts.unit_day import UnitDayChart
from ..context import MarketContext
from ..tables.result_table import ResultTable
from ..why import WhyCard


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


COMPANY = Page(
    N_("Company"),
    (Tab(N_("Agents"), agents_page, manual="window.md"), Tab(N_("Units"), units_page, manual="why.md")),
    N_("How did we do?"),
)
