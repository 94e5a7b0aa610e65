"""The prices that support an optimum, and the choice among them."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ...arrays import Floats
from ...market.settings import Settings
from ..effort import Effort
from .face import optimal_face
from .programme import Programme, Solver, SolverFailure, dot, sparse_matrix

AT_BOUND = 3e-7
"""In MWh: less than a Wh, and far more than the solver's error."""
FAR = 1e9
"""In EUR/MWh: stands for no limit on a dual, where a solver needs one."""


def dual_region(programme: Programme, values: Floats) -> Programme:
    """Return the valid duals as a programme with a column for each row: those complementary to an optimum."""
    used = programme.matrix @ values
    # A row with room has no dual that way, and a column with room has no gain that way.
    lower = np.where(used < programme.row_upper - AT_BOUND, 0, -np.inf)
    upper = np.where(used > programme.row_lower + AT_BOUND, 0, np.inf)
    at_least = np.where(values > programme.lower + AT_BOUND, programme.cost, -np.inf)
    at_most = np.where(values < programme.upper - AT_BOUND, programme.cost, np.inf)

    rows = sparse.csr_array(programme.matrix.T.multiply((lower < upper).astype(float)[None, :]))
    rows.eliminate_zeros()
    entries, says = np.diff(rows.indptr), np.isfinite(at_least) | np.isfinite(at_most)
    # Nearly every column is in one row only, and simply bounds that row's dual.
    single = np.flatnonzero(says & (entries == 1))
    dual, factor = rows.indices[rows.indptr[single]], rows.data[rows.indptr[single]]
    ends = np.sort(np.stack([at_least[single], at_most[single]]) / factor, axis=0)
    np.maximum.at(lower, dual, ends[0])
    np.minimum.at(upper, dual, ends[1])
    several = np.flatnonzero(says & (entries > 1))
    matrix = sparse.csc_array(rows[several])
    return Programme(
        np.zeros(len(lower)), np.minimum(lower, upper), upper, matrix, at_least[several], at_most[several]
    )


def any_point(region: Programme, effort: Effort) -> Floats | None:
    solver = Solver(region)
    return solver.values if solver.minimise(effort) else None


def within_limits(
    region: Programme, count: int, settings: Settings, effort: Effort
) -> tuple[Programme, Floats]:
    """Hold the first `count` duals, the prices, between floor and cap. Return that region and a point in it.

    Ramps and block orders may leave no such duals. The prices then go outside as little as they must.
    """
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[:count] = np.maximum(lower[:count], settings.price_floor)
    upper[:count] = np.minimum(upper[:count], settings.price_cap)
    held = replace(region, lower=lower, upper=upper)
    point = any_point(held, effort) if (lower <= upper).all() else None
    return _least_outside(region, count, settings, effort) if point is None else (held, point)


def _least_outside(
    region: Programme, count: int, settings: Settings, effort: Effort
) -> tuple[Programme, Floats]:
    """Return the duals whose prices lie outside floor and cap by the least sum, and one of them."""
    size, rows = len(region.cost), len(region.row_lower)
    prices = np.arange(count)
    over, under = size + prices, size + count + prices
    # Each price, less what it is over the cap, plus what it is under the floor, is within the limits.
    within = sparse_matrix(
        (count, size + 2 * count), (prices, prices, 1), (prices, over, -1), (prices, under, 1)
    )
    wide = region.with_columns(np.zeros(2 * count), np.full(2 * count, np.inf), cost=1)
    wide = wide.with_rows(within, settings.price_floor, settings.price_cap)
    solver = Solver(wide)
    if not solver.minimise(effort):
        raise SolverFailure()
    face = optimal_face(wide, solver.values, solver.duals)
    lower, upper = face.lower[:size].copy(), face.upper[:size].copy()
    lower[:count] = np.maximum(lower[:count], face.row_lower[rows:] - face.upper[under])
    upper[:count] = np.minimum(upper[:count], face.row_upper[rows:] + face.upper[over])
    least = replace(
        region,
        lower=np.minimum(lower, upper),
        upper=upper,
        row_lower=face.row_lower[:rows],
        row_upper=face.row_upper[:rows],
    )
    return least, solver.values[:size]


