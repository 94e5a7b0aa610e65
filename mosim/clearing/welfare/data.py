"""A book as the sets and parameters of the textbook model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints
from ...market.auction import Auction
from ...market.settings import Settings
from ..optimum.terms import Terms, cheapest_first


@dataclass(frozen=True, eq=False)
class Data:
    """Energies are in Wh."""

    auction: Auction
    settings: Settings

    @cached_property
    def has_own_start(self) -> Bools:
        """By unit: whether starting or stopping has a rate of its own."""
        units = self.auction.units
        return np.asarray((units.start_up != units.ramp_up) | (units.shut_down != units.ramp_down))

    @cached_property
    def least_output(self) -> Ints:
        """By unit. To count as running for its ramps, a unit produces at least one lot."""
        return np.asarray(np.maximum(self.auction.units.minimum, self.has_own_start * self.settings.lot))

    @cached_property
    def block_least(self) -> Ints:
        blocks = self.auction.blocks
        return np.where(blocks.indivisible, blocks.energy, blocks.minimum)

    @cached_property
    def special(self) -> Bools:
        """By block: whether its unit has a condition."""
        blocks = self.auction.blocks
        has_one = self.auction.units.has_ramp | (self.least_output > 0)
        has_one[blocks.unit[self.block_least > 0]] = True
        return np.asarray(has_one[blocks.unit])

    @cached_property
    def ramped(self) -> Ints:
        return np.flatnonzero(self.auction.units.has_ramp & self.auction.units.sells)

    @cached_property
    def switches(self) -> Bools:
        """By unit and period: whether a seller is either on or off there."""
        blocks, units = self.auction.blocks, self.auction.units
        found = np.zeros((len(units), self.auction.periods), dtype=bool)
        has_least = units.sells[blocks.unit] & ((self.least_output[blocks.unit] > 0) | (self.block_least > 0))
        found[blocks.unit[has_least], blocks.period[has_least]] = True
        return found

    @cached_property
    def ran_before(self) -> Bools:
        units = self.auction.units
        return np.asarray(units.initial >= np.maximum(units.minimum, 1))

    def terms(self, is_on: Bools) -> Terms:
        """Return the limits that remain when each switch is as given."""
        blocks, units, orders = self.auction.blocks, self.auction.units, self.auction.orders
        runs = (is_on | ~self.switches)[blocks.unit, blocks.period]
        # What the blocks' own minimums leave of the least output goes to the cheapest room.
        bid = blocks.unit * self.auction.periods + blocks.period
        own = self.block_least
        missing = self.least_output[blocks.unit] - np.bincount(bid, own).astype(np.int64)[bid]
        own_before = np.cumsum(own) - own
        own_before -= own_before[np.arange(len(blocks)) - blocks.position]
        least = np.minimum(own + cheapest_first(blocks, np.maximum(missing, 0) + own_before), blocks.energy)
        was_on = np.column_stack([self.ran_before, is_on[:, :-1]])
        nothing = np.zeros(len(orders))
        return Terms(
            least=least * runs,
            available=blocks.energy * runs,
            rise=np.minimum(np.where(was_on, units.ramp_up[:, None], units.start_up[:, None]), UNLIMITED),
            fall=np.minimum(np.where(is_on, units.ramp_down[:, None], units.shut_down[:, None]), UNLIMITED),
            let_off=np.zeros(len(units), dtype=np.int64),
            least_ratio=nothing,
            most_ratio=nothing,
        )
