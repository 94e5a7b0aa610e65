"""Search by solving the model of price levels, and telling it more each time its answer is not valid.

The first round knows only the indivisible blocks and orders, which is quick. An income that fails is added
for the next round. When there is nothing more to add, the answer itself is forbidden. Each round's model
admits every valid result that has not been judged, so its optimum is a bound, and the rounds end.

Forbidding answers one by one can take long, if ramps put prices between the rungs. So from the first of those
on, branch and bound takes turns with the rounds. They share their best result, and either may prove it.
"""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats
from ..effort import OutOfTime
from ..optimum.mixed_solver import Answer, solve_mixed
from ..optimum.programme import Programme, SolverFailure
from .level_incomes import add_income, add_orders
from .level_ramps import add_least_outputs
from .levels import Levels
from .search import BranchAndBound
from .trials import Trials

_SECONDS_TO_JUDGE = 0.15
"""For what the solver had found when it was stopped."""
_NODES_A_ROUND = 150
_OPTIONS = {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pool_soft_limit": 50,
    "mip_pscost_minreliable": 2,
}
"""A round starts from a good result, so HiGHS is to spend less on finding one, and on preparing to branch."""


class Rounds:
    """Finds the valid choices with the most welfare, and leaves them in `trials`."""

    def __init__(self, trials: Trials) -> None:
        self._trials = trials
        self._bound = math.inf
        self._undecided = -math.inf
        """The highest bound of the answers that could not be judged."""
        self._incomes: set[int] = set()
        """The choices whose incomes the model knows."""
        self._knows_all_ramps = False
        self._forbidden: list[Bools] = []
        self._has_failed = False
        self._tree = BranchAndBound(trials)

    @property
    def is_over(self) -> bool:
        return self._tree.is_over or min(self._bound, self._tree.bound) <= self._trials.enough

    @property
    def bound(self) -> float:
        """No valid result that is yet to be found has more welfare."""
        return min(max(self._bound, self._undecided), self._tree.bound)

    def run(self) -> None:
        """Search to the end. After `OutOfTime`, it can be run again."""
        while not self.is_over:
            self._trials.effort.check()
            if not self._has_failed and (is_on := self._solve(self._model())) is not None:
                self._learn_from(is_on)
            if not self.is_over and (self._forbidden or self._has_failed):
                self._tree.run(_NODES_A_ROUND)

    def _model(self) -> Levels:
        choices = self._trials.choices
        is_detailed = bool(self._incomes or self._knows_all_ramps)
        levels = Levels(choices, every_price=is_detailed)
        add_orders(levels)
        for choice in sorted(self._incomes):
            self._trials.effort.check()
            add_income(levels, choice)
        if is_detailed:
            add_least_outputs(levels)
        if self._knows_all_ramps:
            levels.add_ramped_out_of_merit()
        for is_on in self._forbidden:
            # At least one choice differs.
            differences = zip(levels.is_on, np.where(is_on, -1, 1).tolist(), strict=True)
            levels.model.at_least(1 - int(is_on.sum()), list(differences))
        return levels

    def _solve(self, levels: Levels) -> Bools | None:
        """Lower the bound, judge what the solver found, and return its optimum if there is one."""
        trials, effort = self._trials, self._trials.effort
        programme, is_whole = levels.model.build()

        def report(so_far: Answer) -> None:
            trials.report(max(min(self._bound, -so_far.bound), self._undecided))

        try:
            start = self._start(levels, programme, is_whole)
            answer = solve_mixed(programme, is_whole, effort, report, start, _OPTIONS)
        except SolverFailure:
            self._has_failed = True
            return None
        # The solver minimises cost less value, which is minus the welfare.
        self._bound = min(self._bound, -answer.bound)
        best_first = [values[levels.is_on] > 0.5 for values in reversed(answer.solutions)]
        with effort.overtime(_SECONDS_TO_JUDGE):
            for is_on in best_first:
                trials.judge(is_on)
            for is_on in best_first:
                trials.drop_losers(is_on)
        if not answer.is_final:
            raise OutOfTime
        return best_first[0] if best_first else None

    def _start(self, levels: Levels, programme: Programme, is_whole: Bools) -> Floats | None:
        """Return the best valid result as a solution of the model, with which the solver prunes sooner."""
        best = self._trials.best
        if best is None:
            return None
        switches, values = levels.at(best.is_on, best.point[: levels.dispatch.balances])
        lower, upper = programme.lower.copy(), programme.upper.copy()
        lower[switches] = upper[switches] = values
        found = solve_mixed(replace(programme, lower=lower, upper=upper), is_whole, self._trials.effort)
        return found.solutions[-1] if found.solutions else None

    def _learn_from(self, is_on: Bools) -> None:
        choices, verdict = self._trials.choices, self._trials.judge(is_on)
        failing = set(np.flatnonzero(verdict.losses[: len(choices.units)]).tolist()) if verdict else set()
        if failing - self._incomes:
            self._incomes |= failing
        elif not self._knows_all_ramps:
            self._knows_all_ramps = True
        else:
            self._forbidden.append(is_on)
            if verdict and not verdict.is_certain:
                self._undecided = max(self._undecided, self._bound)
