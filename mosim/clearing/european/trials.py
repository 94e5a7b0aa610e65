"""The sets of choices that have been judged, and the best valid one among them."""

import math

import numpy as np

from ...arrays import Bools
from ...language import tr
from ..effort import GAP, Effort
from ..optimum.equals import with_equals
from ..optimum.programme import SolverFailure
from .choices import ON, OPEN, Choices
from .no_loss import InvalidChoices, ValidChoices, judge


class Trials:
    def __init__(self, choices: Choices, effort: Effort) -> None:
        self.choices = choices
        self.effort = effort
        self.best: ValidChoices | None = None
        self.failure: SolverFailure | None = None
        self._verdicts: dict[bytes, InvalidChoices | None] = {}

    @property
    def enough(self) -> float:
        """The bound that other choices must exceed to be worth a look."""
        return self.best.welfare + GAP + 1e-13 * abs(self.best.welfare) if self.best else -math.inf

    def gap(self, bound: float) -> float:
        """Return how much better than the best a valid result may be, if none is above this bound."""
        if bound <= self.enough:
            return 0.0
        return bound - self.best.welfare if self.best else math.inf

    def report(self, bound: float) -> None:
        gap = self.gap(bound)
        doing = (
            tr("Searching: within {gap:,.0f} EUR of the best", gap=gap) if gap < math.inf else tr("Searching")
        )
        self.effort.progress(doing, self.effort.share_used())

    def judge(self, is_on: Bools) -> InvalidChoices | None:
        """Judge a full set of choices, keep it if it is the best so far, and return None if it is valid."""
        key = is_on.tobytes()
        if key not in self._verdicts:
            try:
                verdict = judge(self.choices, is_on, self.effort, self.enough)
            except SolverFailure as failure:
                self.failure = failure
                verdict = InvalidChoices(np.zeros(len(is_on)), is_certain=False)
            if isinstance(verdict, ValidChoices):
                self.best = verdict
            self._verdicts[key] = None if isinstance(verdict, ValidChoices) else verdict
        return self._verdicts[key]

    def admit_equals(self) -> None:
        """Switch on the choices of the best result that are at the price, if that is as good and valid."""
        assert self.best

        def solve_above(is_on: Bools, to_beat: float) -> ValidChoices | None:
            state = np.where(is_on, ON, OPEN)
            self.choices.implied(state)
            verdict = judge(self.choices, state == ON, self.effort, to_beat)
            return verdict if isinstance(verdict, ValidChoices) else None

        owner = np.where(self.choices.when_on.upper > 0, self.choices.owner, -1)
        self.best = with_equals(self.best, owner, solve_above, self.effort)

    def drop_losers(self, is_on: Bools) -> None:
        """Look for a valid result by switching off the largest loss until none is left."""
        while (verdict := self.judge(is_on)) and verdict.losses.max(initial=0) > 0:
            kept = is_on.copy()
            kept[verdict.losses.argmax()] = False
            is_on = self.choices.with_needs_met(kept)
