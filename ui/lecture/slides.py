"""The charts that are worth showing an audience, and when."""

from collections.abc import Callable
from typing import NamedTuple

from mosim.language import tr
from mosim.result import Result

from ..auctioneer import Results
from ..charts.chart import Chart
from ..charts.curves import CurvesChart
from ..charts.incomes import IncomeChart
from ..charts.orders import OrderChart
from ..charts.prices import PriceChart
from ..charts.settlements import SettlementChart
from ..charts.shares import SharesChart
from ..charts.technologies import TechnologyChart
from ..charts.zones import ZoneDiagram, has_network
from ..desk import Desk


class Slide(NamedTuple):
    build: Callable[[Desk, Results], Chart]
    suits: Callable[[Result], object] = lambda result: True


SLIDES = (
    Slide(CurvesChart),
    Slide(lambda desk, feed: PriceChart(desk, tr("Market price"), feed), lambda r: r.auction.periods > 1),
    Slide(lambda desk, feed: TechnologyChart(desk, tr("Energy sold"), feed)),
    Slide(lambda desk, feed: ZoneDiagram(desk, tr("Zones"), feed), has_network),
    Slide(
        lambda desk, feed: IncomeChart(desk, tr("Income against what is asked"), feed),
        lambda r: r.income_applies.any(),
    ),
    Slide(
        lambda desk, feed: OrderChart(desk, tr("Block orders at these prices"), feed),
        lambda r: len(r.auction.orders),
    ),
    Slide(lambda desk, feed: SharesChart(desk, tr("Share of the energy sold"), feed)),
    Slide(
        lambda desk, feed: SettlementChart(
            desk, tr("Surplus under each settlement, with the same bids"), feed
        )
    ),
)
