"""Audit the prices: that they fit what was accepted, what was not, and the flows."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ...market.faults import Fault
from .conditions import excuses
from .evidence import Evidence, findings


def price_findings(e: Evidence) -> Iterator[Fault]:
    is_midpoint = e.settings.price_rule == "midpoint"
    slack, (may_be_held, may_be_forced) = e.price_slack, excuses(e)
    taken, short = e.accepted > 0, e.accepted < e.offered - e.slack
    gain = np.where(e.sells, e.price - e.bid_price, e.bid_price - e.price)
    yield from findings(
        taken & np.isnan(e.price),
        lambda b: tr("{block} is accepted, but there is no price", block=e.block(b)),
    )
    yield from findings(
        taken & ~may_be_forced & (gain < -slack),
        lambda b: tr("{block} is accepted at a price of {price:g}", block=e.block(b), price=e.price[b]),
    )

    # Under last-sell, a buyer above the price may be cut.
    free = ~may_be_held
    yield from findings(
        short & free & (gain > slack) & (e.sells | is_midpoint),
        lambda b: tr(
            "{block} is in merit at a price of {price:g}, but is not accepted whole",
            block=e.block(b),
            price=e.price[b],
        ),
    )
    cheapest_seller = np.full(e.prices.shape, np.inf)
    dearest_buyer = np.full(e.prices.shape, -np.inf)
    for best, keep, left in ((cheapest_seller, np.minimum, e.sells), (dearest_buyer, np.maximum, ~e.sells)):
        left = left & short & free
        keep.at(best, (e.zone[left], e.period[left]), e.bid_price[left])
    yield from findings(
        cheapest_seller < dearest_buyer,
        lambda z, t: tr(
            "In {when} a seller and a buyer in {zone} are left who could trade",
            when=e.when(t),
            zone=e.zones[z],
        ),
    )

    spread = e.prices.T[:, None, :] - e.prices.T[:, :, None]
    yield from findings(
        (e.flows > 0) & ~(spread >= -1e-9) & ~(np.isnan(spread) & e.delivered.any()),
        lambda t, a, b: tr(
            "In {when} energy flows from {source} to {target}, which is not as dear",
            when=e.when(t),
            source=e.zones[a],
            target=e.zones[b],
        ),
    )
    yield from findings(
        (e.flows < e.capacity - e.slack) & (spread > 2 * slack) & (is_midpoint | (e.flows > 0)),
        lambda t, a, b: tr(
            "In {when} {dear} is dearer than {cheap}, although their link has room",
            when=e.when(t),
            dear=e.zones[b],
            cheap=e.zones[a],
        ),
    )
    border_gain = np.sign(e.exports) * (e.border_price - e.prices[e.border_zone])
    yield from findings(
        np.isnan(e.fixed_exchange) & (border_gain < -slack),
        lambda b, t: tr(
            "In {when} {neighbour} trades at a price that it did not offer",
            when=e.when(t),
            neighbour=e.borders[b][1],
        ),
    )
