"""The charts that are worth showing an audience, and when."""

from collections.abc import Callable
from typing import NamedTuple

from mosim.language import tr
from mosim.result import Result

from ..market.charts.result_chart import ResultChart
from ..market.charts.curves import SupplyDemandChart
from ..market.charts.incomes import IncomeChart
from ..market.charts.orders import OrderChart
from ..market.charts.prices import PriceChart
from ..market.charts.settlements import SettlementChart
from ..market.charts.shares import SharesChart
from ..market.charts.technologies import TechnologyChart
from ..market.charts.zones import ZoneDiagram, has_network
from ..market.clearing_controller import MarketResultModel
from ..market.context import MarketContext


class Slide(NamedTuple):
    build: Callable[[MarketContext, MarketResultModel], ResultChart]
    suits: Callable[[Result], object] = lambda result: True


SLIDES = (
    Slide(SupplyDemandChart),
    Slide(
        lambda context, results: PriceChart(context, tr("Market price"), results),
        lambda r: r.auction.periods > 1,
    ),
    Slide(lambda context, results: TechnologyChart(context, tr("Energy sold"), results)),
    Slide(lambda context, results: ZoneDiagram(context, tr("Zones"), results), has_network),
    Slide(
        lambda context, results: IncomeChart(context, tr("Income against what is asked"), results),
        lambda r: r.income_applies.any(),
    ),
    Slide(
        lambda context, results: OrderChart(context, tr("Block orders at these prices"), results),
        lambda r: len(r.auction.orders),
    ),
    Slide(lambda context, results: SharesChart(context, tr("Share of the energy sold"), results)),
    Slide(
        lambda context, results: SettlementChart(
            context, tr("Surplus under each settlement, with the same bids"), results
        )
    ),
)
