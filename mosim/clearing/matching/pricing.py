"""The two price rules."""

import math
from collections.abc import Sequence

from ...market.settings import Settings
from ...market.transport import Capacity, Flows
from .crossing import Crossing

Range = tuple[float, float]
_NO_RANGE = (math.nan, math.nan)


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
    ranges = [(min(max(c.lowest, floor), cap), max(min(c.highest, cap), floor)) for c in crossings]
    if len(crossings) == 1:
        if not crossings[0].traded:
            return (math.nan,) * len(capacity), [_NO_RANGE] * len(capacity)
        price = _group_price(crossings[0], ranges[0], False, neighbour_prices, settings)
        return (price,) * len(capacity), ranges * len(capacity)

    group_of = {zone: index for index, crossing in enumerate(crossings) for zone in crossing.group}
    sending = [
        (group_of[a], group_of[b]) for (a, b), flow in flows.items() if flow and group_of[a] != group_of[b]
    ]
    # A link with room left would carry more if its far end were dearer.
    with_room = [
        (group_of[b], group_of[a])
        for a in group_of
        for b in group_of
        if flows.get((a, b), 0) < capacity[a][b]
    ]
    lowest, minus_highest = [low for low, _ in ranges], [-high for _, high in ranges]
    _raise_along(lowest, sending + with_room)
    _raise_along(minus_highest, [pair[::-1] for pair in sending + with_room])
    ranges = [(low, -minus_high) for low, minus_high in zip(lowest, minus_highest, strict=True)]
    importers = {b for _, b in sending}
    prices = [
        _group_price(c, ranges[index], index in importers, neighbour_prices, settings)
        for index, c in enumerate(crossings)
    ]
    _raise_along(prices, sending)
    for index, crossing in enumerate(crossings):
        if not crossing.traded and not any(index in pair for pair in sending):
            prices[index], ranges[index] = math.nan, _NO_RANGE
    groups = [group_of[zone] for zone in range(len(capacity))]
    return tuple([prices[group] for group in groups]), [ranges[group] for group in groups]


def _group_price(
    crossing: Crossing,
    fitting: Range,
    imports: bool,
    neighbour_prices: Sequence[tuple[int, float]],
    settings: Settings,
) -> float:
    low, high = fitting
    if settings.price_rule == "midpoint":
        for zone, price in neighbour_prices:
            if low <= price <= high and zone in crossing.group:
                return price
        return min(max(midpoint(low, high, settings.price_tick), settings.price_floor), settings.price_cap)
    # A fixed import names no price. Over a link, an importer with no seller of its own takes its exporter's.
    return low if crossing.last_sell == -math.inf and not imports else crossing.last_sell


def _raise_along(prices: list[float], pairs: list[tuple[int, int]]) -> None:
    """Raise prices until no pair's second is below its first, as an importer's and its exporter's."""
    while too_low := [(a, b) for a, b in pairs if prices[b] < prices[a]]:
        for a, b in too_low:
            prices[b] = max(prices[a], prices[b])
