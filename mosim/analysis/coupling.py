"""Which zones share a price in a period."""

import numpy as np

from ..arrays import Ints
from ..result import Result


def link_room(result: Result, period: int) -> Ints:
    """Return, by sending and receiving zone, how much more could flow. A flow can also be turned back."""
    flows = result.outcome.flows[period]
    return np.asarray(result.auction.network.capacity[period] - flows + flows.T)


def price_area(result: Result, zone: int, period: int, joined: bool = False) -> list[int]:
    """Return the linked zones that have this zone's price. With `joined`, a full link parts them too."""
    prices, capacity = result.outcome.prices[:, period], result.auction.network.capacity[period]
    same = (prices == prices[zone]) | (np.isnan(prices) & np.isnan(prices[zone]))
    linked = (capacity + capacity.T) > 0
    if joined:
        has_room = link_room(result, period) > 0
        linked &= has_room & has_room.T
    area = [zone]
    for member in area:
        area += [other for other in np.flatnonzero(linked[member] & same).tolist() if other not in area]
    return sorted(area)


def price_areas(result: Result, period: int) -> list[list[int]]:
    areas: list[list[int]] = []
    for zone in range(len(result.auction.zones)):
        if not any(zone in area for area in areas):
            areas.append(price_area(result, zone, period))
    return areas
