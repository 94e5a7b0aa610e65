"""Search the choices, and price the best valid one."""

from dataclasses import replace

import numpy as np

from ...language import tr
from ...market.auction import Auction
from ...market.faults import InputError, refusal
from ...market.outcome import Outcome
from ...market.settings import Settings
from ..effort import Effort
from ..optimum.conflict import conflict
from ..optimum.solution import outcome_of
from .choices import Choices
from .search import Search


def clear_european(auction: Auction, settings: Settings, effort: Effort) -> Outcome:
    choices = Choices(auction, settings)
    search = Search(choices, effort)
    search.run()
    best = search.best
    if best is None:
        raise _no_solution(choices, search, effort)
    effort.progress(tr("Pricing"), 1)
    outcome = outcome_of(best.solution, best.quantities, best.allowed, search.gap, search.gap == 0)
    withdrawn = np.zeros(len(auction.units), dtype=bool)
    withdrawn[choices.units] = ~best.is_on[: len(choices.units)]
    assert outcome.optimum
    fixed = float(choices.fixed_cost @ best.is_on)
    optimum = replace(
        outcome.optimum, primal=outcome.optimum.primal - fixed, dual=outcome.optimum.dual - fixed
    )
    margin = np.where(withdrawn, choices.margins(outcome.prices), np.nan)
    return replace(outcome, withdrawn=withdrawn, margin=margin, optimum=optimum)


def _no_solution(choices: Choices, search: Search, effort: Effort) -> InputError:
    auction, dispatch = choices.auction, choices.dispatch
    if search.gap:
        return refusal("", tr("No valid result was found within the time limit. Give it longer."))
    loosest = replace(choices.when_on, lower=choices.when_off.lower)
    if dispatch.solve(loosest) is not None:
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

    return conflict(loosest, None, name, effort)
