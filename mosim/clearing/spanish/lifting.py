"""Lift the ceilings whose cause has gone.

A cut answers the market of its moment. A later cut may hand the unit more energy in the period beside, or
make room for its indivisible block, and the ceiling would then hold it back for nothing.
"""

from ...market.steps import Cut, Kept, PassedOver, RampCut
from .indivisible import Indivisibles
from .limits import AllLimits
from .schedule import Schedule

MOST_LIFTS = {"step": 1000, "power line": 40}
"""By ramp rule: after this many lifts, a unit's ceilings stay.

Cuts only lower, so they end. Lifts could go on for very long without meeting a state twice. On a power line
they often would, since each change of energy moves the power in the periods that follow.
"""

_Place = tuple[int, int]
"""A period and a slot."""


class Lifting:
    """The lifts of one schedule. It remembers the states that they started from."""

    def __init__(
        self, schedule: Schedule, limits: AllLimits, indivisibles: Indivisibles, ramp_rule: str
    ) -> None:
        self._schedule = schedule
        self._limits = limits
        self._indivisibles = indivisibles
        self._most_lifts = MOST_LIFTS[ramp_rule]
        self._lifts_by_slot: dict[int, int] = {}
        self._states_seen: set[object] = set()
        self._without_cause: dict[bool, list[_Place]] = {}
        """The ceilings without a cause at the last look: those of passed-over units, and the rest."""

    def lift_limits(self) -> bool:
        """Lift the limits' ceilings that have lost their cause, and return whether there was one."""
        return self._lift(of_passed_over=False)

    def lift_passed_over(self) -> bool:
        """The same for the units that were passed over."""
        return self._lift(of_passed_over=True)

    def record_kept(self) -> None:
        """At the end of the repair, add a step for each ceiling that stays without a cause."""
        for period, slot in sorted(place for places in self._without_cause.values() for place in places):
            cut = self._schedule.cuts[period, slot]
            self._schedule.steps.append(Kept(cut.unit, period, cut, came_round=self._may_lift(slot)))

    def _lift(self, of_passed_over: bool) -> bool:
        cuts = self._schedule.cuts
        places = [place for place, cut in cuts.items() if isinstance(cut, PassedOver) == of_passed_over]
        without_cause = [place for place in places if not self._has_cause(*place)]
        self._without_cause[of_passed_over] = without_cause
        slots = frozenset(slot for _, slot in without_cause if self._may_lift(slot))
        if not slots:
            return False
        state = (of_passed_over, slots, frozenset(cuts.values()))
        if state in self._states_seen:
            # The same steps would follow for ever.
            return False
        self._states_seen.add(state)

        # One lift may take the cause from the unit's next ceiling, so each is judged when its turn comes.
        in_turn = sorted(((period, slot) for period, slot in places if slot in slots), key=self._turn)
        for period, slot in in_turn:
            if not self._has_cause(period, slot):
                self._lifts_by_slot[slot] = self._lifts_by_slot.get(slot, 0) + 1
                self._schedule.lift(period, slot)
                self._limits.cut_period(self._schedule, period)
                if of_passed_over:
                    self._indivisibles.repair_period(self._schedule, period)
        return True

    def _may_lift(self, slot: int) -> bool:
        return self._lifts_by_slot.get(slot, 0) < self._most_lifts

    def _turn(self, place: _Place) -> tuple[bool, int, int]:
        """Like the cuts, the lifts go forward for rises and then backward for falls."""
        period, slot = place
        cut = self._schedule.cuts[place]
        is_fall = isinstance(cut, RampCut) and cut.against > period
        return is_fall, -period if is_fall else period, slot

    def _has_cause(self, period: int, slot: int) -> bool:
        """Return whether the same cut would be made again, if this ceiling alone were taken away."""
        cut = self._schedule.cuts[period, slot]
        if isinstance(cut, PassedOver):
            return self._would_fit(cut, slot) == cut.had
        return self._limits.has_cause(self._schedule, slot, cut)

    def _would_fit(self, cut: Cut, slot: int) -> int:
        """Return what a passed-over unit would sell if it came back, within its limits."""
        fits = self._schedule.would_sell(cut.period, slot)
        allowed = self._limits.allowed(self._schedule, cut.period, slot)
        return self._schedule.would_sell(cut.period, slot, allowed) if fits > allowed else fits
