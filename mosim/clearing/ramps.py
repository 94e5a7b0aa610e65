"""The four ramps. Repair only ever lowers a unit, so it always ends."""

from collections.abc import Sequence
from typing import NamedTuple

from ..market.arrays import UNLIMITED, Ints
from ..market.steps import RampCut
from ..market.units import Units
from .schedule import Schedule


class Limit(NamedTuple):
    """How far a unit may be above its energy in the period beside, in Wh."""

    seat: int
    running_from: int
    """The least energy at which the unit counts as running."""
    when_running: int
    when_stopped: int


class Ramps:
    def __init__(self, units: Units, conditioned: Ints) -> None:
        self._units: list[int] = conditioned.tolist()
        self._initial: list[int] = units.initial[conditioned].tolist()

        def limits(ordinary: Ints, special: Ints) -> list[Limit]:
            return [
                Limit(seat, max(int(units.minimum[unit]), 1), int(ordinary[unit]), int(special[unit]))
                for seat, unit in enumerate(self._units)
                if min(ordinary[unit], special[unit]) < UNLIMITED
            ]

        self._rises = limits(units.ramp_up, units.start_up)
        self._falls = limits(units.ramp_down, units.shut_down)
        self._first_rises = [limit for limit in self._rises if self._initial[limit.seat] >= 0]

    def repair(self, schedule: Schedule) -> None:
        """Go forward for rises and backward for falls, until nothing is violated."""
        matches, rising, falling = (
            schedule.matches,
            ("ramp up", "start-up ramp"),
            ("ramp down", "shut-down ramp"),
        )
        steps = -1
        while steps != len(schedule.steps):
            steps = len(schedule.steps)
            self._hold(schedule, 0, -1, self._initial, self._first_rises, rising)
            for period in range(1, len(matches)):
                self._hold(schedule, period, period - 1, matches[period - 1].energy, self._rises, rising)
            for period in reversed(range(len(matches) - 1)):
                self._hold(schedule, period, period + 1, matches[period + 1].energy, self._falls, falling)

    def _hold(
        self,
        schedule: Schedule,
        period: int,
        against: int,
        beside: Sequence[int],
        limits: list[Limit],
        names: tuple[str, str],
    ) -> None:
        """Cut one period's units to their limits. What one loses goes to others, who may then need a cut."""
        while True:
            energy, cuts = schedule.matches[period].energy, []
            for seat, running_from, when_running, when_stopped in limits:
                if energy[seat] > (other := beside[seat]):
                    stopped = other < running_from
                    ceiling = other + (when_stopped if stopped else when_running)
                    if energy[seat] > ceiling:
                        cuts.append((seat, ceiling, names[stopped]))
            if not cuts:
                return
            schedule.lower(period, [cut[:2] for cut in cuts])
            for seat, ceiling, name in cuts:
                schedule.steps.append(
                    RampCut(self._units[seat], period, against, name, energy[seat], ceiling)
                )
