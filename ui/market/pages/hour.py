"""The Hour page: who set the price?"""

from PySide6.QtWidgets import QWidget

from mosim.language import N_

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.curves import SupplyDemandChart
from ..context import MarketContext
from ..tables.result_table import PeriodBlocks
from ..why import WhyCard
from .steps import STEPS


def hour_page(context: MarketContext) -> QWidget:
    above = side_by_side((SupplyDemandChart(context), 7), (WhyCard(context), 3))
    return stacked((above, 2), (PeriodBlocks(context), 1))


HOUR = Page(N_("Hour"), (Tab("Hour", hour_page, N_("Curves"), "window.md#hour"), STEPS), N_("Who set it?"))
