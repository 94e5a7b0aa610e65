"""From a study to its offers: the one way in for the window, the command line and Python."""

import time
from contextlib import suppress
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
from .search import OutOfTime, Solution, Unsolved
from .study import Study

if TYPE_CHECKING:
    from .tangents import Linearised

_STOCHASTIC_SHARE = 0.7
"""Of the time limit. The rest, and what that leaves unused, is for the deterministic rival."""
_CERTAIN_GAP = 0.001
"""Per cent. A programme of one scenario is small enough for it."""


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
    problem, foreseen, warnings = pose(study, progress)
    linear, seconds = linearise(problem, progress), problem.chosen.time_limit
    deadline, rival = time.monotonic() + seconds, None
    solution = solve_or_refuse(linear, seconds * _STOCHASTIC_SHARE, tr("Optimising the offers"), progress)
    # The solver can overrun its limit, which must not cost the rival its share.
    deadline = max(deadline, time.monotonic() + seconds * (1 - _STOCHASTIC_SHARE))
    with suppress(Unsolved):
        doing = tr("Valuing the offers for the mean prices")
        mean = linearise(as_certain(replace(problem, tree=problem.tree.mean())), progress)
        linear.hold(
            linear.offer, solve(mean, (deadline - time.monotonic()) / 2, doing, progress).plan.offered
        )
        rival = solve(linear, deadline - time.monotonic(), doing, progress)
    # The rival's plan is open to the stochastic programme too, which a gap may have let stop short of it.
    if rival and rival.plan.objective > solution.plan.objective:
        solution = replace(solution, plan=rival.plan)
    solution = replace(solution, plan=in_merit_order(solution.plan))
    return Offers(study, foreseen, solution, rival, (*warnings, *shortcomings(solution), *_doubts(rival)))


def pose(study: Study, progress: Progress) -> tuple[Problem, Forecast | None, list[Fault]]:
    """Check a study, and return its problem, its forecast if it has a history, and the warnings."""
    refuse_errors(faults := study_faults(study))
    plants = read_plants(study.plants)
    if study.has_scenarios:
        return Problem(plants, read_tree(study), study.chosen), None, faults
    foreseen = forecast(study, progress)
    tree, _ = sample_tree(foreseen, study.chosen, progress)
    return Problem(plants, tree, study.chosen), foreseen, [*faults, *foreseen.remarks]


def as_certain(problem: Problem) -> Problem:
    """Return a problem of one scenario with the settings that suit it."""
    gap = _CERTAIN_GAP if problem.tree.hours * len(problem.plants) > 24 else 0
    return replace(problem, chosen=replace(problem.chosen, method="direct", gap=gap, risk_weight=0))


def solve_or_refuse(linear: "Linearised", seconds: float, doing: str, progress: Progress) -> Solution:
    try:
        return solve(linear, seconds, doing, progress)
    except OutOfTime:
        message = tr("No offers were found in time. Raise the time limit, or keep fewer scenarios.")
    except Unsolved:
        message = tr("The solver failed on these figures. Look for one that is far too large or too small.")
    raise refusal("", message)


def best_plan(problem: Problem, doing: str, progress: Progress) -> Solution:
    return solve_or_refuse(linearise(problem, progress), problem.chosen.time_limit, doing, progress)


def shortcomings(solution: Solution) -> list[Fault]:
    gap = solution.gap * 100
    messages = {
        "time": tr("The time limit ended the search at a proved gap of {gap:.2f} %.", gap=gap),
        "stalled": tr(
            "The method can improve these offers no further. Their proved gap is {gap:.2f} %.", gap=gap
        ),
    }
    return [warning(Place(), messages[solution.ended])] if solution.ended in messages else []


def _doubts(rival: Solution | None) -> list[Fault]:
    if rival is None:
        return [warning(Place(), tr("EEV and VSS could not be worked out within the time limit."))]
    message = tr(
        "EEV has a proved gap of {gap:.2f} %, so VSS may be that much too high.", gap=rival.gap * 100
    )
    return [] if rival.ended == "gap" else [warning(Place(), message)]
