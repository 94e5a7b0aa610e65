"""Cut units to their ramps. `market.ramps` and `market.power_line` have the rule itself.

Of two periods that are too far apart, the higher is always the one that is cut. So rises are repaired going
forward through the day, and falls going backward.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from operator import itemgetter

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints
from ...market import power_line
from ...market.auction import Auction
from ...market.ramps import Ramp, Ramps, falls, rises
from ...market.settings import Settings
from ...market.steps import Cut, RampCut
from .limits import Limit
from .schedule import Schedule


class RampLimit(Limit):
    """In its methods, `against` is the period beside the one that is cut, or -1 for the initial power."""

    def __init__(self, auction: Auction, conditioned: Ints, settings: Settings) -> None:
        units = auction.units
        self._is_power_line = settings.uses_power_line
        self._lot = settings.lot
        self._all_rises = rises(units, settings.rule_set)
        self._all_falls = falls(units, settings.rule_set)

        # The rest is by slot.
        self._units: list[int] = conditioned.tolist()
        self._initial: list[int] = units.initial[conditioned].tolist()
        self._min_power: list[int] = units.minimum[conditioned].tolist()
        self._max_power: list[int] = units.maximum[conditioned].tolist()
        self._rises = _by_slot(self._all_rises, conditioned)
        self._falls = _by_slot(self._all_falls, conditioned)
        self._first_rises = {slot: ramp for slot, ramp in self._rises.items() if self._initial[slot] >= 0}

    @staticmethod
    def applies_to(auction: Auction) -> Bools:
        return auction.units.has_ramp

    def allowed(self, schedule: Schedule, period: int, slot: int) -> int:
        ceilings = []
        for against in _sides(schedule, period):
            _, ceiling = self._beside_and_ceiling(schedule, period, against, slot)
            ceilings.append(ceiling)
        return min(ceilings)

    def cut_period(self, schedule: Schedule, period: int) -> None:
        for against in _sides(schedule, period):
            self._cut(schedule, period, against)

    def cut_day(self, schedule: Schedule) -> None:
        periods = len(schedule.matches)
        for period in range(periods):
            self._cut(schedule, period, against=period - 1)
        for period in reversed(range(periods - 1)):
            self._cut(schedule, period, against=period + 1)

    def is_current(self, schedule: Schedule, slot: int, cut: Cut) -> bool:
        if not isinstance(cut, RampCut):
            return False
        return self._beside_and_ceiling(schedule, cut.period, cut.against, slot) == (cut.beside, cut.ceiling)

    def _cut(self, schedule: Schedule, period: int, against: int) -> None:
        """Cut one period's units to their ramps. What one loses goes to others, who may then need a cut."""
        beside, ramps = self._limits(schedule, period, against, self._ramps(period, against))
        direction = self._all_falls if against > period else self._all_rises
        while True:
            energy = schedule.matches[period].energy
            cuts = []
            for slot, ramp in ramps.items():
                lower = beside[slot]
                # The first comparison is only a short cut: most units are not above the period beside at all.
                if energy[slot] > lower and energy[slot] > (ceiling := lower + ramp.step(lower)):
                    cause = direction.stopped_name if ramp.is_stopped(lower) else direction.running_name
                    cut = RampCut(self._units[slot], period, energy[slot], ceiling, cause, against, lower)
                    cuts.append((slot, cut))
            if not cuts:
                return
            schedule.lower(period, cuts)

    def _beside_and_ceiling(
        self, schedule: Schedule, period: int, against: int, slot: int
    ) -> tuple[int, int]:
        """Return where a slot stands on one side of a period, and the ceiling that follows from that."""
        ramp = self._ramps(period, against).get(slot)
        beside, ramps = self._limits(schedule, period, against, {slot: ramp} if ramp else {})
        return beside[slot], ramps[slot].ceiling(beside[slot]) if ramps else UNLIMITED

    def _ramps(self, period: int, against: int) -> dict[int, Ramp]:
        if against > period:
            return self._falls
        return self._rises if period else self._first_rises

    def _limits(
        self, schedule: Schedule, period: int, against: int, ramps: Mapping[int, Ramp]
    ) -> tuple[Sequence[int], Mapping[int, Ramp]]:
        """Return, by slot, where each unit stands on one side of a period, and its ramp from there.

        On a power line it stands at its power where the two periods meet, and its ramp is then the step
        from that power to the most energy that the line allows.
        """
        beside = schedule.matches[against].energy if against >= 0 else self._initial
        if not self._is_power_line:
            return beside, ramps
        leading_here = schedule.matches[:period] if against < period else schedule.matches[:period:-1]
        energies = [match.energy for match in leading_here]
        powers = list(beside)
        line_ramps = {}
        for slot, ramp in ramps.items():
            own = tuple(map(itemgetter(slot), energies))
            found = _on_power_line(
                ramp, own, beside[slot], self._min_power[slot], self._max_power[slot], self._lot
            )
            if found:
                powers[slot], line_ramps[slot] = found
        return powers, line_ramps


def _by_slot(ramps: Ramps, conditioned: Ints) -> dict[int, Ramp]:
    slots = np.flatnonzero(ramps.is_limited[conditioned]).tolist()
    return {slot: ramps.of(conditioned[slot]) for slot in slots}


@lru_cache(maxsize=8192)
def _on_power_line(
    ramp: Ramp, energies: tuple[int, ...], initial: int, min_power: int, max_power: int, lot: int
) -> tuple[int, Ramp] | None:
    """Return a unit's power after these energies, and its step from there. None if no rate applies."""
    power = power_line.power_after(ramp, energies, min_power, max_power) if energies else initial
    rate = ramp.step(power)
    if rate >= UNLIMITED:
        return None
    # In whole lots, so that cuts which feed each other cannot shrink for ever.
    ceiling = int(power_line.ceiling(power, rate, max_power)) // lot * lot
    start = min(int(power), ceiling)
    step = ceiling - start
    return start, Ramp(ramp.running_from, when_running=step, when_stopped=step)


def _sides(schedule: Schedule, period: int) -> tuple[int, ...]:
    """Return the periods beside one. Before the first stands the initial power, as -1."""
    is_last = period + 1 == len(schedule.matches)
    return (period - 1,) if is_last else (period - 1, period + 1)
