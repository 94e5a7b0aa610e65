"""Check the conditions that ask for a least energy: indivisible blocks, minimum volumes and Min power."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools
from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from .context import AuditContext
from .findings import findings


def indivisibility_findings(context: AuditContext) -> Iterator[Fault]:
    """An indivisible block is accepted whole, or not at all."""
    evidence = context.evidence
    blocks = evidence.blocks
    is_short = blocks.is_indivisible & (blocks.accepted < blocks.offered - evidence.tolerance.energy)
    yield from findings(
        is_short & _must_be_whole(context),
        lambda block: tr(
            "{block} is indivisible, but gets {accepted:g} of {offered:g} MWh",
            block=evidence.block_name(block),
            accepted=blocks.accepted[block],
            offered=blocks.offered[block],
        ),
    )


def _must_be_whole(context: AuditContext) -> Bools:
    """Return the blocks that must be accepted whole, if they are indivisible."""
    evidence = context.evidence
    blocks = evidence.blocks
    if evidence.settings.gives_priority_at_zero:
        return _has_priority_at_zero(context)
    if evidence.rule_set.forbids_losses:
        # Each is an order of its own, so its unit may run without it.
        return blocks.accepted > 0
    return evidence.block_energy[blocks.unit, blocks.period] > 0


def _has_priority_at_zero(context: AuditContext) -> Bools:
    """Where one zone trades alone at a price of zero, its indivisible blocks come first if they all fit."""
    evidence = context.evidence
    blocks = evidence.blocks
    if len(evidence.zones) > 1:
        return np.zeros(len(blocks), dtype=bool)
    at_zero = blocks.sells & (blocks.price == 0) & (evidence.at_blocks(evidence.prices) == 0)
    needed = np.where(blocks.is_indivisible, context.limits.most, 0)
    spare = np.bincount(blocks.period, np.where(at_zero, blocks.accepted - needed, 0), evidence.periods)
    all_fit = spare[blocks.period] >= 0
    could_have_more = context.limits.more > evidence.tolerance.energy
    return np.asarray(at_zero & all_fit & could_have_more)


def minimum_volume_findings(context: AuditContext) -> Iterator[Fault]:
    """A block gets at least its Minimum: a seller's while its unit is in the market, and a buyer's always."""
    evidence = context.evidence
    blocks = evidence.blocks
    rule_set = evidence.rule_set
    if rule_set.commits_units:
        is_in_market = evidence.block_energy[blocks.unit, blocks.period] > 0
    else:
        is_in_market = ~blocks.is_withdrawn
    binds_seller = is_in_market & rule_set.applies(Condition.MINIMUM_VOLUMES)
    binds = np.where(blocks.sells, binds_seller, rule_set.applies(Condition.MINIMUM_DEMAND))
    yield from findings(
        binds & (blocks.accepted < blocks.minimum - evidence.tolerance.energy),
        lambda block: tr("{block} gets less than its Minimum", block=evidence.block_name(block)),
    )


def min_power_findings(context: AuditContext) -> Iterator[Fault]:
    """A unit has at least its Min power: a seller whenever it runs, and a buyer whenever it bids."""
    evidence = context.evidence
    units = evidence.units
    rule_set = evidence.rule_set
    runs = evidence.block_energy > 0
    has_bid = evidence.blocks.by_unit(np.ones(len(evidence.blocks))) > 0
    binds_seller = runs & rule_set.applies(Condition.MINIMUM_OUTPUT)
    binds_buyer = has_bid & rule_set.applies(Condition.MINIMUM_DEMAND)
    binds = np.where(units.sells[:, None], binds_seller, binds_buyer)
    least = units.cells.measured("min_power")[:, None] * evidence.settings.hours
    yield from findings(
        binds & (evidence.block_energy < least - evidence.tolerance.energy),
        lambda unit, period: tr(
            "{unit} is below its Min power in {when}", unit=units.names[unit], when=evidence.when(period)
        ),
    )
