"""The two methods: the direct solve, and coordinate descent over the plants."""

from contextlib import suppress
from typing import TYPE_CHECKING

import numpy as np

from ..language import tr
from ..progress import Progress
from .problem import Problem
from .search import Search, Solution, Unsolved

if TYPE_CHECKING:
    from .tangents import Linearised

_SURE = (0.9, 0.75, 0.6)
"""The relaxed AGC choices above each of these are fixed in turn."""


def linearise(problem: Problem, progress: Progress) -> "Linearised":
    progress(tr("Building the programme"), 0)
    from .tangents import Linearised

    return Linearised(problem, progress)


def solve(linear: "Linearised", seconds: float, doing: str, progress: Progress) -> Solution:
    """Return the best plan found, with a proved bound. Raises `Unsolved` if there is none."""
    search = Search(linear, seconds, doing, progress)
    with suppress(Unsolved):
        _round(search)
        {"direct": _direct, "descent": _descent}[linear.problem.chosen.method](search)
    return search.solution()


def _round(search: Search) -> None:
    """Bound the optimum by the relaxation, and round that into a first plan: at once, and then by degrees."""
    relaxed = search.relax()
    with suppress(Unsolved):
        search.relax(relaxed.round())
        choices = np.full(len(relaxed), np.nan)
        for sure in _SURE:
            choices[relaxed > sure], choices[relaxed < 1 - sure] = 1, 0
            relaxed = search.relax(choices)
        search.relax(relaxed.round())
    # In the listing, offers that are held may call for a ramp where rounding chose AGC.
    if not len(search.best):
        search.relax(np.zeros(len(relaxed)))


def _direct(search: Search) -> None:
    """Branch on every plant at once, and again whenever the solution calls for more tangents.

    The solver proves bounds better than it finds plans, so each limb of the tree is improved alone first.
    """
    limbs, reserve = search.linear.limbs(), search.seconds_left / 2
    for done, free in enumerate(limbs if len(limbs) > 1 else ()):
        if not search.is_over and search.seconds_left > reserve:
            search.branch(free, (search.seconds_left - reserve) / (len(limbs) - done), len(limbs))
    search.relax(search.best.round())
    is_refined = True
    while is_refined and not search.is_over:
        is_refined = search.branch(np.ones(len(search.best), dtype=bool), search.seconds_left)
        search.relax(search.best.round())


def _descent(search: Search) -> None:
    """Optimise each plant with the others fixed, until a round gains nothing."""
    linear = search.linear
    plants, before = len(linear.problem.plants), -np.inf
    while search.objective - before > search.allowance() / 100:
        before = search.objective
        for plant in range(plants):
            if search.is_over:
                return
            free = np.ones(len(search.best), dtype=bool)
            for columns in (linear.offer, linear.band, linear.regulates, linear.power):
                free[np.delete(columns, plant, axis=0)] = False
            search.branch(free, search.seconds_left / (plants - plant + 1), plants)
        # Plants can also gain together, by trading output while their AGC choices stay.
        search.relax(search.best.round())
