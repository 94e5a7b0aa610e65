"""The two price rules."""

import math
from collections.abc import Sequence

from ..market.settings import Settings
from .crossing import Crossing
from .transport import Capacity, Flows

Range = tuple[float, float]


def midpoint(lowest: float, highest: float, tick: float) -> float:
    """Return the middle of a range, rounded half up to the tick."""
    ticks = (lowest + highest) / 2 / tick
    return round(math.floor(ticks + 0.5 + 1e-7 + abs(ticks) * 1e-14) * tick, 10)


def price_zones(
    crossings: list[Crossing],
    flows: Flows,
    capacity: Capacity,
    neighbour_prices: Sequence[tuple[int, float]],
    settings: Settings,
) -> tuple[tuple[float, ...], list[Range]]:
    """Return each zone's price, and the range that fits the accepted quantities. NaN where nothing traded.

    `neighbour_prices` has the zone and the neighbour's price of each border with a fixed exchange.
    """
    floor, cap = settings.price_floor, settings.price_cap
    group_of = {zone: index for index, crossing in enumerate(crossings) for zone in crossing.group}
    lowest = [min(max(crossing.lowest, floor), cap) for crossing in crossings]
    highest = [max(min(crossing.highest, cap), floor) for crossing in crossings]
    active = [crossing.traded for crossing in crossings]
    sending: list[tuple[int, int]] = []
    if len(crossings) > 1:
        sending = [
            (group_of[a], group_of[b])
            for (a, b), flow in flows.items()
            if flow and group_of[a] != group_of[b]
        ]
        # A link with room left would carry more if its far end were dearer.
        with_room = [
            (group_of[b], group_of[a])
            for a in group_of
            for b in group_of
            if flows.get((a, b), 0) < capacity[a][b]
        ]
        _raise_along(lowest, sending + with_room)
        negated = [-price for price in highest]
        _raise_along(negated, [pair[::-1] for pair in sending + with_room])
        highest = [-price for price in negated]
        for a, b in sending:
            active[a] = active[b] = True

    prices = []
    for index, crossing in enumerate(crossings):
        low, high = lowest[index], highest[index]
        if settings.price_rule == "midpoint":
            coupled = [
                price for zone, price in neighbour_prices if group_of[zone] == index and low <= price <= high
            ]
            prices.append(
                coupled[0] if coupled else min(max(midpoint(low, high, settings.price_tick), floor), cap)
            )
        elif crossing.last_sell == -math.inf and all(importer != index for _, importer in sending):
            prices.append(low)  # Only a fixed import is sold here, and it names no price.
        else:
            prices.append(crossing.last_sell)
    _raise_along(prices, sending)

    groups = [group_of[zone] for zone in range(len(capacity))]
    return (
        tuple([prices[group] if active[group] else math.nan for group in groups]),
        [(lowest[group], highest[group]) if active[group] else (math.nan, math.nan) for group in groups],
    )


def _raise_along(prices: list[float], pairs: list[tuple[int, int]]) -> None:
    """Raise prices until the second of each pair is not below the first, as an importer's and its exporter's."""
    while too_low := [(a, b) for a, b in pairs if prices[b] < prices[a]]:
        for a, b in too_low:
            prices[b] = max(prices[a], prices[b])
