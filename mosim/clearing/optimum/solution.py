"""The optima that fixed on/off choices leave, and the duals that support them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Bools, Floats
from ..effort import Effort
from . import duals
from .dispatch import Dispatch
from .face import optimal_face, over_columns
from .limits import DispatchLimits
from .programme import Programme, dot
from .solver import Solver

_MOVED = 1e-9
"""A column that changes by less has only a rounding error."""


@dataclass(frozen=True, eq=False)
class DispatchSolution:
    dispatch: Dispatch
    limits: DispatchLimits
    programme: Programme
    values: Floats
    """One optimum. `ties` has them all."""
    region: Programme
    """The valid duals."""
    point: Floats
    """One of those."""

    @property
    def welfare(self) -> float:
        return -dot(self.programme.cost, self.values)

    @cached_property
    def _face(self) -> Programme:
        return optimal_face(self.programme, self.values, self.point)

    @cached_property
    def tied(self) -> Bools:
        """By column: whether it neither gains nor loses at `point`, so that another optimum may move it."""
        return np.asarray(self._face.lower < self._face.upper)

    @cached_property
    def ties(self) -> Programme:
        """The limits within which the tied columns stay optimal."""
        return over_columns(self._face, self.tied, self.values)

    def can_move(self, column: int, effort: Effort) -> bool:
        """Return whether another optimum gives a column another value. Other limits may hold a tied one."""
        if not self.tied[column]:
            return False
        solver = Solver(self.ties)
        is_this_column = np.flatnonzero(self.tied) == column
        for direction in (1, -1):
            solver.set_cost(np.where(is_this_column, direction, 0))
            if not solver.minimise(effort) or solver.objective < direction * self.values[column] - _MOVED:
                return True
        return False


def solve(
    dispatch: Dispatch, limits: DispatchLimits, effort: Effort, to_beat: float = -np.inf
) -> DispatchSolution | None:
    """Return the optimum under these limits, or None if they conflict or give no more than `to_beat`."""
    programme = dispatch.programme(limits)
    if (programme.lower > programme.upper).any():
        return None
    values = dispatch.solve(programme, effort)
    if values is None or -dot(programme.cost, values) <= to_beat:
        return None
    at_any_price = duals.dual_region(programme, values)
    region, point = duals.within_limits(at_any_price, dispatch.balances, dispatch.settings, effort)
    return DispatchSolution(dispatch, limits, programme, values, region, point)
