"""On/off choices that are off, although they are at the price and so could share the margin for nothing.

Either setting has the same welfare, so a solver may return either. Pro rata asks for on.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Bools, Ints
from ..effort import Effort
from .duals import FAR
from .programme import Solver
from .solution import Solution

_AT_THE_PRICE = 1e-6
"""In EUR/MWh."""


def off_at_the_price(solution: Solution, owner: Ints, is_on: Bools, effort: Effort) -> Ints:
    """Return the choices that are off, and whose best column neither gains nor loses at some valid prices.

    `owner` has the choice that governs each column, or -1.
    """
    programme, region = solution.programme, solution.region
    columns = np.flatnonzero(~np.append(is_on, True)[owner])
    if not len(columns):
        return columns
    matrix = programme.matrix[:, columns]
    size = np.maximum(abs(matrix).sum(axis=0), 1)
    row = np.arange(len(region.cost))
    prices = (row < solution.dispatch.balances).astype(np.float64)
    groups = (row >= solution.dispatch.balances + len(solution.dispatch.ramp_rows)).astype(np.float64)
    found = np.zeros(len(is_on), dtype=bool)
    solver = Solver(replace(region, lower=np.maximum(region.lower, -FAR)))
    # A seller ties at the lowest valid prices, a buyer at the highest, and an order of an exclusive group
    # where the group's dual takes all that the accepted one gains.
    for aim in (prices, -prices, groups):
        solver.set_cost(aim)
        if solver.minimise(effort):
            best = np.full(len(is_on), -np.inf)
            np.maximum.at(best, owner[columns], (matrix.T @ solver.values - programme.cost[columns]) / size)
            found |= np.abs(best) < _AT_THE_PRICE
    return np.flatnonzero(found)


def switch_on(candidates: Ints, accept: Callable[[Ints], bool]) -> None:
    """Offer the candidates all at once, which mostly does, and otherwise one by one."""
    if len(candidates) and not accept(candidates) and len(candidates) > 1:
        for candidate in candidates:
            accept(np.array([candidate]))


def just_below(welfare: float) -> float:
    """Return the welfare that a result must exceed to count as equal."""
    return welfare - 1e-5 - 1e-13 * abs(welfare)
