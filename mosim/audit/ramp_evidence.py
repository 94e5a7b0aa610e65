"""The ramps of the Units sheet, and the room that they leave. This is the audit's own copy of the rule.

    energy[t] - energy[t - 1] <= ramp up,   or the start-up ramp if the unit was stopped in t - 1
    energy[t - 1] - energy[t] <= ramp down, or the shut-down ramp if the unit is stopped in t

A unit counts as stopped at zero, and below its Min power. On a power line, the ramps limit instead a power
that moves in a straight line within each period. Powers and ramps are all in MWh over one period.
"""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints
from ..market.conditions import Condition
from ..market.settings import Settings
from ..sheets.table import Table
from .tolerances import HALF_WH

_MINUTES_IN_HOUR = 60
_LEAST_TREND = 1e-13
"""Two changes in a row make a trend if their product is above this. Those of one Wh each give 1e-12."""


class RampRoom(NamedTuple):
    """How much steeper the rise into each period could be, and the fall. Negative is too steep.

    A unit with ramps of 60 that sells 100 and then 150:

    >>> room = RampRoom(rise=np.array([[np.inf, 10]]), fall=np.array([[np.inf, 110]]))
    >>> room.above.tolist(), room.below.tolist()
    ([[110.0, 10.0]], [[10.0, 110.0]])
    """

    rise: Floats
    fall: Floats

    @property
    def above(self) -> Floats:
        """How much more each unit could sell in one period, with the others as they are."""
        return np.asarray(np.minimum(self.rise, _of_next_period(self.fall)))

    @property
    def below(self) -> Floats:
        """How much less."""
        return np.asarray(np.minimum(self.fall, _of_next_period(self.rise)))


class RampRates(NamedTuple):
    """The ramps in one direction, as columns with a row for each ramped unit. A blank one is infinite."""

    running: Floats
    stopped: Floats


class RampEvidence:
    """The ramps that the rule set applies. Arrays have a row for each of `units`."""

    def __init__(self, unit_cells: Table, settings: Settings, block_energy: Floats) -> None:
        up, start_up = _read_rates(unit_cells, settings, "ramp_up", "start_up")
        down, shut_down = _read_rates(unit_cells, settings, "ramp_down", "shut_down")
        self.units: Ints = np.flatnonzero(~np.isnan([up, start_up, down, shut_down]).all(axis=0))
        """Those that have a ramp."""

        def rate(by_unit: Floats) -> Floats:
            return np.nan_to_num(by_unit[self.units, None], nan=np.inf)

        def power(column: str, blank: float) -> Floats:
            return np.nan_to_num(unit_cells.measured(column)[self.units, None] * settings.hours, nan=blank)

        self.rises = RampRates(rate(up), rate(start_up))
        self.falls = RampRates(rate(down), rate(shut_down))
        self.initial_power = power("initial_power", np.nan)
        self.min_power = power("min_power", 0)
        self.max_power = power("max_power", np.inf)
        self._uses_power_line = settings.uses_power_line
        self.energy = block_energy[self.units]
        self.room = self.room_with(self.energy)

    def room_with(self, energy: Floats) -> RampRoom:
        """Return the room that the ramps would leave if the ramped units had these energies."""
        rise = self._ceilings(energy, self.initial_power, self.rises) - energy
        # A fall is a rise with the day run backwards, and nothing is known of what follows the day.
        unknown = np.full(self.initial_power.shape, np.nan)
        fall_out_of = self._ceilings(energy[:, ::-1], unknown, self.falls)[:, ::-1] - energy
        fall = np.hstack([self.first_fall_room(energy), fall_out_of[:, :-1]])
        return RampRoom(_unknown_as_unlimited(rise), _unknown_as_unlimited(fall))

    def first_fall_room(self, energy: Floats) -> Floats:
        """Return, as a column, how much steeper the fall from the initial power could be. NaN without one."""
        first = energy[:, :1]
        return np.asarray(first + self._rate(first, self.falls) - self.initial_power)

    def _rate(self, lower_end: Floats, rates: RampRates) -> Floats:
        """Return the ramp that holds for a change. Its lower end decides."""
        is_stopped = (lower_end < HALF_WH) | (lower_end < self.min_power - HALF_WH)
        return np.where(is_stopped, rates.stopped, rates.running)

    def _ceilings(self, energy: Floats, initial_power: Floats, rates: RampRates) -> Floats:
        """Return the most that each period may have after those before it. NaN or infinity is no limit."""
        if not self._uses_power_line:
            before = np.hstack([initial_power, energy[:, :-1]])
            return np.asarray(before + self._rate(before, rates))
        first_rate = np.nan_to_num(self._rate(energy[:, :1], rates), posinf=0)
        end_power = _end_powers(energy, first_rate[:, 0], self.min_power[:, 0], self.max_power[:, 0])
        start_power = np.hstack([initial_power, end_power[:, :-1]])
        rate = self._rate(start_power, rates)
        highest_end = np.minimum(start_power + rate, self.max_power)
        return np.where(np.isinf(rate), np.inf, (start_power + highest_end) / 2)


def _read_rates(cells: Table, settings: Settings, ordinary: str, when_stopped: str) -> tuple[Floats, Floats]:
    """Return two ramps of each unit, or NaN. A unit without the second is held to the first."""

    def read(column: str, condition: Condition) -> Floats:
        if not settings.rule_set.applies(condition):
            return np.full(len(cells), np.nan)
        # MW/min times the period's minutes is a change of power, and that times its hours one of energy.
        return np.asarray(cells.measured(column) * _MINUTES_IN_HOUR * settings.hours**2)

    running = read(ordinary, Condition.RAMPS)
    stopped = read(when_stopped, Condition.START_UP_RAMPS)
    return running, np.where(np.isnan(stopped), running, stopped)


def _unknown_as_unlimited(room: Floats) -> Floats:
    return np.where(np.isnan(room), np.inf, room)


def _of_next_period(room: Floats) -> Floats:
    after_the_day = np.full((len(room), 1), np.inf)
    return np.hstack([room[:, 1:], after_the_day])


def _end_powers(energy: Floats, first_rate: Floats, min_power: Floats, max_power: Floats) -> Floats:
    """Return each unit's power at the end of each period, if it moves in straight lines.

    The first period is taken to climb at the unit's ramp. After it, a period's energy is the mean of the
    powers at its ends for as long as a trend goes on. Where the trend ends, the power is the energy:

    >>> ramp, least, most = np.array([[60.0], [0], [400]])
    >>> _end_powers(np.array([[200.0, 260, 320, 320]]), ramp, least, most).tolist()
    [[230.0, 290.0, 350.0, 320.0]]
    """
    powers = energy.copy()
    first = energy[:, 0]
    # The line must stay between Min power and Max power at both its ends.
    headroom = np.minimum(max_power - first, first - min_power)
    powers[:, 0] += np.maximum(np.minimum(first_rate / 2, headroom), 0)
    for period in range(1, energy.shape[1]):
        now = energy[:, period]
        change = now - energy[:, period - 1]
        if period == 1:
            on_the_line = now + change / 2
            trend_goes_on = np.ones(len(now), dtype=bool)
        else:
            on_the_line = 2 * now - powers[:, period - 1]
            last_change = energy[:, period - 1] - energy[:, period - 2]
            trend_goes_on = change * last_change > _LEAST_TREND
        lowest = np.where(now >= min_power - HALF_WH, min_power, 0)
        within_limits = np.where(now > 0, np.clip(on_the_line, lowest, max_power), 0)
        powers[:, period] = np.where(trend_goes_on, within_limits, now)
    return powers
