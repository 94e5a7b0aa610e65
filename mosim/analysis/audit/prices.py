"""Audit the prices: that they fit what was accepted, what was not, and the flows."""

from collections.abc import Iterator

import numpy as np

from ...market.faults import Fault
from .conditions import excuses
from .evidence import Evidence, findings


def price_findings(e: Evidence) -> Iterator[Fault]:
    is_midpoint = e.settings.price_rule == "midpoint"
    slack, (may_be_held, may_be_forced) = e.price_slack, excuses(e)
    taken, short = e.accepted > 0, e.accepted < e.offered - e.slack
    gain = np.where(e.sells, e.price - e.bid_price, e.bid_price - e.price)
    yield from findings(
        taken & np.isnan(e.price), lambda b: f"{e.block(b)} is accepted, but there is no price"
    )
    yield from findings(
        taken & ~may_be_forced & (gain < -slack),
        lambda b: f"{e.block(b)} is accepted at a price of {e.price[b]:g}",
    )

    # Under last-sell, a buyer above the price may be cut.
    free = ~may_be_held
    yield from findings(
        short & free & (gain > slack) & (e.sells | is_midpoint),
        lambda b: f"{e.block(b)} is in merit at a price of {e.price[b]:g}, but is not accepted whole",
    )
    cheapest_seller = np.full(e.prices.shape, np.inf)
    dearest_buyer = np.full(e.prices.shape, -np.inf)
    for best, keep, left in ((cheapest_seller, np.minimum, e.sells), (dearest_buyer, np.maximum, ~e.sells)):
        left = left & short & free
        keep.at(best, (e.zone[left], e.period[left]), e.bid_price[left])
    yield from findings(
        cheapest_seller < dearest_buyer,
        lambda z, t: f"In {e.when(t)} a seller and a buyer in {e.zones[z]} are left who could trade",
    )

    spread = e.prices.T[:, None, :] - e.prices.T[:, :, None]
    yield from findings(
        (e.flows > 0) & ~(spread >= -1e-9) & ~(np.isnan(spread) & e.delivered.any()),
        lambda t, a, b: (
            f"In {e.when(t)} energy flows from {e.zones[a]} to {e.zones[b]}, which is not as dear"
        ),
    )
    yield from findings(
        (e.flows < e.capacity - e.slack) & (spread > 2 * slack) & (is_midpoint | (e.flows > 0)),
        lambda t, a, b: (
            f"In {e.when(t)} {e.zones[b]} is dearer than {e.zones[a]}, although their link has room"
        ),
    )
    border_gain = np.sign(e.exports) * (e.border_price - e.prices[e.border_zone])
    yield from findings(
        np.isnan(e.fixed_exchange) & (border_gain < -slack),
        lambda b, t: f"In {e.when(t)} {e.borders[b][1]} trades at a price that it did not offer",
    )
