"""A day's matching while it is being repaired."""

from collections.abc import Iterable, Sequence

from ..market.steps import Matched, Step
from .matching import Matcher


class Schedule:
    def __init__(
        self, matcher: Matcher, withdrawn: frozenset[int], ceilings: Sequence[tuple[int, ...]]
    ) -> None:
        self._matcher = matcher
        self.withdrawn = withdrawn
        self.matches = [matcher.match(period, limits) for period, limits in enumerate(ceilings)]
        self.steps: list[Step] = [Matched(withdrawn)]

    def lower(self, period: int, cuts: Iterable[tuple[int, int]]) -> None:
        """Give each of these seats its new ceiling, and match the period again."""
        ceilings = list(self.matches[period].ceilings)
        for seat, ceiling in cuts:
            ceilings[seat] = ceiling
        self.matches[period] = self._matcher.match(period, tuple(ceilings))
