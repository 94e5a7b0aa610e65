"""The Day page: what was the price?"""

from PySide6.QtWidgets import QWidget

from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.layouts import side_by_side, stacked
from ..charts.curves import SupplyDemandChart
from ..charts.prices import PriceChart
from ..charts.technologies import TechnologyChart
from ..context import MarketContext
from ..why import WhyCard


def overview_page(context: MarketContext) -> QWidget:
    prices = PriceChart(context, tr("Market price"))
    sold = TechnologyChart(context, tr("Energy sold"))
    left = stacked((prices, 1), (sold, 1))
    right = stacked((SupplyDemandChart(context, detailed=False), 13), (WhyCard(context), 7))
    return side_by_side((left, 1), (right, 1))


DAY = Page(N_("Day"), (Tab("Overview", overview_page, manual="window.md#day"),), N_("What was the price?"))
