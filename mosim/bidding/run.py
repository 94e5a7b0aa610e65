"""From a study to its offers: the one way in for the window, the command line and Python."""

import time
from dataclasses import replace
from typing import TYPE_CHECKING

from ..faults import Fault, Place, refusal, refuse_errors, warning
from ..language import tr
from ..progress import Progress, unwatched
from .checks import study_faults
from .curves import in_merit_order
from .forecast import Forecast, forecast
from .methods import linearise, solve
from .offers import Offers
from .plants import read_plants
from .problem import Problem
from .sampling import sample_tree
from .scenarios import read_tree
from .search import BestPlan, NoPlanInTime, Unsolved
from .study import Study
from .tree import Tree

if TYPE_CHECKING:
    from .tangents import Linearised

_STOCHASTIC_SHARE = 0.7
"""Of the time limit. The rest, and what that leaves unused, is for valuing the offers for the mean prices."""
_CERTAIN_GAP = 0.001
"""Per cent. A programme of one scenario is small enough for it."""
_FEW_PLANT_HOURS = 24
"""One that has no more is solved exactly."""


def optimise(
    study: Study,
    *,
    formulation: str | None = None,
    method: str | None = None,
    gap: float | None = None,
    time_limit: float | None = None,
    risk_weight: float | None = None,
    progress: Progress = unwatched,
) -> Offers:
    """Return the offer curves with the most expected profit. An option that is None is the study's own.

    `gap` is in per cent and `time_limit` in seconds. Faulty input raises `InputError`.
    """
    study = study.overridden(
        formulation=formulation, method=method, gap=gap, time_limit=time_limit, risk_weight=risk_weight
    )
    problem, price_forecast, warnings = build_problem(study, progress)
    linear = linearise(problem, progress)
    seconds = problem.chosen.time_limit
    deadline = time.monotonic() + seconds
    solution = solve_or_refuse(linear, seconds * _STOCHASTIC_SHARE, tr("Optimising the offers"), progress)
    # The solver can overrun its limit, which must not cost the deterministic plan its share.
    deadline = max(deadline, time.monotonic() + seconds * (1 - _STOCHASTIC_SHARE))
    deterministic = _deterministic_plan(linear, deadline, progress)
    # That plan is open to the stochastic programme too, which a gap may have let stop short of it.
    if deterministic and deterministic.plan.objective > solution.plan.objective:
        solution = replace(solution, plan=deterministic.plan)
    solution = replace(solution, plan=in_merit_order(solution.plan))
    warnings += gap_warnings(solution) + _eev_warnings(deterministic)
    return Offers(study, price_forecast, solution, deterministic, tuple(warnings))


def _deterministic_plan(linear: "Linearised", deadline: float, progress: Progress) -> BestPlan | None:
    """Make offers for the mean prices, and then do the best with them in every scenario.

    This fixes the offers of `linear` for good. It returns None if the time runs out or the solver fails.
    """
    doing = tr("Valuing the offers for the mean prices")
    mean = linearise(as_certain(linear.problem, linear.problem.tree.mean()), progress)
    try:
        for_mean_prices = solve(mean, (deadline - time.monotonic()) / 2, doing, progress)
        linear.hold(linear.offer, for_mean_prices.plan.offered)
        return solve(linear, deadline - time.monotonic(), doing, progress)
    except Unsolved:
        return None


def build_problem(study: Study, progress: Progress) -> tuple[Problem, Forecast | None, list[Fault]]:
    """Check a study, and return its problem, its forecast if it has a history, and the warnings."""
    faults = study_faults(study)
    refuse_errors(faults)
    plants = read_plants(study.plants)
    if study.has_scenarios:
        return Problem(plants, read_tree(study), study.chosen), None, faults
    price_forecast = forecast(study, progress)
    tree, _ = sample_tree(price_forecast, study.chosen, progress)
    return Problem(plants, tree, study.chosen), price_forecast, [*faults, *price_forecast.remarks]


def as_certain(problem: Problem, tree: Tree) -> Problem:
    """Return a problem with this tree of one scenario, and with the settings that suit it."""
    gap = _CERTAIN_GAP if tree.hours * len(problem.plants) > _FEW_PLANT_HOURS else 0
    return Problem(problem.plants, tree, replace(problem.chosen, method="direct", gap=gap, risk_weight=0))


def solve_or_refuse(linear: "Linearised", seconds: float, doing: str, progress: Progress) -> BestPlan:
    try:
        return solve(linear, seconds, doing, progress)
    except NoPlanInTime:
        message = tr("No offers were found in time. Raise the time limit, or keep fewer scenarios.")
    except Unsolved:
        message = tr("The solver failed on these figures. Look for one that is far too large or too small.")
    raise refusal("", message)


def best_plan(problem: Problem, doing: str, progress: Progress) -> BestPlan:
    return solve_or_refuse(linearise(problem, progress), problem.chosen.time_limit, doing, progress)


def gap_warnings(solution: BestPlan) -> list[Fault]:
    """Return a warning if a search ended short of the gap that was asked for."""
    gap = solution.gap * 100
    if solution.ended == "time":
        message = tr("The time limit ended the search at a proved gap of {gap:.2f} %.", gap=gap)
    elif solution.ended == "stalled":
        message = tr(
            "The method can improve these offers no further. Their proved gap is {gap:.2f} %.", gap=gap
        )
    else:
        return []
    return [warning(Place(), message)]


def _eev_warnings(deterministic: BestPlan | None) -> list[Fault]:
    if deterministic is None:
        return [warning(Place(), tr("EEV and VSS could not be worked out within the time limit."))]
    if deterministic.ended == "gap":
        return []
    gap = deterministic.gap * 100
    message = tr("EEV has a proved gap of {gap:.2f} %, so VSS may be that much too high.", gap=gap)
    return [warning(Place(), message)]
