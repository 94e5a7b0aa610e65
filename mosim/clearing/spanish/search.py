"""The search for the valid combination of units with the lowest TMI.

A unit that was withdrawn early may have a positive margin at the final prices: it would now cover its terms.
The TMI adds those margins up, so it measures how unfair a valid result is. The search tries other
combinations of withdrawn units, until the TMI is zero or its budget is spent. Between equal TMIs, the lower
mean price wins.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from ...language import tr
from ...market.outcome import SearchEnding
from ..effort import Effort, OutOfTime
from .minimum_income import TOLERANCE
from .repair import Repair, RepairAttempt

Combination = frozenset[int]
"""The withdrawn units."""


class _CandidateCombination(NamedTuple):
    withdrawn: Combination
    is_followed_up: bool
    """Whether, if a unit fails in it, the next candidate is the same without that unit."""


def search(
    repair: Repair, first: RepairAttempt, tried: set[Combination], effort: Effort
) -> tuple[list[RepairAttempt], SearchEnding]:
    """Return each attempt that bettered the one before, and how the search ended.

    `tried` has the combinations met on the way to `first`, the first valid solution. They cost no budget.
    """
    units = repair.incomes.units
    budget = min(effort.search_iterations, 2 ** len(units) - len(tried))
    best = first
    improvements: list[RepairAttempt] = []
    count = 0

    def ending(cause: str) -> tuple[list[RepairAttempt], SearchEnding]:
        return improvements, SearchEnding(count, best.tmi, cause)

    candidates = _candidates(best, units)
    candidate: _CandidateCombination | None = None
    while best.tmi > 0:
        if candidate is None or candidate.withdrawn in tried:
            candidate = next((other for other in candidates if other.withdrawn not in tried), None)
        if candidate is None:
            return ending("exhausted")
        if count >= effort.search_iterations:
            return ending("iterations")
        if effort.is_out_of_time():
            return ending("time")
        effort.progress(tr("Searching for a lower TMI than {tmi:,.0f} EUR", tmi=best.tmi), count / budget)
        try:
            attempt = repair.attempt(candidate.withdrawn)
        except OutOfTime:
            return ending("time")
        tried.add(candidate.withdrawn)
        count += 1

        if attempt.failure and candidate.is_followed_up:
            candidate = _CandidateCombination(
                candidate.withdrawn | {attempt.failure.unit}, is_followed_up=True
            )
        elif not attempt.failure and _is_better(attempt, best):
            best = attempt
            improvements.append(attempt)
            candidates = _candidates(best, units)
    return ending("zero")


def _is_better(attempt: RepairAttempt, best: RepairAttempt) -> bool:
    if abs(attempt.tmi - best.tmi) > TOLERANCE:
        return attempt.tmi < best.tmi
    return attempt.mean_price < best.mean_price - 1e-9


def _candidates(best: RepairAttempt, units: list[int]) -> Iterator[_CandidateCombination]:
    """Yield every other combination, likeliest first."""
    withdrawn = best.schedule.withdrawn
    largest_margin_first = sorted(best.margins, key=lambda unit: -round(best.margins[unit], 6))
    paradoxical = [unit for unit in largest_margin_first if best.margins[unit] > TOLERANCE]
    rightly_out = largest_margin_first[len(paradoxical) :]
    accepted = [unit for unit in units if unit not in withdrawn]

    # Readmit one unit. Then exchange it for an accepted one. Then change any one unit, any two, and so on.
    for unit in paradoxical:
        yield _CandidateCombination(withdrawn - {unit}, is_followed_up=True)
    for unit in paradoxical:
        for other in accepted:
            yield _CandidateCombination((withdrawn - {unit}) | {other}, is_followed_up=True)
    for changes in range(1, len(units) + 1):
        for changed in combinations(paradoxical + accepted + rightly_out, changes):
            yield _CandidateCombination(withdrawn.symmetric_difference(changed), is_followed_up=False)
