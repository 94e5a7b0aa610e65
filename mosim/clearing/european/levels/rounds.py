"""Search by solving the model of price levels, and telling it more each time its answer is not valid.

The first round knows only the indivisible blocks and orders, which is quick. After an answer that is not
valid, the next round gets the first of these that is new:

1. the incomes of the units that lost;
2. the rest of the ramps' rows;
3. a row that forbids the answer itself.

Each round's model admits every valid setting that the judge has not seen, so its optimum is a bound. There
are only so many settings to forbid, so the rounds end.

Forbidding answers one by one can take long, if ramps put prices between the rungs. So from the first of those
on, branch and bound takes turns with the rounds. They share the judge, and either may prove its best setting.
"""

import math

import numpy as np

from ....arrays import Bools, Floats
from ...effort import OutOfTime
from ...optimum.mixed_solver import Answer, solve_mixed
from ...optimum.programme import Programme
from ...optimum.solver import SolverFailure
from ..branching.search import BranchAndBound
from ..judge import Judge
from .incomes import add_income, add_orders
from .least_outputs import add_least_outputs
from .model import LevelModel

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


class SearchInRounds:
    """Finds the valid setting with the most welfare, and leaves it with the judge."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._tree = BranchAndBound(judge)
        self._bound = math.inf
        """The lowest that a round has proved."""
        self._undecided = -math.inf
        """The highest bound of the forbidden answers that the judge could not decide."""
        self._has_failed = False
        """Whether the solver has failed on a round, which leaves the rest to the tree."""

        # What the next round's model knows.
        self._incomes: set[int] = set()
        self._knows_all_ramps = False
        self._forbidden: list[Bools] = []

    @property
    def is_over(self) -> bool:
        return self._tree.is_over or min(self._bound, self._tree.bound) <= self._judge.to_beat

    @property
    def bound(self) -> float:
        """No valid setting that is yet to be found has more welfare."""
        return min(max(self._bound, self._undecided), self._tree.bound)

    def run(self) -> None:
        """Search to the end. After `OutOfTime`, it can be run again."""
        while not self.is_over:
            self._judge.effort.check()
            if not self._has_failed:
                optimum = self._solve(self._model())
                if optimum is not None:
                    self._learn_from(optimum)
            if not self.is_over and (self._forbidden or self._has_failed):
                self._tree.run(_NODES_A_ROUND)

    def _model(self) -> LevelModel:
        is_fine = bool(self._incomes) or self._knows_all_ramps
        model = LevelModel(self._judge.choices, is_fine)
        add_orders(model)
        for choice in sorted(self._incomes):
            self._judge.effort.check()
            add_income(model, choice)
        if is_fine:
            add_least_outputs(model)
        if self._knows_all_ramps:
            model.add_ramped_out_of_merit()
        for is_on in self._forbidden:
            model.forbid(is_on)
        return model

    def _solve(self, model: LevelModel) -> Bools | None:
        """Lower the bound, submit what the solver found, and return its optimum if there is one."""
        judge = self._judge
        programme, is_whole = model.programme.build()

        def bound_with(answer: Answer) -> float:
            # The solver minimises cost less value, which is minus the welfare.
            return min(self._bound, -answer.bound)

        def report(so_far: Answer) -> None:
            judge.report(max(bound_with(so_far), self._undecided))

        try:
            start = self._start(model, programme, is_whole)
            answer = solve_mixed(programme, is_whole, judge.effort, report, start, _OPTIONS)
        except SolverFailure:
            self._has_failed = True
            return None
        self._bound = bound_with(answer)

        best_first = [model.setting_in(solution) for solution in reversed(answer.solutions)]
        with judge.effort.overtime(_SECONDS_TO_JUDGE):
            # Each is seen as it is before any is mended, because the time may run out.
            for is_on in best_first:
                judge.submit(is_on)
            for is_on in best_first:
                judge.drop_losers(is_on)
        if not answer.is_final:
            raise OutOfTime
        return best_first[0] if best_first else None

    def _start(self, model: LevelModel, programme: Programme, is_whole: Bools) -> Floats | None:
        """Return the best valid setting as a solution of the model, with which the solver prunes sooner."""
        best = self._judge.best
        if best is None:
            return None
        switches, values = model.switches_at(best.is_on, best.point)
        found = solve_mixed(programme.with_fixed(switches, values), is_whole, self._judge.effort)
        return found.solutions[-1] if found.solutions else None

    def _learn_from(self, is_on: Bools) -> None:
        """Tell the next round more, so that it does not give this answer again for ever."""
        objection = self._judge.submit(is_on)
        losing_units: set[int] = set()
        if objection:
            losing_units.update(np.flatnonzero(objection.losses[: len(self._judge.choices.units)]).tolist())
        if losing_units - self._incomes:
            self._incomes |= losing_units
        elif not self._knows_all_ramps:
            self._knows_all_ramps = True
        else:
            self._forbidden.append(is_on)
            if objection and not objection.is_certain:
                self._undecided = max(self._undecided, self._bound)
