"""The Conditions page: who was kept out?"""

from PySide6.QtWidgets import QWidget

from mosim.analysis.conditions import incomes_in_detail, limit_table, limited_units
from mosim.analysis.orders import order_table
from mosim.language import N_, tr
from mosim.result import Result

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.incomes import IncomeChart
from ..charts.orders import OrderChart
from ..charts.unit_day import UnitDayChart
from ..context import MarketContext
from ..tables.result_table import ResultTable
from ..why import WhyCard
from .suiting import if_any, of_result


class _RampChart(UnitDayChart):
    def default_unit(self, result: Result) -> int | None:
        """Until a unit is chosen, show the first of the table below."""
        units = limited_units(result)
        return int(units[0]) if len(units) else super().default_unit(result)


def _laid_out(context: MarketContext, chart: QWidget, table: QWidget) -> QWidget:
    why = WhyCard(context, chart.shown_unit if isinstance(chart, UnitDayChart) else None)
    above = side_by_side((chart, 2), (why, 1))
    return stacked((above, 3), (table, 2))


def _incomes(context: MarketContext) -> QWidget:
    chart = IncomeChart(context, tr("Income against what is asked"))
    fields = if_any(incomes_in_detail, tr("No unit in this book asks for an income."))
    return _laid_out(context, chart, ResultTable(context, tr("Units that ask for an income"), fields))


def _ramps(context: MarketContext) -> QWidget:
    chart = _RampChart(context, tr("Blocks of a unit"))
    fields = if_any(limit_table, tr("No unit in this book has a ramp or another limit."))
    return _laid_out(context, chart, ResultTable(context, tr("Units with ramps or other limits"), fields))


def _orders(context: MarketContext) -> QWidget:
    chart = OrderChart(context, tr("Block orders at these prices"))
    fields = if_any(order_table, tr("This book has no block orders."))
    return _laid_out(context, chart, ResultTable(context, tr("Block orders"), fields))


CONDITIONS = Page(
    N_("Conditions"),
    (
        Tab(
            N_("Incomes"),
            _incomes,
            manual="rules-spanish-income.md",
            suits=of_result(lambda result: result.auction.asks_income.any()),
        ),
        Tab(
            N_("Ramps"),
            _ramps,
            N_("Ramps and limits"),
            "rules-spanish.md",
            suits=of_result(lambda result: result.auction.has_limits.any()),
        ),
        Tab(
            N_("Block orders"),
            _orders,
            manual="rules-european.md",
            suits=of_result(lambda result: len(result.auction.orders)),
        ),
    ),
    N_("Who was kept out?"),
)
