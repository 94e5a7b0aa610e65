"""Clear the market again and again, to find where a lever turns a bid from rejected to accepted.

Nothing here assumes that the turn is the only one, or that a lower price helps: a unit that sets the price
can fail its own minimum income by bidding less.
"""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from ...clearing.run import clear_like
from ...faults import InputError
from ...language import tr
from ...progress import Progress
from ...result import Result
from ..unfinished import was_cut_short
from .levers import Lever, Scale

_LANDMARKS = 12
"""The most that are tried. A real day has thousands."""
_HALFWAY = 10
"""The trials after which the progress bar is half full. How many are needed is not known ahead."""


@dataclass(frozen=True)
class LeverTrial:
    """One clearing, with the lever at one value."""

    value: float
    energy: int
    """What the bid won, in Wh."""
    is_refused: bool
    """Whether the market could not be cleared at all."""
    is_cut_short: bool
    """Whether the time limit stopped the clearing, so that its result may not be the rules' own."""
    stop_energy: int = 0
    """What the scheduled stop sold, if the trial is about a whole unit and that was withdrawn."""
    drops_condition: bool = False
    """Whether the unit has an income condition as it bid, and none in this trial."""


class _DeadlinePassed(Exception):
    """No further clearing may be started."""


class LeverSearch:
    """The search along one lever. `made` has its trials, by value."""

    def __init__(
        self, result: Result, lever: Lever, seconds: float, seconds_each: float, progress: Progress
    ) -> None:
        self.lever = lever
        self.scale = lever.scale(result)
        self.made: dict[float, LeverTrial] = {}
        self.ran_out_of_time = False
        self._result = result
        self._deadline = time.monotonic() + seconds
        self._seconds_each = seconds_each
        self._progress = progress

    def run(self) -> None:
        """Try values until one turns the result, and then close in on the turn."""
        try:
            is_accepted = self._is_accepted(self.scale.present)
            for value in _probes(self.scale, is_accepted):
                if self._is_accepted(value) != is_accepted:
                    self._bisect()
                    return
        except _DeadlinePassed:
            self.ran_out_of_time = True

    def turn(self) -> tuple[LeverTrial, LeverTrial] | None:
        """Return an accepted trial and a rejected one with none between, nearest the present value."""
        trials = sorted(self.made.values(), key=lambda trial: trial.value)
        turns = [
            (lower, higher) if lower.energy else (higher, lower)
            for lower, higher in pairwise(trials)
            if bool(lower.energy) != bool(higher.energy)
        ]
        return min(turns, key=lambda pair: self._distance(*pair), default=None)

    def turns_the_unusual_way(self) -> bool:
        """Return whether the worse bid, such as a seller's higher price, is accepted at the turn."""
        turn = self.turn()
        if turn is None:
            return False
        accepted, rejected = turn
        higher_is_usually_harder = self.scale.hardest >= self.scale.easiest
        higher_is_rejected = rejected.value > accepted.value
        return higher_is_rejected != higher_is_usually_harder

    def hardest(self) -> LeverTrial:
        """Return the trial nearest to the end at which a bid is usually rejected."""
        return min(self.made.values(), key=lambda trial: abs(trial.value - self.scale.hardest))

    def _distance(self, *trials: LeverTrial) -> float:
        return min(abs(trial.value - self.scale.present) for trial in trials)

    def _bisect(self) -> None:
        while turn := self.turn():
            low, high = sorted(trial.value for trial in turn)
            middle = _on_step((low + high) / 2, self.scale.step)
            if not low < middle < high:
                return
            self._is_accepted(middle)

    def _is_accepted(self, value: float) -> bool:
        if value not in self.made:
            self.made[value] = self._clear(value)
        return self.made[value].energy > 0

    def _clear(self, value: float) -> LeverTrial:
        self._progress(tr("Clearing again"), len(self.made) / (len(self.made) + _HALFWAY))
        started = time.monotonic()
        if started >= self._deadline:
            raise _DeadlinePassed
        limited = replace(self._result, time_limit=self._seconds_each)
        try:
            again = clear_like(limited, self.lever.book_with(self._result, value), self._stay_cancellable)
        except InputError:
            took_too_long = time.monotonic() - started >= self._seconds_each
            return LeverTrial(value, 0, is_refused=True, is_cut_short=took_too_long)
        unit = again.auction.units.index[self.lever.unit]
        return LeverTrial(
            value,
            self.lever.energy_won(again),
            is_refused=False,
            is_cut_short=was_cut_short(again),
            stop_energy=self.lever.energy_left_aside(again),
            drops_condition=bool(self._result.income_applies[unit] and not again.income_applies[unit]),
        )

    def _stay_cancellable(self, doing: str, share: float) -> None:
        self._progress(tr("Clearing again"), math.nan)


def _on_step(value: float, step: float) -> float:
    """Return the nearest multiple of the step. Adding zero drops the sign of a negative zero."""
    return round(round(value / step) * step, 9) + 0.0


def _probes(scale: Scale, is_accepted: bool) -> Iterator[float]:
    """Yield values that may turn the result, the likeliest first."""
    if is_accepted:
        yield from _strides(scale, scale.hardest)
        return
    yield from _strides(scale, scale.easiest)
    # Only prices have landmarks. A higher one can help, but asking a higher income is no way to get in.
    if scale.landmarks:
        yield from _strides(scale, scale.hardest)
        yield from _spread_landmarks(scale)


def _strides(scale: Scale, end: float) -> Iterator[float]:
    """Walk from the present value to one end, doubling the distance each time."""
    distance = max(scale.stride, scale.step)
    while distance + scale.step < abs(end - scale.present):
        yield _on_step(scale.present + math.copysign(distance, end - scale.present), scale.step)
        distance *= 2
    yield round(end, 9) + 0.0


def _spread_landmarks(scale: Scale) -> list[float]:
    """A stride can step over a narrow range in which the bid is accepted. Such a range ends at a landmark."""
    low, high = sorted((scale.easiest, scale.hardest))
    values = {_on_step(landmark, scale.step) for landmark in scale.landmarks}
    within = sorted(value for value in values if low <= value <= high)
    every = max(math.ceil(len(within) / _LANDMARKS), 1)
    return sorted(within[::every], key=lambda value: abs(value - scale.present))
