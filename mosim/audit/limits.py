"""The least and the most that each block may get, for a cause that stands in the book.

A block within these limits has no excuse: it must follow the price like any simple bid.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..market.conditions import Condition
from .allowances import Allowances
from .ceilings import under_ceilings
from .evidence import Evidence
from .tolerances import HALF_WH


@dataclass(frozen=True, eq=False)
class BlockLimits:
    """By block, in MWh."""

    least: Floats
    most: Floats
    more: Floats
    """How much more of it could be accepted, with every other period as it is."""
    less: Floats
    is_held_back: Bools
    """Trimmed by a ceiling that the Spanish rules kept without a present cause."""


def block_limits(evidence: Evidence, allowances: Allowances) -> BlockLimits:
    """Return the limits, with the result's on/off choices taken as given. Other checks try those."""
    rule_set = evidence.rule_set
    blocks = evidence.blocks
    least: Floats = np.zeros(len(blocks))
    most = blocks.offered
    is_held_back: Bools = np.zeros(len(blocks), dtype=bool)
    if rule_set.applies(Condition.MINIMUM_INCOME):
        most = np.where(blocks.is_withdrawn & ~blocks.is_stop, 0, most)
    if rule_set.repairs:
        most, is_held_back = under_ceilings(evidence, allowances, most)
    elif rule_set.forbids_losses:
        least, most = _with_orders_fixed(evidence, most)
    elif rule_set.commits_units:
        least, most = _with_units_fixed(evidence, most)

    more = most - blocks.accepted
    less = blocks.accepted - least
    if rule_set.commits_units:
        unit_energy = evidence.block_energy[blocks.unit, blocks.period]
        less = np.minimum(less, unit_energy - least_output(evidence)[blocks.unit])
    if rule_set.optimises:
        # A repair meets its ramps with ceilings. An optimisation has none, and may hold a unit up too.
        room = evidence.ramps.room
        ramped, row = blocks.of_units(evidence.ramps.units)
        more[ramped] = np.minimum(more[ramped], room.above[row, blocks.period[ramped]])
        less[ramped] = np.minimum(less[ramped], room.below[row, blocks.period[ramped]])
    return BlockLimits(least, most, more, less, is_held_back)


def _with_orders_fixed(evidence: Evidence, most: Floats) -> tuple[Floats, Floats]:
    """An indivisible block stays accepted or rejected, and a seller in the market has its minimums."""
    blocks = evidence.blocks
    is_rejected = blocks.is_indivisible & (blocks.accepted == 0)
    most = np.where(is_rejected, 0, most)
    minimum = np.where(blocks.sells & ~blocks.is_withdrawn, blocks.minimum, 0)
    return np.where(blocks.is_indivisible, most, minimum), most


def _with_units_fixed(evidence: Evidence, most: Floats) -> tuple[Floats, Floats]:
    """A unit that is off in a period stays off, and one that is on has its least."""
    blocks = evidence.blocks
    least, is_switched = least_when_on(evidence)
    is_off = is_switched & (evidence.block_energy[blocks.unit, blocks.period] == 0)
    return np.where(is_off, 0, least), np.where(is_off, 0, most)


def least_output(evidence: Evidence) -> Floats:
    """Return, by unit, the least that it runs at where the rule set switches units on and off."""
    ramps = evidence.ramps
    least: Floats = np.nan_to_num(evidence.units.cells.measured("min_power")) * evidence.settings.hours
    # With a start-up or shut-down ramp of its own, a unit counts as running from one lot.
    has_start_up = ramps.rises.stopped != ramps.rises.running
    has_shut_down = ramps.falls.stopped != ramps.falls.running
    units = ramps.units[(has_start_up | has_shut_down).ravel()]
    least[units] = np.maximum(least[units], evidence.lot)
    return least


def least_when_on(evidence: Evidence) -> tuple[Floats, Bools]:
    """Return each block's least while its unit is on, and whether the unit is switched on and off there.

    A block has its own Minimum, or its whole size if it is indivisible. What the unit's least output needs
    beyond those comes from its cheapest blocks. A seller with no least at all needs no switch.
    """
    blocks = evidence.blocks
    own_least = np.where(blocks.is_indivisible, blocks.offered, blocks.minimum)
    bid_least = blocks.by_unit(own_least)[blocks.unit, blocks.period]
    unit_least = least_output(evidence)[blocks.unit]
    least = own_least + blocks.cheapest_first(unit_least - bid_least, blocks.offered - own_least)
    is_switched = blocks.sells & (np.maximum(bid_least, unit_least) > HALF_WH)
    return least, is_switched
