"""Optimise again and again with one setting changed: the risk weight, or the scenarios kept."""

from dataclasses import replace

import numpy as np

from ..analysis.tables import Field, euros
from ..language import N_, tr
from ..progress import Progress, unwatched
from .offers import Offers
from .reduction import reduced
from .run import best_plan
from .sampling import sample_tree
from .search import Solution

_WEIGHTS = (0, 0.25, 0.5, 0.75, 0.95)
_COUNTS = (1, 2, 3, 5, 10, 20, 50)


def _gaps(solutions: list[Solution]) -> Field:
    return Field(N_("Gap"), np.array([solution.gap * 100 for solution in solutions]), "%", 2)


def frontier(offers: Offers, progress: Progress = unwatched) -> list[Field]:
    """Return expected profit and CVaR at several risk weights."""
    problem = offers.problem
    weights, solutions = sorted({*_WEIGHTS, problem.chosen.risk_weight}), []
    for weight in weights:
        own = replace(problem, chosen=replace(problem.chosen, risk_weight=weight))
        is_known = weight == problem.chosen.risk_weight
        doing = tr("Optimising at a risk weight of {weight:g}", weight=weight)
        solutions.append(offers.solution if is_known else best_plan(own, doing, progress))
    # Within the gap, a plan found for one weight may be the better one for another.
    outcomes = np.array([[found.plan.expected_profit, found.plan.cvar] for found in solutions])
    best = outcomes[[(outcomes @ [1 - weight, weight]).argmax() for weight in weights]]
    return [
        Field(N_("Risk weight"), np.array(weights, dtype=float), decimals=2),
        euros(N_("Expected profit"), best[:, 0]),
        euros(N_("CVaR"), best[:, 1]),
        _gaps(solutions),
    ]


def reduction(offers: Offers, progress: Progress = unwatched) -> list[Field]:
    """Return the distance from all day-ahead paths, and the expected profit, against the paths kept."""
    problem, used = offers.problem, int(offers.problem.tree.path.max()) + 1
    most = min(2 * used, problem.chosen.samples) if offers.forecast else used
    counts = sorted({used, *(count for count in _COUNTS if count <= most)})
    distances, solutions = [], []
    for count in counts:
        if offers.forecast:
            tree, distance = sample_tree(offers.forecast, replace(problem.chosen, day_ahead_kept=count))
        else:
            tree, distance = reduced(problem.tree, count)
        doing = tr("Optimising with {count} of the day-ahead paths", count=count)
        distances.append(distance)
        solutions.append(
            offers.solution if count == used else best_plan(replace(problem, tree=tree), doing, progress)
        )
    return [
        Field(N_("Paths kept"), np.array(counts, dtype=float), decimals=0),
        Field(N_("Distance"), np.array(distances), "EUR/MWh", 2),
        euros(N_("Expected profit"), np.array([found.plan.expected_profit for found in solutions])),
        _gaps(solutions),
    ]
