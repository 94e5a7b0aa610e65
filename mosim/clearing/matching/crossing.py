"""Where one period's curves cross, in a group of zones matched as one."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

from ...market.transport import Group
from .curves import Curves, Flexible, PeriodCurves, Shares

Taken = list[tuple[Flexible, int]]


@dataclass(slots=True)
class Crossing:
    """Sells below `level` and buys from `level` up are accepted whole. `shares` has the margin's energy."""

    group: Group
    level: int
    shares: Shares | None
    whole: Taken
    """The flexible blocks below `level`, each with what its ceiling leaves of it."""
    traded: bool
    last_sell: float
    """The price of the dearest accepted sell block, or minus infinity."""
    lowest: float
    highest: float


def cross(
    period: PeriodCurves, group: Group, ceilings: Sequence[int], export: int, in_full: bool = True
) -> Crossing:
    """Trade the largest volume, with `export` Wh leaving the group at any price.

    Unless `in_full`, the margin is shared out only if that bears on a flexible block or on the price.
    """
    curves, prices = period.curves(group), period.prices
    supply, minus_demand = curves.supply, curves.minus_demand
    taken, flexible_total, next_flexible = _take_flexible(curves, ceilings, export)

    # The first level at which supply covers demand.
    level = max(bisect_left(curves.excess, export - flexible_total), taken[-1][0].level if taken else 0)
    whole = len(taken)
    while whole and taken[whole - 1][0].level == level:
        whole -= 1
    marginal, taken = tuple(taken[whole:]), taken[:whole]
    sold_through = supply[level] + flexible_total
    sold_below = (supply[level - 1] if level else 0) + flexible_total - sum(left for _, left in marginal)
    bought_above = -minus_demand[level]
    bought = max(bought_above, sold_below - export)
    sold = bought + export

    shares, margin, sold_at_margin = None, level, sold - sold_below
    if sold > sold_below:
        if in_full or marginal or margin in period.two_way_borders:
            shares = period.share(group, level, True, sold_at_margin, marginal)
    elif bought > bought_above:
        margin = level - 1
        if in_full or margin in period.two_way_borders:
            shares = period.share(group, margin, False, bought - bought_above, ())
        sold_at_margin = supply[margin] - (supply[margin - 1] if margin else 0)
        sold_at_margin += sum(
            left for _, left in takewhile(lambda pair: pair[0].level == margin, reversed(taken))
        )

    wash = 0
    if shares and margin in period.two_way_borders:
        wash = _border_wash(period, group, margin, shares)
    last_sell = prices[margin] if sold_at_margin > wash else _dearest_below(margin, supply, taken, prices)

    if wash or sold_below < sold < sold_through or bought > bought_above:
        lowest = highest = prices[margin]
    else:
        rejected_buy = bisect_left(minus_demand, -bought) - 1
        accepted_buy = bisect_right(minus_demand, -bought) - 1
        rejected_sell = (
            level if sold < sold_through else min(bisect_right(supply, supply[level]), next_flexible)
        )
        lowest = max(last_sell, prices[rejected_buy] if rejected_buy >= 0 else -math.inf)
        highest = prices[min(accepted_buy, rejected_sell)]
    return Crossing(group, level, shares, taken, max(sold, bought) > wash, last_sell, lowest, highest)


def _take_flexible(curves: Curves, ceilings: Sequence[int], export: int) -> tuple[Taken, int, int]:
    """Return the flexible blocks up to the crossing, their energy, and the level of the next one."""
    excess = curves.excess
    taken: Taken = []
    total = reached = 0
    for level, seat, before, size, block in curves.flexible:
        if (ceiling := ceilings[seat]) > before:
            if level > reached:
                if excess[level - 1] + total >= export:
                    return taken, total, level
                reached = level
            left = size if before + size <= ceiling else ceiling - before
            taken.append((block, left))
            total += left
    return taken, total, len(excess) - 1


def _dearest_below(level: int, supply: Sequence[int], taken: Taken, prices: Sequence[float]) -> float:
    firm = bisect_left(supply, supply[level - 1]) if level else 0
    flexible = next((block.level for block, _ in reversed(taken) if block.level < level), 0)
    return prices[max(firm, flexible)]


def _border_wash(period: PeriodCurves, group: Group, level: int, shares: Shares) -> int:
    """Return what the borders at the margin would sell to themselves. It is no trade, and sets no price."""
    shared = dict(zip(shares.offers, shares.energies, strict=True))
    return sum(
        min(shared.get(sell, period.size(sell)), shared.get(buy, period.size(buy)))
        for zone, sell, buy in period.two_way_borders[level]
        if zone in group
    )


def net_export(period: PeriodCurves, crossing: Crossing, zone: int) -> int:
    """Return what one zone of the group sells less what it buys."""
    curves, level = period.curves((zone,)), crossing.level
    net = (curves.supply[level - 1] if level else 0) + curves.minus_demand[level]
    net += sum(left for block, left in crossing.whole if block.zone == zone)
    if crossing.shares:
        net += crossing.shares.by_zone[zone] * (1 if crossing.shares.sells else -1)
    return net
