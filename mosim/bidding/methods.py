"""The two methods: the direct solve, and coordinate descent over the plants."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ..language import tr
from ..progress import Progress
from .problem import Problem
from .search import BestPlan, PlanSearch, Unsolved

if TYPE_CHECKING:
    from .tangents import Linearised

_SURE = (0.9, 0.75, 0.6)
"""For each of these in turn, a relaxed AGC choice above it is fixed at 1, and one as near to 0 at 0."""


def linearise(problem: Problem, progress: Progress) -> "Linearised":
    """Build a problem's programme. The first call loads the solver, which takes a while."""
    progress(tr("Building the programme"), 0)
    from .tangents import Linearised

    return Linearised(problem, progress)


def solve(linear: "Linearised", seconds: float, doing: str, progress: Progress) -> BestPlan:
    """Return the best plan found, with a proved bound. Raises `Unsolved` if there is none."""
    search = PlanSearch(linear, seconds, doing, progress)
    with suppress(Unsolved):
        _find_first_plan(search)
        if linear.problem.chosen.method == "descent":
            _descent(search)
        else:
            _direct(search)
    return search.best_plan()


def _find_first_plan(search: PlanSearch) -> None:
    """Bound the optimum by the relaxation, and round that into a first plan: at once, and then by degrees."""
    relaxed = search.relax()
    with suppress(Unsolved):
        search.relax(relaxed.round())
        choices = np.full(len(relaxed), np.nan)
        for sure in _SURE:
            choices[relaxed > sure] = 1
            choices[relaxed < 1 - sure] = 0
            relaxed = search.relax(choices)
        search.relax(relaxed.round())
    # In the listing, offers that are held may call for a ramp where rounding chose AGC.
    if not search.has_plan:
        search.relax(np.zeros(len(relaxed)))


def _direct(search: PlanSearch) -> None:
    """Branch on every plant at once, and again whenever the solution calls for more tangents."""
    _improve_subtrees(search)
    search.polish()
    every_column = np.ones(len(search.best), dtype=bool)
    has_new_tangents = True
    while has_new_tangents and not search.is_over:
        has_new_tangents = search.branch(every_column, search.seconds_left)
        search.polish()


def _improve_subtrees(search: PlanSearch) -> None:
    """Branch on each part of the tree alone, for up to half of the time that is left.

    The solver proves bounds better than it finds plans, so it helps to give it a good one to start from.
    """
    subtrees = search.linear.columns_by_subtree()
    if len(subtrees) == 1:
        return
    reserve = search.seconds_left / 2
    for done, free in enumerate(subtrees):
        if not search.is_over and search.seconds_left > reserve:
            seconds = (search.seconds_left - reserve) / (len(subtrees) - done)
            search.branch(free, seconds, parts=len(subtrees))


def _descent(search: PlanSearch) -> None:
    """Optimise each plant with the others fixed, until a round of them gains next to nothing."""
    plants = len(search.linear.problem.plants)
    before = -np.inf
    while search.objective - before > search.allowance() / 100:
        before = search.objective
        for plant in range(plants):
            if search.is_over:
                return
            # The plants still to come share the time, with one share left for what follows.
            seconds = search.seconds_left / (plants - plant + 1)
            search.branch(search.linear.columns_of_plant(plant), seconds, parts=plants)
        # Plants can also gain together, by trading output while their AGC choices stay.
        search.polish()
