"""How long a rule set may work, and who watches it."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..faults import InputError, refusal
from ..language import tr
from ..progress import Enough, Progress, unwatched

SEARCH_ITERATIONS = 3000
"""How many combinations of withdrawn units the Spanish search tries, unless it is told otherwise."""
SOLVER_SECONDS = 60.0
"""The time limit of an optimisation that is given none."""
FINISHING_SECONDS = 0.6
"""What is allowed past the time limit, to share the margins of the best result and price it."""
GAP = 0.005
"""In EUR: how near the best counts as proved. Demand at the cap makes any relative gap worth thousands."""


class OutOfTime(Exception):
    """The time limit has passed, or the watcher has had enough. The rule set returns what it has."""


def no_time() -> InputError:
    """Return the refusal of a clearing that has nothing to return."""
    return refusal("", tr("No valid result was found within the time limit. Give it longer."))


class Effort:
    """The clock and the watcher of one clearing. Long work calls `check` now and then.

    The time is up at the limit, or earlier at the end of a `turn`, or at once if the watcher raises `Enough`.
    Then `check` raises `OutOfTime`, unless `allow` or `overtime` has granted a little more:

    >>> effort = Effort(time_limit=0)
    >>> with effort.overtime(10):
    ...     effort.check()
    >>> effort.check()
    Traceback (most recent call last):
    mosim.clearing.effort.OutOfTime
    """

    def __init__(
        self,
        search_iterations: int = SEARCH_ITERATIONS,
        time_limit: float | None = None,
        progress: Progress = unwatched,
    ) -> None:
        self.search_iterations = search_iterations
        self._time_limit = time_limit
        self._progress = progress
        self._doing = ""
        self._started = time.monotonic()
        self._turn_ends = math.inf
        self._allowed_until = -math.inf

    def progress(self, doing: str, share: float) -> None:
        """Tell the watcher what is being done, and how far it is from 0 to 1, or NaN. It may cancel."""
        self._doing = doing
        try:
            self._progress(doing, share)
        except Enough:
            self._time_limit = 0

    def look(self) -> None:
        """Give the watcher a chance to cancel."""
        self.progress(self._doing, math.nan)

    def check(self) -> None:
        """Look, and raise `OutOfTime` if there is no time left."""
        self.look()
        if self.seconds_left() <= 0:
            raise OutOfTime

    def is_out_of_time(self) -> bool:
        """For the Spanish search, which has no time limit unless given one: its combinations end it."""
        return self._time_limit is not None and self.seconds_left() <= 0

    def seconds_left(self) -> float:
        end = min(self._started + self._limit, self._turn_ends)
        until_the_end = end - time.monotonic()
        still_allowed = self._allowed_until - time.thread_time()
        return max(until_the_end, still_allowed)

    def share_used(self) -> float:
        """Return how much of the time limit has gone, from 0 to 1."""
        used = time.monotonic() - self._started
        return 1.0 if used >= self._limit else used / self._limit

    def allow(self, seconds: float) -> None:
        """Allow this much more work, even past the limit.

        It is counted in this thread's own time, so that a busy machine gives a late result, not a worse one.
        """
        self._allowed_until = time.thread_time() + seconds

    @contextmanager
    def overtime(self, seconds: float) -> Iterator[None]:
        """Allow the work within, and no other, this much time even past the limit."""
        self.allow(seconds)
        try:
            yield
        finally:
            self._allowed_until = -math.inf

    @contextmanager
    def turn(self, share: float) -> Iterator[None]:
        """Hold the work within to a share of the time that is left."""
        outer = self._turn_ends
        self._turn_ends = min(outer, time.monotonic() + share * self.seconds_left())
        try:
            yield
        finally:
            self._turn_ends = outer

    @property
    def _limit(self) -> float:
        return SOLVER_SECONDS if self._time_limit is None else self._time_limit
