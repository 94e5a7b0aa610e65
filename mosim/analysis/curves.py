"""One period's supply and demand as steps to draw."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import UNLIMITED, WH, Bools, Floats, Ints
from ..result import Result


@dataclass(frozen=True)
class Stack:
    """One side's offers in merit order, in MWh. At one price, what is accepted comes first."""

    block: Ints
    """-1 for a contract, an accepted block order, or trade with other zones or neighbours."""
    price: Floats
    offered: Floats
    available: Floats
    """What the conditions left."""
    accepted: Floats
    is_price_taker: Bools
    """Whether it is a flow, a contract or a fixed exchange. Those bid no price, and have no surplus here."""


class _OtherOffer(NamedTuple):
    """A step of the curve that is not a block. Energies are in Wh."""

    price: float
    """Infinite for one that takes any price."""
    offered: int
    accepted: int


def stack(result: Result, period: int, area: list[int], sells: bool) -> Stack:
    """Return the offers of these zones. What flows in or out of them, or is fixed, takes any price."""
    units = result.auction.units
    blocks = result.auction.blocks
    outcome = result.outcome
    own = np.flatnonzero(blocks.period == period)
    owners = blocks.unit[own]
    own = own[(units.sells[owners] == sells) & np.isin(units.zone[owners], area)]
    others = _other_offers(result, period, area, sells, in_blocks=int(blocks.energy[own].sum()))
    other_prices, other_offered, other_accepted = np.array(others, dtype=float).reshape(-1, 3).T

    block = np.append(own, np.full(len(others), -1))
    price = np.append(blocks.price[own], other_prices)
    offered = np.append(blocks.energy[own], other_offered) / WH
    available = np.append(outcome.available[own], other_offered) / WH
    accepted = np.append(outcome.accepted[own], other_accepted) / WH
    is_price_taker = np.isinf(price)
    price[is_price_taker] = result.settings.price_floor if sells else result.settings.price_cap

    stands_at = price
    if outcome.optimum:
        # What a condition forces in stands at the margin, and what a ramp holds back is not there.
        market_price = outcome.prices[area[0], period]
        gain = market_price - price if sells else price - market_price
        is_in_merit = gain > result.settings.price_tick
        is_forced_in = (gain < -result.settings.price_tick) & (accepted > 0)
        available = np.where(is_in_merit, accepted, available)
        stands_at = np.where(is_forced_in, market_price, price)

    # The last key counts first: by merit, and at one price the whole, then the partial, then the rejected.
    merit = stands_at if sells else -stands_at
    order = np.lexsort((accepted < available, accepted == 0, merit))
    order = order[offered[order] > 0]
    return Stack(
        block[order], price[order], offered[order], available[order], accepted[order], is_price_taker[order]
    )


def _other_offers(
    result: Result, period: int, area: list[int], sells: bool, in_blocks: int
) -> list[_OtherOffer]:
    """Return one side's flows from other zones, contracts, accepted block orders and borders."""
    auction = result.auction
    units = auction.units
    orders = auction.orders
    network = auction.network
    is_inside = np.isin(np.arange(len(auction.zones)), area)
    any_price = -np.inf if sells else np.inf

    # What flows in is supply, and what flows out is demand.
    flows = result.outcome.flows[period].T if sells else result.outcome.flows[period]
    flow = int(flows[np.ix_(is_inside, ~is_inside)].sum())
    put_in = int(auction.contracted[is_inside, period].sum())
    contracted = max(put_in if sells else -put_in, 0)
    offers = [_OtherOffer(any_price, flow, flow), _OtherOffer(any_price, contracted, contracted)]

    is_own_order = (units.sells[orders.unit] == sells) & is_inside[units.zone[orders.unit]]
    for order in np.flatnonzero(is_own_order):
        accepted = result.outcome.order_energy[order, period]
        offers.append(_OtherOffer(orders.price[order], accepted, accepted))

    limits = network.import_limit if sells else network.export_limit
    for border in np.flatnonzero(is_inside[network.border_zone]):
        export = result.outcome.exchange[border, period]
        traded = max(-export if sells else export, 0)
        limit = limits[border, period]
        if limit == UNLIMITED:
            # A border without a limit is drawn a little longer than what it trades.
            limit = traded + in_blocks // 4 + WH
        price = any_price if network.is_fixed[border, period] else network.border_price[border, period]
        offers.append(_OtherOffer(price, limit, traded))
    return [offer for offer in offers if offer.offered]
