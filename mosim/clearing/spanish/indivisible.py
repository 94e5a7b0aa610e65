"""The indivisible first block: accepted whole, or not at all.

A unit whose block is accepted only in part is passed over: it leaves that period, with all its blocks.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Ints
from ...language import N_
from ...market.auction import Auction
from ...market.steps import PassedOver
from .schedule import Schedule


class IndivisibleBlock(NamedTuple):
    slot: int
    unit: int
    size: int

    def is_split(self, energy: int) -> bool:
        """Return whether the block is accepted in part, if its unit sells this energy.

        >>> [IndivisibleBlock(slot=0, unit=0, size=100).is_split(energy) for energy in (0, 60, 100, 130)]
        [False, True, False, False]
        """
        return 0 < energy < self.size


class Indivisibles:
    def __init__(self, auction: Auction, conditioned: Ints, flagged: Ints) -> None:
        """`flagged` are the blocks that must be accepted whole."""
        blocks = auction.blocks
        rank = auction.units.rank[blocks.unit[flagged]]
        in_merit_order = flagged[np.lexsort((rank, blocks.price[flagged], blocks.period[flagged]))]
        self._by_period: dict[int, list[IndivisibleBlock]] = {}
        for block in in_merit_order:
            unit = int(blocks.unit[block])
            slot = int(np.searchsorted(conditioned, unit))
            own_period = self._by_period.setdefault(int(blocks.period[block]), [])
            own_period.append(IndivisibleBlock(slot, unit, int(blocks.energy[block])))

    def repair(self, schedule: Schedule) -> bool:
        """Pass over each unit whose block is split, and return whether there was one."""
        step_count = len(schedule.steps)
        for period in self._by_period:
            self.repair_period(schedule, period)
        return len(schedule.steps) > step_count

    def repair_period(self, schedule: Schedule, period: int) -> None:
        """Units go one at a time, cheapest first, because the room that one leaves may let the next fit."""
        while True:
            energy = schedule.matches[period].energy
            split = (block for block in self._by_period[period] if block.is_split(energy[block.slot]))
            block = next(split, None)
            if block is None:
                return
            cut = PassedOver(
                block.unit,
                period,
                had=energy[block.slot],
                ceiling=0,
                cause=N_("indivisible block"),
                size=block.size,
            )
            schedule.lower(period, [(block.slot, cut)])
