"""One period's supply and demand as steps to draw."""

from dataclasses import dataclass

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


def _flow(result: Result, period: int, area: list[int], sells: bool) -> int:
    """Return the Wh that other zones sell to these, or buy from them."""
    inside = np.isin(np.arange(len(result.auction.zones)), area)
    flows = result.outcome.flows[period].T if sells else result.outcome.flows[period]
    return int(flows[np.ix_(inside, ~inside)].sum())


def _outside(result: Result, period: int, area: list[int], sells: bool, in_blocks: int) -> Floats:
    """Return the prices, limits and traded Wh of what is not a block: flows, contracts, orders, borders."""
    auction, outcome, network = result.auction, result.outcome, result.auction.network
    inside = np.isin(np.arange(len(auction.zones)), area)
    any_price = -np.inf if sells else np.inf
    flow = _flow(result, period, area, sells)
    outside = [(any_price, flow, flow)]
    contracted = max(auction.contracted[inside, period].sum() * (1 if sells else -1), 0)
    outside.append((any_price, contracted, contracted))
    orders, units = auction.orders, auction.units
    for own in np.flatnonzero((units.sells[orders.unit] == sells) & inside[units.zone[orders.unit]]):
        outside.append(
            (orders.price[own], outcome.order_energy[own, period], outcome.order_energy[own, period])
        )
    for border in np.flatnonzero(inside[network.border_zone]):
        traded = max(outcome.exchange[border, period] * (-1 if sells else 1), 0)
        limit = (network.import_limit if sells else network.export_limit)[border, period]
        if limit == UNLIMITED:
            # A border without a limit is drawn a little longer than what it trades.
            limit = traded + in_blocks // 4 + WH
        outside.append(
            (
                any_price if network.is_fixed[border, period] else network.border_price[border, period],
                limit,
                traded,
            )
        )
    return np.array([entry for entry in outside if entry[1]]).reshape(-1, 3).T


def stack(result: Result, period: int, area: list[int], sells: bool) -> Stack:
    """Return the offers of these zones. What flows in or out of them, or is fixed, takes any price."""
    auction, outcome, blocks = result.auction, result.outcome, result.auction.blocks
    found = np.flatnonzero(blocks.period == period)
    unit = blocks.unit[found]
    found = found[(auction.units.sells[unit] == sells) & np.isin(auction.units.zone[unit], area)]

    prices, limits, taken = _outside(result, period, area, sells, int(blocks.energy[found].sum()))

    price = np.concatenate([blocks.price[found], prices])
    is_taker = np.isinf(price)
    price[is_taker] = result.settings.price_floor if sells else result.settings.price_cap
    offered, available, accepted = (
        np.concatenate([own[found], others]) / WH
        for own, others in ((blocks.energy, limits), (outcome.available, limits), (outcome.accepted, taken))
    )
    if outcome.optimum:
        # What a condition forces in stands at the margin, and what a ramp holds back is not there.
        gain = (outcome.prices[area[0], period] - price) * (1 if sells else -1)
        available = np.where(
            np.abs(gain) > result.settings.price_tick, np.where(gain > 0, accepted, available), available
        )
        sorting = np.where(
            (gain < -result.settings.price_tick) & (accepted > 0), outcome.prices[area[0], period], price
        )
    else:
        sorting = price
    order = np.lexsort((accepted < available, accepted == 0, sorting if sells else -sorting))
    order = order[offered[order] > 0]
    block = np.concatenate([found, np.full(len(prices), -1)])
    return Stack(
        block[order], price[order], offered[order], available[order], accepted[order], is_taker[order]
    )
