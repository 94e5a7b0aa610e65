"""Solve a mixed-integer programme in the parts that share no row, such as hours that no ramp couples.

A solver that takes them together branches on one part within every branch of another.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ..effort import Effort, OutOfTime
from ..optimum.coupled import coupled_labels
from ..optimum.face import over_columns
from ..optimum.mixed_solver import Answer, solve_mixed
from ..optimum.programme import Programme


def solve_apart(
    programme: Programme, is_whole: Bools, effort: Effort, report: Callable[[Answer], None]
) -> Answer:
    """A part for which there was no time is left at zero, and makes the objective infinite."""
    parts = _parts(programme, is_whole)
    if len(parts) < 2:
        return solve_mixed(programme, is_whole, effort, report)
    # A row without a column is in no part.
    is_empty = np.bincount(programme.matrix.indices, minlength=len(programme.row_lower)) == 0
    if (programme.row_lower[is_empty] > 1e-7).any() or (programme.row_upper[is_empty] < -1e-7).any():
        return Answer(bound=math.inf, is_final=True)

    values = np.zeros(len(programme.cost))
    answers = [Answer() for _ in parts]
    unfinished = list(range(len(parts)))
    # Each part has a turn of twice the even share, and then those that need more have another.
    for _ in range(2):
        for done, index in enumerate(unfinished):
            columns, earlier = parts[index], answers[index]
            with suppress(OutOfTime), effort.turn(2 / (len(unfinished) - done)):
                report(Answer())
                effort.check()
                part = replace(over_columns(programme, columns, 0 * values), cost=programme.cost[columns])
                start = earlier.solutions[-1] if earlier.solutions else None
                answer = solve_mixed(part, is_whole[columns], effort, start=start)
                if answer.solutions:
                    answers[index] = replace(answer, bound=max(answer.bound, earlier.bound))
                    values[columns] = answer.solutions[-1]
                elif answer.is_final:
                    return answer
        unfinished = [index for index in unfinished if not answers[index].is_final]
    return Answer(
        [values],
        objective=programme.offset + math.fsum(answer.objective for answer in answers),
        bound=programme.offset + math.fsum(answer.bound for answer in answers),
        is_final=not unfinished,
    )


def _parts(programme: Programme, is_whole: Bools) -> list[Bools]:
    """Return the columns of each part. Those of parts with nothing whole go with the first."""
    entries, columns = programme.matrix.tocoo(), len(programme.cost)
    label = coupled_labels(columns + len(programme.row_lower), [(entries.col, columns + entries.row)])[
        :columns
    ]
    labels = np.unique(label[is_whole])
    parts = [label == own for own in labels]
    if parts:
        parts[0] |= ~np.isin(label, labels)
    return parts
