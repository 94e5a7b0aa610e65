"""A book as the sets and parameters of the textbook model."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints
from ...market import ramps
from ...market.auction import Auction
from ...market.rule_sets import WELFARE
from ...market.settings import Settings
from ..optimum.limits import DispatchLimits


@dataclass(frozen=True, eq=False)
class ModelData:
    """Energies are in Wh."""

    auction: Auction
    settings: Settings

    @cached_property
    def rises(self) -> ramps.Ramps:
        return ramps.rises(self.auction.units, WELFARE)

    @cached_property
    def falls(self) -> ramps.Ramps:
        return ramps.falls(self.auction.units, WELFARE)

    @cached_property
    def least_output(self) -> Ints:
        """By unit: the least that it produces when it is on."""
        return self.auction.units.least_output(self.settings.lot)

    @cached_property
    def block_least(self) -> Ints:
        """By block: the least that it gets when its unit is on."""
        blocks = self.auction.blocks
        return np.where(blocks.indivisible, blocks.energy, blocks.minimum)

    @cached_property
    def special(self) -> Bools:
        """By block: whether its unit has a condition."""
        blocks = self.auction.blocks
        has_condition = self.auction.units.has_ramp | (self.least_output > 0)
        has_condition[blocks.unit[self.block_least > 0]] = True
        return np.asarray(has_condition[blocks.unit])

    @cached_property
    def ramped(self) -> Ints:
        return np.flatnonzero(self.auction.units.has_ramp & self.auction.units.sells)

    @cached_property
    def switches(self) -> Bools:
        """By unit and period: whether a seller is either on or off there."""
        blocks = self.auction.blocks
        units = self.auction.units
        has_least = (self.least_output[blocks.unit] > 0) | (self.block_least > 0)
        needs_switch = units.sells[blocks.unit] & has_least
        switches = np.zeros((len(units), self.auction.periods), dtype=bool)
        switches[blocks.unit[needs_switch], blocks.period[needs_switch]] = True
        return switches

    @cached_property
    def bid_of_block(self) -> Ints:
        """By block: its place in a flattened array by unit and period."""
        blocks = self.auction.blocks
        return blocks.unit * self.auction.periods + blocks.period

    @cached_property
    def ran_before(self) -> Bools:
        """By unit: whether it was running before period 1."""
        units = self.auction.units
        return np.asarray(units.initial >= units.running_from)

    @cached_property
    def _least_when_on(self) -> Ints:
        """By block: its own least, and its part of what those leave of the unit's least output.

        That rest goes to the cheapest room. With a least output of 100 and three blocks of 50, of which the
        last has a Minimum of 20, they get 50, 30 and 20.
        """
        blocks = self.auction.blocks
        own = self.block_least
        in_the_bid = np.bincount(self.bid_of_block, own).astype(np.int64)[self.bid_of_block]
        rest = np.maximum(self.least_output[blocks.unit] - in_the_bid, 0)

        in_all_earlier_blocks = np.cumsum(own) - own
        first_of_bid = np.arange(len(blocks)) - blocks.position
        earlier_in_the_bid = in_all_earlier_blocks - in_all_earlier_blocks[first_of_bid]
        room_before = blocks.before - earlier_in_the_bid
        return np.asarray(np.minimum(own + np.maximum(rest - room_before, 0), blocks.energy))

    def limits(self, is_on: Bools) -> DispatchLimits:
        """Return the limits that remain when each switch, by unit and period, is as given."""
        blocks = self.auction.blocks
        runs = (is_on | ~self.switches)[blocks.unit, blocks.period]
        was_on = np.column_stack([self.ran_before, is_on[:, :-1]])
        no_orders = np.zeros(len(self.auction.orders))
        return DispatchLimits(
            least=np.where(runs, self._least_when_on, 0),
            available=np.where(runs, blocks.energy, 0),
            rise=_steps(self.rises, is_running=was_on),
            fall=_steps(self.falls, is_running=is_on),
            let_off=np.zeros(len(self.auction.units), dtype=np.int64),
            least_ratio=no_orders,
            most_ratio=no_orders,
        )


def _steps(ramp: ramps.Ramps, is_running: Bools) -> Ints:
    """Return the ramp that holds by unit and period. Here a switch says who is running, not the energy."""
    steps = np.where(is_running, ramp.when_running[:, None], ramp.when_stopped[:, None])
    return np.minimum(steps, UNLIMITED)
