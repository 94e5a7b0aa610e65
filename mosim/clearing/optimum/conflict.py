"""Find a smallest set of limits that cannot hold together."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ...faults import InputError, refusal
from ...language import tr
from ..effort import Effort, OutOfTime
from .mixed_solver import solve_mixed
from .programme import Programme


def conflict(programme: Programme, is_whole: Bools, name: Callable[[int], str], effort: Effort) -> InputError:
    """Return the refusal of an infeasible programme. `name` words a row.

    Leave out any row that it names, and the others can hold.
    """

    def clash(rows: list[int]) -> bool:
        part = replace(
            programme,
            cost=np.zeros(len(programme.cost)),
            matrix=programme.matrix[rows, :].tocsc(),
            row_lower=programme.row_lower[rows],
            row_upper=programme.row_upper[rows],
        )
        answer = solve_mixed(part, is_whole, effort)
        if not answer.is_final and not answer.solutions:
            raise OutOfTime
        return not answer.solutions

    effort.progress(tr("Looking for the limits that conflict"), float("nan"))
    try:
        rows = _needed(clash, kept=[], rows=list(range(len(programme.row_lower))), has_grown=False)
    except OutOfTime:
        return unnamed_conflict()
    limits = "; ".join(map(name, rows))
    return refusal(
        "", tr("No schedule can meet these limits together with the bids: {limits}.", limits=limits)
    )


def _needed(
    clash: Callable[[list[int]], bool], kept: list[int], rows: list[int], has_grown: bool
) -> list[int]:
    """Return those of `rows` that a clash needs besides the `kept` ones, by Junker's QuickXplain.

    It halves the rows, and keeps from each half what the clash needs. The kept rows are tested on their own
    only if they have grown since the last test.

    >>> _needed(lambda rows: {2, 5} <= set(rows), kept=[], rows=list(range(8)), has_grown=False)
    [2, 5]
    """
    if has_grown and clash(kept):
        return []
    if len(rows) == 1:
        return rows
    half = len(rows) // 2
    first, second = rows[:half], rows[half:]
    from_second = _needed(clash, kept + first, second, has_grown=True)
    from_first = _needed(clash, kept + from_second, first, has_grown=bool(from_second))
    return from_first + from_second


def unnamed_conflict() -> InputError:
    return refusal(
        "", tr("No schedule can meet all the limits. To have those that conflict named, allow more time.")
    )
