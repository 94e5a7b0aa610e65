"""On/off choices that are off, although they are at the price and so could share the margin for nothing.

Either setting has the same welfare, so a solver may return either. Pro rata asks for on.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ...arrays import Bools, Ints, take_or
from ..effort import FINISHING_SECONDS, Effort, OutOfTime
from .duals import FAR
from .solution import DispatchSolution
from .solver import Solver

RELATIVE_ERROR = 1e-13
"""The share of a welfare that may be rounding error."""
_AS_GOOD = 1e-5
"""In EUR: a welfare that is lower by less than this counts as equal."""
_AT_THE_PRICE = 1e-6
"""In EUR/MWh."""


@dataclass(frozen=True, eq=False)
class SolvedChoices:
    """A setting of every on/off choice, with the dispatch that follows from it."""

    is_on: Bools
    welfare: float
    solution: DispatchSolution


Solved = TypeVar("Solved", bound=SolvedChoices)


def with_equals(
    best: Solved, owner: Ints, solve_above: Callable[[Bools, float], Solved | None], effort: Effort
) -> Solved:
    """Return the best result with the choices that are at the price switched on, where that is as good.

    `owner` has the choice that governs each column, or -1. `solve_above` is the rule set's own: it returns
    the result of a setting, or None unless that is valid and has more than the given welfare.
    """
    to_beat = best.welfare - _AS_GOOD - RELATIVE_ERROR * abs(best.welfare)

    def switch_on(chosen: Ints) -> bool:
        nonlocal best
        is_on = best.is_on.copy()
        is_on[chosen] = True
        equal = solve_above(is_on, to_beat)
        if equal is not None:
            best = equal
        return equal is not None

    # This only refines a result, so it gets no time beyond the limit.
    with suppress(OutOfTime), effort.overtime(0):
        at_the_price = _off_at_the_price(best.solution, owner, best.is_on, effort)
        # All at once mostly works. Otherwise they are tried one by one.
        are_all_on = not len(at_the_price) or switch_on(at_the_price)
        if not are_all_on and len(at_the_price) > 1:
            for choice in at_the_price:
                switch_on(np.array([choice]))
    effort.allow(FINISHING_SECONDS)
    return best


def _off_at_the_price(solution: DispatchSolution, owner: Ints, is_on: Bools, effort: Effort) -> Ints:
    """Return the choices that are off, and whose best column neither gains nor loses at some valid prices."""
    is_off_column = ~take_or(is_on, owner, default=True)
    if not is_off_column.any():
        return np.empty(0, dtype=np.int64)
    off = solution.programme.only(is_off_column, np.zeros(len(owner)))
    sizes = off.column_sizes()

    region = solution.region
    row = np.arange(len(region.cost))
    prices = np.where(row < solution.dispatch.balances, 1.0, 0.0)
    order_duals = np.where(row >= solution.dispatch.first_order_row, 1.0, 0.0)
    is_at_the_price = np.zeros(len(is_on), dtype=bool)
    solver = Solver(replace(region, lower=np.maximum(region.lower, -FAR)))
    # A seller ties at the lowest valid prices, a buyer at the highest, and an order of an exclusive group
    # where the group's dual takes all that the accepted one gains.
    for to_minimise in (prices, -prices, order_duals):
        solver.set_cost(to_minimise)
        if solver.minimise(effort):
            best_gain = np.full(len(is_on), -np.inf)
            np.maximum.at(best_gain, owner[is_off_column], off.gains(solver.values) / sizes)
            is_at_the_price |= np.abs(best_gain) < _AT_THE_PRICE
    return np.flatnonzero(is_at_the_price)
