"""The judge to which the searches bring their settings. It keeps each verdict, and the best valid setting."""

import math

import numpy as np

from ...arrays import Bools
from ...language import tr
from ..effort import GAP, Effort
from ..optimum.equals import RELATIVE_ERROR, with_equals
from ..optimum.solver import SolverFailure
from .choices import Choices
from .validity import InvalidChoices, ValidChoices, examine


class Judge:
    def __init__(self, choices: Choices, effort: Effort) -> None:
        self.choices = choices
        self.effort = effort
        self.best: ValidChoices | None = None
        self.failure: SolverFailure | None = None
        """The solver's last, to be raised if no valid setting is found."""
        self._objections: dict[bytes, InvalidChoices | None] = {}

    @property
    def to_beat(self) -> float:
        """The welfare that a setting must exceed to count as better, and a bound to be worth a look."""
        if self.best is None:
            return -math.inf
        return self.best.welfare + GAP + RELATIVE_ERROR * abs(self.best.welfare)

    def gap(self, bound: float) -> float:
        """Return how much better than the best a valid setting may be, if none is above this bound."""
        if bound <= self.to_beat:
            return 0.0
        return bound - self.best.welfare if self.best else math.inf

    def report(self, bound: float) -> None:
        """Tell the watcher how far the search has come."""
        gap = self.gap(bound)
        doing = tr("Searching")
        if gap < math.inf:
            doing = tr("Searching: within {gap:,.0f} EUR of the best", gap=gap)
        self.effort.progress(doing, self.effort.share_used())

    def submit(self, is_on: Bools) -> InvalidChoices | None:
        """Keep a setting if it is valid and the best so far. Otherwise return what is against it."""
        key = is_on.tobytes()
        if key not in self._objections:
            self._objections[key] = self._keep_or_object(is_on)
        return self._objections[key]

    def _keep_or_object(self, is_on: Bools) -> InvalidChoices | None:
        try:
            verdict = examine(self.choices, is_on, self.effort, self.to_beat)
        except SolverFailure as failure:
            self.failure = failure
            return InvalidChoices(np.zeros(len(is_on)), is_certain=False)
        if isinstance(verdict, InvalidChoices):
            return verdict
        self.best = verdict
        return None

    def drop_losers(self, is_on: Bools) -> None:
        """Look for a valid setting near this one, by switching off the largest loss until none is left."""
        while (objection := self.submit(is_on)) and objection.losses.any():
            kept = is_on.copy()
            kept[objection.losses.argmax()] = False
            is_on = self.choices.with_needs_met(kept)

    def admit_equals(self) -> None:
        """Switch on the choices of the best setting that are at the price, if that is as good and valid."""
        assert self.best
        choices = self.choices

        def solve_above(is_on: Bools, to_beat: float) -> ValidChoices | None:
            verdict = examine(choices, choices.with_what_they_need(is_on), self.effort, to_beat)
            return verdict if isinstance(verdict, ValidChoices) else None

        # A column that offers nothing cannot put its choice at the price.
        owner = np.where(choices.when_on.upper > 0, choices.owner, -1)
        self.best = with_equals(self.best, owner, solve_above, self.effort)
