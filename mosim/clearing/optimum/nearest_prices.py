"""Among the valid duals, find those whose prices are nearest some targets.

The distance is the sum of squares. Two prices that would like to be 10 and 30, but that a link with room
holds equal, meet half way:

>>> from scipy import sparse
>>> equal = Programme(
...     cost=np.zeros(2), lower=np.zeros(2), upper=np.full(2, 100.0),
...     matrix=sparse.csc_array([[1.0, -1.0]]), row_lower=np.zeros(1), row_upper=np.zeros(1),
... )
>>> nearest_duals(equal, np.array([10.0, 30.0]), Effort()).round(2).tolist()
[20.0, 20.0]
"""

from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ..effort import Effort
from .duals import any_point
from .programme import Programme
from .solver import Solver, SolverFailure

_WEIGHT_OF_A_PRICE = 1e4
"""It scales the squares well above the quadratic solver's tolerances."""
_QUADRATIC_ERROR = 1e-6
"""In EUR/MWh: how far the quadratic solver's prices may be from valid ones."""
_MOST_TANGENT_ROUNDS = 200
_SQUARE_TOLERANCE = 1e-7


def nearest_duals(region: Programme, targets: Floats, effort: Effort) -> Floats:
    """Return the duals whose first ones, the prices, are nearest the targets, with the smallest others."""
    count = len(targets)
    each_on_its_own = np.clip(targets, region.lower[:count], region.upper[:count])
    found = _with_prices(region, each_on_its_own, effort)
    if found is None:
        found = _nearest_by_squares(region, targets, effort)
    if found is None:
        found = _nearest_by_tangents(region, targets, effort)
    return found


def _with_prices(region: Programme, prices: Floats, effort: Effort, slack: float = 0) -> Floats | None:
    """Return valid duals with these prices and the others as small as may be, or None if there are none."""
    count = len(prices)
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[:count] = np.maximum(prices - slack, region.lower[:count])
    upper[:count] = np.minimum(prices + slack, region.upper[:count])
    # The size of a dual is linear only if its sign is known.
    size = np.select([lower >= 0, upper <= 0], [1.0, -1.0], default=0.0)
    return any_point(replace(region, cost=size, lower=np.minimum(lower, upper), upper=upper), effort)


def _nearest_by_squares(region: Programme, targets: Floats, effort: Effort) -> Floats | None:
    """Ask HiGHS's quadratic solver. Return None if it fails, as it does now and then."""
    count = len(targets)
    others = np.zeros(len(region.cost) - count)
    weights = np.append(np.full(count, _WEIGHT_OF_A_PRICE), others)
    # But for a constant, (price - target)**2 / 2 is price**2 / 2 - target * price.
    linear_part = replace(region, cost=-weights * np.append(targets, others))
    is_free = region.lower < region.upper
    solver = Solver(linear_part.only(is_free, region.lower))
    solver.set_squares(weights[is_free])
    if solver.solve(effort.seconds_left()) != "optimal":
        return None
    point = region.lower.copy()
    point[is_free] = solver.values
    # That solver is less exact, so a linear programme confirms its prices.
    prices = point[:count].round(9)
    found = _with_prices(region, prices, effort)
    if found is None:
        found = _with_prices(region, prices, effort, slack=_QUADRATIC_ERROR)
    return found


def _nearest_by_tangents(region: Programme, targets: Floats, effort: Effort) -> Floats:
    """Do the same with linear programmes.

    Each square is a column of its own, held up by one more tangent wherever it falls short. The tangent at a
    distance d from the target is: square - 2 * d * price >= -d * (d + 2 * target).
    """
    count = len(targets)
    size = len(region.cost)
    solver = Solver(region.with_columns(np.zeros(count), np.full(count, np.inf), cost=1))
    if not solver.minimise(effort):
        raise SolverFailure()
    for _ in range(_MOST_TANGENT_ROUNDS):
        point, squares = np.split(solver.values, [size])
        distance = point[:count] - targets
        understated = np.flatnonzero(distance**2 > squares + _SQUARE_TOLERANCE)
        for price in understated:
            solver.add_row(
                columns=np.array([size + price, price]),
                factors=np.array([1, -2 * distance[price]]),
                least=-distance[price] * (distance[price] + 2 * targets[price]),
            )
        if not len(understated) or not solver.minimise(effort):
            break
    with_smallest_others = _with_prices(region, point[:count], effort)
    return point if with_smallest_others is None else with_smallest_others
