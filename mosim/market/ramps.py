"""The ramp rule: how far a unit's energy may change from one period to the next.

    energy[t] - energy[t - 1] <= ramp up,   or the start-up ramp if the unit was stopped in t - 1
    energy[t - 1] - energy[t] <= ramp down, or the shut-down ramp if the unit is stopped in t

A unit counts as stopped at zero, and below its Min power. A fall is a rise with the day run backwards, so
both say the same: the higher period is at most one step above the lower, and the lower decides which step.
`power_line` has the operator's other reading. The audit has its own copy of both, on purpose.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import UNLIMITED, Bools, Index, Ints
from ..language import N_
from .conditions import Condition
from .rule_sets import RuleSet
from .units import Units


class Ramp(NamedTuple):
    """One unit's limit in one direction, in Wh over a period.

    A unit with a Min power of 100 may start with 150, and then rise by 60 a period:

    >>> rise = Ramp(running_from=100, when_running=60, when_stopped=150)
    >>> rise.ceiling(0), rise.ceiling(150)
    (150, 210)
    """

    running_from: int
    """The least energy at which the unit counts as running."""
    when_running: int
    when_stopped: int

    def is_stopped(self, energy: float) -> bool:
        return energy < self.running_from

    def step(self, lower: float) -> int:
        """Return how far the unit may be above a period in which it has this energy."""
        return self.when_stopped if lower < self.running_from else self.when_running

    def ceiling(self, lower: int) -> int:
        """Return the most that it may have beside a period with this energy."""
        return lower + self.step(lower)


@dataclass(frozen=True, eq=False)
class Ramps:
    """Every unit's `Ramp` in one direction, as arrays by unit."""

    running_from: Ints
    when_running: Ints
    when_stopped: Ints
    running_name: str
    """What the ramp is called in English, like `stopped_name`."""
    stopped_name: str

    def of(self, unit: Index) -> Ramp:
        return Ramp(int(self.running_from[unit]), int(self.when_running[unit]), int(self.when_stopped[unit]))

    @property
    def is_limited(self) -> Bools:
        return np.minimum(self.when_running, self.when_stopped) < UNLIMITED

    def is_stopped(self, energy: Ints) -> Bools:
        """`Ramp.is_stopped` by unit and period."""
        return energy < self.running_from[:, None]

    def steps(self, lower: Ints) -> Ints:
        """`Ramp.step` by unit and period."""
        return np.where(self.is_stopped(lower), self.when_stopped[:, None], self.when_running[:, None])


def rises(units: Units, rule_set: RuleSet) -> Ramps:
    """Return the ramps up. A rule set without start-up ramps holds a starting unit to its ramp up."""
    start_up = units.start_up if rule_set.applies(Condition.START_UP_RAMPS) else units.ramp_up
    return Ramps(units.running_from, units.ramp_up, start_up, N_("ramp up"), N_("start-up ramp"))


def falls(units: Units, rule_set: RuleSet) -> Ramps:
    shut_down = units.shut_down if rule_set.applies(Condition.START_UP_RAMPS) else units.ramp_down
    return Ramps(units.running_from, units.ramp_down, shut_down, N_("ramp down"), N_("shut-down ramp"))
