"""Solve the textbook model, and price its on/off choices."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import WH, Bools, Ints
from ...faults import InputError
from ...language import N_, tr
from ...market.auction import Auction
from ...market.outcome import Outcome
from ...market.settings import Settings
from ..effort import FINISHING_SECONDS, Effort, OutOfTime, no_time
from ..optimum.conflict import conflict, unnamed_conflict
from ..optimum.dispatch import Dispatch
from ..optimum.duals import dual_objective
from ..optimum.equals import just_below, off_at_the_price, switch_on
from ..optimum.mixed_solver import Answer
from ..optimum.prices import in_a_hurry, priced
from ..optimum.programme import SolverFailure, dot
from ..optimum.quantities import choose_quantities
from ..optimum.solution import Solution, solve
from ..optimum.solver import CompiledModel, pyomo
from .apart import solve_apart
from .data import Data
from .model import Offer, Welfare

_LIMITS = {
    "balance": N_("the balance of {0} in period {1}"),
    "link_limit": N_("the capacity from {0} to {1} in period {2}"),
    "import_limit": N_("the import from {1} in period {2}"),
    "export_limit": N_("the export to {1} in period {2}"),
    "minimum_output": N_("the minimum output of {0} in period {1}"),
    "maximum_output": N_("the on/off choice of {0} in period {1}"),
    "indivisible_block": N_("the indivisible block of {0} in period {1}"),
    "block_minimum": N_("the Minimum of block {2} of {0} in period {1}"),
    "minimum_demand": N_("the minimum demand of {0} in period {1}"),
    "ramp_up": N_("the ramp up of {0} into period {1}"),
    "ramp_down": N_("the ramp down of {0} into period {1}"),
}
_SECONDS_AT_LEAST = 0.2
"""For building the model and solving it. However short the time limit, a small book gets its result."""


@dataclass(frozen=True, eq=False)
class _Switching:
    """What the model's solve found."""

    is_on: Bools
    """By unit and period."""
    gap: float = 0.0
    objective: float | None = None
    """The model's own, where it was solved to the end."""
    is_proved: bool = True


