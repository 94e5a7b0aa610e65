"""The operator's own reading of a ramp: power moves in a straight line within each period.

A period's energy is then the mean of the powers at its two ends. So a ramp limits the power at the end,
and the energy can rise by only half as much. All is counted as energy over one period.
"""

import math
from collections.abc import Sequence

from ..arrays import UNLIMITED
from .ramps import Ramp


def ceiling(power: float, rate: float, max_power: float) -> float:
    """Return the most energy of a period that starts at this power.

    From 200 MW, at 60 MW an hour, the hour can end at 260 MW. Its energy is then 230 MWh:

    >>> ceiling(power=200, rate=60, max_power=400)
    230.0
    """
    highest_end = min(power + rate, max_power)
    return (power + highest_end) / 2


def power_after(ramp: Ramp, energies: Sequence[float], min_power: float, max_power: float) -> float:
    """Return the power at the end of the last of these periods, which begin with the day's first.

    While the energies keep rising, or keep falling, each period's line starts where the last one ended.
    Where such a trend ends, the power is the energy itself.

    >>> ramp = Ramp(running_from=1, when_running=60, when_stopped=60)
    >>> power_after(ramp, [100, 140], 0, 400), power_after(ramp, [100, 140, 140], 0, 400)
    (160.0, 140)
    """
    first = energies[0]
    if len(energies) == 1:
        # With nothing before it, the line is taken to be as steep as the ramp and the unit's range allow.
        rate = ramp.step(first)
        half_rise = rate / 2 if rate < UNLIMITED else 0
        return first + max(min(half_rise, max_power - first, first - min_power), 0)

    # Only the last trend matters.
    start = len(energies) - 1
    while start > 1 and _is_one_trend(*energies[start - 2 : start + 1]):
        start -= 1
    power = energies[start]
    if start == 1:
        # The line runs through the middles of the first two periods, and on for half a period.
        power = _within_limits(first + 1.5 * (energies[1] - first), energies[1], min_power, max_power)
    for energy in energies[start + 1 :]:
        # The energy is the mean of the two ends.
        power = _within_limits(2 * energy - power, energy, min_power, max_power)
    return power


def ceilings(
    ramp: Ramp, energies: Sequence[float], initial: int, min_power: float, max_power: float
) -> list[float]:
    """Return each period's `ceiling` after those before it, or NaN. A negative `initial` power is free."""
    found = []
    for period in range(len(energies)):
        power = power_after(ramp, energies[:period], min_power, max_power) if period else initial
        rate = ramp.step(power)
        found.append(ceiling(power, rate, max_power) if power >= 0 and rate < UNLIMITED else math.nan)
    return found


def _is_one_trend(earlier: float, last: float, now: float) -> bool:
    return (now - last) * (last - earlier) > 0


def _within_limits(power: float, energy: float, min_power: float, max_power: float) -> float:
    if not energy:
        return 0
    lowest = min_power if energy >= min_power else 0
    return min(max(power, lowest), max_power)
