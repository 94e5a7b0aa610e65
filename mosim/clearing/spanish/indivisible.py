"""The indivisible first block: accepted whole, or not at all."""

import numpy as np

from ...arrays import Ints
from ...language import N_
from ...market.auction import Auction
from ...market.steps import PassedOver
from .schedule import Schedule


class Indivisibles:
    def __init__(self, auction: Auction, conditioned: Ints) -> None:
        blocks = auction.blocks
        flagged = np.flatnonzero(blocks.indivisible)
        self._by_period: dict[int, list[tuple[int, int, int]]] = {}
        in_merit = np.lexsort(
            (auction.units.rank[blocks.unit[flagged]], blocks.price[flagged], blocks.period[flagged])
        )
        for block in flagged[in_merit]:
            unit = int(blocks.unit[block])
            entry = (int(np.searchsorted(conditioned, unit)), unit, int(blocks.energy[block]))
            self._by_period.setdefault(int(blocks.period[block]), []).append(entry)

    def repair(self, schedule: Schedule) -> bool:
        """Take out of its period each unit whose block is cut, and return whether there was one."""
        steps = len(schedule.steps)
        for period in self._by_period:
            self.repair_period(schedule, period)
        return len(schedule.steps) > steps

    def repair_period(self, schedule: Schedule, period: int) -> None:
        """Units go one at a time, cheapest first, because the room that one leaves may let the next fit."""
        entries = self._by_period[period]
        while True:
            energy = schedule.matches[period].energy
            cut = next((entry for entry in entries if 0 < energy[entry[0]] < entry[2]), None)
            if cut is None:
                return
            seat, unit, size = cut
            schedule.lower(
                period, [(seat, PassedOver(unit, period, energy[seat], 0, N_("indivisible block"), size))]
            )
