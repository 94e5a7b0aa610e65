"""The charts that are worth a place in a handout, and when."""

from collections.abc import Callable
from typing import NamedTuple

from mosim.language import N_, tr
from mosim.result import Result

from ..market.charts.curves import SupplyDemandChart
from ..market.charts.incomes import IncomeChart
from ..market.charts.orders import OrderChart
from ..market.charts.prices import PriceChart
from ..market.charts.result_chart import ResultChart
from ..market.charts.settlements import SettlementChart
from ..market.charts.shares import SharesChart
from ..market.charts.technologies import TechnologyChart
from ..market.charts.zones import ZoneDiagram, has_network
from ..market.context import MarketContext


class Slide(NamedTuple):
    build: Callable[[MarketContext], ResultChart]
    suits: Callable[[Result], bool] = lambda result: True
    """Whether the chart has anything to say about a result."""


def _titled(chart: type[ResultChart], title: str) -> Callable[[MarketContext], ResultChart]:
    return lambda context: chart(context, tr(title))


def _has_several_periods(result: Result) -> bool:
    return result.auction.periods > 1


def _has_income_conditions(result: Result) -> bool:
    return bool(result.income_applies.any())


def _has_block_orders(result: Result) -> bool:
    return len(result.auction.orders) > 0


SLIDES = (
    Slide(SupplyDemandChart),
    Slide(_titled(PriceChart, N_("Market price")), _has_several_periods),
    Slide(_titled(TechnologyChart, N_("Energy sold"))),
    Slide(_titled(ZoneDiagram, N_("Zones")), has_network),
    Slide(_titled(IncomeChart, N_("Income against what is asked")), _has_income_conditions),
    Slide(_titled(OrderChart, N_("Block orders at these prices")), _has_block_orders),
    Slide(_titled(SharesChart, N_("Share of the energy sold"))),
    Slide(_titled(SettlementChart, N_("Surplus under each settlement, with the same bids"))),
)
