"""How long the window lets a rule set search."""

import mosim
from mosim.market.book import Book
from mosim.progress import Progress
from mosim.result import Result

SECONDS = 5.0
"""Then a search stops with its best result, and the user is asked whether to go on."""
FIRST_LOOK_SECONDS = 0.7
FIRST_LOOK_COMBINATIONS = 4
"""A first result is shown after these, while the search runs behind it."""
LONGER_SECONDS = 60.0


def clear_in_time(book: Book, progress: Progress) -> Result:
    """Clear a book that is not on show, such as for an export, within the window's time."""
    return mosim.clear(book, time_limit=SECONDS, progress=progress)


def first_look_seconds(book: Book) -> float:
    """Only `european` has a result worth showing so soon. `spanish` is held short by its combinations."""
    return min(FIRST_LOOK_SECONDS, SECONDS) if book.settings.rule_set.forbids_losses else SECONDS


def longer_seconds(spent: float) -> float:
    """A search cannot be resumed, so the next must have time to pass the point that the last one reached."""
    return max(LONGER_SECONDS, 5 * spent)
