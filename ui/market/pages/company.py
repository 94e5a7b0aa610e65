"""The Company page: how did we do?"""

from PySide6.QtWidgets import QWidget

from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.layouts import column, holder, side_by_side, stacked, tabbed
from ..charts.earnings import UnitEarningsChart
from ..charts.heat_map import HeatMap
from ..charts.residual import ResidualDemandChart
from ..charts.unit_day import UnitDayChart
from ..company_bar import CompanyBar, UnitBar
from ..company_money import MoneyTab
from ..context import MarketContext
from ..tables.company_tables import UnitBlocksTable, UnitsTable
from ..why import WhyCard


def _units_tab(context: MarketContext) -> QWidget:
    blocks = UnitDayChart(context, tr("Blocks of a unit"))
    one_unit = stacked((blocks, 1), (WhyCard(context, blocks.shown_unit), 1))
    views = side_by_side((HeatMap(context), 11), (one_unit, 9))
    return holder(column(CompanyBar(context, lists_units=True), views))


def _unit_totals_tab(context: MarketContext) -> QWidget:
    return holder(column(CompanyBar(context, lists_units=True), UnitsTable(context)))


def _one_unit_tab(context: MarketContext) -> QWidget:
    blocks = UnitDayChart(context, tr("Blocks of a unit"))
    money = UnitEarningsChart(context, tr("Money through the day"))
    beside = tabbed({tr("Why?"): WhyCard(context, blocks.shown_unit), tr("Money"): money})
    views = stacked((side_by_side((blocks, 1), (beside, 1)), 1), (UnitBlocksTable(context), 1))
    return holder(column(UnitBar(context), views))


def _residual_demand_tab(context: MarketContext) -> QWidget:
    return holder(column(CompanyBar(context), ResidualDemandChart(context)))


COMPANY = Page(
    N_("Company"),
    (
        Tab("Agents", MoneyTab, N_("Money"), manual="company.md#money"),
        Tab("Units", _units_tab, N_("Units"), manual="company.md#units"),
        Tab(N_("Unit totals"), _unit_totals_tab, manual="company.md#unit-totals"),
        Tab(N_("One unit"), _one_unit_tab, manual="company.md#one-unit"),
        Tab(N_("Residual demand"), _residual_demand_tab, manual="company.md#residual-demand"),
    ),
    N_("How did we do?"),
)
