"""The programme as arrays, with tangent cuts for the price impact. Import this late: it loads the solver.

HiGHS takes no squares beside integers. Tangents understate the impact, so their optimum bounds the true one.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..clearing.optimum.programme import Solver, sparse_matrix
from ..clearing.optimum.solver import CompiledModel, pyomo
from ..progress import Progress
from .model import build, point
from .problem import Plan, Problem

_FIRST_TANGENTS = (-0.5, -0.15, -0.05, 0.05, 0.15, 0.5)
"""As shares of the range over which the company's output can move."""


class Linearised:
    """`offer`, `band`, `regulates` and `power` hold column numbers, by plant, scenario and hour."""

    def __init__(self, problem: Problem, progress: Progress) -> None:
        model, tree = build(pyomo(), problem, progress), problem.tree
        compiled = CompiledModel(model)

        def columns(variable: Callable[..., Any], *shape: int) -> Ints:
            return np.array([compiled.column(variable(*at)) for at in np.ndindex(shape)]).reshape(shape)

        shape = len(problem.plants), len(tree), tree.hours
        self.offer = columns(lambda j, k, h: model.offer[j, tree.step[k, h], h], *shape)
        self.band = columns(lambda j, k, h: model.band[j, tree.node[k, h], h], *shape)
        self.regulates = columns(lambda j, k, h: model.regulates[j, tree.node[k, h], h], *shape)
        self.power = columns(lambda *at: point(model, *at), *shape[:2], tree.hours + 1)
        self.balancing = columns(lambda *at: model.balancing[at], *shape[1:]).ravel()
        self._impact = columns(lambda *at: model.impact[at], *shape[1:]).ravel()
        self._steepness = -tree.prices[3].ravel()
        self.problem, self.programme, self.integer = problem, compiled.programme, compiled.integer
        self.relaxation = Solver(self.programme)
        """Without integers. It keeps its basis from one solve to the next."""
        span = (problem.plants.most - problem.plants.least).sum()
        for share in _FIRST_TANGENTS:
            self._cut(self._steepness > 0, np.full(len(self._impact), share * span))

    def _cut(self, where: Bools, at: Floats) -> None:
        """impact >= steepness * (2 * at * balancing - at ** 2)"""
        rows, steepness, at = np.arange(where.sum()), self._steepness[where], at[where]
        cuts = sparse_matrix(
            (len(rows), len(self.integer)),
            (rows, self._impact[where], 1),
            (rows, self.balancing[where], -2 * steepness * at),
        )
        lower, by_row = -steepness * at**2, cuts.tocsr()
        self.programme = self.programme.with_rows(cuts, lower, np.inf)
        self.relaxation.highs.addRows(
            len(rows),
            lower,
            np.full(len(rows), np.inf),
            by_row.nnz,
            by_row.indptr,
            by_row.indices,
            by_row.data,
        )

    def refine(self, values: Floats, tolerance: float) -> bool:
        """Add tangents where a solution understates its impact, and return whether there was need.

        `tolerance` is the error in EUR that a scenario's whole day may keep.
        """
        errors = self.exact(values)[self._impact] - values[self._impact]
        wrong = errors > max(tolerance / self.problem.tree.hours, 1e-6)
        if wrong.any():
            self._cut(wrong, values[self.balancing])
        return bool(wrong.any())

    def exact(self, values: Floats) -> Floats:
        """Return a solution with its true impact, which no later tangent cuts off."""
        values = values.copy()
        values[self._impact] = self._steepness * values[self.balancing] ** 2
        return values

    def limbs(self) -> list[Bools]:
        """Return the columns of the later stages for each set of scenarios with the same AGC decisions."""
        node = self.problem.tree.node
        limbs = []
        for nodes in np.unique(node, axis=0):
            others, free = (node != nodes).any(axis=1), np.ones(len(self.integer), dtype=bool)
            for columns in (self.band, self.regulates, self.power):
                free[columns[:, others]] = False
            free[self.offer] = False
            for columns in (self.balancing, self._impact):
                free[columns.reshape(node.shape)[others]] = False
            limbs.append(free)
        return limbs

    def hold(self, columns: Ints, values: Floats | float) -> None:
        """Fix some decisions for good."""
        lower, upper = self.programme.lower.copy(), self.programme.upper.copy()
        lower[columns] = upper[columns] = values
        self.programme = replace(self.programme, lower=lower, upper=upper)

    def plan(self, values: Floats) -> Plan:
        return Plan(self.problem, values[self.offer], values[self.band], values[self.power])
