"""Check the energies: block limits, link and border limits, and each zone's balance."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools
from ..faults import Fault
from ..language import tr
from .evidence import Evidence
from .findings import findings
from .links import reversed_links
from .tolerances import SUM_RESIDUE


def quantity_findings(evidence: Evidence) -> Iterator[Fault]:
    yield from _rows(evidence)
    yield from _blocks(evidence)
    yield from _links(evidence)
    yield from _borders(evidence)
    yield from _balance(evidence)


def _rows(evidence: Evidence) -> Iterator[Fault]:
    """Each row of Bids is a block in each period that it names. A blank Period names them all."""
    bids = evidence.result.book.bids
    first, last = bids["period"].T
    periods_named = np.where(first == 0, evidence.periods, last - first + 1)
    expected = np.where(bids.is_filled("unit"), periods_named, 0)
    yield from findings(
        np.bincount(evidence.blocks.row, minlength=len(bids)) != expected,
        lambda row: tr("Row {row} of Bids was not cleared in each of its periods", row=bids.row_number(row)),
    )


def _blocks(evidence: Evidence) -> Iterator[Fault]:
    """A block gets from nothing to what it offers."""
    blocks = evidence.blocks
    yield from findings(
        (blocks.accepted < 0) | (blocks.accepted > blocks.offered + evidence.tolerance.energy),
        lambda block: tr(
            "{block} gets {accepted:g} MWh of the {offered:g} offered",
            block=evidence.block_name(block),
            accepted=blocks.accepted[block],
            offered=blocks.offered[block],
        ),
    )


def _links(evidence: Evidence) -> Iterator[Fault]:
    """A link carries from nothing to its capacity, and two zones do not both send to each other."""
    flows = evidence.links.flows
    tolerance = evidence.tolerance.energy
    yield from findings(
        (flows < 0) | (flows > evidence.links.capacity + tolerance),
        lambda period, source, target: tr(
            "The flow from {source} to {target} in {when} is outside its capacity",
            source=evidence.zones[source],
            target=evidence.zones[target],
            when=evidence.when(period),
        ),
    )
    flows_both_ways = np.minimum(flows, reversed_links(flows)) > tolerance
    # The upper triangle has each pair of zones once.
    yield from findings(
        np.triu(flows_both_ways),
        lambda period, source, target: tr(
            "In {when} energy flows both ways between {source} and {target}",
            when=evidence.when(period),
            source=evidence.zones[source],
            target=evidence.zones[target],
        ),
    )


def _borders(evidence: Evidence) -> Iterator[Fault]:
    """An exchange keeps within its limits. A fixed one is met before any block on its side is served."""
    borders = evidence.borders
    tolerance = evidence.tolerance.energy
    imports_too_much = borders.exports < borders.least_export - tolerance
    exports_too_much = borders.exports > borders.most_export + tolerance
    yield from findings(
        imports_too_much | exports_too_much,
        lambda border, period: tr(
            "The exchange with {neighbour} in {when} is outside its limits",
            neighbour=borders.neighbours[border],
            when=evidence.when(period),
        ),
    )

    is_unmet = np.abs(borders.exports - borders.fixed_exchange) > tolerance
    if not is_unmet.any():
        return
    buyer_is_served = _any_is_served(evidence, ~evidence.blocks.sells)[borders.zone]
    seller_is_served = _any_is_served(evidence, evidence.blocks.sells)[borders.zone]
    rival_is_served = np.where(borders.fixed_exchange > 0, buyer_is_served, seller_is_served)
    yield from findings(
        is_unmet & rival_is_served,
        lambda border, period: tr(
            "The fixed exchange with {neighbour} in {when} is not met",
            neighbour=borders.neighbours[border],
            when=evidence.when(period),
        ),
    )


def _any_is_served(evidence: Evidence, among: Bools) -> Bools:
    """Return, by zone and period, whether any of these blocks gets some energy."""
    blocks = evidence.blocks
    served = among & (blocks.accepted > 0)
    found = np.zeros((len(evidence.zones), evidence.periods), dtype=bool)
    found[blocks.zone[served], blocks.period[served]] = True
    return found


def _balance(evidence: Evidence) -> Iterator[Fault]:
    """In each zone and period, what is sold or comes in equals what is bought or goes out."""
    units = evidence.units
    received = evidence.links.flows.sum(axis=1)
    sent = evidence.links.flows.sum(axis=2)
    net_sales = np.where(units.sells[:, None], evidence.energy, -evidence.energy)
    if evidence.contracts.any_delivered:
        net_sales = net_sales + evidence.contracts.sold - evidence.contracts.bought

    left_over = (received - sent).T
    np.add.at(left_over, units.zone, net_sales)
    np.add.at(left_over, evidence.borders.zone, -evidence.borders.exports)
    tolerance = evidence.tolerance.energy + SUM_RESIDUE * evidence.energy.sum(axis=0)
    yield from findings(
        np.abs(left_over) > tolerance,
        lambda zone, period: tr(
            "Zone {zone} is out of balance by {energy:g} MWh in {when}",
            zone=evidence.zones[zone],
            energy=left_over[zone, period],
            when=evidence.when(period),
        ),
    )
