"""How long a rule set may work, and who watches it."""

import time
from dataclasses import dataclass, field

from ..market.progress import Progress, unwatched

SEARCH_ITERATIONS = 3000
SOLVER_SECONDS = 120.0
"""The time limit of an optimisation that is given none."""


@dataclass(frozen=True)
class Effort:
    search_iterations: int = SEARCH_ITERATIONS
    time_limit: float | None = None
    """In seconds from when this was made."""
    progress: Progress = unwatched
    started: float = field(default_factory=time.monotonic)

    def is_out_of_time(self) -> bool:
        return self.time_limit is not None and time.monotonic() - self.started >= self.time_limit

    def seconds_left(self) -> float:
        return (SOLVER_SECONDS if self.time_limit is None else self.time_limit) - (
            time.monotonic() - self.started
        )

    def share_used(self) -> float:
        used = time.monotonic() - self.started
        return min(used / max(used + self.seconds_left(), 1e-9), 1)
