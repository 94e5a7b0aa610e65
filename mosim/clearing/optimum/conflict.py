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
    """Return the refusal of an infeasible programme.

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

    def needed(kept: list[int], rows: list[int], is_new: bool) -> list[int]:
        """Junker's QuickXplain: halve the rows, and keep from each half what the clash needs."""
        if is_new and clash(kept):
            return []
        if len(rows) == 1:
            return rows
        first, second = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        from_second = needed(kept + first, second, True)
        return needed(kept + from_second, first, bool(from_second)) + from_second

    effort.progress(tr("Looking for the limits that conflict"), float("nan"))
    try:
        rows = needed([], list(range(len(programme.row_lower))), False)
    except OutOfTime:
        return unnamed_conflict()
    limits = "; ".join(map(name, rows))
    return refusal(
        "", tr("No schedule can meet these limits together with the bids: {limits}.", limits=limits)
    )


def unnamed_conflict() -> InputError:
    return refusal(
        "", tr("No schedule can meet all the limits. To have those that conflict named, allow more time.")
    )
