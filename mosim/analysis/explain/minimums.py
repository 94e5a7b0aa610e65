"""Which minimum keeps an accepted block from getting less, in an optimised result."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from ...arrays import Ints
from ...language import N_, tr
from ...market.conditions import Condition
from ...result import Result
from ..caching import once_per_result
from ..tolerances import SOLVER_WH
from .claim import Claim
from .ramps import ramp_use
from .words import mwh


class Minimum(IntEnum):
    NONE = 0
    OF_BLOCK = 1
    INDIVISIBLE = 2
    MIN_POWER = 3
    ONE_LOT = 4
    """A unit with a start-up or shut-down ramp counts as running only from one lot."""


_TEXTS = {
    Minimum.OF_BLOCK: N_("But it gets its Minimum of {energy}, the least that it can while its unit runs."),
    Minimum.INDIVISIBLE: N_(
        "But it is indivisible: its unit cannot run in this period without all {energy} of it."
    ),
    Minimum.MIN_POWER: N_("But its unit is at its Min power, {energy}, the least at which it can run."),
    Minimum.ONE_LOT: N_(
        "But its unit stays on with one lot, {energy}. With less, it would count as stopped for its ramps."
    ),
}


@dataclass(frozen=True)
class HeldAtMinimum(Claim):
    minimum: Minimum
    energy: int

    def text(self) -> str:
        return tr(_TEXTS[self.minimum], energy=mwh(self.energy))


@dataclass(frozen=True)
class MinimumDemand(Claim):
    energy: int
    is_of_block: bool

    def text(self) -> str:
        return tr(
            "But its Minimum of {energy} is a minimum demand, which is served at any price."
            if self.is_of_block
            else "But its unit's Min power of {energy} is a minimum demand, which is served at any price.",
            energy=mwh(self.energy),
        )


@once_per_result
def binding_minimums(result: Result) -> Ints:
    """Return each block's `Minimum`. Each that is found overrules those before it."""
    units = result.auction.units
    blocks = result.auction.blocks
    accepted = result.outcome.accepted
    rule_set = result.settings.rule_set
    found = np.full(len(blocks), Minimum.NONE, dtype=np.int64)
    if not rule_set.optimises:
        return found
    if rule_set.commits_units:
        output = ramp_use(result).energy[blocks.unit, blocks.period]
        is_at_one_lot = output <= result.settings.lot + SOLVER_WH
        found[units.has_start_ramps[blocks.unit] & is_at_one_lot] = Minimum.ONE_LOT
        min_power = units.minimum[blocks.unit]
        found[(min_power > 0) & (output <= min_power + SOLVER_WH)] = Minimum.MIN_POWER
    applies_to_side = units.sells[blocks.unit] | rule_set.applies(Condition.MINIMUM_DEMAND)
    applies = applies_to_side & ~result.outcome.withdrawn[blocks.unit]
    found[applies & (accepted == blocks.minimum)] = Minimum.OF_BLOCK
    found[blocks.indivisible] = Minimum.INDIVISIBLE
    found[accepted == 0] = Minimum.NONE
    return found


def minimum_claim(result: Result, block: int, minimum: Minimum) -> Claim:
    units = result.auction.units
    blocks = result.auction.blocks
    unit = blocks.unit[block]
    energies = {
        Minimum.OF_BLOCK: blocks.minimum[block],
        Minimum.INDIVISIBLE: blocks.energy[block],
        Minimum.MIN_POWER: units.minimum[unit],
        Minimum.ONE_LOT: result.settings.lot,
    }
    energy = int(energies[minimum])
    if units.sells[unit]:
        return HeldAtMinimum(minimum, energy)
    return MinimumDemand(energy, is_of_block=minimum == Minimum.OF_BLOCK)
