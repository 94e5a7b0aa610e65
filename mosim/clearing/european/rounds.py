"""Search by solving the model of price levels, and telling it more each time its answer is not valid.

The first round knows only the indivisible blocks and orders, which is quick. An income that fails is added
for the next round. When there is nothing more to add, the answer itself is forbidden. Each round's model
admits every valid result that has not been judged, so its optimum is a bound, and the rounds end.
"""

import math

import numpy as np

from ...market.arrays import Bools, Floats
from ...market.progress import Enough
from ..effort import GAP, OutOfTime
from ..programme import Solver
from .level_incomes import add_income, add_orders
from .level_ramps import add_least_outputs
from .levels import Levels
from .trials import Trials

_SECONDS_TO_JUDGE = 0.15
"""For what the solver had found when it was stopped."""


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

    @property
    def is_over(self) -> bool:
        return self._has_failed or self._bound <= self._trials.enough

    @property
    def bound(self) -> float:
        """No valid result that is yet to be found has more welfare."""
        return max(self._bound, self._undecided)

    def run(self) -> None:
        """Search to the end. After `OutOfTime`, it can be run again."""
        while not self.is_over:
            self._trials.effort.check()
            is_on = self._solve(self._model())
            if is_on is not None:
                self._learn_from(is_on)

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
        solver = Solver(programme, is_whole, presolve="on", mip_rel_gap=0, mip_abs_gap=GAP / 2)
        if trials.best:
            solver.set_start(*levels.at(trials.best.is_on, trials.best.point[: levels.dispatch.balances]))
        found: list[Floats] = []
        solver.on_improvement(found.append)

        def watch(_: float) -> None:
            trials.report(self.bound)
            if effort.seconds_left() <= 0:
                raise Enough

        effort.check()
        status = solver.solve(effort.seconds_left(), watch)
        if status == "infeasible":
            self._bound = -math.inf
            return None
        if status != "optimal" and not solver.ran_out_of_time:
            trials.failure = solver.failure()
            self._has_failed = True
            return None
        self._bound = min(self._bound, -solver.bound)
        if status == "optimal":
            found.append(solver.values)
        answers = [values[levels.is_on] > 0.5 for values in reversed(found)]
        with effort.overtime(_SECONDS_TO_JUDGE):
            for is_on in answers:
                trials.drop_losers(is_on)
        if status != "optimal":
            raise OutOfTime
        return answers[0]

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
