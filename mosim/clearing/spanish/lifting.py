"""Lift the ceilings whose cause has gone.

A cut answers the market of its moment. A later cut may hand the unit more energy in the period beside, or
make room for its indivisible block, and the ceiling would then hold it back for nothing.
"""

from ...market.steps import Cut, Kept, PassedOver, RampCut
from .indivisible import Indivisibles
from .ramps import RampRepair
from .schedule import Schedule

MOST_LIFTS = {"step": 1000, "power line": 40}
"""By ramp rule: after this many lifts, a unit's ceilings stay.

Cuts only lower, so they end. Lifts could go on for very long without meeting a state twice. On a power line
they often would, since each change of energy moves the power in the periods that follow.
"""


class Lifting:
    """The lifts of one schedule. It remembers the states that they started from."""

    def __init__(
        self, schedule: Schedule, ramps: RampRepair, indivisibles: Indivisibles | None, ramp_rule: str
    ) -> None:
        self._schedule = schedule
        self._ramps = ramps
        self._indivisibles = indivisibles
        self._most_lifts = MOST_LIFTS[ramp_rule]
        self._lifts: dict[int, int] = {}
        """By seat."""
        self._states: set[object] = set()
        self._stale: dict[type, list[tuple[int, int]]] = {}
        """By kind of cut: the periods and seats that had lost their cause at the last look."""

    def lift(self, kind: type[Cut]) -> bool:
        """Lift the ceilings of one kind that have lost their cause, and return whether any was lifted."""
        cuts = self._schedule.cuts
        places = [place for place, cut in cuts.items() if isinstance(cut, kind)]
        self._stale[kind] = [place for place in places if not self._has_cause(*place)]
        seats = frozenset(seat for _, seat in self._stale[kind] if self._may_lift(seat))
        if not seats:
            return False
        state = (kind, seats, frozenset(cuts.values()))
        if state in self._states:
            # The same steps would follow for ever.
            return False
        self._states.add(state)

        # One lift may take the cause from the unit's next ceiling, so each is judged when its turn comes.
        for period, seat in sorted((place for place in places if place[1] in seats), key=self._turn):
            if not self._has_cause(period, seat):
                self._lifts[seat] = self._lifts.get(seat, 0) + 1
                self._schedule.lift(period, seat)
                self._ramps.repair_period(self._schedule, period)
                if self._indivisibles and kind is PassedOver:
                    self._indivisibles.repair_period(self._schedule, period)
        return True

    def record_kept(self) -> None:
        """At the end of the repair, add a step for each ceiling that stays without a cause."""
        for period, seat in sorted(place for places in self._stale.values() for place in places):
            cut = self._schedule.cuts[period, seat]
            self._schedule.steps.append(Kept(cut.unit, period, cut, came_round=self._may_lift(seat)))

    def _may_lift(self, seat: int) -> bool:
        return self._lifts.get(seat, 0) < self._most_lifts

    def _turn(self, place: tuple[int, int]) -> tuple[bool, int, int]:
        """Like the cuts, the lifts go forward for rises and then backward for falls."""
        period, seat = place
        cut = self._schedule.cuts[place]
        is_fall = isinstance(cut, RampCut) and cut.against > period
        return is_fall, -period if is_fall else period, seat

    def _has_cause(self, period: int, seat: int) -> bool:
        """Return whether the same cut would be made again, if this ceiling alone were taken away."""
        schedule = self._schedule
        cut = schedule.cuts[period, seat]
        if isinstance(cut, RampCut):
            return self._ramps.still_holds(schedule, seat, cut)
        fits = schedule.would_sell(period, seat)
        allowed = self._ramps.allowed(schedule, period, seat)
        if fits > allowed:
            fits = schedule.would_sell(period, seat, allowed)
        return fits == cut.had
