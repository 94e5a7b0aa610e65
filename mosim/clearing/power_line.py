"""The operator's own reading of a ramp: power moves in a straight line within each period."""

from collections.abc import Sequence


def end_power(energies: Sequence[float], rate: float, least: float, most: float) -> float:
    """Return the power at the end of the last of these periods. All is in energy over one period."""

    def within_limits(power: float, energy: float) -> float:
        return min(max(power, least if energy >= least else 0), most) if energy else 0

    first = energies[0]
    if len(energies) == 1:
        return first + max(min(rate / 2, most - first, first - least), 0)
    power = within_limits(first + 1.5 * (energies[1] - first), energies[1])
    for earlier, last, now in zip(energies, energies[1:], energies[2:], strict=False):
        goes_on = (now - last) * (last - earlier) > 0
        power = within_limits(2 * now - power, now) if goes_on else now
    return power


def ceiling(power: float, rate: float, most: float) -> float:
    """Return the most energy of a period that starts at this power."""
    return (power + min(power + rate, most)) / 2
