"""HiGHS, to solve a `Programme`. Import this late: it loads the solver."""

import math
from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from ...arrays import Bools, Floats, Ints
from ...faults import Fault, InputError, Place
from ...language import tr
from ...progress import Enough
from ..effort import Effort
from .programme import Programme

_Status = highspy.HighsModelStatus
_STATUS_NAMES = {
    _Status.kOptimal: "optimal",
    _Status.kInfeasible: "infeasible",
    _Status.kUnboundedOrInfeasible: "infeasible",
    _Status.kUnbounded: "unbounded",
}
_USUAL_OPTIONS: dict[str, object] = {
    "output_flag": False,
    "threads": 1,
    # On a market's programme, presolve takes many times as long as the solve.
    "presolve": "off",
    # This heuristic ignores the time limit.
    "mip_heuristic_run_feasibility_jump": False,
}
_LAST_RESORT = 600.0
"""Seconds. No call into the solver runs without a time limit."""
_LONGEST_LIMIT = 1e9
"""Seconds. It stands for an infinite time limit."""
_SECONDS_A_RUN = 0.2
"""A linear programme is solved in runs of this length, between which it can be cancelled."""
_OTHER_WAYS = ({"presolve": "on"}, {"simplex_strategy": 4}, {"solver": "ipm"})
"""What to try in turn when the dual simplex method fails. Strategy 4 is the primal simplex method."""


class SolverFailure(InputError):
    """The solver gave no answer, neither a solution nor a proof that there is none."""

    def __init__(self, status: str = "") -> None:
        message = tr(
            "The solver HiGHS failed ({status}). No fault was found in the book. "
            "The simple and spanish rules need no solver.",
            status=status or tr("its answers contradict each other"),
        )
        super().__init__([Fault(Place(), message)])


