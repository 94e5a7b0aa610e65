"""The Hour page: who set the price?"""

from PySide6.QtWidgets import QWidget

from mosim.language import N_

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.curves import SupplyDemandChart
from ..context import MarketContext
from ..tables.merit_table import MeritTable
from ..why import WhyCard
from .steps import STEPS


def hour_page(context: MarketContext) -> QWidget:
    above = side_by_side((SupplyDemandChart(context), 2), (WhyCard(context), 1))
    return stacked((above, 3), (MeritTable(context), 2))


HOUR = Page(N_("Hour"), (Tab("Hour", hour_page, N_("Curves"), "window.md#hour"), STEPS), N_("Who set it?"))
