"""Carry each zone's surplus over the links, or find the links that cannot carry it."""

import itertools
from collections.abc import Mapping, Sequence
from typing import NamedTuple

Group = tuple[int, ...]
"""Zones that are matched as one."""
Flows = dict[tuple[int, int], int]
"""By sending and receiving zone."""
Capacity = Sequence[Sequence[int]]
"""By sending and receiving zone."""


class _Path(NamedTuple):
    cost: int
    zones: tuple[int, ...]


def connected_groups(zones: Group, capacity: Capacity) -> list[Group]:
    """Return the parts into which these zones fall where no link has capacity.

    >>> connected_groups((0, 1, 2), [[0, 0, 5], [0, 0, 0], [0, 0, 0]])
    [(0, 2), (1,)]
    """
    groups = []
    left = list(zones)
    while left:
        group = [left.pop(0)]
        # The group grows while it is walked.
        for zone in group:
            joined = [other for other in left if capacity[zone][other] or capacity[other][zone]]
            group += joined
            left = [other for other in left if other not in joined]
        groups.append(tuple(sorted(group)))
    return groups


def route(surplus: Mapping[int, int], capacity: Capacity) -> tuple[Flows, Group]:
    """Return the least flows that balance the zones, and no zones.

    Where the links cannot carry that, return the zones on the sending side of the bottleneck instead.
    This is a minimum-cost flow, found by sending along the cheapest path with room until none is left.

    >>> capacity = [[0, 30], [30, 0]]
    >>> route({0: 20, 1: -20}, capacity), route({0: 80, 1: -80}, capacity)
    (({(0, 1): 20}, ()), ({}, (0,)))
    """
    if len(surplus) == 2:
        sender, receiver = sorted(surplus, key=surplus.__getitem__, reverse=True)
        if surplus[sender] > capacity[sender][receiver]:
            return {}, (sender,)
        return {(sender, receiver): surplus[sender]}, ()

    left = dict(surplus)
    flows = {(near, far): 0 for near in left for far in left if capacity[near][far] or capacity[far][near]}
    while any(left.values()):
        paths = _cheapest_paths([zone for zone in left if left[zone] > 0], flows, capacity)
        to_short_zones = [path for zone, path in paths.items() if left[zone] < 0]
        if not to_short_zones:
            return {}, tuple(sorted(paths))
        _send_along(min(to_short_zones).zones, left, flows, capacity)
    return flows, ()


def _send_along(zones: tuple[int, ...], left: dict[int, int], flows: Flows, capacity: Capacity) -> None:
    """Send as much as a path allows. A flow the other way is undone before the link is used."""
    hops = list(itertools.pairwise(zones))
    room = [flows[far, near] or capacity[near][far] - flows[near, far] for near, far in hops]
    amount = min(left[zones[0]], -left[zones[-1]], *room)
    for near, far in hops:
        if flows[far, near]:
            flows[far, near] -= amount
        else:
            flows[near, far] += amount
    left[zones[0]] -= amount
    left[zones[-1]] += amount


def _cheapest_paths(senders: list[int], flows: Flows, capacity: Capacity) -> dict[int, _Path]:
    """Return the path to each zone within reach. A link costs 1, and undoing a flow gives 1 back."""
    paths = {zone: _Path(0, (zone,)) for zone in senders}
    has_changed = True
    while has_changed:
        has_changed = False
        for (near, far), flow in flows.items():
            undoes_a_flow = flows[far, near] > 0
            if near in paths and (undoes_a_flow or flow < capacity[near][far]):
                cost = paths[near].cost + (-1 if undoes_a_flow else 1)
                if far not in paths or cost < paths[far].cost:
                    paths[far] = _Path(cost, (*paths[near].zones, far))
                    has_changed = True
    return paths