class Solver:
    """HiGHS on one thread and without output. After a change, it starts from its last basis.

    Sellers of 50 MWh at 10 and at 30 EUR/MWh meet a demand of 70 MWh. The dual of that row is the price:

    >>> from scipy import sparse
    >>> market = Programme(
    ...     cost=np.array([10.0, 30.0]), lower=np.zeros(2), upper=np.full(2, 50.0),
    ...     matrix=sparse.csc_array([[1.0, 1.0]]), row_lower=np.array([70.0]), row_upper=np.array([70.0]),
    ... )
    >>> solver = Solver(market)
    >>> solver.minimise(Effort()), solver.values.tolist(), solver.duals.tolist()
    (True, [50.0, 20.0], [30.0])
    """

    def __init__(self, programme: Programme, integer: Bools | None = None, **options: object) -> None:
        """`integer` says which columns are whole. `options` are HiGHS's own."""
        self.highs = highspy.Highs()
        self._programme = programme
        for name, value in (_USUAL_OPTIONS | options).items():
            self.highs.setOptionValue(name, value)
        matrix = programme.matrix
        kinds = np.zeros(len(programme.cost), dtype=np.int32) if integer is None else integer.astype(np.int32)
        self._is_mixed = bool(kinds.any())
        self.highs.passModel(
            matrix.shape[1],
            matrix.shape[0],
            matrix.nnz,
            highspy.MatrixFormat.kColwise.value,
            highspy.ObjSense.kMinimize.value,
            programme.offset,
            programme.cost,
            programme.lower,
            programme.upper,
            programme.row_lower,
            programme.row_upper,
            matrix.indptr[:-1].astype(np.int32),
            matrix.indices.astype(np.int32),
            matrix.data,
            kinds,
        )

    def set_bounds(self, columns: Ints, lower: Floats, upper: Floats) -> None:
        self.highs.changeColsBounds(
            len(columns), columns.astype(np.int32), lower.astype(float), upper.astype(float)
        )

    def set_row_bounds(self, rows: Ints, lower: float, upper: float) -> None:
        for row in rows.tolist():
            self.highs.changeRowBounds(row, lower, upper)

    def add_row(self, columns: Ints, factors: Floats, least: float) -> None:
        self.highs.addRow(least, np.inf, len(columns), columns.astype(np.int32), factors)

    def set_start(self, values: Floats) -> None:
        self.highs.setSolution(len(values), np.arange(len(values), dtype=np.int32), values)

    def set_cost(self, cost: Floats) -> None:
        self.highs.changeColsCost(len(cost), np.arange(len(cost), dtype=np.int32), cost.astype(float))

    def set_squares(self, weights: Floats) -> None:
        """Add half of `weights @ x**2` to the objective."""
        # The quadratic solver can go round in circles. A sound solve needs a few steps for each limit.
        self.highs.setOptionValue("qp_iteration_limit", 100 + 10 * sum(self._programme.matrix.shape))
        columns = np.flatnonzero(weights).astype(np.int32)
        starts = np.searchsorted(columns, np.arange(len(weights))).astype(np.int32)
        self.highs.passHessian(
            len(weights),
            len(columns),
            highspy.HessianFormat.kTriangular.value,
            starts,
            columns,
            weights[columns],
        )

    def minimise(self, effort: Effort) -> bool:
        """Solve a linear programme. Return True at an optimum, and False if it is proved to have no solution.

        Anything else is no answer, and raises: `OutOfTime`, or else `SolverFailure`.
        """
        other_ways = iter(_OTHER_WAYS)
        seconds = _SECONDS_A_RUN
        while True:
            effort.check()
            status = self.solve(min(effort.seconds_left(), seconds))
            if status in ("optimal", "infeasible"):
                return status == "optimal"
            if self.ran_out_of_time:
                # A large programme may need longer than one run just to start.
                seconds *= 1.5
            else:
                way = next(other_ways, None)
                if way is None:
                    raise self.failure()
                for name, value in way.items():
                    self.highs.setOptionValue(name, value)
                self.highs.clearSolver()
                # These ways cannot go on from where they were stopped.
                seconds = math.inf

    @property
    def ran_out_of_time(self) -> bool:
        return self.highs.getModelStatus() in (_Status.kTimeLimit, _Status.kInterrupt)

    def failure(self) -> SolverFailure:
        return SolverFailure(self.highs.modelStatusToString(self.highs.getModelStatus()))

    def solve(self, seconds: float = _LAST_RESORT, watch: Callable[[float], None] | None = None) -> str:
        """Return "optimal", "infeasible", "unbounded", "time" (with a feasible point) or "unsolved".

        `watch` is called now and then with the proved gap, infinite if unknown. It cancels by raising, or
        with `Enough`, stops as the time limit does. It runs in the caller's thread, so a cancel waits until
        HiGHS looks for one. `mixed_solver` is for a caller that cannot wait.
        """
        # HiGHS gives no answer to a programme without a column.
        if not len(self._programme.cost):
            return "optimal" if self._programme.rows_allow_zero().all() else "infeasible"

        # For a linear programme, the solver's clock runs on from one solve to the next.
        on_the_clock = 0.0 if self._is_mixed else self.highs.getRunTime()
        self.highs.setOptionValue("time_limit", on_the_clock + max(min(seconds, _LONGEST_LIMIT), 0))
        if watch:
            self._run_watched(watch)
        else:
            self._run()

        if self.ran_out_of_time:
            has_point = self.highs.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible
            return "time" if has_point else "unsolved"
        return _STATUS_NAMES.get(self.highs.getModelStatus(), "unsolved")

    def _run(self) -> None:
        has_failed = self.highs.run() == highspy.HighsStatus.kError
        if has_failed and self.highs.getModelStatus() == _Status.kNotset:
            # HiGHS keeps the thread count of its first solve, which other code may have made, and
            # refuses any other count. Zero takes what there is.
            self.highs.setOptionValue("threads", 0)
            self.highs.run()

    def _run_watched(self, watch: Callable[[float], None]) -> None:
        """An exception must not pass through HiGHS. So it is kept, and raised once HiGHS has stopped."""
        raised: list[BaseException] = []

        def look(event: Any) -> None:
            if not raised:
                try:
                    news = event.data_out
                    watch(news.mip_primal_bound - news.mip_dual_bound if self._is_mixed else math.inf)
                except BaseException as error:
                    raised.append(error)
            if raised:
                event.interrupt()

        events = self.highs.cbMipInterrupt if self._is_mixed else self.highs.cbSimplexInterrupt
        events.subscribe(look)
        self._run()
        events.unsubscribe(look)
        if raised and not isinstance(raised[0], Enough):
            raise raised[0]

    @property
    def values(self) -> Floats:
        return np.array(self.highs.getSolution().col_value, dtype=float)

    @property
    def duals(self) -> Floats:
        """By row: how much the minimum rises as the row's bound does."""
        if not len(self._programme.cost):
            return np.zeros(len(self._programme.row_lower))
        return np.array(self.highs.getSolution().row_dual, dtype=float)

    @property
    def objective(self) -> float:
        return float(self.highs.getObjectiveValue()) if len(self._programme.cost) else self._programme.offset

    @property
    def bound(self) -> float:
        """What the minimum of a mixed-integer programme is proved not to lie below."""
        return float(self.highs.getInfo().mip_dual_bound)

    @property
    def gap(self) -> float:
        """How far below `objective` the true minimum may lie."""
        return max(self.objective - self.bound, 0) if self._is_mixed else 0.0
