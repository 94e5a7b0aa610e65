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
from .search import BestPlan

_WEIGHTS = (0, 0.25, 0.5, 0.75, 0.95)
_COUNTS = (1, 2, 3, 5, 10, 20, 50)


def _gaps(solutions: list[BestPlan]) -> Field:
    return Field(N_("Gap"), np.array([solution.gap * 100 for solution in solutions]), "%", 2)


def frontier(offers: Offers, progress: Progress = unwatched) -> list[Field]:
    """Return expected profit and CVaR at several risk weights."""
    problem = offers.problem
    weights = sorted({*_WEIGHTS, problem.chosen.risk_weight})
    solutions = []
    for weight in weights:
        if weight == problem.chosen.risk_weight:
            solutions.append(offers.solution)
        else:
            weighted = replace(problem, chosen=replace(problem.chosen, risk_weight=weight))
            doing = tr("Optimising at a risk weight of {weight:g}", weight=weight)
            solutions.append(best_plan(weighted, doing, progress))
    # Within the gap, a plan found for one weight may be the better one for another.
    outcomes = np.array([[found.plan.expected_profit, found.plan.cvar] for found in solutions])
    best_for_weight = [(outcomes @ [1 - weight, weight]).argmax() for weight in weights]
    expected_profit, cvar = outcomes[best_for_weight].T
    return [
        Field(N_("Risk weight"), np.array(weights, dtype=float), decimals=2),
        euros(N_("Expected profit"), expected_profit),
        euros(N_("CVaR"), cvar),
        _gaps(solutions),
    ]


def reduction(offers: Offers, progress: Progress = unwatched) -> list[Field]:
    """Return the distance from all day-ahead paths, and the expected profit, against the paths kept."""
    problem = offers.problem
    used = int(problem.tree.path.max()) + 1
    # A forecast can give more paths than the offers used, but given scenarios cannot.
    most = min(2 * used, problem.chosen.samples) if offers.forecast else used
    counts = sorted({used, *(count for count in _COUNTS if count <= most)})
    distances = []
    solutions = []
    for count in counts:
        if offers.forecast:
            tree, distance = sample_tree(offers.forecast, replace(problem.chosen, day_ahead_kept=count))
        else:
            tree, distance = reduced(problem.tree, count)
        distances.append(distance)
        if count == used:
            solutions.append(offers.solution)
        else:
            doing = tr("Optimising with {count} of the day-ahead paths", count=count)
            solutions.append(best_plan(replace(problem, tree=tree), doing, progress))
    return [
        Field(N_("Paths kept"), np.array(counts, dtype=float), decimals=0),
        Field(N_("Distance"), np.array(distances), "EUR/MWh", 2),
        euros(N_("Expected profit"), np.array([found.plan.expected_profit for found in solutions])),
        _gaps(solutions),
    ]
