"""Try one combination of withdrawn units: match, meet ramps and indivisibility, and judge the incomes."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...market.auction import Auction
from ...market.settings import Settings
from ...market.steps import PassedOver, RampCut, Withdrawn
from ..matching.matcher import Matcher
from .indivisible import Indivisibles
from .lifting import Lifting
from .minimum_income import TOLERANCE, MinimumIncomes
from .ramps import RampRepair
from .schedule import Schedule


@dataclass(frozen=True)
class Attempt:
    schedule: Schedule
    failure: Withdrawn | None
    """The unit to withdraw next. None if the combination is valid."""
    margins: dict[int, float]
    """By withdrawn unit, for a valid combination."""

    @property
    def tmi(self) -> float:
        """The sum of the positive margins, in EUR."""
        return math.fsum(margin for margin in self.margins.values() if margin > TOLERANCE)

    @property
    def mean_price(self) -> float:
        prices = [price for match in self.schedule.matches for price in match.prices if not math.isnan(price)]
        return math.fsum(prices) / len(prices) if prices else math.inf


class Repair:
    def __init__(
        self, auction: Auction, settings: Settings, check: Callable[[], None] = lambda: None
    ) -> None:
        units, blocks = auction.units, auction.blocks
        applies = units.has_ramp | units.has_minimum_income
        applies[blocks.unit[blocks.indivisible]] = True
        conditioned = np.flatnonzero(applies & auction.has_bids)
        self.matcher = Matcher(auction, settings, conditioned, check)
        self.incomes = MinimumIncomes(auction, conditioned)
        self._ramps = RampRepair(units, conditioned, settings)
        self._indivisibles = (
            Indivisibles(auction, conditioned) if settings.indivisibility == "whole" else None
        )

    def attempt(self, withdrawn: frozenset[int]) -> Attempt:
        schedule = Schedule(self.matcher, withdrawn, self.incomes.ceilings(withdrawn))
        lifting = Lifting(schedule, self._ramps, self._indivisibles, self.matcher.settings.ramp_rule)
        self._ramps.repair(schedule)
        # Ramp ceilings are put right first, so that no block is passed over for one that is out of date.
        while lifting.lift(RampCut) or self._pass_over(schedule) or lifting.lift(PassedOver):
            self._ramps.repair(schedule)
        lifting.record_kept()
        failure = self.incomes.worst_failure(schedule)
        return Attempt(schedule, failure, {} if failure else self.incomes.margins(schedule))

    def _pass_over(self, schedule: Schedule) -> bool:
        return self._indivisibles is not None and self._indivisibles.repair(schedule)
