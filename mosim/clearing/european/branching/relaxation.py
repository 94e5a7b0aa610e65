"""The linear programme in which an open choice may be partly on.

Each open choice has a share from 0 to 1, and the bounds of its columns move with that share from those when
it is off to those when it is on. With span = upper - lower, a column of the dispatch is written as

    column = lower when off + share * (lower when on - lower when off) + rest
    0 <= rest <= span when off + share * (span when on - span when off)

So an indivisible block, whose span is zero, needs no rest and no row: it is its share times its size. A
choice that needs another has at most that one's share.

With every share 0 or 1 this is a setting's own programme, and it asks nothing about losses. So every valid
setting is one of its solutions, and none has more welfare than its optimum.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....arrays import Bools, Floats, Ints, take_or
from ...effort import Effort
from ...optimum.programme import Programme, dot, sparse_matrix
from ...optimum.solver import Solver
from ..choices import OFF, ON, OPEN, Choices, State


class RelaxedOptimum(NamedTuple):
    bound: float
    share: Floats
    """By choice: how far it is on."""
    duals: Floats
    """Those of the dispatch's rows."""


class Relaxation:
    """It holds for the state that it is built for, and all below it. Its columns are rests, then shares."""

    def __init__(self, choices: Choices, state: State) -> None:
        self._open = np.flatnonzero(state == OPEN)
        self.open_count = len(self._open)
        # These two differ only in the columns of the open choices.
        on = choices.dispatch.narrowed(choices.programme(state != OFF))
        off = choices.dispatch.narrowed(choices.programme(state == ON))
        span_on = on.upper - on.lower
        span_off = off.upper - off.lower
        most_rest = np.maximum(span_on, span_off)
        has_rest = most_rest > 0

        # The shares are numbered among themselves. What has none has -1.
        share_of_choice = np.full(choices.count, -1)
        share_of_choice[self._open] = np.arange(self.open_count)
        share_of_column = take_or(share_of_choice, choices.owner, default=-1)

        rests = _rests(on, off.lower, most_rest, has_rest)
        programme = _with_shares(rests, on, off, share_of_column, choices.fixed_cost[self._open])
        self._shares = len(rests.cost) + np.arange(self.open_count)

        # rest - share * (span when on - span when off) <= span when off
        limited = np.flatnonzero(has_rest & (share_of_column >= 0) & (span_on != span_off))
        rest_of_column = np.cumsum(has_rest) - 1
        row = np.arange(len(limited))
        rest_rows = sparse_matrix(
            (len(limited), len(programme.cost)),
            (row, rest_of_column[limited], 1),
            (row, self._shares[share_of_column[limited]], span_off[limited] - span_on[limited]),
        )
        programme = programme.with_rows(rest_rows, -np.inf, span_off[limited])

        # share of the one that needs - share of the needed <= 0
        are_both_open = (state[choices.needs] == OPEN).all(axis=1)
        if are_both_open.any():
            needing, needed = self._shares[share_of_choice[choices.needs[are_both_open]]].T
            row = np.arange(len(needing))
            need_rows = sparse_matrix((len(row), len(programme.cost)), (row, needing, 1), (row, needed, -1))
            programme = programme.with_rows(need_rows, -np.inf, 0)

        self._solver = Solver(programme)
        self._dispatch_rows = len(on.row_lower)
        self._settled_cost = dot(on.cost, off.lower) + float(choices.fixed_cost[state == ON].sum())

    def solve(self, state: State, effort: Effort) -> RelaxedOptimum | None:
        """Return the optimum over the settings of a state, or None if its limits conflict."""
        own = state[self._open]
        least_share = np.where(own == ON, 1.0, 0.0)
        most_share = np.where(own == OFF, 0.0, 1.0)
        self._solver.set_bounds(self._shares, least_share, most_share)
        if not self._solver.minimise(effort):
            return None
        share = np.where(state == ON, 1.0, 0.0)
        share[self._open] = self._solver.values[self._shares]
        bound = -self._solver.objective - self._settled_cost
        return RelaxedOptimum(bound, share, self._solver.duals[: self._dispatch_rows])


def _rests(programme: Programme, least: Floats, most_rest: Floats, has_rest: Bools) -> Programme:
    """Return the programme of what each column has above its least."""
    used = programme.matrix @ least
    zeros = np.zeros(len(least))
    above_the_least = replace(
        programme,
        lower=zeros,
        upper=most_rest,
        row_lower=programme.row_lower - used,
        row_upper=programme.row_upper - used,
    )
    return above_the_least.only(has_rest, zeros)


def _with_shares(
    rests: Programme, on: Programme, off: Programme, share_of_column: Ints, fixed_cost: Floats
) -> Programme:
    """Add a column for each share. It brings in the least that its choice sells or buys when it is on."""
    count = len(fixed_cost)
    governed = np.flatnonzero(share_of_column >= 0)
    # By column of the dispatch and share.
    brought_in = sparse_matrix(
        (len(on.cost), count), (governed, share_of_column[governed], (on.lower - off.lower)[governed])
    )
    return Programme(
        cost=np.append(rests.cost, on.cost @ brought_in + fixed_cost),
        lower=np.append(rests.lower, np.zeros(count)),
        upper=np.append(rests.upper, np.ones(count)),
        matrix=sparse.csc_array(sparse.hstack([rests.matrix, on.matrix @ brought_in])),
        row_lower=rests.row_lower,
        row_upper=rests.row_upper,
    )
