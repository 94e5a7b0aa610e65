"""Carry each zone's surplus over the links, or find the links that cannot carry it."""

import itertools
from collections.abc import Mapping, Sequence

Group = tuple[int, ...]
"""Zones that are matched as one."""
Flows = dict[tuple[int, int], int]
Capacity = Sequence[Sequence[int]]


def connected_groups(zones: Group, capacity: Capacity) -> list[Group]:
    """Return the parts into which these zones fall where no link has capacity."""
    groups, left = [], list(zones)
    while left:
        group = [left.pop(0)]
        for zone in group:
            joined = [other for other in left if capacity[zone][other] or capacity[other][zone]]
            group += joined
            left = [other for other in left if other not in joined]
        groups.append(tuple(sorted(group)))
    return groups


def route(surplus: Mapping[int, int], capacity: Capacity) -> tuple[Flows, Group]:
    """Return the least flows that balance the zones, and no zones.

    Where the links cannot carry that, return the zones on the sending side of the bottleneck instead.
    """
    if len(surplus) == 2:
        sender, receiver = sorted(surplus, key=surplus.__getitem__, reverse=True)
        if surplus[sender] > capacity[sender][receiver]:
            return {}, (sender,)
        return {(sender, receiver): surplus[sender]}, ()

    left = dict(surplus)
    flows = {(a, b): 0 for a in left for b in left if capacity[a][b] or capacity[b][a]}
    while any(left.values()):
        paths = _cheapest_paths([zone for zone in left if left[zone] > 0], flows, capacity)
        short = [paths[zone] for zone in paths if left[zone] < 0]
        if not short:
            return {}, tuple(sorted(paths))
        path = min(short)[1]
        hops = list(itertools.pairwise(path))
        room = [flows[b, a] or capacity[a][b] - flows[a, b] for a, b in hops]
        amount = min(left[path[0]], -left[path[-1]], *room)
        for a, b in hops:
            if flows[b, a]:
                flows[b, a] -= amount
            else:
                flows[a, b] += amount
        left[path[0]] -= amount
        left[path[-1]] += amount
    return flows, ()


def _cheapest_paths(senders: list[int], flows: Flows, capacity: Capacity) -> dict[int, tuple[int, Group]]:
    """Return the cost and path to each zone within reach. A link costs 1, and undoing a flow gives 1 back."""
    paths: dict[int, tuple[int, Group]] = {zone: (0, (zone,)) for zone in senders}
    changed = True
    while changed:
        changed = False
        for (a, b), flow in flows.items():
            if a in paths and (flows[b, a] or flow < capacity[a][b]):
                cost = paths[a][0] + (-1 if flows[b, a] else 1)
                if b not in paths or cost < paths[b][0]:
                    paths[b] = (cost, (*paths[a][1], b))
                    changed = True
    return paths
