"""How long a rule set may work, and who watches it."""

import time
from dataclasses import dataclass, field

from ..market.progress import Progress, unwatched

SEARCH_ITERATIONS = 3000


@dataclass(frozen=True)
class Effort:
    search_iterations: int = SEARCH_ITERATIONS
    time_limit: float | None = None
    """In seconds from when this was made."""
    progress: Progress = unwatched
    started: float = field(default_factory=time.monotonic)

    def is_out_of_time(self) -> bool:
        return self.time_limit is not None and time.monotonic() - self.started >= self.time_limit