def ranges(region: Programme, count: int, effort: Effort) -> tuple[Floats, Floats]:
    """Return the lowest and highest value of each price."""
    low, high = region.lower[:count].copy(), region.upper[:count].copy()
    solver = Solver(region)
    # Only a price that a link, ramp or order ties to another needs the solver.
    for price in np.flatnonzero((low < high) & (np.diff(region.matrix.indptr)[:count] > 0)):
        for sign, end in ((1, low), (-1, high)):
            solver.set_cost(np.where(np.arange(len(region.cost)) == price, sign, 0))
            if not solver.minimise(effort):
                raise SolverFailure()
            end[price] = round(sign * solver.objective, 9)
    return low, high


def nearest(region: Programme, targets: Floats, effort: Effort) -> Floats:
    """Return the duals with the prices nearest the targets, in squares, and the smallest others."""
    count, size = len(targets), len(region.cost)
    clipped = np.clip(targets, region.lower[:count], region.upper[:count])
    if (exact := _with_prices(region, clipped, 0, effort)) is not None:
        return exact
    weights = np.where(np.arange(size) < count, 1e4, 0)
    free = region.lower < region.upper
    squares = replace(region, cost=-weights * np.append(targets, np.zeros(size - count)))
    squares = squares.only(free, np.where(free, 0, region.lower))
    solver = Solver(squares)
    solver.set_squares(weights[free])
    if solver.solve(effort.seconds_left()) == "optimal":
        point = region.lower.copy()
        point[free] = solver.values
        # It is less exact too, so a linear programme confirms its prices.
        for slack in (0, 1e-6):
            if (found := _with_prices(region, point[:count].round(9), slack, effort)) is not None:
                return found
    return _nearest_by_tangents(region, targets, effort)


def _with_prices(region: Programme, prices: Floats, slack: float, effort: Effort) -> Floats | None:
    """Return valid duals with these prices and the others as small as may be, or None if there are none."""
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[: len(prices)] = np.maximum(prices - slack, region.lower[: len(prices)])
    upper[: len(prices)] = np.minimum(prices + slack, region.upper[: len(prices)])
    cost = np.where(lower >= 0, 1.0, np.where(upper <= 0, -1.0, 0.0))
    return any_point(replace(region, cost=cost, lower=np.minimum(lower, upper), upper=upper), effort)


def _nearest_by_tangents(region: Programme, targets: Floats, effort: Effort) -> Floats:
    """Do with linear programmes what HiGHS's quadratic solver now and then fails to."""
    count, size = len(targets), len(region.cost)
    solver = Solver(region.with_columns(np.zeros(count), np.full(count, np.inf), cost=1))
    if not solver.minimise(effort):
        raise SolverFailure()
    for _ in range(200):
        point, squares = np.split(solver.values, [size])
        away = point[:count] - targets
        loose = np.flatnonzero(away**2 > squares + 1e-7)
        # Each square is a column of its own, held up by one more tangent wherever it falls short.
        for price in loose:
            bound = -away[price] * (away[price] + 2 * targets[price])
            columns = np.array([size + price, price], dtype=np.int32)
            solver.highs.addRow(bound, np.inf, 2, columns, np.array([1, -2 * away[price]]))
        if not len(loose) or not solver.minimise(effort):
            break
    smallest = _with_prices(region, point[:count], 0, effort)
    return point if smallest is None else smallest


def dual_objective(programme: Programme, duals: Floats) -> float:
    """Return the value of the dual programme, which equals the minimum when the duals are valid."""
    total = programme.offset
    for price, lower, upper in (
        (duals, programme.row_lower, programme.row_upper),
        (programme.cost - programme.matrix.T @ duals, programme.lower, programme.upper),
    ):
        bound = np.where(price > 0, lower, upper)
        counts = np.isfinite(bound) | (np.abs(price) > 1e-6)
        total += dot(price[counts], bound[counts])
    return total
