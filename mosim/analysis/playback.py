"""The market as it stood after each step of the repair."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..clearing.matching.outcome import matched_outcome
from ..clearing.settlement import settle
from ..clearing.spanish.repair import Repair
from ..market.steps import Matched, Valid, Withdrawn, cuts_in_force
from ..result import Result
from .explain.claim import Paragraph, in_words
from .explain.steps import LargestShortfall, conditions_claim, step_claim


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

    def claims(self, index: int) -> Paragraph:
        claim = step_claim(self.result, index)
        if isinstance(self.steps[index], Withdrawn):
            return [claim, LargestShortfall()]
        if isinstance(self.steps[index], Valid):
            return [conditions_claim(self.frame(index)), claim]
        return [claim]

    def title(self, index: int) -> str:
        return step_claim(self.result, index).title()

    def story(self, index: int) -> str:
        return in_words([self.claims(index)])[0]
