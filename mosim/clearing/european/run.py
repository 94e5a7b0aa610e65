"""Search the choices, and price the best valid one."""

import math
from dataclasses import replace

import numpy as np

from ...arrays import Bools
from ...faults import InputError, refusal
from ...language import tr
from ...market.auction import Auction
from ...market.outcome import Outcome
from ...market.settings import Settings
from ..effort import FINISHING_SECONDS, Effort, OutOfTime, no_time
from ..optimum.conflict import conflict, unnamed_conflict
from ..optimum.prices import in_a_hurry, priced
from .choices import Choices
from .plan import search
from .relaxation import DualBound
from .sharing import share_without_loss
from .trials import Trials


def clear_european(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    choices = Choices(auction, settings)
    trials = Trials(choices, effort)
    ending = search(trials)

    gap = ending.gap if choices.count else 0.0
    effort.allow(FINISHING_SECONDS)
    effort.progress(tr("Pricing"), 1)
    if ending.is_on is not None and not _is_settled(trials, ending.is_on):
        gap = math.inf
    if trials.best and ending.is_over:
        trials.admit_equals()
    best = trials.best
    if best is None:
        if trials.failure:
            raise trials.failure
        raise _no_solution(choices, effort) if ending.is_over and not gap else no_time()
    try:
        outcome = priced(best.solution, *share_without_loss(choices, best, effort), effort)
    except OutOfTime:
        outcome = in_a_hurry(best.solution, best.values, best.point)

    if gap:
        # A search that was stopped early may have no bound yet, and any prices give one.
        gap = min(gap, trials.gap(DualBound(choices).at(best.point, choices.all_open())[0]))
    fixed = float(choices.fixed_cost @ best.is_on)
    optimum = outcome.optimum
    assert optimum
    optimum = replace(
        optimum,
        gap=gap,
        is_proved=gap == 0 and optimum.is_proved,
        is_undecided=gap > 0 and ending.is_over,
        primal=optimum.primal - fixed,
        dual=optimum.dual - fixed,
    )
    withdrawn = np.zeros(len(auction.units), dtype=bool)
    withdrawn[choices.units] = ~best.is_on[: len(choices.units)]
    margin = np.where(withdrawn, choices.margins(outcome.prices), np.nan)
    return replace(outcome, withdrawn=withdrawn, margin=margin, optimum=optimum)


def _is_settled(trials: Trials, is_on: Bools) -> bool:
    """Judge the search's choices as a whole. Return whether they are valid, infeasible or no better."""
    try:
        verdict = trials.judge(is_on)
    except OutOfTime:
        return False
    return verdict is None or (verdict.is_certain and not verdict.losses.any())


def _no_solution(choices: Choices, effort: Effort) -> InputError:
    auction, dispatch, on, off = choices.auction, choices.dispatch, choices.when_on, choices.when_off
    loosest = replace(on, lower=off.lower, upper=np.maximum(on.upper, off.upper))
    try:
        is_feasible = dispatch.solve(loosest, effort) is not None
    except OutOfTime:
        return unnamed_conflict()
    if is_feasible:
        return refusal(
            "",
            tr(
                "The fixed exchanges or initial outputs can be met only by accepting an order that would "
                "lose, or less of one than its minimum."
            ),
        )

    def name(row: int) -> str:
        index, period = divmod(row, auction.periods)
        if row < dispatch.balances:
            return tr(
                "the balance of {zone} in period {period}, with its links and fixed exchanges",
                zone=auction.zones[index],
                period=period + 1,
            )
        if row in dispatch.ramp_rows:
            return tr(
                "the ramp of {unit} into period {period}",
                unit=auction.units.name[dispatch.ramped[index - len(auction.zones)]],
                period=period + 1,
            )
        return tr("an exclusive group or a link between orders")

    return conflict(loosest, np.zeros(len(loosest.cost), dtype=bool), name, effort)
