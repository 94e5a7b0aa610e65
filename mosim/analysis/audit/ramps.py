"""Audit the ramps."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ...market.arrays import Floats
from ...market.faults import Fault
from .evidence import Evidence, findings


def ramp_findings(e: Evidence) -> Iterator[Fault]:
    hours, rules, energy = e.settings.hours, e.settings.rules, e.block_energy
    up, down, start, stop = (
        e.units.measured(key)[:, None] * 60 * hours**2
        for key in ("ramp_up", "ramp_down", "start_up", "shut_down")
    )
    if rules == "european":
        start, stop = up, down
    initial = e.units.measured("initial_power")[:, None] * hours
    before = np.hstack([initial, energy[:, :-1]])
    least = np.nan_to_num(e.units.measured("min_power"))[:, None] * hours

    def rate(lower_end: Floats, ordinary: Floats, special: Floats) -> Floats:
        is_off = (lower_end < 5e-7) | (lower_end < least - 5e-7)
        return np.where(is_off & ~np.isnan(special), special, ordinary)

    def say(does: str, unit: int, period: int) -> str:
        return tr(
            "{unit} rises from {before:g} to {after:g} MWh in {when}, faster than its ramp allows"
            if does == "rises"
            else "{unit} falls from {before:g} to {after:g} MWh in {when}, faster than its ramp allows",
            unit=e.names[unit],
            before=before[unit, period],
            after=energy[unit, period],
            when=e.when(period),
        )

    rises = energy - before > rate(before, up, start) + e.slack
    falls = before - energy > rate(energy, down, stop) + e.slack
    if rules == "spanish" and e.settings.ramp_rule == "power line":
        most = np.nan_to_num(e.units.measured("max_power")[:, None] * hours, nan=np.inf)

        def too_high(path: Floats, first: Floats, ordinary: Floats, special: Floats) -> np.ndarray:
            power = np.hstack(
                [
                    first,
                    _end_powers(path, np.nan_to_num(rate(path[:, :1], ordinary, special)), least, most)[
                        :, :-1
                    ],
                ]
            )
            return np.asarray(
                path > (power + np.minimum(power + rate(power, ordinary, special), most)) / 2 + e.slack
            )

        rises = too_high(energy, initial, up, start)
        falls[:, 1:] = too_high(energy[:, ::-1], initial * np.nan, down, stop)[:, :0:-1]

    yield from findings(rises, lambda u, t: say("rises", u, t))
    is_excused = np.zeros(falls.shape, dtype=bool)
    is_excused[:, 0] = (rules == "spanish") | e.result.outcome.withdrawn
    yield from findings(falls & ~is_excused, lambda u, t: say("falls", u, t))
    yield from findings(
        falls & is_excused,
        lambda u, t: tr(
            "{finding}. The rules cannot repair a fall from the initial power", finding=say("falls", u, t)
        ),
        is_error=False,
    )


def _end_powers(energy: Floats, first_rate: Floats, least: Floats, most: Floats) -> Floats:
    """Return each unit's power at the end of each period, if it moves in straight lines."""
    powers = energy.copy()
    powers[:, :1] += np.maximum(
        np.minimum(first_rate / 2, np.minimum(most - energy[:, :1], energy[:, :1] - least)), 0
    )
    for t in range(1, energy.shape[1]):
        now, change = energy[:, t], energy[:, t] - energy[:, t - 1]
        carried = now + change / 2 if t == 1 else 2 * now - powers[:, t - 1]
        carried = np.clip(carried, np.where(now >= least[:, 0] - 5e-7, least[:, 0], 0), most[:, 0]) * (
            now > 0
        )
        powers[:, t] = (
            carried
            if t == 1
            else np.where(change * (energy[:, t - 1] - energy[:, t - 2]) > 1e-13, carried, now)
        )
    return powers
