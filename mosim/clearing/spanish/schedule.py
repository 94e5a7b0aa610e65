"""A day's matching while it is being repaired."""

from collections.abc import Iterable, Sequence

from ...market.steps import Cut, Lifted, Matched, Step
from ..matching.matcher import Matcher


class Schedule:
    def __init__(
        self, matcher: Matcher, withdrawn: frozenset[int], ceilings: Sequence[tuple[int, ...]]
    ) -> None:
        self._matcher = matcher
        self._uncut = ceilings
        self.withdrawn = withdrawn
        self.matches = [matcher.match(period, limits) for period, limits in enumerate(ceilings)]
        self.steps: list[Step] = [Matched(withdrawn)]
        self.cuts: dict[tuple[int, int], Cut] = {}
        """By period and seat: the cut that set each ceiling in force."""

    def lower(self, period: int, cuts: Iterable[tuple[int, Cut]]) -> None:
        """Give each of these seats the ceiling of its cut, and match the period again."""
        ceilings = list(self.matches[period].ceilings)
        for seat, cut in cuts:
            ceilings[seat] = cut.ceiling
            self.cuts[period, seat] = cut
            self.steps.append(cut)
        self.matches[period] = self._matcher.match(period, tuple(ceilings))

    def lift(self, period: int, seat: int) -> None:
        """Take a seat's ceiling away, and match the period again."""
        cut = self.cuts.pop((period, seat))
        self.steps.append(Lifted(cut.unit, period, cut))
        ceilings = self._with_ceiling(period, seat, self._uncut[period][seat])
        self.matches[period] = self._matcher.match(period, ceilings)

    def would_sell(self, period: int, seat: int, ceiling: int | None = None) -> int:
        """Return a seat's energy if it had this ceiling instead of its own, or none. Nothing changes."""
        ceiling = self._uncut[period][seat] if ceiling is None else ceiling
        return self._matcher.match(period, self._with_ceiling(period, seat, ceiling)).energy[seat]

    def _with_ceiling(self, period: int, seat: int, ceiling: int) -> tuple[int, ...]:
        ceilings = list(self.matches[period].ceilings)
        ceilings[seat] = ceiling
        return tuple(ceilings)
