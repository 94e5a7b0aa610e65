"""What a book's ramps allow, and whether a result keeps to them."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from .evidence import HALF_WH, Evidence, findings


class RampRooms:
    """The ramps that the rule set applies. Arrays have a row for each of `units`, and are in MWh."""

    def __init__(self, e: Evidence) -> None:
        settings, hours = e.settings, e.settings.hours
        up, down, start, stop = (
            e.units.measured(key) * 60 * hours**2 for key in ("ramp_up", "ramp_down", "start_up", "shut_down")
        )
        if not settings.rule_set.applies(Condition.START_UP_RAMPS):
            start, stop = up, down
        rates = np.stack(
            [up, down, np.where(np.isnan(start), up, start), np.where(np.isnan(stop), down, stop)]
        )
        self.units: Ints = np.flatnonzero(
            ~np.isnan(rates).all(axis=0) & settings.rule_set.applies(Condition.RAMPS)
        )
        self.up, self.down, self.start, self.stop = np.nan_to_num(rates[:, self.units, None], nan=np.inf)

        def power(key: str, blank: float) -> Floats:
            return np.nan_to_num(e.units.measured(key)[self.units, None] * hours, nan=blank)

        self._initial = power("initial_power", np.nan)
        self._least = power("min_power", 0)
        self._most = power("max_power", np.inf)
        self._is_power_line = settings.uses_power_line
        self.energy = e.block_energy[self.units]
        self.rise_room, self.fall_room = self.rooms(self.energy)

    def rooms(self, energy: Floats) -> tuple[Floats, Floats]:
        """Return how much steeper the rise into each period could be, and the fall. Negative is too steep."""
        rise = self._ceilings(energy, self._initial, self.up, self.start) - energy
        # A fall is a rise with the day run backwards.
        backwards = self._ceilings(energy[:, ::-1], self._initial * np.nan, self.down, self.stop)[:, ::-1]
        from_initial = energy[:, :1] + self._rate(energy[:, :1], self.down, self.stop) - self._initial
        fall = np.hstack([from_initial, (backwards - energy)[:, :-1]])
        return np.where(np.isnan(rise), np.inf, rise), np.where(np.isnan(fall), np.inf, fall)

    @property
    def room_above(self) -> Floats:
        """How much more each unit could sell in one period, with the others as they are."""
        return np.asarray(np.minimum(self.rise_room, _of_the_next(self.fall_room)))

    @property
    def room_below(self) -> Floats:
        return np.asarray(np.minimum(self.fall_room, _of_the_next(self.rise_room)))

    def _rate(self, lower_end: Floats, ordinary: Floats, special: Floats) -> Floats:
        is_off = (lower_end < HALF_WH) | (lower_end < self._least - HALF_WH)
        return np.where(is_off, special, ordinary)

    def _ceilings(self, path: Floats, first: Floats, ordinary: Floats, special: Floats) -> Floats:
        """Return the most that each period may have after those before it. NaN or infinity is no limit."""
        if not self._is_power_line:
            before = np.hstack([first, path[:, :-1]])
            return np.asarray(before + self._rate(before, ordinary, special))
        first_rate = np.nan_to_num(self._rate(path[:, :1], ordinary, special), posinf=0)
        power = np.hstack([first, _end_powers(path, first_rate, self._least, self._most)[:, :-1]])
        rate = self._rate(power, ordinary, special)
        return np.where(np.isinf(rate), np.inf, (power + np.minimum(power + rate, self._most)) / 2)


def _of_the_next(room: Floats) -> Floats:
    return np.hstack([room[:, 1:], np.full((len(room), 1), np.inf)])


def _end_powers(energy: Floats, first_rate: Floats, least: Floats, most: Floats) -> Floats:
    """Return each unit's power at the end of each period, if it moves in straight lines."""
    powers = energy.copy()
    headroom = np.minimum(most - energy[:, :1], energy[:, :1] - least)
    powers[:, :1] += np.maximum(np.minimum(first_rate / 2, headroom), 0)
    for t in range(1, energy.shape[1]):
        now = energy[:, t]
        change = now - energy[:, t - 1]
        carried = now + change / 2 if t == 1 else 2 * now - powers[:, t - 1]
        lowest = np.where(now >= least[:, 0] - HALF_WH, least[:, 0], 0)
        carried = np.clip(carried, lowest, most[:, 0]) * (now > 0)
        goes_on = t == 1 or change * (energy[:, t - 1] - energy[:, t - 2]) > 1e-13
        powers[:, t] = np.where(goes_on, carried, now)
    return powers


def ramp_findings(e: Evidence, ramps: RampRooms) -> Iterator[Fault]:
    def say(does: str, row: int, period: int) -> str:
        unit = ramps.units[row]
        initial = e.units.measured("initial_power")[unit] * e.settings.hours
        return tr(
            "{unit} rises from {before:g} to {after:g} MWh in {when}, faster than its ramp allows"
            if does == "rises"
            else "{unit} falls from {before:g} to {after:g} MWh in {when}, faster than its ramp allows",
            unit=e.names[unit],
            before=ramps.energy[row, period - 1] if period else initial,
            after=ramps.energy[row, period],
            when=e.when(period),
        )

    falls: Bools = ramps.fall_room < -e.slack
    is_excused = np.zeros(falls.shape, dtype=bool)
    is_excused[:, 0] = e.settings.rule_set.repairs | e.result.outcome.withdrawn[ramps.units]
    yield from findings(ramps.rise_room < -e.slack, lambda row, t: say("rises", row, t))
    yield from findings(falls & ~is_excused, lambda row, t: say("falls", row, t))
    yield from findings(
        falls & is_excused,
        lambda row, t: tr(
            "{finding}. The rules cannot repair a fall from the initial power", finding=say("falls", row, t)
        ),
        is_error=False,
    )
