"""Results of a search that was stopped before its end."""

from dataclasses import replace

from ..clearing.effort import GAP, SEARCH_ITERATIONS
from ..faults import Place, warning
from ..language import tr
from ..result import Result
from .tolerances import HALF_A_CENT


def was_cut_short(result: Result) -> bool:
    """Tell whether the time limit stopped the search, or its optimum is not proved."""
    optimum = result.outcome.optimum
    if optimum:
        return not optimum.is_proved
    search = result.outcome.search
    return search is not None and search.ended == "time"


def is_first_look(result: Result) -> bool:
    """Tell whether the Spanish search stopped because it was allowed fewer combinations than the rules give.

    That is no lack of time: the same call would end in the same place again.
    """
    search = result.outcome.search
    used_them_up = search is not None and search.ended == "iterations"
    return used_them_up and result.search_iterations < SEARCH_ITERATIONS


def is_finished(result: Result) -> bool:
    """Tell whether more searching could not change a result.

    The Spanish rules themselves stop after a number of combinations, so that is an end too.
    """
    return not was_cut_short(result) and not is_first_look(result)


def better_of(earlier: Result, later: Result) -> Result:
    """Return the better of two results for one book. A new search starts afresh, so it may end behind."""
    return earlier if _is_behind(later, earlier) else later


def as_stopped(result: Result) -> Result:
    """Return a first look of a few combinations as what it has become: the best of a stopped search."""
    search = result.outcome.search
    if search is None or not is_first_look(result):
        return result
    message = tr("The search was stopped early. The result is valid, but may not be the best.")
    return replace(
        result,
        outcome=replace(result.outcome, search=replace(search, ended="time")),
        warnings=(*result.warnings, warning(Place(), message)),
        search_iterations=SEARCH_ITERATIONS,
    )


def _is_behind(one: Result, other: Result) -> bool:
    own = one.outcome
    theirs = other.outcome
    if own.optimum and theirs.optimum:
        gain = one.accounts.day_welfare - other.accounts.day_welfare
        # Two proofs may differ by the gap that counts as none, and by the rounding of large sums.
        if abs(gain) > GAP + HALF_A_CENT:
            return bool(gain < 0)
        return not own.optimum.is_proved and own.optimum.gap > theirs.optimum.gap
    if own.search and theirs.search:
        if abs(own.search.tmi - theirs.search.tmi) > HALF_A_CENT:
            return own.search.tmi > theirs.search.tmi
        return own.search.combinations < theirs.search.combinations
    return False
