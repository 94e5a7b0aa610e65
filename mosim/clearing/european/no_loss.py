"""Judge one set of choices: are there valid prices at which no accepted order loses?"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...market.arrays import WH, Bools, Floats
from ..optimum import duals
from ..optimum.quantities import Quantities
from ..optimum.solution import Solution, solve
from ..programme import Programme, sparse_matrix
from .choices import Choices

_SLACK = 1e-6
"""In EUR. An income that equals what is asked passes."""


@dataclass(frozen=True, eq=False)
class Valid:
    is_on: Bools
    welfare: float
    solution: Solution
    quantities: Quantities
    allowed: Programme
    """The duals at which nobody loses."""


def _rows(
    choices: Choices, is_on: Bools, values: Floats, with_incomes: bool
) -> tuple[sparse.csc_array, Floats, np.ndarray]:
    """Return `rows @ duals >= asked` for each accepted order, and the choice that each row is for."""
    dispatch, auction, units = choices.dispatch, choices.auction, choices.auction.units
    owned = np.flatnonzero(choices.owner >= 0)
    # An indivisible block counts for itself and for its unit, and an order for itself and its ancestors.
    within, columns = choices.of_unit[auction.blocks.unit[choices.blocks]], dispatch.column[choices.blocks]
    ancestor, descendant = (auction.orders.families() - np.eye(len(auction.orders))).nonzero()
    counted = sparse_matrix(
        (choices.count, len(values)),
        (choices.owner[owned], owned, values[owned]),
        (within[within >= 0], columns[within >= 0], values[columns[within >= 0]]),
        (choices.of_orders[ancestor], dispatch.ratios[descendant], values[dispatch.ratios[descendant]]),
    )
    energy = sparse.csr_array(counted @ dispatch.matrix[: dispatch.balances].T)
    energy.resize((choices.count, dispatch.matrix.shape[0]))

    # A minimum income is held to its two terms, and to its own prices too only if it has minimum volumes.
    asks_income = choices.asks_income
    by_prices = is_on.copy()
    by_prices[: len(choices.units)] &= (
        ~asks_income[: len(choices.units)] | choices.has_minimums[choices.units]
    )
    first, second = np.flatnonzero(by_prices), np.flatnonzero(is_on & asks_income & with_incomes)
    unit = choices.units[second]
    asked = np.append(
        (counted @ dispatch.cost + choices.fixed_cost)[first],
        units.fixed[unit] + units.variable[unit] * energy.sum(axis=1)[second],
    )
    owners = np.append(first, second)
    return sparse.csc_array(energy[owners]), asked - _SLACK, owners


def _losses(
    rows: sparse.csc_array, asked: Floats, owners: np.ndarray, region: Programme, count: int
) -> Floats:
    """Return each choice's loss at some valid prices. It only guides the search, so any will do."""
    losses, point = np.zeros(count), duals.any_point(region)
    if point is not None:
        np.maximum.at(losses, owners, asked - rows @ point)
    return losses


def judge(choices: Choices, is_on: Bools, to_beat: float = -np.inf) -> Valid | Floats:
    """Return the valid solution, or else each choice's loss in EUR. One that is no better has none."""
    dispatch = choices.dispatch
    solution = solve(dispatch, choices.terms(is_on))
    if solution is None or solution.welfare - choices.fixed_cost @ is_on <= to_beat:
        return np.zeros(choices.count)
    # A loss against an order's own prices is the same at every optimum, so it is tried before sharing.
    # Not with linked orders, where the sharing decides how much of a child covers its parent.
    rows, asked, owners = _rows(choices, is_on, solution.values, with_incomes=False)
    if (
        not (choices.auction.orders.parent >= 0).any()
        and duals.any_point(solution.region.with_rows(rows, asked, np.inf)) is None
    ):
        return _losses(rows, asked, owners, solution.region, choices.count)
    found, values = solution.quantities(), solution.values.copy()
    values[dispatch.offers], values[dispatch.ratios] = dispatch.by_column(found.accepted), found.order_ratio
    rows, asked, owners = _rows(choices, is_on, values, with_incomes=True)
    # Rounding to whole Wh must not turn breaking even into a loss.
    allowed = solution.region.with_rows(rows, asked - np.diff(rows.tocsr().indptr) * 10 / WH, np.inf)
    if duals.any_point(allowed) is None:
        return _losses(rows, asked, owners, solution.region, choices.count)
    return Valid(is_on, solution.welfare - float(choices.fixed_cost @ is_on), solution, found, allowed)
