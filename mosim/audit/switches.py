"""Where units are switched on and off, demand a cause for each that is off in merit, or runs at a loss.

The cause must be welfare itself. The audit switches the unit the other way, lets the others make room, and
objects if every limit still holds and the welfare is higher.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import N_, tr
from .context import AuditContext
from .entry import Entrant, enter, entrant_of, keeps_allowances
from .findings import first_few
from .limits import least_output, least_when_on
from .tolerances import ENERGY_RESIDUE, WELFARE_TOLERANCE

_SHOULD_START = N_("{unit} is off in {when}, but running it would add {gain:,.2f} EUR of welfare")
_SHOULD_STOP = N_("{unit} runs in {when}, but stopping it would add {gain:,.2f} EUR of welfare")


def switch_findings(context: AuditContext) -> Iterator[Fault]:
    """No unit could be started, or stopped, for more welfare."""
    return first_few(_SwitchTrials(context).objections())


class _SwitchTrials:
    def __init__(self, context: AuditContext) -> None:
        self._context = context
        self._evidence = context.evidence
        self._least, self._is_switched = least_when_on(context.evidence)
        self._least_output = least_output(context.evidence)[:, None]

    def objections(self) -> Iterator[str]:
        """Switching moves the price against a unit, so only what pays at the present prices is tried."""
        evidence = self._evidence
        blocks = evidence.blocks
        above_own_price = np.nan_to_num(evidence.at_blocks(evidence.prices_or_duals) - blocks.price)
        per_mwh = np.where(self._is_switched, above_own_price, 0)
        is_on = evidence.block_energy > 0

        best_energy = np.where(per_mwh > 0, blocks.offered, self._least)
        would_gain = blocks.by_unit(per_mwh * best_energy) > 0
        can_start = blocks.by_unit(blocks.offered) >= self._least_output - ENERGY_RESIDUE
        yield from self._try(~is_on & can_start & would_gain, self._gain_by_starting, _SHOULD_START)

        loses = blocks.by_unit(per_mwh * blocks.accepted) < 0
        yield from self._try(is_on & loses, self._gain_by_stopping, _SHOULD_STOP)

    def _try(self, candidates: Bools, gain_by: Callable[[Ints], float], words: str) -> Iterator[str]:
        """Yield, for each unit, the first switch of its candidate periods that would add welfare."""
        evidence = self._evidence
        for unit in np.flatnonzero(candidates.any(axis=1)):
            own = np.flatnonzero(evidence.blocks.unit == unit)
            for periods in _stretches(np.flatnonzero(candidates[unit])):
                gain = gain_by(own[np.isin(evidence.blocks.period[own], periods)])
                if gain > WELFARE_TOLERANCE:
                    yield tr(
                        words, unit=evidence.units.names[unit], when=evidence.when(periods[0]), gain=gain
                    )
                    break

    def _gain_by_starting(self, own: Ints) -> float:
        """Return the welfare that these blocks of one unit would add, or zero if they cannot run."""
        entry = enter(self._context, entrant_of(self._evidence, own, self._least[own]))
        if entry is None:
            return 0
        entry.accepted[own] = entry.energy
        return entry.gain if self._keeps_limits(entry.accepted) else 0

    def _gain_by_stopping(self, own: Ints) -> float:
        """A unit that stops is like a buyer who enters to buy its energy back, at its own prices."""
        blocks = self._evidence.blocks
        sold = blocks.accepted[own]
        buyer = Entrant(
            zone=blocks.zone[own[0]],
            sells=False,
            period=blocks.period[own],
            price=blocks.price[own],
            least=sold,
            most=sold,
        )
        entry = enter(self._context, buyer)
        if entry is None:
            return 0
        buys_from_itself = (entry.accepted[own] != sold).any()
        if buys_from_itself:
            return 0
        entry.accepted[own] = 0
        return entry.gain if self._keeps_limits(entry.accepted) else 0

    def _keeps_limits(self, accepted: Floats) -> bool:
        """Return whether each unit that a trial moves keeps its least output and its allowances."""
        evidence = self._evidence
        energy = evidence.blocks.by_unit(accepted)
        has_moved = energy != evidence.block_energy
        is_stopped_seller = evidence.units.sells[:, None] & (energy <= 0)
        is_too_low = has_moved & ~is_stopped_seller & (energy < self._least_output - ENERGY_RESIDUE)
        return not is_too_low.any() and keeps_allowances(self._context, energy)


def _stretches(periods: Ints) -> list[Ints]:
    """Return each period alone, and each run of consecutive ones, since a ramp may allow only that.

    >>> [stretch.tolist() for stretch in _stretches(np.array([1, 2, 5]))]
    [[1], [2], [5], [1, 2]]
    """
    after_gaps = np.flatnonzero(np.diff(periods) > 1) + 1
    runs = [run for run in np.split(periods, after_gaps) if len(run) > 1]
    return [*periods[:, None], *runs]
