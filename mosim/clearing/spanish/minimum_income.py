"""The minimum income condition, and the scheduled stop that goes with it.

A unit that sells anything must earn, over the day, at least

    fixed term + variable term * its energy

Otherwise it is withdrawn from every period, but for its scheduled-stop blocks. Units go one at a time, since
each that leaves raises the prices for the others. The first to go is the one that falls shortest per MWh.
"""

import numpy as np

from ...arrays import UNLIMITED, WH, Bools, Floats, Ints
from ...market.auction import Auction
from ...market.steps import Withdrawn
from ..matching.matcher import Ceilings
from .schedule import Schedule

TOLERANCE = 1e-6
"""In EUR. Sums that are equal on paper must compare as equal."""
_PRICE_TOLERANCE = 1e-9
"""The same in EUR/MWh."""


def shortfall_per_mwh(asked: float, income: float, energy: float) -> float:
    """Return how far the mean price earned falls below the mean price asked, in EUR/MWh.

    A unit asks 1,000 EUR plus 30 EUR/MWh, and sells 200 MWh at 33 EUR/MWh:

    >>> shortfall_per_mwh(asked=1000 + 30 * 200, income=33 * 200, energy=200)
    2.0
    """
    return (asked - income) / energy


class MinimumIncomes:
    """A member is a unit's place in `units`."""

    def __init__(self, auction: Auction, conditioned: Ints, has_condition: Bools) -> None:
        units = auction.units
        blocks = auction.blocks
        self._periods = auction.periods
        self._slot_count = len(conditioned)

        # By member.
        slots = np.flatnonzero(has_condition[conditioned])
        self._slots = slots[np.argsort(units.rank[conditioned[slots]])]
        members = conditioned[self._slots]
        self.units: list[int] = members.tolist()
        """The units with the condition, in their order for ties."""
        self._slot_of = dict(zip(self.units, self._slots.tolist(), strict=True))
        self._fixed = units.fixed[members]
        self._variable = units.variable[members]
        self._zone = units.zone[members]

        # By block of a member.
        member_of = np.full(len(units), -1)
        member_of[members] = np.arange(len(members))
        own = np.flatnonzero(member_of[blocks.unit] >= 0)
        self._block_member = member_of[blocks.unit[own]]
        self._block_period = blocks.period[own]
        self._block_price = blocks.price[own]
        self._block_mwh = blocks.energy[own] / WH

        self._stops: dict[int, dict[int, int]] = {}
        """By period and unit: the Wh of a scheduled stop."""
        for block in own[blocks.stop[own]]:
            in_period = self._stops.setdefault(int(blocks.period[block]), {})
            in_period[int(blocks.unit[block])] = int(blocks.energy[block])

    def ceilings(self, withdrawn: frozenset[int]) -> list[Ceilings]:
        """Return each period's ceilings: nothing for a withdrawn unit, but for its scheduled-stop blocks."""
        usual = [UNLIMITED] * self._slot_count
        for unit in withdrawn:
            usual[self._slot_of[unit]] = 0
        by_period = [tuple(usual)] * self._periods
        for period, stops in self._stops.items():
            ceilings = usual.copy()
            for unit in withdrawn.intersection(stops):
                ceilings[self._slot_of[unit]] = stops[unit]
            by_period[period] = tuple(ceilings)
        return by_period

    def worst_failure(self, schedule: Schedule) -> Withdrawn | None:
        """Return the accepted unit with the largest shortfall per MWh, if any falls short."""
        if len(schedule.withdrawn) == len(self.units):
            return None
        # By period and member. On Windows, numpy 1 would choose 32 bits, which hold only 2,147 MWh.
        sold = np.array([match.energy for match in schedule.matches], dtype=np.int64)[:, self._slots]
        prices = _prices(schedule)[:, self._zone]
        energy = sold.sum(axis=0)
        # A period without trade has a price of NaN.
        income = np.where(sold > 0, sold * prices, 0).sum(axis=0) / WH
        asked = self._fixed + self._variable * energy / WH

        worst = None
        largest = 0.0
        for member in np.flatnonzero((energy > 0) & (asked - income > TOLERANCE)).tolist():
            unit = self.units[member]
            if unit in schedule.withdrawn:
                # It sells only its scheduled stop.
                continue
            shortfall = shortfall_per_mwh(asked[member], income[member], energy[member] / WH)
            if worst is None or shortfall > largest + _PRICE_TOLERANCE:
                worst = Withdrawn(unit, int(energy[member]), float(income[member]), float(asked[member]))
                largest = shortfall
        return worst

    def margins(self, schedule: Schedule) -> dict[int, float]:
        """Return, by withdrawn unit, what it would earn with its blocks in merit, less what it would ask.

        margin = sum of (price - variable term) * energy, over the blocks in merit, less the fixed term
        """
        price = _prices(schedule)[self._block_period, self._zone[self._block_member]]
        above_the_term = (price - self._variable[self._block_member]) * self._block_mwh
        gains = np.where(self._block_price <= price, above_the_term, 0)
        margins = np.bincount(self._block_member, gains, len(self.units)) - self._fixed
        by_unit = zip(self.units, margins.tolist(), strict=True)
        return {unit: margin for unit, margin in by_unit if unit in schedule.withdrawn}


def _prices(schedule: Schedule) -> Floats:
    """By period and zone."""
    return np.array([match.prices for match in schedule.matches])
