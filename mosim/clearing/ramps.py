"""The four ramps. Repair only ever lowers a unit, so it always ends."""

from collections.abc import Sequence
from typing import NamedTuple

from ..language import later
from ..market.arrays import UNLIMITED, Ints
from ..market.settings import Settings
from ..market.steps import RampCut
from ..market.units import Units
from . import power_line
from .schedule import Schedule

_RISING, _FALLING = (later("ramp up"), later("start-up ramp")), (later("ramp down"), later("shut-down ramp"))


class Limit(NamedTuple):
    """How far a unit may be above where it stands in the period beside, in Wh."""

    seat: int
    running_from: int
    """The least energy at which the unit counts as running."""
    when_running: int
    when_stopped: int


class Ramps:
    def __init__(self, units: Units, conditioned: Ints, settings: Settings) -> None:
        self._units: list[int] = conditioned.tolist()
        self._initial: list[int] = units.initial[conditioned].tolist()
        self._least, self._most = units.minimum[conditioned].tolist(), units.maximum[conditioned].tolist()
        self._is_power_line, self._lot = settings.ramp_rule == "power line", settings.lot

        def limits(ordinary: Ints, special: Ints) -> list[Limit]:
            return [
                Limit(seat, max(self._least[seat], 1), int(ordinary[unit]), int(special[unit]))
                for seat, unit in enumerate(self._units)
                if min(ordinary[unit], special[unit]) < UNLIMITED
            ]

        self._rises = limits(units.ramp_up, units.start_up)
        self._falls = limits(units.ramp_down, units.shut_down)
        self._first_rises = [limit for limit in self._rises if self._initial[limit.seat] >= 0]

    def repair(self, schedule: Schedule) -> None:
        """Go forward for rises and backward for falls, until nothing is violated."""
        last, steps = len(schedule.matches) - 1, -1
        while steps != len(schedule.steps):
            steps = len(schedule.steps)
            for period in range(last + 1):
                self._hold(
                    schedule, period, period - 1, self._rises if period else self._first_rises, _RISING
                )
            for period in reversed(range(last)):
                self._hold(schedule, period, period + 1, self._falls, _FALLING)

    def _hold(
        self, schedule: Schedule, period: int, against: int, limits: list[Limit], names: tuple[str, str]
    ) -> None:
        """Cut one period's units to their limits. What one loses goes to others, who may then need a cut."""
        beside = schedule.matches[against].energy if against >= 0 else self._initial
        if self._is_power_line:
            beside, limits = self._on_power_line(schedule, period, against, beside, limits)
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
                    RampCut(self._units[seat], period, against, name, beside[seat], energy[seat], ceiling)
                )

    def _on_power_line(
        self, schedule: Schedule, period: int, against: int, beside: Sequence[int], limits: list[Limit]
    ) -> tuple[list[int], list[Limit]]:
        """Return each unit's power where the two periods meet, and how far its energy may be above that."""
        path = schedule.matches[:period] if against < period else schedule.matches[:period:-1]
        powers, steps = list(beside), []
        for seat, running_from, when_running, when_stopped in limits:
            energies, most, power = (
                [match.energy[seat] for match in path],
                self._most[seat],
                float(beside[seat]),
            )
            if energies:
                first_rate = when_running if energies[0] >= running_from else when_stopped
                power = power_line.end_power(
                    energies, first_rate * (first_rate < UNLIMITED), self._least[seat], most
                )
            rate = when_running if power >= running_from else when_stopped
            if rate < UNLIMITED:
                # In whole lots, so that cuts which feed each other cannot shrink for ever.
                ceiling = int(power_line.ceiling(power, rate, most)) // self._lot * self._lot
                powers[seat] = min(int(power), ceiling)
                steps.append(Limit(seat, running_from, ceiling - powers[seat], ceiling - powers[seat]))
        return powers, steps
