"""Work something out once for each result."""

from collections.abc import Callable
from functools import wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from ..result import Result

T = TypeVar("T")


def once_per_result(work_out: Callable[[Result], T]) -> Callable[[Result], T]:
    """Keep a function's answer for as long as its result lives. A result never changes.

    The answer must not refer to the result, or neither would ever be freed. All callers share the answer, so
    none may change it.
    """
    answers: WeakKeyDictionary[Result, T] = WeakKeyDictionary()

    @wraps(work_out)
    def remembered(result: Result) -> T:
        if result not in answers:
            answer = work_out(result)
            if isinstance(answer, np.ndarray):
                answer.flags.writeable = False
            answers[result] = answer
        return answers[result]

    return remembered
