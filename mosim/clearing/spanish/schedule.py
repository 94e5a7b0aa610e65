"""A day's matching while it is being repaired."""

from collections.abc import Iterable, Sequence

from ...market.steps import Cut, Lifted, Matched, Step
from ..matching.matcher import Ceilings, Matcher


class Schedule:
    def __init__(self, matcher: Matcher, withdrawn: frozenset[int], ceilings: Sequence[Ceilings]) -> None:
        """`ceilings` are by period: those that keep the withdrawn units out."""
        self._matcher = matcher
        self._uncut = ceilings
        self.withdrawn = withdrawn
        self.matches = [matcher.match(period, own) for period, own in enumerate(ceilings)]
        """By period."""
        self.steps: list[Step] = [Matched(withdrawn)]
        self.cuts: dict[tuple[int, int], Cut] = {}
        """By period and slot: the cut that set each ceiling in force."""

    def lower(self, period: int, cuts: Iterable[tuple[int, Cut]]) -> None:
        """Give each of these slots the ceiling of its cut, and match the period again."""
        ceilings = list(self.matches[period].ceilings)
        for slot, cut in cuts:
            ceilings[slot] = cut.ceiling
            self.cuts[period, slot] = cut
            self.steps.append(cut)
        self.matches[period] = self._matcher.match(period, tuple(ceilings))

    def lift(self, period: int, slot: int) -> None:
        """Take a slot's ceiling away, and match the period again."""
        cut = self.cuts.pop((period, slot))
        self.steps.append(Lifted(cut.unit, period, cut))
        ceilings = self._with_ceiling(period, slot, self._uncut[period][slot])
        self.matches[period] = self._matcher.match(period, ceilings)

    def would_sell(self, period: int, slot: int, ceiling: int | None = None) -> int:
        """Return a slot's energy if it had this ceiling instead of its own, or none. Nothing changes."""
        if ceiling is None:
            ceiling = self._uncut[period][slot]
        return self._matcher.match(period, self._with_ceiling(period, slot, ceiling)).energy[slot]

    def _with_ceiling(self, period: int, slot: int, ceiling: int) -> Ceilings:
        ceilings = list(self.matches[period].ceilings)
        ceilings[slot] = ceiling
        return tuple(ceilings)
