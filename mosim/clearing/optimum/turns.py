"""How the independent parts of a search share the time limit."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..effort import Effort, OutOfTime

_TIMES_THE_EVEN_SHARE = 2
"""Most parts end early, so a turn may be longer than an even share of the time."""


@contextmanager
def turn_of_one_part(effort: Effort, parts_left: int) -> Iterator[None]:
    """Hold the work within to one part's time. If that runs out, the work is left and nothing is raised."""
    with suppress(OutOfTime), effort.turn(_TIMES_THE_EVEN_SHARE / parts_left):
        yield
