"""Test one setting: is there an optimum, with valid prices, at which no accepted order loses?

Such a pair is called a witness. It is looked for in up to three steps, each dearer than the one before:

1. with the solver's own optimum, at any valid prices;
2. with the ties shared in any way, but for the ratios of linked orders;
3. with the other ratios that best cover the parents, and then steps 1 and 2 again.

`no_loss` says why the second step is linear. The third may miss a witness, and the verdict then says so.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ..effort import Effort
from ..optimum.duals import any_point
from ..optimum.equals import SolvedChoices
from ..optimum.programme import Programme
from ..optimum.solution import DispatchSolution, solve
from ..optimum.solver import Solver
from .choices import Choices
from .no_loss import SLACK, NoLossRows, no_loss_rows, with_covers, with_ties

_SLACK_OF_A_COVER = 100 * SLACK
"""More lenient than the rule itself, so that a rounding error proves nothing false."""


@dataclass(frozen=True, eq=False)
class ValidChoices(SolvedChoices):
    """Its welfare is net of the scalable units' fixed terms."""

    values: Floats
    """With `point`, the witness: an optimum and duals at which nobody loses."""
    point: Floats


@dataclass(frozen=True, eq=False)
class InvalidChoices:
    losses: Floats
    """By choice, in EUR, at some valid prices. They only guide the search."""
    is_certain: bool = True
    """False if no witness was found, but it is not proved that there is none."""


class _Witness(NamedTuple):
    values: Floats
    point: Floats


def examine(
    choices: Choices, is_on: Bools, effort: Effort, to_beat: float = -np.inf
) -> ValidChoices | InvalidChoices:
    """A setting whose limits conflict, or that gives no more than `to_beat`, is invalid with no losses."""
    fixed_cost = float(choices.fixed_cost @ is_on)
    solution = solve(choices.dispatch, choices.limits(is_on), effort, to_beat + fixed_cost)
    if solution is None:
        return InvalidChoices(np.zeros(choices.count))

    rule = no_loss_rows(choices, is_on, solution.values)
    witness = _witness(choices, solution, rule, solution.values, effort)
    is_certain = True
    if witness is None:
        values = _with_other_ratios(choices, solution, rule, effort)
        if values is not None:
            witness = _witness(choices, solution, no_loss_rows(choices, is_on, values), values, effort)
            is_certain = False
    if witness is None:
        return InvalidChoices(rule.losses(solution.point, choices.count), is_certain)
    return ValidChoices(is_on, solution.welfare - fixed_cost, solution, witness.values, witness.point)


def _witness(
    choices: Choices, solution: DispatchSolution, rule: NoLossRows, values: Floats, effort: Effort
) -> _Witness | None:
    """Return a witness whose linked orders have the ratios of `values`, or None if there is none."""
    # The solution's own point was found without the rule, and may break it where other valid prices do not.
    point = any_point(rule.within(solution.region), effort)
    if point is not None:
        return _Witness(values, point)

    # Only a minimum income's two terms depend on how a tie is shared.
    of_minimum_incomes = choices.counts_for[rule.choice[rule.is_by_terms]].indices
    if not solution.tied[of_minimum_incomes].any():
        return None
    pairs = with_ties(choices, solution, rule, values)
    found = any_point(_with_linked_ratios_at(choices, solution, pairs, values), effort)
    if found is None:
        return None
    shares, point = np.split(found, [np.count_nonzero(solution.tied)])
    values = values.copy()
    values[solution.tied] = shares
    return _Witness(values, point)


def _with_linked_ratios_at(
    choices: Choices, solution: DispatchSolution, pairs: Programme, values: Floats
) -> Programme:
    """Hold the linked orders of a programme from `with_ties` at these values. It is then exact."""
    parent = choices.auction.orders.parent
    is_parent = np.isin(np.arange(len(parent)), parent)
    is_linked = np.zeros(len(values), dtype=bool)
    is_linked[choices.dispatch.ratios] = is_parent | (parent >= 0)
    held = np.flatnonzero(is_linked[solution.tied])
    return pairs.with_fixed(held, values[solution.tied][held])


def _with_other_ratios(
    choices: Choices, solution: DispatchSolution, rule: NoLossRows, effort: Effort
) -> Floats | None:
    """Return the optimum whose tied ratios best cover the parents, or None if it is proved that none can.

    Each order is counted at the most that it gains at any valid prices. That is linear in the ratios, and
    never less than the truth, so no witness is lost. Where the prices are unique, it is exact.
    """
    dispatch = choices.dispatch
    varies = rule.of_tied_families(choices, solution, effort)
    if not varies.any():
        return None

    # The prices must at least meet the rows that no tie can change.
    solver = Solver(rule.take(~varies & ~rule.is_by_terms).within(solution.region))
    families = choices.counts_for[rule.choice[varies]]
    best_gain = np.zeros(len(dispatch.cost))
    for column in np.unique(families.indices).tolist():
        energy = dispatch.matrix[:, [column]].toarray().ravel()
        energy[dispatch.balances :] = 0
        solver.set_cost(-energy)
        if not solver.minimise(effort):
            return None
        best_income = -solver.objective
        best_gain[column] = best_income - dispatch.cost[column]

    pairs = with_ties(choices, solution, rule.take(~varies), solution.values)
    covered = with_covers(pairs, solution, families.multiply(best_gain[None, :]), _SLACK_OF_A_COVER)
    found = any_point(covered, effort)
    if found is None:
        return None
    values = solution.values.copy()
    values[solution.tied] = found[: np.count_nonzero(solution.tied)]
    return values
