"""Judge one set of choices: is there an optimum, with valid prices, at which no accepted order loses?

Any optimum goes with any valid duals. Both may be many, and an income is price times energy, so the question
looks quadratic. But at given prices every optimum leaves a unit the same gain above its own bid: if one left
it more, the others would not be in equilibrium. So, with x0 any one optimum,

    income(x, prices) = income(x0, prices) + bid prices @ (x - x0),

which is linear in the quantities and the prices together. One linear programme then covers every way to share
a tie. The same holds for an order with all its descendants, unless its parent or a group has a say in the
tie. That one case stays quadratic, and `_with_other_ratios` deals with it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from ...arrays import Bools, Floats, Ints
from ..effort import Effort
from ..optimum import duals
from ..optimum.equals import SolvedChoices
from ..optimum.programme import Programme, Solver, sparse_matrix
from ..optimum.solution import DispatchSolution, solve
from .choices import Choices

_SLACK = 1e-6
"""In EUR. An income that equals what is asked passes."""


@dataclass(frozen=True, eq=False)
class ValidChoices(SolvedChoices):
    values: Floats
    """With `point`, an optimum and duals at which nobody loses."""
    point: Floats


@dataclass(frozen=True, eq=False)
class InvalidChoices:
    losses: Floats
    """By choice, in EUR, at some valid prices. They only guide the search."""
    is_certain: bool = True
    """False if no valid point was found, but it is not proved that there is none."""


@dataclass(frozen=True, eq=False)
class Conditions:
    """What the accepted orders ask, at given quantities: `rows @ duals >= asked`."""

    rows: sparse.csr_array
    asked: Floats
    choice: Ints
    """By row, like `is_by_terms`."""
    is_by_terms: Bools
    """Whether it holds a minimum income to its two terms, and not an order to its own prices."""

    def within(self, region: Programme, slack: Floats | float = 0) -> Programme:
        """Return the duals of the region at which these conditions hold."""
        return region.with_rows(self.rows, self.asked - slack, np.inf)

    def of_tied_families(self, choices: Choices, solution: DispatchSolution, effort: Effort) -> Bools:
        """By row: whether it is that of a parent whose family has other ratios at another optimum."""
        family = choices.counts_for[self.choice]
        is_parent = np.isin(self.choice, choices.of_orders) & (np.diff(family.indptr) > 1)
        moves = np.zeros(len(solution.values), dtype=bool)
        for column in np.unique(family[is_parent].indices).tolist():
            moves[column] = solution.can_move(column, effort)
        return np.asarray(is_parent & (family @ moves > 0))

    def take(self, kept: Bools) -> "Conditions":
        return Conditions(self.rows[kept], self.asked[kept], self.choice[kept], self.is_by_terms[kept])


def conditions_at(choices: Choices, is_on: Bools, values: Floats) -> Conditions:
    dispatch, units = choices.dispatch, choices.auction.units
    counted = choices.counts_for.multiply(values[None, :]).tocsr()
    energy = sparse.csr_array(counted @ dispatch.matrix[: dispatch.balances].T)
    energy.resize((choices.count, dispatch.matrix.shape[0]))

    by_prices = np.flatnonzero(is_on & choices.asks_own_prices)
    by_terms = np.flatnonzero(is_on & choices.asks_income)
    unit = choices.units[by_terms]
    asked = np.append(
        (counted @ dispatch.cost + choices.fixed_cost)[by_prices],
        units.fixed[unit] + units.variable[unit] * energy.sum(axis=1)[by_terms],
    )
    choice = np.append(by_prices, by_terms)
    slack = _SLACK + 1e-12 * np.abs(asked)
    return Conditions(energy[choice], asked - slack, choice, np.arange(len(choice)) >= len(by_prices))


def with_ties(
    choices: Choices, solution: DispatchSolution, conditions: Conditions, values: Floats
) -> Programme:
    """Return the optima and duals that meet conditions stated at `values`: tied columns, then duals."""
    tied, ties, region = solution.tied, solution.ties, solution.region
    # One more MWh from a tied block adds its price to the income, and the variable term to what is asked.
    variable = np.zeros(choices.count)
    variable[: len(choices.units)] = choices.auction.units.variable[choices.units]
    own = choices.counts_for[conditions.choice][:, tied].tocoo()
    adds = choices.dispatch.cost[tied][own.col] - variable[conditions.choice[own.row]]
    moves = sparse_matrix(own.shape, (own.row, own.col, adds * conditions.is_by_terms[own.row]))
    both = Programme(
        cost=np.zeros(len(ties.cost) + len(region.cost)),
        lower=np.append(ties.lower, region.lower),
        upper=np.append(ties.upper, region.upper),
        matrix=sparse.csc_array(sparse.block_diag([ties.matrix, region.matrix], format="csc")),
        row_lower=np.append(ties.row_lower, region.row_lower),
        row_upper=np.append(ties.row_upper, region.row_upper),
    )
    rows = sparse.hstack([moves, conditions.rows])
    return both.with_rows(rows, conditions.asked + moves @ values[tied], np.inf)


def with_covers(
    both: Programme, solution: DispatchSolution, gains: sparse.sparray, slack: float
) -> Programme:
    """Add to a programme from `with_ties` that no family loses, and aim at their greatest gain.

    `gains` has, by family and column, what an order gains if it is accepted whole.
    """
    by_column = sparse.csc_array(gains)
    settled = by_column @ (solution.values * ~solution.tied)
    rows = by_column[:, solution.tied]
    rows.resize((rows.shape[0], len(both.cost)))
    return replace(both.with_rows(rows, -settled - slack, np.inf), cost=-rows.sum(axis=0))


def _with_linked_ratios_at(
    choices: Choices, solution: DispatchSolution, both: Programme, values: Floats
) -> Programme:
    """Hold the linked orders of a programme from `with_ties` at these values. It is then exact."""
    orders = choices.auction.orders
    is_held = np.zeros(len(values), dtype=bool)
    is_held[choices.dispatch.ratios] = (orders.parent >= 0) | np.isin(np.arange(len(orders)), orders.parent)
    held = np.flatnonzero(is_held[solution.tied])
    lower, upper = both.lower.copy(), both.upper.copy()
    lower[held] = upper[held] = values[solution.tied][held]
    return replace(both, lower=lower, upper=upper)


def judge(
    choices: Choices, is_on: Bools, effort: Effort, to_beat: float = -np.inf
) -> ValidChoices | InvalidChoices:
    """Choices whose limits conflict, or that give no more than `to_beat`, are invalid with no losses."""
    fixed_cost = float(choices.fixed_cost @ is_on)
    solution = solve(choices.dispatch, choices.limits(is_on), effort, to_beat + fixed_cost)
    if solution is None:
        return InvalidChoices(np.zeros(choices.count))
    conditions = conditions_at(choices, is_on, solution.values)
    witness = _witness(choices, solution, conditions, solution.values, effort)
    is_certain = True
    if witness is None:
        values = _with_other_ratios(choices, solution, conditions, effort)
        if values is not None:
            witness = _witness(choices, solution, conditions_at(choices, is_on, values), values, effort)
            is_certain = False
    if witness is not None:
        return ValidChoices(is_on, solution.welfare - fixed_cost, solution, *witness)
    losses = np.zeros(choices.count)
    np.maximum.at(losses, conditions.choice, conditions.asked - conditions.rows @ solution.point)
    return InvalidChoices(losses, is_certain)


def _witness(
    choices: Choices, solution: DispatchSolution, conditions: Conditions, values: Floats, effort: Effort
) -> tuple[Floats, Floats] | None:
    """Return an optimum with the linked ratios of `values`, and duals, at which nobody loses."""
    point = duals.any_point(conditions.within(solution.region), effort)
    if point is not None:
        return values, point
    # Only a minimum income's two terms depend on how a tie is shared.
    asks_income = choices.counts_for[conditions.choice[conditions.is_by_terms]]
    if not solution.tied[asks_income.indices].any():
        return None
    both = _with_linked_ratios_at(choices, solution, with_ties(choices, solution, conditions, values), values)
    found = duals.any_point(both, effort)
    if found is None:
        return None
    values = values.copy()
    values[solution.tied], point = np.split(found, [np.count_nonzero(solution.tied)])
    return values, point


def _with_other_ratios(
    choices: Choices, solution: DispatchSolution, conditions: Conditions, effort: Effort
) -> Floats | None:
    """Return the optimum whose tied ratios best cover the parents, or None if it is proved that none can.

    Each order is counted at the most that it gains at any valid prices. That is linear in the ratios, and
    never less than the truth, so no valid point is lost. Where the prices are unique, it is exact.
    """
    dispatch, tied = choices.dispatch, solution.tied
    varies = conditions.of_tied_families(choices, solution, effort)
    if not varies.any():
        return None
    family = choices.counts_for[conditions.choice[varies]]
    best_gain = np.zeros(len(tied))
    solver = Solver(conditions.take(~varies & ~conditions.is_by_terms).within(solution.region))
    for column in np.unique(family.indices).tolist():
        energy = dispatch.matrix[:, [column]].toarray().ravel()
        energy[dispatch.balances :] = 0
        solver.set_cost(-energy)
        if not solver.minimise(effort):
            return None
        best_gain[column] = -solver.objective - dispatch.cost[column]

    both = with_ties(choices, solution, conditions.take(~varies), solution.values)
    both = with_covers(both, solution, family.multiply(best_gain[None, :]), slack=100 * _SLACK)
    found = duals.any_point(both, effort)
    if found is None:
        return None
    values = solution.values.copy()
    values[tied] = found[: np.count_nonzero(tied)]
    return values
