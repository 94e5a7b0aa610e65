"""Solve a mixed-integer programme, so that the time limit and Cancel hold. Import this late: it loads HiGHS.

HiGHS looks for a cancel only between nodes, which can be many seconds apart. So it runs in a thread of its
own, and tells what it finds as it goes. When it does not stop in time, it is left to stop by itself.
"""

import math
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from ...arrays import Bools, Floats
from ..effort import GAP, Effort
from .programme import Programme
from .solver import Solver

_SECONDS_BETWEEN_LOOKS = 0.03
_SECONDS_TO_STOP = 0.1
HALF = 0.5
"""A whole column that is 0 or 1 comes back with a rounding error. It is 1 if it is above this."""


@dataclass
class Answer:
    """What is known of the minimum."""

    solutions: list[Floats] = field(default_factory=list)
    """Each is better than the one before."""
    objective: float = math.inf
    """That of the last solution."""
    bound: float = -math.inf
    """No solution is below it."""
    is_final: bool = False
    """Whether the last solution is proved the best, or with none, that there is none."""

    @property
    def gap(self) -> float:
        return max(self.objective - self.bound, 0) if self.solutions else math.inf

    @classmethod
    def infeasible(cls) -> Self:
        """Return the answer that there is no solution."""
        return cls(bound=math.inf, is_final=True)


def solve_mixed(
    programme: Programme,
    is_whole: Bools,
    effort: Effort,
    report: Callable[[Answer], None] | None = None,
    start: Floats | None = None,
    options: Mapping[str, object] | None = None,
) -> Answer:
    """`report` tells the effort's watcher how it goes. `start` is a solution to improve on."""
    effort.check()
    if not is_whole.any():
        return _solve_linear(programme, effort)
    solver = Solver(programme, is_whole, presolve="on", mip_rel_gap=0, mip_abs_gap=GAP / 2, **(options or {}))
    if start is not None:
        solver.set_start(start)
    thread = _SolverThread(solver, effort.seconds_left())
    thread.start()
    deadline = math.inf
    try:
        while thread.is_alive() and time.monotonic() < deadline:
            thread.join(_SECONDS_BETWEEN_LOOKS)
            if report:
                report(thread.so_far())
            else:
                effort.look()
            # The watcher may have had enough, which brings the deadline forward.
            deadline = min(deadline, time.monotonic() + effort.seconds_left())
    finally:
        thread.is_stopped = True
        thread.join(_SECONDS_TO_STOP)
    if thread.is_alive() or solver.ran_out_of_time:
        return thread.so_far()
    if thread.status == "infeasible":
        return Answer.infeasible()
    if thread.status != "optimal":
        raise solver.failure()
    return Answer([*thread.so_far().solutions, solver.values], solver.objective, solver.bound, is_final=True)


def _solve_linear(programme: Programme, effort: Effort) -> Answer:
    solver = Solver(programme)
    if not solver.minimise(effort):
        return Answer.infeasible()
    return Answer([solver.values], solver.objective, solver.objective, is_final=True)


class _SolverThread(threading.Thread):
    """Runs one solve, and keeps each better solution and bound that HiGHS reports."""

    def __init__(self, solver: Solver, seconds: float) -> None:
        super().__init__(name="solver")
        self.status = ""
        self.is_stopped = False
        self._solver = solver
        self._seconds = seconds
        self._found: list[tuple[Floats, float]] = []
        """Each solution with its objective."""
        self._bound = -math.inf

    def run(self) -> None:
        highs = self._solver.highs
        highs.cbMipImprovingSolution.subscribe(self._keep)
        highs.cbMipInterrupt.subscribe(self._look)
        self.status = self._solver.solve(self._seconds)
        highs.cbMipImprovingSolution.clear()
        highs.cbMipInterrupt.clear()

    def so_far(self) -> Answer:
        found = self._found.copy()
        if not found:
            return Answer(bound=self._bound)
        _, best_objective = found[-1]
        return Answer([values for values, _ in found], best_objective, self._bound)

    def _keep(self, event: Any) -> None:
        news = event.data_out
        self._bound = max(self._bound, news.mip_dual_bound)
        self._found.append((np.array(news.mip_solution, dtype=float), news.objective_function_value))

    def _look(self, event: Any) -> None:
        self._bound = max(self._bound, event.data_out.mip_dual_bound)
        if self.is_stopped:
            event.interrupt()
