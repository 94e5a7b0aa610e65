"""Audit the energies: block limits, link and border limits, and each zone's balance."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from .evidence import Evidence, findings


def quantity_findings(e: Evidence) -> Iterator[Fault]:
    bids = e.result.book.bids
    first, last = bids["period"].T
    expected = np.where(first == 0, e.periods, last - first + 1) * bids.is_filled("unit")
    yield from findings(
        np.bincount(e.row, minlength=len(bids)) != expected,
        lambda row: tr("Row {row} of Bids was not cleared in each of its periods", row=bids.row_number(row)),
    )
    yield from findings(
        (e.accepted < 0) | (e.accepted > e.offered + e.slack),
        lambda b: tr(
            "{block} gets {accepted:g} MWh of the {offered:g} offered",
            block=e.block(b),
            accepted=e.accepted[b],
            offered=e.offered[b],
        ),
    )
    yield from findings(
        (e.flows < 0) | (e.flows > e.capacity + e.slack),
        lambda t, a, b: tr(
            "The flow from {source} to {target} in {when} is outside its capacity",
            source=e.zones[a],
            target=e.zones[b],
            when=e.when(t),
        ),
    )
    yield from findings(
        np.triu(np.minimum(e.flows, e.flows.transpose(0, 2, 1)) > e.slack),
        lambda t, a, b: tr(
            "In {when} energy flows both ways between {source} and {target}",
            when=e.when(t),
            source=e.zones[a],
            target=e.zones[b],
        ),
    )
    yield from _borders(e)
    yield from _balance(e)


def _borders(e: Evidence) -> Iterator[Fault]:
    yield from findings(
        (e.exports < e.least_export - e.slack) | (e.exports > e.most_export + e.slack),
        lambda b, t: tr(
            "The exchange with {neighbour} in {when} is outside its limits",
            neighbour=e.borders[b][1],
            when=e.when(t),
        ),
    )
    # A fixed exchange takes any price, so it may fall short only when no unit on its side is served.
    served = np.zeros((2, len(e.zones), e.periods), dtype=bool)
    taken = e.accepted > 0
    served[e.sells[taken].astype(int), e.zone[taken], e.period[taken]] = True
    rivals = np.where(e.fixed_exchange > 0, served[0, e.border_zone], served[1, e.border_zone])
    yield from findings(
        (np.abs(e.exports - e.fixed_exchange) > e.slack) & rivals,
        lambda b, t: tr(
            "The fixed exchange with {neighbour} in {when} is not met",
            neighbour=e.borders[b][1],
            when=e.when(t),
        ),
    )


def _balance(e: Evidence) -> Iterator[Fault]:
    left_over = (e.flows.sum(axis=1) - e.flows.sum(axis=2)).T
    np.add.at(
        left_over,
        e.unit_zone,
        np.where(e.unit_sells[:, None], e.energy, -e.energy) + e.delivered[0] - e.delivered[1],
    )
    np.add.at(left_over, e.border_zone, -e.exports)
    yield from findings(
        np.abs(left_over) > e.slack + 1e-13 * e.energy.sum(axis=0),
        lambda z, t: tr(
            "Zone {zone} is out of balance by {energy:g} MWh in {when}",
            zone=e.zones[z],
            energy=left_over[z, t],
            when=e.when(t),
        ),
    )
