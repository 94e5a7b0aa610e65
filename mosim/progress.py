"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[str, float], None]
"""Called with what is being done and the share finished, from 0 to 1, or NaN for no news of that.

It cancels the work by raising.
"""


def unwatched(doing: str, share: float) -> None:
    """The progress callback for work that nobody watches."""


class Enough(Exception):
    """Raised by a progress callback to end a search with its best result so far. Other work is cancelled."""
