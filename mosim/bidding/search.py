"""The steps that both methods are made of, and the best plan and bound that they have given so far.

The optimum lies between two figures:

    the true objective of the best plan found  <=  the optimum  <=  the bound

A bound is the optimum of an easier programme: one whose tangents understate the price impact, and whose AGC
choices may perhaps be fractions. Each step raises the left side or lowers the right, and a search is over
when they are within the gap that was asked for.
"""

import math
import time
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..arrays import Bools, Floats
from ..progress import Progress
from .problem import Plan

if TYPE_CHECKING:
    # These load the solver, which must wait until it is needed.
    from ..clearing.optimum.programme import Programme
    from .tangents import Linearised

_EXACT = 1e-3
"""EUR. A plan this close to the bound is the optimum."""
_FEW_CHOICES = 100
"""A programme with no more AGC choices is solved exactly, unless a gap is given."""
_USUAL_GAP = 1
"""Per cent, for a larger one."""


class Unsolved(Exception):
    """The solver did not reach an optimum."""


class NoPlanInTime(Unsolved):
    """The time limit came before any plan was found."""


def relative_gap(objective: float, bound: float) -> float:
    """Return how far a bound is above an objective, as a share of it. One near zero counts as 1 EUR.

    >>> relative_gap(objective=2000, bound=2010)
    0.005
    """
    return (bound - objective) / max(abs(objective), 1)


@dataclass(frozen=True, eq=False)
class BestPlan:
    """The outcome of a search: its best plan, and what it has proved about any other."""

    plan: Plan
    bound: float
    """No plan has a higher objective."""
    ended: Literal["gap", "time", "stalled"]
    """Within the gap that was asked for, at the time limit, or because the method could go no further."""

    @property
    def gap(self) -> float:
        """As a share of the objective."""
        return max(relative_gap(self.plan.objective, self.bound), 0.0)


class PlanSearch:
    """One search of a programme, within a time limit. `methods` decides which steps it takes."""

    def __init__(self, linear: "Linearised", seconds: float, doing: str, progress: Progress) -> None:
        self.linear = linear
        self._seconds = seconds
        self._deadline = time.monotonic() + seconds
        self._doing = doing
        self._progress = progress
        per_cent = linear.problem.chosen.gap
        if per_cent is None:
            per_cent = _USUAL_GAP if linear.integer.sum() > _FEW_CHOICES else 0
        self._gap = per_cent / 100
        self.best: Floats = np.empty(0)
        """The best plan's value for each column. Empty until there is a plan."""
        self.objective = -math.inf
        self.bound = math.inf

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.monotonic()

    @property
    def has_plan(self) -> bool:
        return len(self.best) > 0

    def allowance(self, objective: float | None = None) -> float:
        """Return the gap that is asked for in EUR, at this objective or else at the best plan's."""
        if objective is None:
            objective = self.objective
        return max(self._gap * abs(objective), _EXACT)

    @property
    def is_within_gap(self) -> bool:
        return self.has_plan and self.bound - self.objective <= self.allowance()

    @property
    def is_over(self) -> bool:
        return self.is_within_gap or self.seconds_left <= 0

    def best_plan(self) -> BestPlan:
        if not self.has_plan:
            raise NoPlanInTime if self.seconds_left <= 0 else Unsolved
        plan = self.linear.plan(self.best)
        if self.is_within_gap:
            return BestPlan(plan, self.bound, ended="gap")
        return BestPlan(plan, self.bound, ended="time" if self.is_over else "stalled")

    def relax(self, choices: Floats | None = None) -> Floats:
        """Solve without integers, adding tangents as needed. With no AGC choice given, that is a bound.

        `choices` has, by column, 0 or 1 for each AGC choice to fix, and NaN for the others. If it fixes
        every choice, the solution is a plan.
        """
        linear = self.linear
        solver = linear.relaxation
        is_fixed = self._fix_choices(choices)
        while True:
            self._report_progress()
            if self.seconds_left <= 0 or solver.solve(self.seconds_left, self._report_progress) != "optimal":
                raise Unsolved
            values = solver.values
            # The solver minimises, and so has the objective with its sign turned.
            optimum = -solver.objective
            if choices is None:
                self.bound = min(self.bound, optimum)
            elif (is_fixed == linear.integer).all():
                self._keep_if_better(values)
            # The tangents' error may take a tenth of the gap.
            tolerance = self.allowance(optimum) / 10
            overstated = optimum - linear.plan(values).objective
            if overstated <= tolerance or not linear.refine(values, tolerance):
                return values

    def polish(self) -> None:
        """Keep the best plan's AGC choices, and find the best quantities for them."""
        self.relax(self.best.round())

    def branch(self, free: Bools, seconds: float, parts: int = 1) -> bool:
        """Branch on the free columns, the others being the best plan's. Return whether tangents were added.

        With every column free, that gives a bound too. `parts` is how many such calls share the gap.
        """
        from ..clearing.optimum.solver import Solver

        linear = self.linear
        values = linear.with_true_impact(self.best)
        programme = _without_empty_rows(linear.programme.only(free, values))
        is_whole_programme = free.all()
        # The solver gets less than the whole gap, which must also hold the tangents' error.
        allowance = self.allowance() * (0.8 if is_whole_programme else 0.2 / parts)
        solver = Solver(programme, linear.integer[free], presolve="on", mip_rel_gap=0, mip_abs_gap=allowance)
        solver.set_start(values[free])
        if solver.solve(seconds, self._report_progress) not in ("optimal", "time"):
            return False
        values[free] = solver.values
        if is_whole_programme:
            self.bound = min(self.bound, solver.gap - solver.objective)
        self._keep_if_better(values)
        return linear.refine(values, allowance / 8)

    def _fix_choices(self, choices: Floats | None) -> Bools:
        """Fix these AGC choices in the relaxation, and free any others. Return which columns are fixed."""
        linear = self.linear
        lower = linear.programme.lower.copy()
        upper = linear.programme.upper.copy()
        is_fixed = np.zeros(len(lower), dtype=bool)
        if choices is not None:
            is_fixed = linear.integer & ~np.isnan(choices)
            # A plant that may not regulate has an upper bound of 0, which stands.
            allowed = np.minimum(choices, upper)[is_fixed]
            lower[is_fixed] = allowed
            upper[is_fixed] = allowed
        linear.relaxation.set_bounds(np.arange(len(lower)), lower, upper)
        return is_fixed

    def _keep_if_better(self, values: Floats) -> None:
        objective = self.linear.plan(values).objective
        if objective > self.objective:
            self.best = values
            self.objective = objective

    def _report_progress(self, _: float = 0) -> None:
        gap = relative_gap(self.objective, self.bound)
        doing = f"{self._doing} ({gap:.2%})" if math.isfinite(gap) else self._doing
        self._progress(doing, min(1 - self.seconds_left / self._seconds, 1))


def _without_empty_rows(programme: "Programme") -> "Programme":
    """A row whose columns are all fixed may be off by the solver's own rounding, and so seem impossible."""
    entries_by_row = np.diff(programme.matrix.tocsr().indptr)
    rows = np.flatnonzero(entries_by_row)
    return replace(
        programme,
        matrix=programme.matrix[rows],
        row_lower=programme.row_lower[rows],
        row_upper=programme.row_upper[rows],
    )
