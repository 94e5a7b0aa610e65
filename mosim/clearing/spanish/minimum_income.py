"""The minimum income condition, and the scheduled stop that goes with it."""

import numpy as np

from ...arrays import UNLIMITED, WH, Floats, Ints
from ...market.auction import Auction
from ...market.steps import Withdrawn
from .schedule import Schedule

TOLERANCE = 1e-6
"""In EUR. Sums that are equal on paper must compare as equal."""


class MinimumIncomes:
    def __init__(self, auction: Auction, conditioned: Ints) -> None:
        units, blocks = auction.units, auction.blocks
        seats = np.flatnonzero(units.has_minimum_income[conditioned])
        self._seats = seats[np.argsort(units.rank[conditioned[seats]])]
        members = conditioned[self._seats]
        self.units: list[int] = members.tolist()
        """The units with the condition, in their order for ties."""
        self._seat_of = dict(zip(self.units, self._seats.tolist(), strict=True))
        self._fixed, self._variable, self._zone = (
            units.fixed[members],
            units.variable[members],
            units.zone[members],
        )

        member_of = np.full(len(units), -1)
        member_of[members] = np.arange(len(members))
        own = np.flatnonzero(member_of[blocks.unit] >= 0)
        self._member, self._period = member_of[blocks.unit[own]], blocks.period[own]
        self._price, self._energy = blocks.price[own], blocks.energy[own] / WH

        self._periods, self._open = auction.periods, [UNLIMITED] * len(conditioned)
        self._stops: dict[int, list[tuple[int, int]]] = {}
        for block in own[blocks.stop[own]]:
            stop = (int(blocks.unit[block]), int(blocks.energy[block]))
            self._stops.setdefault(int(blocks.period[block]), []).append(stop)

    def ceilings(self, withdrawn: frozenset[int]) -> list[tuple[int, ...]]:
        """Return each period's ceilings: nothing for a withdrawn unit, but for its scheduled-stop blocks."""
        usual = self._open.copy()
        for unit in withdrawn:
            usual[self._seat_of[unit]] = 0
        by_period = [tuple(usual)] * self._periods
        for period, stops in self._stops.items():
            ceilings = usual.copy()
            for unit, energy in stops:
                if unit in withdrawn:
                    ceilings[self._seat_of[unit]] = energy
            by_period[period] = tuple(ceilings)
        return by_period

    def worst_failure(self, schedule: Schedule) -> Withdrawn | None:
        """Return the accepted unit with the largest shortfall per MWh, if any falls short."""
        if len(schedule.withdrawn) == len(self.units):
            return None
        # On Windows, numpy 1 would choose 32 bits, which hold only 2,147 MWh.
        sold = np.array([match.energy for match in schedule.matches], dtype=np.int64)[:, self._seats]
        prices = np.array([match.prices for match in schedule.matches])[:, self._zone]
        energy, income = sold.sum(axis=0), np.where(sold > 0, sold * prices, 0).sum(axis=0) / WH
        asked = self._fixed + self._variable * energy / WH
        worst, largest = None, 0.0
        for member in np.flatnonzero((energy > 0) & (asked - income > TOLERANCE)).tolist():
            shortfall_per_mwh = (asked[member] - income[member]) / (energy[member] / WH)
            if self.units[member] not in schedule.withdrawn and (
                worst is None or shortfall_per_mwh > largest + 1e-9
            ):
                worst, largest = member, shortfall_per_mwh
        if worst is None:
            return None
        return Withdrawn(self.units[worst], int(energy[worst]), float(income[worst]), float(asked[worst]))

    def margins(self, schedule: Schedule) -> dict[int, float]:
        """Return what each withdrawn unit would earn with its blocks in merit, less what it asks."""
        prices: Floats = np.array([match.prices for match in schedule.matches])[
            self._period, self._zone[self._member]
        ]
        gains = np.where(self._price <= prices, (prices - self._variable[self._member]) * self._energy, 0)
        margins = (np.bincount(self._member, gains, len(self.units)) - self._fixed).tolist()
        return {
            unit: margin
            for unit, margin in zip(self.units, margins, strict=True)
            if unit in schedule.withdrawn
        }
