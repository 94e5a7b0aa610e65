"""The operator's own reading of a ramp: power moves in a straight line within each period."""

from collections.abc import Sequence


def end_power(energies: Sequence[float], rate: float, least: float, most: float) -> float:
    """Return the power at the end of the last of these periods. All is in energy over one period."""
    first = energies[0]
    if len(energies) == 1:
        return first + max(min(rate / 2, most - first, first - least), 0)
    # Where a trend ends, the power is the energy. So only the last trend matters.
    start = len(energies) - 1
    while start > 1 and _goes_on(*energies[start - 2 : start + 1]):
        start -= 1
    power = energies[start]
    if start == 1:
        power = _within_limits(first + 1.5 * (power - first), power, least, most)
    for energy in energies[start + 1 :]:
        power = _within_limits(2 * energy - power, energy, least, most)
    return power


def _goes_on(earlier: float, last: float, now: float) -> bool:
    return (now - last) * (last - earlier) > 0


def _within_limits(power: float, energy: float, least: float, most: float) -> float:
    return min(max(power, least if energy >= least else 0), most) if energy else 0


def ceiling(power: float, rate: float, most: float) -> float:
    """Return the most energy of a period that starts at this power."""
    return (power + min(power + rate, most)) / 2
