"""The prices that support an optimum, and the choice among them."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ...market.arrays import Floats
from ..programme import Programme, Solver, dot

AT_BOUND = 3e-7
"""In MWh: less than a Wh, and far more than the solver's error."""
_FAR = 1e9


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


def any_point(region: Programme) -> Floats | None:
    solver = Solver(region)
    return solver.values if solver.solve() == "optimal" else None


def within_limits(region: Programme, count: int, floor: float, cap: float) -> Programme:
    """Hold the first `count` duals, the prices, between floor and cap, unless ramps leave none there."""
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[:count], upper[:count] = np.maximum(lower[:count], floor), np.minimum(upper[:count], cap)
    held = replace(region, lower=lower, upper=upper)
    return held if (lower <= upper).all() and any_point(held) is not None else region


def ranges(region: Programme, count: int, floor: float, cap: float) -> tuple[Floats, Floats]:
    """Return the lowest and highest value of each price. An open end is put at the floor or cap."""
    low, high = region.lower[:count].copy(), region.upper[:count].copy()
    solver = Solver(
        replace(region, lower=np.maximum(region.lower, -_FAR), upper=np.minimum(region.upper, _FAR))
    )
    # Only a price that a link, ramp or order ties to another needs the solver.
    for price in np.flatnonzero((low < high) & (np.diff(region.matrix.indptr)[:count] > 0)):
        for sign, end in ((1, low), (-1, high)):
            solver.set_cost(np.where(np.arange(len(region.cost)) == price, sign, 0))
            if solver.solve() == "optimal":
                end[price] = round(sign * solver.objective, 9)
    low = np.where(low < -_FAR / 1e3, np.minimum(floor, high), low)
    return low, np.where(high > _FAR / 1e3, np.maximum(cap, low), high)


def nearest(region: Programme, targets: Floats) -> Floats | None:
    """Return the duals with the prices nearest the targets, in squares, and the smallest others."""
    count, size = len(targets), len(region.cost)
    exact = _with_prices(region, np.clip(targets, region.lower[:count], region.upper[:count]), 0)
    if exact is not None or any_point(region) is None:
        return exact
    weights = np.where(np.arange(size) < count, 1e4, 0)
    free = region.lower < region.upper
    squares = replace(region, cost=-weights * np.append(targets, np.zeros(size - count))).only(
        free, np.where(free, 0, region.lower)
    )
    solver, point = Solver(squares), region.lower.copy()
    solver.set_squares(weights[free])
    if solver.solve(seconds=10) == "optimal":
        point[free] = solver.values
        # The quadratic solver is less exact, so a linear programme confirms its prices.
        for slack in (0, 1e-6):
            if (found := _with_prices(region, point[:count].round(9), slack)) is not None:
                return found
    return _nearest_by_tangents(region, targets)


def _with_prices(region: Programme, prices: Floats, slack: float) -> Floats | None:
    """Return valid duals with these prices and the others as small as may be, or None if there are none."""
    lower, upper = region.lower.copy(), region.upper.copy()
    lower[: len(prices)] = np.maximum(prices - slack, region.lower[: len(prices)])
    upper[: len(prices)] = np.minimum(prices + slack, region.upper[: len(prices)])
    cost = np.where(lower >= 0, 1.0, np.where(upper <= 0, -1.0, 0.0))
    return any_point(replace(region, cost=cost, lower=np.minimum(lower, upper), upper=upper))


def _nearest_by_tangents(region: Programme, targets: Floats) -> Floats | None:
    """Do with linear programmes what HiGHS's quadratic solver now and then fails to."""
    count, size = len(targets), len(region.cost)
    wide = sparse.csc_array(sparse.hstack([region.matrix, sparse.csc_array((region.matrix.shape[0], count))]))
    lower, upper = np.append(region.lower, np.zeros(count)), np.append(region.upper, np.full(count, np.inf))
    solver = Solver(
        replace(region, cost=np.repeat([0.0, 1.0], [size, count]), lower=lower, upper=upper, matrix=wide)
    )
    point = None
    for _ in range(200):
        if solver.solve() != "optimal":
            break
        point, squares = np.split(solver.values, [size])
        away = point[:count] - targets
        loose = np.flatnonzero(away**2 > squares + 1e-7)
        if not len(loose):
            break
        # Each square is a column of its own, held up by one more tangent wherever it falls short.
        for price in loose:
            bound = -away[price] * (away[price] + 2 * targets[price])
            solver.highs.addRow(
                bound,
                np.inf,
                2,
                np.array([size + price, price], dtype=np.int32),
                np.array([1, -2 * away[price]]),
            )
    return point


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
