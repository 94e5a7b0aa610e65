"""Check that the prices fit the trades and the flows, under any price rule."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from .evidence import Evidence
from .findings import findings
from .links import at_receiver, at_sender

_LEAST_PRICE_STEP = 1e-9
"""In EUR/MWh: the smallest tick that a book may have."""


def price_findings(evidence: Evidence) -> Iterator[Fault]:
    yield from _where_there_is_trade(evidence)
    yield from _direction_of_flows(evidence)
    yield from _links_with_room(evidence)


def _where_there_is_trade(evidence: Evidence) -> Iterator[Fault]:
    """An accepted block has a price, and a period in which nothing moves has none."""
    is_blank = np.isnan(evidence.prices)
    blocks = evidence.blocks
    yield from findings(
        (blocks.accepted > 0) & is_blank[blocks.zone, blocks.period],
        lambda block: tr("{block} is accepted, but there is no price", block=evidence.block_name(block)),
    )
    units_trade = evidence.energy.any(axis=0)
    borders_trade = evidence.borders.exports.any(axis=0)
    links_carry = evidence.links.flows.any(axis=(1, 2))
    has_price = ~is_blank.all(axis=0)
    yield from findings(
        np.asarray(has_price & ~(units_trade | borders_trade | links_carry)),
        lambda period: tr("In {when} there is a price, but nothing is traded", when=evidence.when(period)),
    )


def _direction_of_flows(evidence: Evidence) -> Iterator[Fault]:
    """Energy flows only to a zone that is at least as dear."""
    spread = at_receiver(evidence.prices) - at_sender(evidence.prices)
    may_flow = spread >= -_LEAST_PRICE_STEP
    if evidence.contracts.any_delivered:
        # A bilateral contract may send energy between zones that have no price.
        may_flow |= np.isnan(spread)
    yield from findings(
        (evidence.links.flows > 0) & ~may_flow,
        lambda period, source, target: tr(
            "In {when} energy flows from {source} to {target}, which is not as dear",
            when=evidence.when(period),
            source=evidence.zones[source],
            target=evidence.zones[target],
        ),
    )


def _links_with_room(evidence: Evidence) -> Iterator[Fault]:
    """A zone is dearer than another only if the link to it is full."""
    links = evidence.links
    spread = at_receiver(evidence.prices_or_duals) - at_sender(evidence.prices_or_duals)
    has_room = links.flows < links.capacity - evidence.tolerance.energy
    # Each of the two prices may have been rounded.
    is_wrong = has_room & (spread > 2 * evidence.tolerance.price)
    if evidence.settings.price_rule != "midpoint":
        # Under last-sell, zones that send each other nothing may each have the price of their own seller.
        is_wrong &= links.flows > 0
    yield from findings(
        is_wrong,
        lambda period, source, target: tr(
            "In {when} {dear} is dearer than {cheap}, although their link has room",
            when=evidence.when(period),
            dear=evidence.zones[target],
            cheap=evidence.zones[source],
        ),
    )
