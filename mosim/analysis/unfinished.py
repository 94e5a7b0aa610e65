"""Results of a search that was stopped before its end."""

from dataclasses import replace

from ..clearing.effort import GAP, SEARCH_ITERATIONS
from ..faults import Place, warning
from ..language import tr
from ..result import Result
from .accuracy import A_CENT


def is_finished(result: Result) -> bool:
    """Tell whether more time could not change a result.

    The Spanish rules themselves stop after a number of combinations, so that is an end too.
    """
    optimum, search = result.outcome.optimum, result.outcome.search
    if optimum:
        return optimum.is_proved
    if search and search.ended == "iterations":
        return result.search_iterations >= SEARCH_ITERATIONS
    return search is None or search.ended != "time"


def better_of(earlier: Result, later: Result) -> Result:
    """Return the better of two results for one book. A new search starts afresh, so it may end behind."""
    return earlier if _is_behind(later, earlier) else later


def as_stopped(result: Result) -> Result:
    """Return a first look of a few combinations as what it has become: the best of a stopped search."""
    search = result.outcome.search
    if search is None or search.ended != "iterations" or is_finished(result):
        return result
    message = tr("The search was stopped early. The result is valid, but may not be the best.")
    return replace(
        result,
        outcome=replace(result.outcome, search=replace(search, ended="time")),
        warnings=(*result.warnings, warning(Place(), message)),
        search_iterations=SEARCH_ITERATIONS,
    )


def _is_behind(one: Result, other: Result) -> bool:
    own, theirs = one.outcome, other.outcome
    if own.optimum and theirs.optimum:
        gain = one.accounts.day_welfare - other.accounts.day_welfare
        # Two proofs may differ by the gap that counts as none, and by the rounding of large sums.
        if abs(gain) > GAP + A_CENT:
            return bool(gain < 0)
        return not own.optimum.is_proved and own.optimum.gap > theirs.optimum.gap
    if own.search and theirs.search:
        if abs(own.search.tmi - theirs.search.tmi) > A_CENT:
            return own.search.tmi > theirs.search.tmi
        return own.search.combinations < theirs.search.combinations
    return False
