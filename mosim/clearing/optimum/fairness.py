"""The choice among equally good quantities: trade the most, cross borders least, and share pro rata."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ...arrays import WH, Bools, Floats
from ..effort import Effort
from .dispatch import Dispatch
from .face import optimal_face
from .programme import TOLERANCE, Programme, dot, sparse_matrix
from .solver import Solver

_UNLIMITED_SIZE = 1e5
"""In MWh: the size at which a border without a limit shares."""
_SMALLEST_SIZE = 1e-3
"""In MWh: it keeps a weight, which is one over a size, finite."""
_SCALE_OF_SQUARES = 1e3
"""It scales the squares well above the quadratic solver's tolerances."""
_NEARER = 1 - 1e-9
"""A sum of squares is better only if it is below this share of the other."""
_SHARE_OF_TIME = 1 / 3
"""For the squares. They only refine a fair share, so they leave most of the time to the pricing."""


def fairest(dispatch: Dispatch, ties: Programme, tied: Bools, effort: Effort) -> Floats | None:
    """Return the values of the tied columns, or None if `ties` has no solution.

    `ties` has the limits on those columns. It may have further columns after them, which only serve its rows.
    """
    count = np.count_nonzero(tied)

    def of_ties(offers: Floats | float = 0, ratios: Floats | float = 0, borders: float = 0) -> Floats:
        """Lay out a figure for each kind of the dispatch's columns over the columns of `ties`."""
        by_column = np.zeros(len(tied))
        by_column[dispatch.offers] = offers
        by_column[dispatch.ratios] = ratios
        by_column[dispatch.imports] = borders
        by_column[dispatch.exports] = borders
        return np.append(by_column[tied], np.zeros(len(ties.cost) - count))

    # The MWh that one of each column trades, and those that it takes across a border.
    volume = of_ties(offers=1, ratios=dispatch.auction.orders.energy.sum(axis=1) / WH)
    crossing = of_ties(borders=1)

    best = ties
    for to_minimise in (-volume, crossing):
        best = replace(best, cost=to_minimise)
        solver = Solver(best)
        if not solver.minimise(effort):
            return None
        point = solver.values
        best = optimal_face(best, point, solver.duals)
    if crossing.any():
        best = _with_borders_as_bidders(dispatch, ties, point[:count], tied)

    energy = volume + crossing
    most = np.where(np.isfinite(ties.upper), ties.upper, _UNLIMITED_SIZE)
    sizes = np.where(energy > 0, most, 0)
    point = _pro_rata(best, sizes, point, effort)
    spans_periods = of_ties(offers=dispatch.is_ramped.astype(float), ratios=1) > 0
    if (spans_periods & (best.lower < best.upper)).any():
        point = _nearest_to_pro_rata(best, energy / np.maximum(sizes, _SMALLEST_SIZE), point, effort)
    return point[:count]


def _pro_rata(programme: Programme, sizes: Floats, point: Floats, effort: Effort) -> Floats:
    """Give the columns equal shares of their sizes, as far as the limits allow. `point` is within those.

    Raise one common share until some columns can take no more, leave those there, and go on with the rest.
    A column that a limit keeps higher, such as a block at its minimum, waits until the share reaches it.

    Three blocks of 100 MWh share 150, and the first can take only 20:

    >>> margin = Programme(
    ...     cost=np.zeros(3), lower=np.zeros(3), upper=np.array([20.0, 100.0, 100.0]),
    ...     matrix=sparse.csc_array(np.ones((1, 3))), row_lower=np.array([150.0]), row_upper=np.array([150.0])
    ... )
    >>> _pro_rata(margin, np.full(3, 100.0), np.array([0.0, 50.0, 100.0]), Effort()).round(6).tolist()
    [20.0, 65.0, 65.0]
    """
    rising = np.flatnonzero((sizes > 0) & (programme.lower < programme.upper))
    if not len(rising):
        return point
    # One more column is the common share, to be maximised. Each rising column has a row: it >= share * size.
    share = len(programme.cost)
    with_share = replace(programme, cost=np.zeros(share)).with_columns(np.zeros(1), np.ones(1), cost=-1)
    each = np.arange(len(rising))
    at_least_the_share = sparse_matrix(
        (len(rising), share + 1), (each, rising, 1), (each, share, -sizes[rising])
    )
    solver = Solver(with_share.with_rows(at_least_the_share, 0, np.inf))
    rows = len(programme.row_lower) + each
    while len(rising) and solver.minimise(effort):
        point = solver.values
        # A row with a dual holds the share down. With none, the share has reached 1.
        is_stuck = solver.duals[rows] * sizes[rising] > TOLERANCE
        if not is_stuck.any():
            break
        stuck = rising[is_stuck]
        most = with_share.upper[stuck]
        solver.set_bounds(stuck, np.minimum(point[stuck], most), most)
        solver.set_row_bounds(rows[is_stuck], -np.inf, np.inf)
        rising = rising[~is_stuck]
        rows = rows[~is_stuck]
    return point[:share]


