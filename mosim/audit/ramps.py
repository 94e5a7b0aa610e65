"""Check the ramps, and give the allowance that they leave a unit. `ramp_evidence` has the rule."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..faults import Fault
from ..language import N_, tr
from ..market.steps import Cut, RampCut
from .allowances import Allowance
from .context import AuditContext
from .evidence import Evidence
from .findings import findings
from .reading import WH_PER_MWH

_RISES = N_("{unit} rises from {before:g} to {after:g} MWh in {when}, faster than its ramp allows")
_FALLS = N_("{unit} falls from {before:g} to {after:g} MWh in {when}, faster than its ramp allows")


def ramp_findings(context: AuditContext) -> Iterator[Fault]:
    """No unit may rise or fall faster than its ramp.

    A fall from the initial power is only a warning where the rules cannot hold the unit up: a repair only
    lowers units, and a withdrawn unit has left the market.
    """
    evidence = context.evidence
    ramps = evidence.ramps

    def describe(words: str, row: int, period: int) -> str:
        return tr(
            words,
            unit=evidence.units.names[ramps.units[row]],
            before=ramps.energy[row, period - 1] if period else ramps.initial_power[row, 0],
            after=ramps.energy[row, period],
            when=evidence.when(period),
        )

    rises_too_fast = ramps.room.rise < -evidence.tolerance.energy
    falls_too_fast = ramps.room.fall < -evidence.tolerance.energy
    is_excused = np.zeros(falls_too_fast.shape, dtype=bool)
    is_excused[:, 0] = evidence.rule_set.repairs | evidence.units.is_withdrawn[ramps.units]
    yield from findings(rises_too_fast, lambda row, period: describe(_RISES, row, period))
    yield from findings(falls_too_fast & ~is_excused, lambda row, period: describe(_FALLS, row, period))
    yield from findings(
        falls_too_fast & is_excused,
        lambda row, period: tr(
            "{finding}. The rules cannot repair a fall from the initial power",
            finding=describe(_FALLS, row, period),
        ),
        is_error=False,
    )


def _most_within_ramps(evidence: Evidence, energy: Floats) -> Floats:
    """A unit may have no more than it can rise to from the period before, and fall from to the next."""
    ramps = evidence.ramps
    ramped = energy[ramps.units]
    most = np.full(energy.shape, np.inf)
    most[ramps.units] = ramped + ramps.room_with(ramped).above
    return most


def _is_possible_ramp_cut(evidence: Evidence, cut: Cut) -> bool:
    """Return whether a cut's ceiling is one of its unit's ramps above the energy that it records beside."""
    ramps = evidence.ramps
    if not isinstance(cut, RampCut) or cut.unit not in ramps.units:
        return False
    row = np.searchsorted(ramps.units, cut.unit)
    direction = ramps.rises if cut.against < cut.period else ramps.falls
    rates = np.array([direction.running[row, 0], direction.stopped[row, 0]])
    step = (cut.ceiling - cut.beside) / WH_PER_MWH
    tolerance = evidence.tolerance.energy
    if not evidence.settings.uses_power_line:
        return bool((np.abs(rates - step) <= tolerance).any())
    # On a power line, the energy is half the climb above the power at the start. Max power ends the climb.
    to_max_power = ramps.max_power[row, 0] - cut.beside / WH_PER_MWH
    climbs = np.minimum(rates[np.isfinite(rates)], to_max_power)
    return bool((climbs / 2 - _rounding(evidence) <= step + tolerance).any())


def _rounding(evidence: Evidence) -> float:
    """On a power line, ceilings are cut down to whole lots."""
    return evidence.lot if evidence.settings.uses_power_line else 0


RAMP_ALLOWANCE = Allowance(_most_within_ramps, _is_possible_ramp_cut, _rounding)
