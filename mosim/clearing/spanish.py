"""The `spanish` rule set: simple matching, then repair until every accepted unit's conditions hold."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..language import tr
from ..market.auction import Auction
from ..market.outcome import Outcome
from ..market.settings import Settings
from ..market.steps import Exchanged, Step, Valid
from .effort import Effort
from .repair import Repair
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
    repair = Repair(auction, settings)
    steps: list[Step] = []
    withdrawn: Combination = frozenset()
    tried = set()
    while True:
        effort.progress(tr("Meeting the conditions"), len(withdrawn) / (len(repair.incomes.units) + 1))
        best = repair.attempt(withdrawn)
        tried.add(withdrawn)
        steps += [*best.schedule.steps, best.failure or Valid(best.tmi)]
        if best.failure is None:
            break
        withdrawn |= {best.failure.unit}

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
