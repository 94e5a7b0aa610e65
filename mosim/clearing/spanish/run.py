"""The `spanish` rule set: simple matching, then repair until every accepted unit's conditions hold."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ...language import tr
from ...market.auction import Auction
from ...market.outcome import Outcome
from ...market.settings import Settings
from ...market.steps import Exchanged, Step, Valid
from ..effort import FINISHING_SECONDS, Effort, OutOfTime, no_time
from .repair import Attempt, Repair
from .search import Combination, search


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The repair keeps thousands of small objects and makes no cycles, so collecting only costs time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def clear_spanish(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    def check() -> None:
        effort.look()
        if effort.is_out_of_time():
            raise OutOfTime

    repair = Repair(auction, settings, check)
    steps: list[Step] = []
    tried: set[Combination] = set()
    try:
        # However short the time limit, an ordinary day gets its first valid solution.
        with effort.overtime(FINISHING_SECONDS):
            best = _first_valid(repair, steps, tried, effort)
    except OutOfTime:
        raise no_time() from None

    improvements, ending = search(repair, best, tried, effort)
    for trial in improvements:
        before, after = best.schedule.withdrawn, trial.schedule.withdrawn
        steps += [Exchanged(before - after, after - before), *trial.schedule.steps, Valid(trial.tmi)]
        best = trial

    margin = np.full(len(auction.units), np.nan)
    margin[list(best.margins)] = list(best.margins.values())
    return repair.matcher.outcome(
        best.schedule.matches, steps, margin, ending if repair.incomes.units else None
    )


def _first_valid(repair: Repair, steps: list[Step], tried: set[Combination], effort: Effort) -> Attempt:
    """Withdraw the worst failure until there is none, and add the way there to `steps` and `tried`."""
    withdrawn: Combination = frozenset()
    while True:
        effort.progress(tr("Meeting the conditions"), len(withdrawn) / (len(repair.incomes.units) + 1))
        trial = repair.attempt(withdrawn)
        tried.add(withdrawn)
        steps += [*trial.schedule.steps, trial.failure or Valid(trial.tmi)]
        if trial.failure is None:
            return trial
        withdrawn |= {trial.failure.unit}
