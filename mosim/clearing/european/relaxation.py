"""Upper bounds on the welfare of a state in which some choices are still open."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ...arrays import Floats
from ..effort import Effort
from ..optimum.programme import Programme, Solver, dot, sparse_matrix
from .choices import OFF, ON, OPEN, Choices


class Relaxation:
    """The linear programme in which a choice may be partly on. It holds for a state and all below it.

    With every choice whole it is that setting's own programme, and it asks nothing about losses. So every
    valid result is one of its solutions, and none has more welfare than its optimum.
    """

    def __init__(self, choices: Choices, state: np.ndarray) -> None:
        on, off = (choices.dispatch.narrowed(programme) for programme in choices.open_programme(state))
        self._open = np.flatnonzero(state == OPEN)
        slot = np.full(choices.count + 1, -1)
        slot[self._open] = np.arange(len(self._open))
        slot = slot[choices.owner]
        governed = np.flatnonzero(slot >= 0)

        # A governed column is its floor when off, plus its choice times the rise in that floor, plus a rest.
        floors = sparse_matrix(
            (len(slot), len(self._open)), (governed, slot[governed], (on.lower - off.lower)[governed])
        )
        span_on, span_off = on.upper - on.lower, off.upper - off.lower
        free = np.maximum(span_on, span_off) > 0
        rests = replace(on, lower=np.zeros(len(slot)), upper=np.maximum(span_on, span_off))
        used = on.matrix @ off.lower
        rests = replace(rests, row_lower=on.row_lower - used, row_upper=on.row_upper - used).only(
            free, np.zeros(len(slot))
        )
        self._first = len(rests.cost)
        # A rest is at most its span when off, plus its choice times the rise in that span.
        linked = np.flatnonzero(free & (slot >= 0) & (span_on != span_off))
        pairs = choices.needs[(state[choices.needs] == OPEN).all(axis=1)]
        rows, more = np.arange(len(linked)), len(linked) + np.arange(len(pairs))
        links = sparse_matrix(
            (len(linked) + len(pairs), self._first + len(self._open)),
            (rows, (np.cumsum(free) - 1)[linked], 1),
            (rows, self._first + slot[linked], span_off[linked] - span_on[linked]),
            (more, self._first + np.searchsorted(self._open, pairs[:, 0]), 1),
            (more, self._first + np.searchsorted(self._open, pairs[:, 1]), -1),
        )
        programme = Programme(
            cost=np.append(rests.cost, on.cost @ floors + choices.fixed_cost[self._open]),
            lower=np.append(rests.lower, np.zeros(len(self._open))),
            upper=np.append(rests.upper, np.ones(len(self._open))),
            matrix=sparse.csc_array(sparse.hstack([rests.matrix, on.matrix @ floors])),
            row_lower=rests.row_lower,
            row_upper=rests.row_upper,
        ).with_rows(links, -np.inf, np.append(span_off[linked], np.zeros(len(pairs))))
        self._offset = dot(on.cost, off.lower) + float(choices.fixed_cost[state == ON].sum())
        self._solver, self._rows = Solver(programme), len(on.row_lower)
        self.open_count = len(self._open)

    def solve(self, state: np.ndarray, effort: Effort) -> tuple[float, Floats, Floats] | None:
        """Return the bound, how far each choice is on, and the duals. None if the limits conflict."""
        own = state[self._open]
        self._solver.set_bounds(
            self._first + np.arange(len(own)), (own == ON).astype(float), (own != OFF).astype(float)
        )
        if not self._solver.minimise(effort):
            return None
        share, solution = (state == ON).astype(float), self._solver.values
        share[self._open] = solution[self._first :]
        return -self._solver.objective - self._offset, share, self._solver.duals[: self._rows]


class DualBound:
    """Any prices bound welfare: by what everyone could make at them, each on its own.

    In any result the payments cancel, so welfare is the sum of what everyone makes at those prices. Nobody
    makes more than by choosing freely. The bound is a sum over the choices, so it also tells what is lost at
    the least by setting one of them the other way.
    """

    def __init__(self, choices: Choices) -> None:
        on = choices.dispatch.narrowed(choices.when_on)
        off = choices.dispatch.narrowed(choices.when_off)
        moves = (on.lower != on.upper) | (off.lower != off.upper) | (on.lower != off.lower)
        self._fixed_cost, self._owner = choices.fixed_cost, choices.owner[moves] + 1
        self._programme = on.only(moves, on.lower)
        self._transposed = sparse.csr_array(self._programme.matrix.T)
        # An unlimited link or border can carry no more than all that is offered.
        self._ends = [
            np.minimum(end[moves], choices.dispatch.most_energy)
            for end in (on.lower, on.upper, off.lower, off.upper)
        ]

    def at(self, duals: Floats, state: np.ndarray) -> tuple[float, Floats]:
        """Return the bound, and what each choice adds by being on."""
        programme, count = self._programme, len(state) + 1
        sides = np.where(duals > 0, programme.row_lower, programme.row_upper)
        # A dual that leans on a missing limit would make the bound infinite, and zero is as valid.
        duals = np.where(np.isfinite(sides), duals, 0)
        gain = self._transposed @ duals - programme.cost
        gain[np.abs(gain) < 1e-9] = 0
        on, off = (
            np.bincount(self._owner, gain * np.where(gain > 0, self._ends[at + 1], self._ends[at]), count)
            for at in (0, 2)
        )
        adds = (on - off)[1:] - self._fixed_cost
        total = off.sum() - duals[duals != 0] @ sides[duals != 0] - programme.offset
        return float(total + adds[state == ON].sum() + np.maximum(adds[state == OPEN], 0).sum()), adds
