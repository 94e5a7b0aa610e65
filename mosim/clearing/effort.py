"""How long a rule set may work, and who watches it."""

import time

from ..market.progress import Enough, Progress, unwatched

SEARCH_ITERATIONS = 3000
SOLVER_SECONDS = 60.0
"""The time limit of an optimisation that is given none."""
GAP = 0.005
"""In EUR: how near the best counts as proved. Demand at the cap makes any relative gap worth thousands."""


class Effort:
    def __init__(
        self,
        search_iterations: int = SEARCH_ITERATIONS,
        time_limit: float | None = None,
        progress: Progress = unwatched,
    ) -> None:
        self.search_iterations, self._time_limit, self._progress = search_iterations, time_limit, progress
        self._started = time.monotonic()

    def progress(self, doing: str, share: float) -> None:
        try:
            self._progress(doing, share)
        except Enough:
            self._time_limit = 0

    def is_out_of_time(self) -> bool:
        """For a search that its budget of combinations ends anyway."""
        return self._time_limit is not None and self.seconds_left() <= 0

    def seconds_left(self) -> float:
        return (SOLVER_SECONDS if self._time_limit is None else self._time_limit) - (
            time.monotonic() - self._started
        )

    def share_used(self) -> float:
        used = time.monotonic() - self._started
        return min(used / max(used + self.seconds_left(), 1e-9), 1)
