"""The conditions that limit a unit in one period, by what it sells in the others."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ...arrays import UNLIMITED, Bools, Ints
from ...market.auction import Auction
from ...market.settings import Settings
from ...market.steps import Cut
from .schedule import Schedule


class Limit(ABC):
    """One such condition. It cuts with `Schedule.lower`. A cut only lowers a unit, so cutting always ends."""

    @abstractmethod
    def __init__(self, auction: Auction, conditioned: Ints, settings: Settings) -> None:
        """`conditioned` has the unit in each slot."""

    @staticmethod
    @abstractmethod
    def applies_to(auction: Auction) -> Bools:
        """Return the units that have the condition."""

    @abstractmethod
    def allowed(self, schedule: Schedule, period: int, slot: int) -> int:
        """Return the most Wh that it allows a slot in a period, as the other periods stand."""

    @abstractmethod
    def cut_period(self, schedule: Schedule, period: int) -> None:
        """Cut one period's units until none is above what is allowed."""

    @abstractmethod
    def cut_day(self, schedule: Schedule) -> None:
        """Go through the day once, and cut each period."""

    @abstractmethod
    def is_current(self, schedule: Schedule, slot: int, cut: Cut) -> bool:
        """Return whether a cut is one of its own, with the figures that it would have now."""


class AllLimits:
    """The limits of a rule set, taken together."""

    def __init__(self, limits: Sequence[Limit]) -> None:
        self._limits = limits

    def allowed(self, schedule: Schedule, period: int, slot: int) -> int:
        return min((limit.allowed(schedule, period, slot) for limit in self._limits), default=UNLIMITED)

    def repair(self, schedule: Schedule) -> None:
        """Go through the day until no limit makes a cut."""
        while True:
            step_count = len(schedule.steps)
            for limit in self._limits:
                limit.cut_day(schedule)
            if len(schedule.steps) == step_count:
                return

    def cut_period(self, schedule: Schedule, period: int) -> None:
        for limit in self._limits:
            limit.cut_period(schedule, period)

    def has_cause(self, schedule: Schedule, slot: int, cut: Cut) -> bool:
        """Return whether a cut has the figures of the moment, and its unit still needs the ceiling."""
        if not any(limit.is_current(schedule, slot, cut) for limit in self._limits):
            return False
        if schedule.matches[cut.period].energy[slot] == cut.ceiling:
            return True
        # Below its ceiling, the unit either shares the margin with a trimmed block or no longer needs it.
        is_tightest = self.allowed(schedule, cut.period, slot) == cut.ceiling
        return is_tightest and schedule.would_sell(cut.period, slot) > cut.ceiling
