"""Which zones are linked in a period, and which share a price."""

import numpy as np

from ..arrays import Bools, Ints
from ..result import Result


def is_linked(result: Result, period: int) -> Bools:
    """By pair of zones: whether there is any capacity between them, in either direction."""
    capacity = result.auction.network.capacity[period]
    return np.asarray(capacity + capacity.T > 0)


def link_room(result: Result, period: int) -> Ints:
    """Return, by sending and receiving zone, how much more could flow. A flow can also be turned back."""
    flows = result.outcome.flows[period]
    return np.asarray(result.auction.network.capacity[period] - flows + flows.T)


def reachable_zones(is_open: Bools, zone: int) -> list[int]:
    """Return a zone, and those to which a chain of open links leads from it.

    `is_open` is by sending and receiving zone. Here 0 sends to 1, and 1 to 2:

    >>> reachable_zones(np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]], dtype=bool), 1)
    [1, 2]
    """
    zones = [zone]
    # The loop also visits the zones that it adds.
    for member in zones:
        zones += [other for other in np.flatnonzero(is_open[member]).tolist() if other not in zones]
    return sorted(zones)


def price_area(result: Result, zone: int, period: int, joined: bool = False) -> list[int]:
    """Return the linked zones that have this zone's price. With `joined`, a full link parts them too."""
    prices = result.outcome.prices[:, period]
    has_same_price = (prices == prices[zone]) | (np.isnan(prices) & np.isnan(prices[zone]))
    is_open = is_linked(result, period) & has_same_price
    if joined:
        has_room = link_room(result, period) > 0
        is_open &= has_room & has_room.T
    return reachable_zones(is_open, zone)


def price_areas(result: Result, period: int) -> list[list[int]]:
    areas: list[list[int]] = []
    for zone in range(len(result.auction.zones)):
        if not any(zone in area for area in areas):
            areas.append(price_area(result, zone, period))
    return areas
