"""The least and the most that each block may get, for a cause that stands in the book.

A block within these limits has no excuse: it must follow the price like any simple bid.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats
from ..market.conditions import Condition
from .ceilings import spanish_ceilings
from .evidence import HALF_WH, Evidence
from .ramps import RampRooms


@dataclass(frozen=True, eq=False)
class Limits:
    """By block, in MWh."""

    least: Floats
    most: Floats
    up: Floats
    """How much more of it could be accepted, with every other period as it is."""
    down: Floats
    is_kept: Bools
    """Trimmed by a ceiling that the Spanish rules kept without a present cause."""


def block_limits(e: Evidence, ramps: RampRooms) -> Limits:
    rule_set = e.settings.rule_set
    least, most = np.zeros(len(e.unit)), e.offered
    is_kept = np.zeros(len(e.unit), dtype=bool)
    is_out = e.result.outcome.withdrawn[e.unit]
    if rule_set.applies(Condition.MINIMUM_INCOME):
        most = np.where(is_out & ~e.stop, 0, most)
    if rule_set.repairs:
        most, is_kept = spanish_ceilings(e, ramps, most)
    elif rule_set.forbids_losses:
        most = np.where(e.indivisible & (e.accepted == 0), 0, most)
        least = np.where(e.indivisible, most, e.minimum * (e.sells & ~is_out))
    elif rule_set.commits_units:
        least, switches = least_when_on(e, ramps)
        is_off = switches & (e.block_energy[e.unit, e.period] == 0)
        least, most = np.where(is_off, 0, least), np.where(is_off, 0, most)

    up, down = most - e.accepted, e.accepted - least
    if rule_set.commits_units:
        down = np.minimum(down, e.block_energy[e.unit, e.period] - least_output(e, ramps)[e.unit])
    if e.settings.rule_set.optimises:
        ramped, row = e.blocks_of(ramps.units)
        up[ramped] = np.minimum(up[ramped], ramps.room_above[row, e.period[ramped]])
        down[ramped] = np.minimum(down[ramped], ramps.room_below[row, e.period[ramped]])
    return Limits(least, most, up, down, is_kept)


def least_output(e: Evidence, ramps: RampRooms) -> Floats:
    """Return, by unit, the least that it runs at under `welfare`."""
    least: Floats = np.nan_to_num(e.units.measured("min_power")) * e.settings.hours
    # With a start-up or shut-down rate of its own, a unit counts as running from one lot.
    has_own_start = ((ramps.start != ramps.up) | (ramps.stop != ramps.down)).ravel()
    starters = ramps.units[has_own_start]
    least[starters] = np.maximum(least[starters], e.lot)
    return least


def least_when_on(e: Evidence, ramps: RampRooms) -> tuple[Floats, Bools]:
    """Return each block's least under `welfare` while its unit runs, and whether the unit may be off."""
    own = np.where(e.indivisible, e.offered, e.minimum)
    owed = e.by_unit(own)[e.unit, e.period]
    output = least_output(e, ramps)[e.unit]
    least = own + e.cheapest_first(output - owed, e.offered - own)
    return least, e.sells & (np.maximum(owed, output) > HALF_WH)
