"""Market splitting: match the zones as one, and apart where a link is full."""

from collections.abc import Sequence

from ...market.transport import Capacity, Flows, Group, connected_groups, route
from .crossing import Crossing, cross, net_export
from .curves import PeriodCurves


def split_market(
    period: PeriodCurves,
    capacity: Capacity,
    groups: list[Group],
    ceilings: Sequence[int],
    contracted: Sequence[int],
) -> tuple[list[Crossing], Flows]:
    """Return the crossing of each group of zones that shares a price, and the flows.

    The links out of the sending side of a bottleneck are filled, as a price-taking buy there and a sell on
    the other side. Each side may then split again, which gives the welfare optimum for any network.
    `contracted` is what bilateral contracts put into each zone, ahead of all bids.
    """
    crossings: list[Crossing] = []
    flows: Flows = {}
    sent = [-energy for energy in contracted]
    pending = list(groups)
    while pending:
        group = pending.pop()
        crossing = cross(period, group, ceilings, sum([sent[zone] for zone in group]))
        if len(group) == 1:
            crossings.append(crossing)
            continue
        surplus = {zone: net_export(period, crossing, zone) - sent[zone] for zone in group[1:]}
        inside, senders = route({group[0]: -sum(surplus.values()), **surplus}, capacity)
        if not senders:
            crossings.append(crossing)
            flows |= inside
            continue
        receivers = tuple(zone for zone in group if zone not in senders)
        for a in senders:
            for b in receivers:
                flows[a, b] = capacity[a][b]
                sent[a] += capacity[a][b]
                sent[b] -= capacity[a][b]
        pending += connected_groups(senders, capacity) + connected_groups(receivers, capacity)
    return crossings, flows
