"""Solve the textbook model, and price its on/off choices."""

import math
from dataclasses import replace

import numpy as np

from ...language import later, tr
from ...market.arrays import WH
from ...market.auction import Auction
from ...market.faults import InputError, refusal
from ...market.outcome import Outcome
from ...market.progress import Enough
from ...market.settings import Settings
from ..effort import GAP, SOLVER_SECONDS, Effort
from ..optimum.conflict import conflict
from ..optimum.dispatch import Dispatch
from ..optimum.solution import outcome_of, solve
from ..programme import dot
from ..solver import CompiledModel
from .data import Data
from .model import Offer, Welfare

_LIMITS = {
    "balance": later("the balance of {0} in period {1}"),
    "link_limit": later("the capacity from {0} to {1} in period {2}"),
    "import_limit": later("the import from {1} in period {2}"),
    "export_limit": later("the export to {1} in period {2}"),
    "minimum_output": later("the minimum output of {0} in period {1}"),
    "maximum_output": later("the on/off choice of {0} in period {1}"),
    "indivisible_block": later("the indivisible block of {0} in period {1}"),
    "block_minimum": later("the Minimum of block {2} of {0} in period {1}"),
    "minimum_demand": later("the minimum demand of {0} in period {1}"),
    "ramp_up": later("the ramp up of {0} into period {1}"),
    "ramp_down": later("the ramp down of {0} into period {1}"),
}


def clear_welfare(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    auction = auction.without_orders()
    data = Data(auction, settings)
    dispatch = Dispatch(auction, settings, data.special, data.ramped)
    effort.progress(tr("Building the model"), 0)
    built = _model(data, dispatch, narrowed=True)
    compiled = CompiledModel(
        built.model, mip_rel_gap=0, mip_abs_gap=GAP, presolve="on" if built.switched else "off"
    )

    def watch(gap: float) -> None:
        effort.progress(
            tr("Optimising: within {gap:,.2f} EUR of the best", gap=gap)
            if math.isfinite(gap)
            else tr("Optimising"),
            effort.share_used(),
        )

        if effort.seconds_left() <= 0 and math.isfinite(gap):
            raise Enough

    # Without on/off choices there is no result short of the optimum, and that takes no time to speak of.
    status = compiled.solve(max(effort.seconds_left(), 0.05) if built.switched else SOLVER_SECONDS, watch)
    if status == "unsolved":
        raise refusal("", tr("The solver found no schedule within the time limit. Give it longer."))
    is_on = np.zeros(data.switches.shape, dtype=bool)
    solution = None
    if status in ("optimal", "time"):
        for unit, t in built.switched:
            is_on[unit, t - 1] = built.is_on(unit, t).value > 0.5
        effort.progress(tr("Pricing"), 1)
        solution = solve(dispatch, data.terms(is_on))
    if solution is None:
        raise _infeasible(data, dispatch, effort)
    outcome = outcome_of(
        solution, solution.quantities(), solution.region, compiled.solver.gap, status == "optimal"
    )
    assert outcome.optimum
    # The audit holds the model's own objective against the dual that the prices give.
    return (
        replace(outcome, optimum=replace(outcome.optimum, primal=compiled.objective))
        if status == "optimal"
        else outcome
    )


def _model(data: Data, dispatch: Dispatch, narrowed: bool) -> Welfare:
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
    return Welfare(data, offers, (np.rint(supply * WH) / WH, -dot(taken, dispatch.price)))


def _infeasible(data: Data, dispatch: Dispatch, effort: Effort) -> InputError:
    model = _model(data, dispatch, narrowed=False).model
    compiled = CompiledModel(model)

    def name(row: int) -> str:
        constraint = compiled.constraints[row]
        return tr(_LIMITS[constraint.parent_component().local_name]).format(*constraint.index())

    return conflict(compiled.programme, compiled.integer, name, effort)
