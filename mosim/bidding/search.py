"""The steps that both methods are made of, and the best plan and bound that they have given so far."""

import math
import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Bools, Floats
from ..progress import Progress
from .problem import Plan

if TYPE_CHECKING:
    from .tangents import Linearised

_EXACT = 1e-3
"""EUR. A plan this close to the bound is the optimum."""
_SMALL = 100
"""The AGC choices of a programme that is solved exactly unless a gap is given."""


class Unsolved(Exception):
    """The solver did not reach an optimum."""


class OutOfTime(Unsolved):
    """The time limit is the cause."""


@dataclass(frozen=True, eq=False)
class Solution:
    plan: Plan
    bound: float
    """No plan has a higher objective."""
    ended: str
    """"gap" if it is within the gap asked for, else "time", or "stalled" if the method can go no further."""

    @property
    def gap(self) -> float:
        """As a share of the objective."""
        return max(self.bound - self.plan.objective, 0) / max(abs(self.plan.objective), 1)


class Search:
    def __init__(self, linear: "Linearised", seconds: float, doing: str, progress: Progress) -> None:
        self.linear, self._seconds, self._doing, self._progress = linear, seconds, doing, progress
        self._deadline = time.monotonic() + seconds
        gap = linear.problem.chosen.gap
        self._gap = (linear.integer.sum() > _SMALL if gap is None else gap) / 100
        self.best, self.objective, self.bound = np.empty(0), -math.inf, math.inf

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    def allowance(self, objective: float | None = None) -> float:
        """Return the gap that is asked for, in EUR."""
        return max(self._gap * abs(self.objective if objective is None else objective), _EXACT)

    @property
    def is_close(self) -> bool:
        return len(self.best) > 0 and self.bound - self.objective <= self.allowance()

    @property
    def is_over(self) -> bool:
        return self.is_close or self.seconds_left <= 0

    def solution(self) -> Solution:
        if not len(self.best):
            raise OutOfTime if self.seconds_left <= 0 else Unsolved
        ended = "gap" if self.is_close else "time" if self.is_over else "stalled"
        return Solution(self.linear.plan(self.best), self.bound, ended)

    def _watch(self, _: float = 0) -> None:
        gap = (self.bound - self.objective) / max(abs(self.objective), 1)
        doing = f"{self._doing} ({gap:.2%})" if math.isfinite(gap) else self._doing
        self._progress(doing, min(1 - self.seconds_left / self._seconds, 1))

    def _consider(self, values: Floats) -> None:
        if (objective := self.linear.plan(values).objective) > self.objective:
            self.best, self.objective = values, objective

    def relax(self, choices: Floats | None = None) -> Floats:
        """Solve without integers, adding tangents as needed. With no AGC choice given, that is a bound.

        `choices` has 0 or 1 for each column to fix, and NaN for the others. If it fixes every choice, the
        solution is a plan.
        """
        linear, solver, programme = self.linear, self.linear.relaxation, self.linear.programme
        fixed = linear.integer & (False if choices is None else ~np.isnan(choices))
        lower, upper = programme.lower.copy(), programme.upper.copy()
        if choices is not None:
            lower[fixed] = upper[fixed] = np.minimum(choices, upper)[fixed]
        solver.set_bounds(np.arange(len(lower)), lower, upper)
        while True:
            self._watch()
            if self.seconds_left <= 0 or solver.solve(self.seconds_left, self._watch) != "optimal":
                raise Unsolved
            values, optimum = solver.values, -solver.objective
            if choices is None:
                self.bound = min(self.bound, optimum)
            elif (fixed == linear.integer).all():
                self._consider(values)
            tolerance = self.allowance(optimum) / 10
            if optimum - linear.plan(values).objective <= tolerance or not linear.refine(values, tolerance):
                return values

    def branch(self, free: Bools, seconds: float, parts: int = 1) -> bool:
        """Branch on the free columns, the others being the best plan's. Return whether tangents were added.

        With every column free, that gives a bound too. `parts` is how many such calls share the gap.
        """
        from ..clearing.optimum.programme import Solver

        linear, values = self.linear, self.linear.exact(self.best)
        programme = linear.programme.only(free, values)
        # A row of fixed columns alone may be off by the solver's own rounding.
        rows = np.flatnonzero(np.diff(programme.matrix.tocsr().indptr))
        programme = replace(
            programme,
            matrix=programme.matrix[rows],
            row_lower=programme.row_lower[rows],
            row_upper=programme.row_upper[rows],
        )
        allowance = self.allowance() * (0.8 if free.all() else 0.2 / parts)
        solver = Solver(programme, linear.integer[free], presolve="on", mip_rel_gap=0, mip_abs_gap=allowance)
        solver.highs.setSolution(free.sum(), np.arange(free.sum(), dtype=np.int32), values[free])
        if solver.solve(seconds, self._watch) not in ("optimal", "time"):
            return False
        values[free] = solver.values
        if free.all():
            self.bound = min(self.bound, solver.gap - solver.objective)
        self._consider(values)
        return linear.refine(values, allowance / 8)
