"""The Day page: what was the price?"""

from functools import partial

from PySide6.QtWidgets import QPushButton, QStackedWidget, QWidget

from mosim.language import N_, tr

from ...shell.page import Page, Tab
from ...widgets.controls import button
from ...widgets.layouts import side_by_side, stacked
from ..charts.curves import SupplyDemandChart
from ..charts.prices import PriceChart
from ..charts.technologies import TechnologyChart
from ..context import MarketContext
from ..tables.price_table import PriceTable
from ..why import WhyCard


class DayPrices(QStackedWidget):
    """The prices as a chart or as a table. Each has a button that turns to the other."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self.chart = PriceChart(context, tr("Market price"))
        self.table = PriceTable(context)
        self.to_table: QPushButton = button(tr("Table"), partial(self._turn_to, self.table, self.table.view))
        self.to_chart: QPushButton = button(tr("Chart"), partial(self._turn_to, self.chart, self.to_table))
        self.chart.header.insertWidget(1, self.to_table)
        self.table.header.addWidget(self.to_chart)
        self.addWidget(self.chart)
        self.addWidget(self.table)

    def _turn_to(self, card: QWidget, focus: QWidget) -> None:
        self.setCurrentWidget(card)
        focus.setFocus()


def day_page(context: MarketContext) -> QWidget:
    sold = TechnologyChart(context, tr("Energy sold"))
    left = stacked((DayPrices(context), 1), (sold, 1))
    right = stacked((SupplyDemandChart(context, detailed=False), 3), (WhyCard(context), 2))
    return side_by_side((left, 1), (right, 1))


DAY = Page(N_("Day"), (Tab("Overview", day_page, manual="window.md#day"),), N_("What was the price?"))
