"""The conditions that limit a unit's energy in one period, given the energies of the whole day.

The most that such a condition leaves a unit in a period is its allowance. A ramp gives one, from the unit's
energy in the periods beside. The audit uses an allowance in three ways: a unit above it is a finding, it is a
cause for a ceiling of the Spanish rules, and a trial that passes it proves nothing.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault
from ..language import tr
from ..market.steps import Cut, PassedOver, RampCut
from .evidence import Evidence
from .findings import findings
from .reading import WH_PER_MWH
from .tolerances import ENERGY_RESIDUE

MostEnergy = Callable[[Evidence, Floats], Floats]
"""From the energies of every unit's blocks, returns the most that each unit may have in each period.

Both are by unit and period, in MWh. Infinity or NaN is no limit, and less than zero counts as zero. The
energies may be those of a trial, so it must not read the result's own from the evidence.
"""


@dataclass(frozen=True)
class Allowance:
    """What the audit knows of one such condition."""

    most: MostEnergy
    could_have_made: Callable[[Evidence, Cut], bool]
    """Returns whether the condition may have made a cut at some earlier moment of the repair."""
    rounding: Callable[[Evidence], float] = lambda evidence: 0
    """Returns how far below the most the repair may put a ceiling, in MWh."""


class Allowances:
    """Those of a rule set, taken together. Arrays are by unit and period, in MWh."""

    def __init__(self, evidence: Evidence, allowances: Sequence[Allowance]) -> None:
        self._evidence = evidence
        self._allowances = allowances

    def most(self, energy: Floats) -> Floats:
        """Return the tightest of them at these energies."""
        tightest = np.full(energy.shape, np.inf)
        for allowance in self._allowances:
            np.minimum(tightest, _evaluate(allowance.most, self._evidence, energy), out=tightest)
        return tightest

    @cached_property
    def present(self) -> Floats:
        """The tightest of them at the result's own energies."""
        return self.most(self._evidence.block_energy)

    def lowest_ceilings(self) -> Floats:
        """Return the lowest ceilings for which the result's own energies give a cause."""
        evidence = self._evidence
        lowest = np.full(evidence.block_energy.shape, np.inf)
        for allowance in self._allowances:
            most = _evaluate(allowance.most, evidence, evidence.block_energy)
            np.minimum(lowest, most - allowance.rounding(evidence), out=lowest)
        return lowest

    def could_have_made(self, cut: Cut) -> bool:
        return any(allowance.could_have_made(self._evidence, cut) for allowance in self._allowances)

    def is_limited(self, energy: Floats) -> Bools:
        """Return the units that have an allowance in some period, in the result or at these energies."""
        return np.asarray(np.isfinite(np.minimum(self.present, self.most(energy))).any(axis=1))

    def hold(self, energy: Floats, entering: int | None = None) -> bool:
        """Return whether a trial's energies keep within them.

        A unit is not judged if the trial changes neither its energy nor its allowance, unless it is the one
        that enters: it has been checked as part of the result.
        """
        most = self.most(energy)
        is_above = (energy > most + ENERGY_RESIDUE).any(axis=1)
        for unit in np.flatnonzero(is_above):
            has_same_energy = _is_same(energy[unit], self._evidence.block_energy[unit])
            if unit == entering or not (has_same_energy and _is_same(most[unit], self.present[unit])):
                return False
        return True


def excess_findings(most: MostEnergy, words: str, evidence: Evidence) -> Iterator[Fault]:
    """No unit may have more than its allowance in any period."""
    energy = evidence.block_energy
    allowed = _evaluate(most, evidence, energy)
    yield from findings(
        energy > allowed + evidence.tolerance.energy,
        lambda unit, period: tr(
            words,
            unit=evidence.units.names[unit],
            when=evidence.when(period),
            energy=energy[unit, period],
            most=allowed[unit, period],
        ),
    )


def is_possible_cut(most: MostEnergy, evidence: Evidence, cut: Cut) -> bool:
    """Return whether a plain `Cut` lowers its unit to an allowance that some energies could have given.

    Such a cut does not record the energies of its moment. But they lay between nothing and all that is
    offered, so its ceiling must lie between the allowances at those two extremes.
    """
    if isinstance(cut, RampCut | PassedOver) or cut.had <= cut.ceiling:
        return False
    offered = evidence.blocks.by_unit(evidence.blocks.offered)
    extremes = (np.zeros(offered.shape), offered)
    low, high = sorted(_evaluate(most, evidence, energy)[cut.unit, cut.period] for energy in extremes)
    tolerance = evidence.tolerance.energy
    return bool(low - tolerance <= cut.ceiling / WH_PER_MWH <= high + tolerance)


def _evaluate(most: MostEnergy, evidence: Evidence, energy: Floats) -> Floats:
    """Return one condition's allowances, from zero to infinity."""
    stated = most(evidence, energy)
    return np.where(np.isnan(stated), np.inf, np.maximum(stated, 0))


def _is_same(energy: Floats, other: Floats) -> bool:
    return np.allclose(energy, other, rtol=0, atol=ENERGY_RESIDUE)