def clear_welfare(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    auction = auction.without_orders()
    data = Data(auction, settings)
    dispatch = Dispatch(auction, settings, data.special, data.ramped)
    try:
        switching = _switching(data, dispatch, effort)
        effort.allow(FINISHING_SECONDS)
        if switching is None:
            raise _infeasible(data, dispatch, effort)
        effort.progress(tr("Pricing"), 1)
        solution = solve(dispatch, data.terms(switching.is_on), effort)
    except OutOfTime:
        raise no_time() from None
    if solution is None:
        if switching.objective is None and not data.switches.any():
            raise _infeasible(data, dispatch, effort)
        raise SolverFailure() if switching.is_proved else no_time()
    if switching.is_proved:
        # This only refines a result, so it gets no time beyond the limit.
        with effort.overtime(0):
            solution = _with_equals(data, solution, switching.is_on.ravel(), effort)
        effort.allow(FINISHING_SECONDS)
    try:
        outcome = priced(solution, choose_quantities(solution, effort), solution.region, effort)
    except OutOfTime:
        outcome = in_a_hurry(solution, solution.values, solution.point)
    optimum = outcome.optimum
    assert optimum
    optimum = replace(
        optimum,
        gap=0.0 if switching.is_proved else min(switching.gap, _gap_at_its_prices(data, solution)),
        is_proved=switching.is_proved and optimum.is_proved,
        # The audit holds the model's own objective against the dual that the prices give.
        primal=optimum.primal if switching.objective is None else switching.objective,
    )
    return replace(outcome, optimum=optimum)


def _gap_at_its_prices(data: Data, solution: Solution) -> float:
    """Any prices bound welfare: by what everyone could make at them, with no minimum and no ramp."""
    dispatch, blocks = solution.dispatch, data.auction.blocks
    free = dispatch.programme(replace(solution.terms, least=0 * blocks.energy, available=blocks.energy))
    prices = np.where(np.arange(len(solution.point)) < dispatch.balances, solution.point, 0)
    return max(-dual_objective(free, prices) - solution.welfare, 0)


def _with_equals(data: Data, solution: Solution, is_on: Bools, effort: Effort) -> Solution:
    """Switch on the units that are off at the price, in each period in which that is as good."""
    dispatch, blocks = solution.dispatch, data.auction.blocks
    least = just_below(solution.welfare)

    def accept(chosen: Ints) -> bool:
        nonlocal solution, is_on
        more = is_on.copy()
        more[chosen] = True
        equal = solve(dispatch, data.terms(more.reshape(data.switches.shape)), effort, least)
        if equal:
            solution, is_on = equal, more
        return equal is not None

    switch = blocks.unit * data.auction.periods + blocks.period
    can_run = np.bincount(switch, blocks.energy)[switch] >= data.least_output[blocks.unit]
    governed = data.switches.ravel()[switch] & can_run & (blocks.energy > 0)
    owner = np.full(len(dispatch.cost), -1)
    owner[dispatch.column[governed]] = switch[governed]
    with suppress(OutOfTime):
        switch_on(off_at_the_price(solution, owner, is_on, effort), accept)
    return solution


def _switching(data: Data, dispatch: Dispatch, effort: Effort) -> _Switching | None:
    """Return the best on/off choices that there is time for, or None if the limits conflict."""

    def report(so_far: Answer) -> None:
        doing = tr("Optimising")
        if math.isfinite(so_far.gap):
            doing = tr("Optimising: within {gap:,.2f} EUR of the best", gap=so_far.gap)
        effort.progress(doing, effort.share_used())

    effort.progress(tr("Building the model"), 0)
    # Loading Pyomo is not to use up the least time allowed.
    pyomo()
    effort.allow(_SECONDS_AT_LEAST)
    is_on = np.zeros(data.switches.shape, dtype=bool)
    try:
        built = _model(data, dispatch, effort, narrowed=True)
        compiled = CompiledModel(built.model, effort.check)
        answer = solve_apart(compiled.programme, compiled.integer, effort, report)
    except OutOfTime:
        answer = Answer()
    if not answer.solutions:
        if answer.is_final:
            return None
        # Everything off is a schedule, if it keeps the limits. With nothing to switch, it is the best.
        return _Switching(is_on, math.inf, is_proved=False) if data.switches.any() else _Switching(is_on)
    for unit, t in built.switched:
        is_on[unit, t - 1] = answer.solutions[-1][compiled.column(built.is_on(unit, t))] > 0.5
    if answer.is_final:
        return _Switching(is_on, objective=compiled.sign * answer.objective)
    return _Switching(is_on, answer.gap, is_proved=False)


def _model(data: Data, dispatch: Dispatch, effort: Effort, narrowed: bool) -> Welfare:
    """Merge the ordinary blocks by price. If `narrowed`, leave out those whose result is certain."""
    auction, blocks = data.auction, data.auction.blocks
    size = dispatch.by_column(blocks.energy)
    taken, is_open = np.zeros(len(size)), np.ones(len(size), dtype=bool)
    if narrowed:
        low, high = (end.ravel()[dispatch.place] for end in dispatch.window)
        is_open = ~dispatch.is_step | ((low <= dispatch.price) & (dispatch.price <= high))
        taken = size * ~is_open * ((dispatch.price < low) == (dispatch.sign > 0)) * dispatch.sign
    supply = np.bincount(dispatch.place, taken, dispatch.balances).reshape(-1, auction.periods)
    offers = []
    for column in np.flatnonzero(is_open).tolist():
        block = int(dispatch.first[column])
        unit, t = blocks.unit[block], int(blocks.period[block]) + 1
        key = (auction.units.name[unit], t, int(blocks.position[block]) + 1)
        zone, sign = auction.zones[auction.units.zone[unit]], float(dispatch.sign[column])
        offers.append(Offer(key, zone, t, sign, float(blocks.price[block]), float(size[column]), block))
    return Welfare(data, offers, (np.rint(supply * WH) / WH, -dot(taken, dispatch.price)), effort.check)


def _infeasible(data: Data, dispatch: Dispatch, effort: Effort) -> InputError:
    try:
        compiled = CompiledModel(_model(data, dispatch, effort, narrowed=False).model, effort.check)
    except OutOfTime:
        return unnamed_conflict()

    def name(row: int) -> str:
        constraint = compiled.constraints[row]
        return tr(_LIMITS[constraint.parent_component().local_name]).format(*constraint.index())

    return conflict(compiled.programme, compiled.integer, name, effort)
