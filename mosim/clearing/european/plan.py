"""Which search works on what: the start, the parts, and the time that each gets."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ...arrays import Bools
from ..effort import OutOfTime
from .choices import Choices
from .parts import Part, parts_of
from .rounds import Rounds
from .search import BranchAndBound
from .start import spanish_choices
from .trials import Trials

_NODES_BEFORE_THE_START = 200
"""A real day is proved in fewer, and is spared the Spanish repair."""


@dataclass(frozen=True, eq=False)
class Ending:
    gap: float
    """How much more welfare a valid result may have than the best that was found, in EUR."""
    is_over: bool
    """False if the time ran out."""
    is_on: Bools | None = None
    """Choices that are still to be judged as a whole."""


def search(trials: Trials) -> Ending:
    """Search until the best result is proved, or the time is up."""
    choices, effort = trials.choices, trials.effort
    parts = parts_of(choices)
    # Rejecting every order is valid whenever it is feasible.
    nothing = np.zeros(choices.count, dtype=bool)

    def start() -> None:
        if len(choices.units) or len(choices.blocks):
            trials.drop_losers(spanish_choices(choices, effort))

    if len(parts) > 1:
        with suppress(OutOfTime), effort.turn(0.5):
            start()
        return _search_apart(trials, parts, trials.best.is_on if trials.best else nothing)
    searcher = _searcher(trials)
    with suppress(OutOfTime):
        if isinstance(searcher, BranchAndBound):
            searcher.run(_NODES_BEFORE_THE_START)
        if not searcher.is_over:
            start()
            searcher.run()
    is_empty_handed = trials.best is None and not searcher.is_over
    return Ending(trials.gap(searcher.bound), searcher.is_over, nothing if is_empty_handed else None)


def _searcher(trials: Trials) -> BranchAndBound | Rounds:
    return Rounds(trials) if _is_mostly_by_period(trials.choices) else BranchAndBound(trials)


def _is_mostly_by_period(choices: Choices) -> bool:
    """Branching suits choices that span the day. On those of single periods, its tree doubles with each."""
    lasts_one_period = np.count_nonzero(choices.auction.orders.energy, axis=1) == 1
    single = len(choices.blocks) + int(lasts_one_period.sum())
    return single > max(choices.count - single, 2)


def _search_apart(whole: Trials, parts: list[Part], first: Bools) -> Ending:
    """Give each part a turn, and then those that need more another. `first` has choices to start from."""
    effort = whole.effort
    begun: dict[Part, tuple[Trials, BranchAndBound | Rounds]] = {}
    unfinished = parts
    while unfinished and effort.seconds_left() > 0:
        for done, part in enumerate(unfinished):
            # Most parts end early, so a turn may be twice the even share.
            with suppress(OutOfTime), effort.turn(2 / (len(unfinished) - done)):
                effort.check()
                if part not in begun:
                    trials = Trials(part.choices(), effort)
                    begun[part] = trials, _searcher(trials)
                trials, searcher = begun[part]
                trials.judge(first[part.members])
                searcher.run()
        unfinished = [part for part in parts if part not in begun or not begun[part][1].is_over]

    is_on = first.copy()
    gap = 0.0 if len(begun) == len(parts) else math.inf
    for part, (trials, searcher) in begun.items():
        whole.failure = whole.failure or trials.failure
        gap += trials.gap(searcher.bound)
        if trials.best:
            is_on[part.members] = trials.best.is_on
    return Ending(gap, not unfinished, is_on)
