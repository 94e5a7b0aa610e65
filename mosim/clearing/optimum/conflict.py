"""Find a smallest set of limits that cannot hold together."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...language import tr
from ...market.arrays import Bools
from ...market.faults import Fault, InputError, Place
from ..effort import Effort
from ..programme import Programme, Solver

_SECONDS_A_TRIAL = 5


def conflict(
    programme: Programme, integer: Bools | None, name: Callable[[int], str], effort: Effort
) -> InputError:
    """Return the refusal of an infeasible programme.

    Leave out any row that it names, and the others can hold.
    """

    def clash(rows: list[int]) -> bool:
        effort.progress(tr("Looking for the limits that conflict"), float("nan"))
        part = replace(
            programme,
            cost=np.zeros(len(programme.cost)),
            matrix=programme.matrix[rows, :].tocsc(),
            row_lower=programme.row_lower[rows],
            row_upper=programme.row_upper[rows],
        )
        return Solver(part, integer, presolve="on").solve(_SECONDS_A_TRIAL) == "infeasible"

    def needed(kept: list[int], rows: list[int], is_new: bool) -> list[int]:
        """Junker's QuickXplain: halve the rows, and keep from each half what the clash needs."""
        if is_new and clash(kept):
            return []
        if len(rows) == 1:
            return rows
        first, second = rows[: len(rows) // 2], rows[len(rows) // 2 :]
        from_second = needed(kept + first, second, True)
        return needed(kept + from_second, first, bool(from_second)) + from_second

    limits = "; ".join(map(name, needed([], list(range(len(programme.row_lower))), False)))
    return InputError(
        [
            Fault(
                Place(),
                tr("No schedule can meet these limits together with the bids: {limits}.", limits=limits),
            )
        ]
    )
