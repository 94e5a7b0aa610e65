"""The choice among equally good quantities: trade the most, cross borders least, and share pro rata."""

from dataclasses import replace

import numpy as np

from ...arrays import WH, Bools, Floats
from ..effort import Effort
from .dispatch import Dispatch
from .face import optimal_face
from .programme import Programme, Solver, dot, sparse_matrix

_UNLIMITED_SIZE = 1e5
"""In MWh: the size at which a border without a limit shares."""


def fairest(dispatch: Dispatch, ties: Programme, tied: Bools, effort: Effort) -> Floats | None:
    """Return the values of the tied columns, or None if `ties` has no solution.

    `ties` has the limits on those columns. It may have further columns after them, which only serve its rows.
    """
    count = np.count_nonzero(tied)

    def of_ties(by_column: Floats) -> Floats:
        return np.append(by_column[tied], np.zeros(len(ties.cost) - count))

    volume, crossing = np.zeros((2, len(tied)))
    volume[dispatch.offers] = 1
    volume[dispatch.ratios] = dispatch.auction.orders.energy.sum(axis=1) / WH
    crossing[dispatch.imports] = 1
    crossing[dispatch.exports] = 1

    best = ties
    for aim in (-of_ties(volume), of_ties(crossing)):
        best = replace(best, cost=aim)
        solver = Solver(best)
        if not solver.minimise(effort):
            return None
        point = solver.values
        best = optimal_face(best, point, solver.duals)
    if crossing[tied].any():
        best = _with_borders_as_bidders(dispatch, ties, point[:count], tied)
    sizes = np.where(np.isfinite(ties.upper), ties.upper, _UNLIMITED_SIZE) * (of_ties(volume + crossing) > 0)
    point = _pro_rata(best, sizes, point, effort)
    spans_periods = np.zeros(len(tied))
    spans_periods[dispatch.offers] = dispatch.is_ramped
    spans_periods[dispatch.ratios] = 1
    if (of_ties(spans_periods) * (best.lower < best.upper)).any():
        weights = of_ties(volume + crossing) / np.maximum(sizes, 1e-3)
        point = _nearest_to_pro_rata(best, weights, point, effort)
    return point[:count]


def _pro_rata(programme: Programme, sizes: Floats, point: Floats, effort: Effort) -> Floats:
    """Give the columns equal shares of their sizes, as far as the limits allow. `point` is within those.

    Raise one common share until some columns can take no more, leave those there, and go on with the rest.
    A column that a limit keeps higher, such as a block at its minimum, waits until the share reaches it.
    """
    rising = np.flatnonzero((sizes > 0) & (programme.lower < programme.upper))
    if not len(rising):
        return point
    share = len(programme.cost)
    # Each rising column has a row: it is at least the common share of its size.
    rows = np.arange(len(rising))
    at_least_the_share = sparse_matrix(
        (len(rows), share + 1), (rows, rising, 1), (rows, share, -sizes[rising])
    )
    rows = rows + len(programme.row_lower)
    programme = replace(programme, cost=np.zeros(share)).with_columns(np.zeros(1), np.ones(1), cost=-1)
    solver = Solver(programme.with_rows(at_least_the_share, 0, np.inf))
    while len(rising) and solver.minimise(effort):
        point = solver.values
        # A row with a dual holds the share down. With none, the share has reached 1.
        is_stuck = solver.duals[rows] * sizes[rising] > 1e-7
        if not is_stuck.any():
            break
        stuck = rising[is_stuck]
        solver.set_bounds(stuck, np.minimum(point, programme.upper)[stuck], programme.upper[stuck])
        solver.set_row_bounds(rows[is_stuck], -np.inf, np.inf)
        rising, rows = rising[~is_stuck], rows[~is_stuck]
    return point[:share]


def _nearest_to_pro_rata(programme: Programme, weights: Floats, point: Floats, effort: Effort) -> Floats:
    """Return the least sum of weighted squares, or else `point`, if that is as good or the solver fails.

    With each weight the inverse of a block's size, this is pro rata too. But where a ramp or an order keeps
    one period from it, the difference is spread over the periods that are tied to it.
    """
    solver = Solver(replace(programme, cost=np.zeros(len(point))))
    solver.set_squares(1e3 * weights)
    # It only refines a fair share, so it leaves most of the time to the pricing.
    if solver.solve(effort.seconds_left() / 3) != "optimal":
        return point
    found = solver.values
    used = programme.matrix @ found
    fits = (used > programme.row_lower - 2e-7).all() and (used < programme.row_upper + 2e-7).all()
    is_nearer = dot(weights, found**2) < dot(weights, point**2) * (1 - 1e-9)
    return found if fits and is_nearer else point


def _with_borders_as_bidders(
    dispatch: Dispatch, ties: Programme, least_crossing: Floats, tied: Bools
) -> Programme:
    """Keep each period's trade and its borders' direction, and let those share the margin with units."""
    periods, count = dispatch.auction.periods, len(least_crossing)
    values = np.zeros(len(tied))
    values[tied] = least_crossing
    period = np.arange(len(dispatch.imports)) % periods
    # Neighbours at one price stand in for each other, so a direction stays open to all if one uses it.
    offers = np.column_stack([period, dispatch.cost[dispatch.imports]])
    alike = np.unique(offers, axis=0, return_inverse=True)[1].ravel()
    closed = np.zeros(len(tied), dtype=bool)
    for side in (dispatch.imports, dispatch.exports):
        closed[side] = np.bincount(alike, values[side])[alike] <= 1e-7
    upper = ties.upper.copy()
    upper[:count][closed[tied]] = 0

    sells, orders = dispatch.sign > 0, dispatch.auction.orders
    ordered = orders.energy * dispatch.auction.units.sells[orders.unit, None] / WH
    supply = sparse_matrix(
        (periods, len(tied)),
        (dispatch.place[sells] % periods, dispatch.offers[sells], 1),
        (period, dispatch.imports, 1),
        (np.arange(periods)[None, :], dispatch.ratios[:, None], ordered),
    )[:, tied]
    traded = supply @ least_crossing
    supply.resize((periods, len(upper)))
    return replace(ties, upper=upper).with_rows(supply, traded, np.inf)
