"""The market as it stood after each step of the repair."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..clearing.matching.outcome import matched_outcome
from ..clearing.settlement import settle
from ..clearing.spanish.repair import Repair
from ..language import tr
from ..market.steps import Cut, Exchanged, Lifted, Matched, Valid, Withdrawn, cuts_in_force
from ..result import Result
from .explain.claim import Paragraph, in_words
from .explain.steps import LargestShortfall, conditions_claim, step_claim


def has_steps(result: Result) -> bool:
    """Tell whether there is a repair to play. An optimised day has none."""
    return len(result.outcome.steps) > 1


def has_withdrawals(result: Result) -> bool:
    return bool(Playback(result).withdrawals)


class Playback:
    def __init__(self, result: Result) -> None:
        self.result = result
        self.steps = result.outcome.steps

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self.result.auction, self.result.settings)

    def frame(self, index: int) -> Result:
        """Return the result after a step, matched again from the recorded ceilings. It is not audited."""
        if index == len(self.steps) - 1:
            return self.result
        auction = self.result.auction
        matcher = self._repair.matcher
        steps = self.steps[: index + 1]
        withdrawn = next(step for step in reversed(steps) if isinstance(step, Matched)).withdrawn
        ceilings = [list(own) for own in self._repair.incomes.ceilings(withdrawn)]
        for cut in cuts_in_force(steps):
            slot = np.searchsorted(matcher.conditioned, cut.unit)
            ceilings[cut.period][slot] = cut.ceiling
        matches = [matcher.match(period, tuple(own)) for period, own in enumerate(ceilings)]
        # Margins are worked out only for a valid solution.
        outcome = matched_outcome(matcher, matches, steps, margins=dict.fromkeys(withdrawn, 0))
        accounts = settle(auction, outcome, self.result.settings)
        return replace(self.result, outcome=outcome, accounts=accounts, findings=())

    @cached_property
    def prices(self) -> Floats:
        """The prices after each step, by step, zone and period. This is far quicker than all the frames."""
        matcher = self._repair.matcher
        prices = np.empty((len(self.steps), *self.result.outcome.prices.shape))
        for index, step in enumerate(self.steps):
            if isinstance(step, Matched):
                uncut = self._repair.incomes.ceilings(step.withdrawn)
                ceilings = [list(own) for own in uncut]
                matches = [matcher.match(period, own) for period, own in enumerate(uncut)]
            elif isinstance(step, Cut | Lifted):
                slot = np.searchsorted(matcher.conditioned, step.unit)
                own = ceilings[step.period]
                own[slot] = step.ceiling if isinstance(step, Cut) else uncut[step.period][slot]
                matches[step.period] = matcher.match(step.period, tuple(own))
            prices[index] = np.transpose([match.prices for match in matches])
        return prices

    @cached_property
    def withdrawals(self) -> list[int]:
        """The steps that withdraw a unit, for its income or in the search."""
        return [
            index
            for index, step in enumerate(self.steps)
            if isinstance(step, Withdrawn) or (isinstance(step, Exchanged) and step.withdrawn)
        ]

    def next_withdrawal(self, index: int, by: int) -> int | None:
        """Return the nearest withdrawal after a step, or with a negative `by` the nearest before it."""
        if by > 0:
            return min((step for step in self.withdrawals if step > index), default=None)
        return max((step for step in self.withdrawals if step < index), default=None)

    def claims(self, index: int) -> Paragraph:
        claim = step_claim(self.result, index)
        if isinstance(self.steps[index], Withdrawn):
            return [claim, LargestShortfall()]
        if isinstance(self.steps[index], Valid):
            frame = self.frame(index)
            holds = conditions_claim(frame)
            # The claim speaks of the withdrawn units.
            return [holds, claim] if frame.outcome.withdrawn.any() else [holds]
        return [claim]

    def title(self, index: int) -> str:
        step = self.steps[index]
        if isinstance(step, Withdrawn):
            return tr("Withdraw {units}", units=self.result.auction.units.label[step.unit])
        return step_claim(self.result, index).title()

    def story(self, index: int) -> str:
        return in_words([self.claims(index)])[0]