def _nearest_to_pro_rata(programme: Programme, weights: Floats, point: Floats, effort: Effort) -> Floats:
    """Return the least sum of weighted squares, or else `point`, if that is as good or the solver fails.

    With each weight the inverse of a block's size, this is pro rata too. But where a ramp or an order keeps
    one period from it, the difference is spread over the periods that are tied to it.
    """
    solver = Solver(replace(programme, cost=np.zeros(len(point))))
    solver.set_squares(_SCALE_OF_SQUARES * weights)
    if solver.solve(_SHARE_OF_TIME * effort.seconds_left()) != "optimal":
        return point
    found = solver.values
    used = programme.matrix @ found
    slack = 2 * TOLERANCE
    keeps_the_rows = (used > programme.row_lower - slack).all() and (used < programme.row_upper + slack).all()
    is_nearer = dot(weights, found**2) < dot(weights, point**2) * _NEARER
    return found if keeps_the_rows and is_nearer else point


def _with_borders_as_bidders(
    dispatch: Dispatch, ties: Programme, least_crossing: Floats, tied: Bools
) -> Programme:
    """Keep each period's trade and its borders' direction, and let those share the margin with units.

    `least_crossing` has the values of the tied columns that trade the most and cross borders least.
    """
    values = np.zeros(len(tied))
    values[tied] = least_crossing
    upper = ties.upper.copy()
    is_unused = _unused_directions(dispatch, values)
    upper[np.flatnonzero(is_unused[tied])] = 0

    supply = _supply_by_period(dispatch)[:, tied]
    traded = supply @ least_crossing
    supply.resize((dispatch.auction.periods, len(upper)))
    return replace(ties, upper=upper).with_rows(supply, traded, np.inf)


def _unused_directions(dispatch: Dispatch, values: Floats) -> Bools:
    """By column: whether it is an import or export that no neighbour at that price has in that period.

    Neighbours at one price stand in for each other, so a direction stays open to all if one uses it.
    """
    period = dispatch.merit_columns.period[dispatch.imports]
    period_and_price = np.column_stack([period, dispatch.cost[dispatch.imports]])
    _, alike = np.unique(period_and_price, axis=0, return_inverse=True)
    alike = alike.ravel()
    is_unused = np.zeros(len(values), dtype=bool)
    for direction in (dispatch.imports, dispatch.exports):
        used_by_alike = np.bincount(alike, values[direction])
        is_unused[direction] = used_by_alike[alike] <= TOLERANCE
    return is_unused


def _supply_by_period(dispatch: Dispatch) -> sparse.csc_array:
    """By period and column: the MWh that one of the column sells or imports."""
    auction = dispatch.auction
    columns = dispatch.merit_columns
    supplying = np.flatnonzero(columns.sign > 0)
    order_sells = auction.units.sells[auction.orders.unit]
    sold_by_orders = np.where(order_sells[:, None], auction.orders.energy, 0) / WH
    return sparse_matrix(
        (auction.periods, len(dispatch.cost)),
        (columns.period[supplying], supplying, 1),
        (np.arange(auction.periods)[None, :], dispatch.ratios[:, None], sold_by_orders),
    )
