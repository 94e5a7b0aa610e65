"""The four ramps. A cut only ever lowers a unit, so cutting always ends."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from ...arrays import UNLIMITED, Ints
from ...language import N_
from ...market import power_line
from ...market.settings import Settings
from ...market.steps import RampCut
from ...market.units import Units
from .schedule import Schedule

_RISING, _FALLING = (N_("ramp up"), N_("start-up ramp")), (N_("ramp down"), N_("shut-down ramp"))


class Limit(NamedTuple):
    """How far a unit may be above where it stands in the period beside, in Wh."""

    seat: int
    running_from: int
    """The least energy at which the unit counts as running."""
    when_running: int
    when_stopped: int


class RampRepair:
    def __init__(self, units: Units, conditioned: Ints, settings: Settings) -> None:
        self._units: list[int] = conditioned.tolist()
        self._initial: list[int] = units.initial[conditioned].tolist()
        self._least, self._most = units.minimum[conditioned].tolist(), units.maximum[conditioned].tolist()
        self._is_power_line, self._lot = settings.ramp_rule == "power line", settings.lot

        def limits(ordinary: Ints, special: Ints) -> dict[int, Limit]:
            return {
                seat: Limit(seat, max(self._least[seat], 1), int(ordinary[unit]), int(special[unit]))
                for seat, unit in enumerate(self._units)
                if min(ordinary[unit], special[unit]) < UNLIMITED
            }

        self._rises = limits(units.ramp_up, units.start_up)
        self._falls = limits(units.ramp_down, units.shut_down)
        self._first_rises = {seat: limit for seat, limit in self._rises.items() if self._initial[seat] >= 0}

    def repair(self, schedule: Schedule) -> None:
        """Go forward for rises and backward for falls, until nothing is violated."""
        periods = len(schedule.matches)
        steps = -1
        while steps != len(schedule.steps):
            steps = len(schedule.steps)
            for period in range(periods):
                self._hold(schedule, period, period - 1)
            for period in reversed(range(periods - 1)):
                self._hold(schedule, period, period + 1)

    def repair_period(self, schedule: Schedule, period: int) -> None:
        """Cut one period's units to what the periods on both sides allow."""
        for against in _sides(schedule, period):
            self._hold(schedule, period, against)

    def allowed(self, schedule: Schedule, period: int, seat: int) -> int:
        """Return the most that a seat's ramps allow it in a period, as the other periods stand."""
        return min(self._ceiling(schedule, period, against, seat)[1] for against in _sides(schedule, period))

    def still_holds(self, schedule: Schedule, seat: int, cut: RampCut) -> bool:
        """Return whether a cut has the figures of the moment, and its unit still needs the ceiling."""
        if self._ceiling(schedule, cut.period, cut.against, seat) != (cut.beside, cut.ceiling):
            return False
        if schedule.matches[cut.period].energy[seat] == cut.ceiling:
            return True
        # Below its ceiling, the unit either shares the margin with a trimmed block or no longer needs it.
        is_tightest = self.allowed(schedule, cut.period, seat) == cut.ceiling
        return is_tightest and schedule.would_sell(cut.period, seat) > cut.ceiling

    def _limits(self, period: int, against: int) -> dict[int, Limit]:
        if against > period:
            return self._falls
        return self._rises if period else self._first_rises

    def _ceiling(self, schedule: Schedule, period: int, against: int, seat: int) -> tuple[int, int]:
        """Return where a seat stands on one side of a period, and the ceiling that follows from that."""
        limit = self._limits(period, against).get(seat)
        beside = schedule.matches[against].energy if against >= 0 else self._initial
        if limit and self._is_power_line:
            beside, on_line = self._on_power_line(schedule, period, against, beside, [limit])
            limit = on_line[0] if on_line else None
        other = beside[seat]
        if limit is None:
            return other, UNLIMITED
        return other, other + (limit.when_stopped if other < limit.running_from else limit.when_running)

    def _hold(self, schedule: Schedule, period: int, against: int) -> None:
        """Cut one period's units to their limits. What one loses goes to others, who may then need a cut."""
        limits: Iterable[Limit] = self._limits(period, against).values()
        names = _FALLING if against > period else _RISING
        beside = schedule.matches[against].energy if against >= 0 else self._initial
        if self._is_power_line:
            beside, limits = self._on_power_line(schedule, period, against, beside, limits)
        while True:
            energy = schedule.matches[period].energy
            cuts = []
            for seat, running_from, when_running, when_stopped in limits:
                if energy[seat] > (other := beside[seat]):
                    stopped = other < running_from
                    ceiling = other + (when_stopped if stopped else when_running)
                    if energy[seat] > ceiling:
                        unit = self._units[seat]
                        cut = RampCut(unit, period, energy[seat], ceiling, names[stopped], against, other)
                        cuts.append((seat, cut))
            if not cuts:
                return
            schedule.lower(period, cuts)

    def _on_power_line(
        self, schedule: Schedule, period: int, against: int, beside: Sequence[int], limits: Iterable[Limit]
    ) -> tuple[list[int], list[Limit]]:
        """Return each unit's power where the two periods meet, and how far its energy may be above that."""
        path = schedule.matches[:period] if against < period else schedule.matches[:period:-1]
        energies = [match.energy for match in path]
        powers = list(beside)
        on_line = []
        for limit in limits:
            seat = limit.seat
            own = tuple(map(itemgetter(seat), energies))
            if found := _line_limit(limit, own, beside[seat], self._least[seat], self._most[seat], self._lot):
                powers[seat] = found[0]
                on_line.append(found[1])
        return powers, on_line


@lru_cache(maxsize=8192)
def _line_limit(
    limit: Limit, energies: tuple[int, ...], beside: int, least: int, most: int, lot: int
) -> tuple[int, Limit] | None:
    """Return a unit's power after these energies, and its limit above that. None if no rate applies."""
    seat, running_from, when_running, when_stopped = limit
    power = float(beside)
    if energies:
        first_rate = when_running if energies[0] >= running_from else when_stopped
        power = power_line.end_power(energies, first_rate * (first_rate < UNLIMITED), least, most)
    rate = when_running if power >= running_from else when_stopped
    if rate >= UNLIMITED:
        return None
    # In whole lots, so that cuts which feed each other cannot shrink for ever.
    ceiling = int(power_line.ceiling(power, rate, most)) // lot * lot
    start = min(int(power), ceiling)
    return start, Limit(seat, running_from, ceiling - start, ceiling - start)


def _sides(schedule: Schedule, period: int) -> tuple[int, ...]:
    """Return the periods beside one. Before the first stands the initial power, as -1."""
    return (period - 1, period + 1) if period + 1 < len(schedule.matches) else (period - 1,)
