"""The search for the valid combination of units with the lowest TMI."""

from collections.abc import Iterator
from itertools import combinations

from ...language import tr
from ...market.outcome import SearchEnding
from ..effort import Effort, OutOfTime
from .minimum_income import TOLERANCE
from .repair import Attempt, Repair

Combination = frozenset[int]
"""The withdrawn units."""


def search(
    repair: Repair, first: Attempt, tried: set[Combination], effort: Effort
) -> tuple[list[Attempt], SearchEnding]:
    """Return each trial that bettered the one before, and how the search ended.

    `tried` has the combinations met on the way to `first`, the first valid solution. They cost no budget.
    """
    best, improvements, count = first, [], 0
    total = min(effort.search_iterations, 2 ** len(repair.incomes.units) - len(tried))
    candidates = _candidates(best, repair.incomes.units)
    follow_up: Combination | None = None
    ended = "zero"
    while best.tmi > 0:
        if follow_up is None or follow_up in tried:
            follow_up, repairs = next((entry for entry in candidates if entry[0] not in tried), (None, False))
        if follow_up is None or count >= effort.search_iterations or effort.is_out_of_time():
            ended = (
                "exhausted"
                if follow_up is None
                else "iterations"
                if count >= effort.search_iterations
                else "time"
            )
            break
        effort.progress(tr("Searching for a lower TMI than {tmi:,.0f} EUR", tmi=best.tmi), count / total)
        try:
            trial = repair.attempt(follow_up)
        except OutOfTime:
            ended = "time"
            break
        tried.add(follow_up)
        count += 1
        follow_up = follow_up | {trial.failure.unit} if trial.failure and repairs else None
        if not trial.failure and _is_better(trial, best):
            best = trial
            improvements.append(trial)
            candidates = _candidates(best, repair.incomes.units)
    return improvements, SearchEnding(count, best.tmi, ended)


def _is_better(trial: Attempt, best: Attempt) -> bool:
    if abs(trial.tmi - best.tmi) > TOLERANCE:
        return trial.tmi < best.tmi
    return trial.mean_price < best.mean_price - 1e-9


def _candidates(best: Attempt, units: list[int]) -> Iterator[tuple[Combination, bool]]:
    """Yield every other combination, likeliest first, and whether to go on withdrawing if it fails."""
    withdrawn = best.schedule.withdrawn
    outside = sorted(best.margins, key=lambda unit: -round(best.margins[unit], 6))
    inside = [unit for unit in units if unit not in withdrawn]
    wronged = [unit for unit in outside if best.margins[unit] > TOLERANCE]
    for unit in wronged:
        yield withdrawn - {unit}, True
    for unit in wronged:
        for other in inside:
            yield withdrawn - {unit} | {other}, True
    likeliest = wronged + inside + outside[len(wronged) :]
    for distance in range(1, len(units) + 1):
        for changed in combinations(likeliest, distance):
            yield withdrawn.symmetric_difference(changed), False
