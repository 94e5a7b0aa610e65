"""The programme as arrays, with tangents in place of its squares. Import this late: it loads the solver.

Selling x MWh in balancing loses the company `steepness * x ** 2` by moving the price, where the steepness is
the size of the slope. HiGHS takes no squares beside integers. But a parabola lies above all its tangents, so
the loss is a variable that is held above some of them:

    impact >= steepness * (2 * a * x - a ** 2)     for each point a at which a tangent touches

That understates the loss, so the programme's optimum is a bound on the true one. Wherever a solution has
understated it by too much, a tangent is added at that solution's x, and the programme is solved again.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..clearing.optimum.programme import sparse_matrix
from ..clearing.optimum.pyomo_model import CompiledModel, pyomo
from ..clearing.optimum.solver import Solver
from ..progress import Progress
from .model import build, power_at
from .problem import Plan, Problem

_FIRST_TANGENTS = (-0.5, -0.15, -0.05, 0.05, 0.15, 0.5)
"""As shares of the range over which the company's output can move."""
_SOLVER_NOISE = 1e-6
"""EUR. A smaller error calls for no tangent."""


def tangent(steepness: Floats, at: Floats) -> tuple[Floats, Floats]:
    """Return the gradient and the offset of the line that touches `steepness * x ** 2` at a point.

    At a steepness of 0.5, the tangent at 10 MWh gives the true 50 EUR there. At 12 it gives 70 of the 72:

    >>> gradient, offset = tangent(np.array([0.5]), at=np.array([10.0]))
    >>> (gradient * [10, 12] + offset).tolist()
    [50.0, 70.0]
    """
    return 2 * steepness * at, -steepness * at**2


class Linearised:
    """A problem's programme, with the tangents that have been added so far.

    A solution is one array of `values`, with a column for each variable. `offer`, `band`, `regulates` and
    `power` hold the numbers of those variables' columns by plant, scenario and hour, so `values[offer]` is
    what a solution sells. `balancing` holds them by scenario and hour, flattened.
    """

    def __init__(self, problem: Problem, progress: Progress) -> None:
        model = build(pyomo(), problem, progress)
        compiled = CompiledModel(model)
        self.problem = problem
        self.programme = compiled.programme
        self.integer = compiled.integer
        """By column, whether it is an AGC choice, which must be 0 or 1."""
        self.relaxation = Solver(self.programme)
        """Without integers. It keeps its basis from one solve to the next."""

        def columns(variable: Callable[..., Any], *shape: int) -> Ints:
            return np.array([compiled.column(variable(*at)) for at in np.ndindex(shape)]).reshape(shape)

        tree = problem.tree
        plants = len(problem.plants)
        scenarios = len(tree)
        hours = tree.hours
        self.offer = columns(lambda j, k, h: model.offer[j, tree.step[k, h], h], plants, scenarios, hours)
        self.band = columns(lambda j, k, h: model.band[j, tree.node[k, h], h], plants, scenarios, hours)
        self.regulates = columns(
            lambda j, k, h: model.regulates[j, tree.node[k, h], h], plants, scenarios, hours
        )
        self.power = columns(lambda j, k, h: power_at(model, j, k, h), plants, scenarios, hours + 1)
        self.balancing = columns(lambda k, h: model.balancing[k, h], scenarios, hours).ravel()
        self._impact = columns(lambda k, h: model.impact[k, h], scenarios, hours).ravel()

        self._steepness = -tree.slope.ravel()
        output_range = (problem.plants.most - problem.plants.least).sum()
        for share in _FIRST_TANGENTS:
            self._add_tangents(self._steepness > 0, at=np.full(len(self._impact), share * output_range))

    def _add_tangents(self, where: Bools, at: Floats) -> None:
        """Add `impact - gradient * balancing >= offset` for some of the scenarios' hours."""
        gradient, offset = tangent(self._steepness[where], at[where])
        count = len(offset)
        rows = np.arange(count)
        matrix = sparse_matrix(
            (count, len(self.integer)),
            (rows, self._impact[where], 1),
            (rows, self.balancing[where], -gradient),
        )
        self.programme = self.programme.with_rows(matrix, offset, np.inf)
        by_row = matrix.tocsr()
        no_limit = np.full(count, np.inf)
        self.relaxation.highs.addRows(
            count, offset, no_limit, by_row.nnz, by_row.indptr, by_row.indices, by_row.data
        )

    def refine(self, values: Floats, tolerance: float) -> bool:
        """Add tangents where a solution understates its impact, and return whether there was need.

        `tolerance` is the error in EUR that a scenario's whole day may keep.
        """
        errors = self.with_true_impact(values)[self._impact] - values[self._impact]
        is_too_low = errors > max(tolerance / self.problem.tree.hours, _SOLVER_NOISE)
        if not is_too_low.any():
            return False
        self._add_tangents(is_too_low, at=values[self.balancing])
        return True

    def with_true_impact(self, values: Floats) -> Floats:
        """Return a solution with its impact on the parabola itself, where no later tangent cuts it off."""
        values = values.copy()
        values[self._impact] = self._steepness * values[self.balancing] ** 2
        return values

    def columns_by_subtree(self) -> list[Bools]:
        """Return the columns to free for each set of scenarios that share all their AGC decisions.

        Those are its own columns of the later stages. The day-ahead offers stay fixed.
        """
        node = self.problem.tree.node
        subtrees = []
        for own_nodes in np.unique(node, axis=0):
            other_scenarios = (node != own_nodes).any(axis=1)
            free = np.ones(len(self.integer), dtype=bool)
            free[self.offer] = False
            for columns in (self.band, self.regulates, self.power):
                free[columns[:, other_scenarios]] = False
            for columns in (self.balancing, self._impact):
                free[columns.reshape(node.shape)[other_scenarios]] = False
            subtrees.append(free)
        return subtrees

    def columns_of_plant(self, plant: int) -> Bools:
        """Return the columns to free for one plant: all but the other plants' decisions."""
        free = np.ones(len(self.integer), dtype=bool)
        for columns in (self.offer, self.band, self.regulates, self.power):
            free[np.delete(columns, plant, axis=0)] = False
        return free

    def hold(self, columns: Ints, values: Floats | float) -> None:
        """Fix some decisions for good."""
        lower = self.programme.lower.copy()
        upper = self.programme.upper.copy()
        lower[columns] = values
        upper[columns] = values
        self.programme = replace(self.programme, lower=lower, upper=upper)

    def plan(self, values: Floats) -> Plan:
        return Plan(self.problem, values[self.offer], values[self.band], values[self.power])
