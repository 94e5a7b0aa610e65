"""The Conditions page: who was kept out?"""

from PySide6.QtWidgets import QWidget

from mosim.analysis.conditions import condition_table
from mosim.analysis.orders import order_table
from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked, tabbed
from ..charts.incomes import IncomeChart
from ..charts.orders import OrderChart
from ..context import MarketContext
from ..tables.result_table import ResultTable
from ..why import WhyCard
from .suiting import if_any


def incomes_page(context: MarketContext) -> QWidget:
    units = ResultTable(
        context, tr("Units with conditions"), if_any(condition_table, tr("No unit has a condition."))
    )
    orders = ResultTable(
        context, tr("Block orders"), if_any(order_table, tr("This book has no block orders."))
    )
    income_chart = IncomeChart(context, tr("Income against what is asked"))
    order_chart = OrderChart(context, tr("Block orders at these prices"))
    tabs = {
        tr("Units"): stacked((income_chart, 3), (units, 2)),
        tr("Block orders"): stacked((order_chart, 3), (orders, 2)),
    }
    return side_by_side((tabbed(tabs), 7), (WhyCard(context), 3))


CONDITIONS = Page(
    N_("Conditions"),
    (Tab(N_("Incomes"), incomes_page, manual="rules-spanish-income.md"),),
    N_("Who was kept out?"),
)
