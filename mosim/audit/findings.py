"""Turn what a check found into the findings that the user reads."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

import numpy as np

from ..arrays import Bools
from ..faults import Fault, Place
from ..language import tr

_MOST_OF_A_KIND = 5


def findings(is_wrong: Bools, describe: Callable[..., str], is_error: bool = True) -> Iterator[Fault]:
    """Yield a finding for each of the first few wrong entries, and one that counts the rest.

    `describe` gets the indices of an entry, and returns a sentence without its full stop:

    >>> is_wrong = np.array([[False, False], [True, False]])
    >>> [str(found) for found in findings(is_wrong, lambda unit, period: f"Unit {unit}, period {period}")]
    ['Unit 1, period 0.']
    """
    if not is_wrong.any():
        return
    entries = np.argwhere(is_wrong).tolist()
    for indices in entries[:_MOST_OF_A_KIND]:
        yield finding(describe(*indices), is_error)
    others = len(entries) - _MOST_OF_A_KIND
    if others > 0:
        yield Fault(Place(), tr("{count:,} more of that kind.", count=others), is_error)


def first_few(sentences: Iterable[str]) -> Iterator[Fault]:
    """Yield an error for each of the first few sentences. Those after them are not worked out."""
    return map(finding, islice(sentences, _MOST_OF_A_KIND))


def finding(sentence: str, is_error: bool = True) -> Fault:
    return Fault(Place(), f"{sentence}.", is_error)
