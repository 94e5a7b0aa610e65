"""The on/off choices of a book: its complex orders, indivisible blocks and block orders, in that order."""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy import sparse

from ...arrays import WH, Bools, Floats, Ints
from ...market.auction import Auction
from ...market.settings import Settings
from ..optimum.dispatch import Dispatch
from ..optimum.limits import DispatchLimits
from ..optimum.programme import Programme, sparse_matrix

OFF, ON, OPEN = 0, 1, -1
"""What a state holds for each choice."""


def _ramps_can_bind(auction: Auction) -> Bools:
    """By unit: whether its bids could break a ramp. Any other ramp changes nothing, and is left out."""
    blocks, units = auction.blocks, auction.units
    offered = np.bincount(
        blocks.unit * auction.periods + blocks.period, blocks.energy, len(units) * auction.periods
    )
    offered = offered.reshape(-1, auction.periods)
    rises = (offered[:, 1:] > units.ramp_up[:, None]).any(axis=1)
    rises |= (units.initial >= 0) & (offered[:, 0] > units.initial + units.ramp_up)
    falls = (offered[:, :-1] > units.ramp_down[:, None]).any(axis=1) | (units.initial > units.ramp_down)
    return np.asarray((rises | falls) & units.sells)


class Choices:
    """Numbers the choices, and turns a setting of them into limits.

    `units` and `blocks` list those that are a choice. In an array of choices, -1 stands for none, and so
    reads the value that is appended for it.
    """

    def __init__(self, auction: Auction, settings: Settings) -> None:
        self.auction = auction
        blocks, units, orders = auction.blocks, auction.units, auction.orders
        self.units = np.flatnonzero(auction.has_bids & auction.asks_income)
        self.blocks = np.flatnonzero(blocks.indivisible)
        self.count = len(self.units) + len(self.blocks) + len(orders)
        self.of_unit = np.full(len(units), -1)
        self.of_unit[self.units] = np.arange(len(self.units))
        self.of_blocks = len(self.units) + np.arange(len(self.blocks))
        self.of_orders = np.arange(self.count - len(orders), self.count)

        self._least = blocks.minimum * units.sells[blocks.unit]
        self.has_minimums = np.bincount(blocks.unit, self._least, len(units)) > 0
        """By unit."""
        self.fixed_cost = np.zeros(self.count)
        """By choice, like the next two: the fixed term that counts in welfare."""
        self.fixed_cost[: len(self.units)] = (units.fixed * units.scalable)[self.units]
        self.asks_income = np.zeros(self.count, dtype=bool)
        """Whether it is a unit with a minimum income."""
        self.asks_income[: len(self.units)] = units.has_minimum_income[self.units]
        self.asks_own_prices = ~self.asks_income
        """Whether it must not lose against its own prices. A minimum income must only if it has minimums."""
        self.asks_own_prices[: len(self.units)] |= self.has_minimums[self.units]

        self._unit_choice = self.of_unit[blocks.unit]
        self._block_choice = self._unit_choice.copy()
        self._block_choice[self.blocks] = self.of_blocks
        is_ramped = _ramps_can_bind(auction)
        special = (self._block_choice >= 0) | is_ramped[blocks.unit]
        self.dispatch = dispatch = Dispatch(auction, settings, special, np.flatnonzero(is_ramped))

        self.needs = self._needs()
        """Pairs of choices of which the first can be on only if the second is."""
        self.owner = np.full(len(dispatch.cost), -1)
        """The choice that governs each column."""
        self.owner[dispatch.offers] = self._block_choice[dispatch.first]
        self.owner[dispatch.ratios] = self.of_orders
        self.owner[dispatch.let_offs] = self.of_unit[dispatch.ramped]
        # A choice changes only the bounds of its own columns, so any setting is a mix of these two.
        self.when_on = dispatch.programme(self.limits(np.ones(self.count, dtype=bool)))
        self.when_off = dispatch.programme(self.limits(np.zeros(self.count, dtype=bool)))

    def _needs(self) -> Ints:
        """Only what the rules themselves demand may stand here, or valid choices are never tried.

        A fall from the initial output, for one, needs energy, but any of the unit's blocks may give it.
        """
        within, is_stop = self._unit_choice[self.blocks], self.auction.blocks.stop[self.blocks]
        parent = self.auction.orders.parent
        return np.concatenate(
            [
                # An indivisible block needs its unit, unless it is a scheduled stop.
                np.column_stack([self.of_blocks, within])[(within >= 0) & ~is_stop],
                # A unit needs an indivisible block that has a Minimum.
                np.column_stack([within, self.of_blocks])[self._least[self.blocks] > 0],
                # A child needs its parent.
                np.column_stack([self.of_orders, self.of_orders[parent]])[parent >= 0],
            ]
        )

    @cached_property
    def counts_for(self) -> sparse.csr_array:
        """By choice and column: 1 where the column's gain counts in the choice's condition.

        An indivisible block counts for itself and for its unit, and an order for itself and its ancestors.
        """
        dispatch = self.dispatch
        of_unit = self._unit_choice[dispatch.first]
        ancestor, descendant = self.auction.orders.families().nonzero()
        return sparse.csr_array(
            sparse_matrix(
                (self.count, len(dispatch.cost)),
                (of_unit[of_unit >= 0], dispatch.offers[of_unit >= 0], 1),
                (self.of_blocks, dispatch.column[self.blocks], 1),
                (self.of_orders[ancestor], dispatch.ratios[descendant], 1),
            )
        )

    def limits(self, is_on: Bools) -> DispatchLimits:
        """Return the limits that these choices leave.

        A unit that is off keeps its scheduled stop, and cannot be held to its initial output.
        """
        blocks, units, orders = self.auction.blocks, self.auction.units, self.auction.orders
        or_no_choice = np.append(is_on, True)
        runs = or_no_choice[self._block_choice]
        by_period = (len(units), self.auction.periods)
        return DispatchLimits(
            least=np.where(blocks.indivisible, blocks.energy, self._least) * runs,
            available=blocks.energy * (runs | (blocks.stop & ~blocks.indivisible)),
            rise=np.broadcast_to(units.ramp_up[:, None], by_period),
            fall=np.broadcast_to(units.ramp_down[:, None], by_period),
            let_off=np.maximum(units.initial - units.ramp_down, 0) * ~or_no_choice[self.of_unit],
            least_ratio=orders.least_ratio * is_on[self.of_orders],
            most_ratio=is_on[self.of_orders].astype(float),
        )

    def all_open(self) -> np.ndarray:
        return np.full(self.count, OPEN, dtype=np.int8)

    def implied(self, state: np.ndarray) -> bool:
        """Set the choices that follow from others, and return whether they all agree."""
        if not len(self.needs):
            return True
        first, second = self.needs.T
        while True:
            on, off = (
                second[(state[first] == ON) & (state[second] != ON)],
                first[(state[second] == OFF) & (state[first] != OFF)],
            )
            if not len(on) and not len(off):
                return True
            if (state[on] == OFF).any() or (state[off] == ON).any() or np.isin(on, off).any():
                return False
            state[on], state[off] = ON, OFF

    def with_needs_met(self, is_on: Bools) -> Bools:
        """Return the choices that are on, less those that need one that is off."""
        state = np.where(is_on, OPEN, OFF)
        self.implied(state)
        return np.asarray(state != OFF)

    def open_programme(self, state: np.ndarray) -> tuple[Programme, Programme]:
        """Return the programme with the open choices all on, and all off."""
        own = np.append(state, OPEN)[self.owner]

        def pick(is_on: Bools) -> Programme:
            on, off = self.when_on, self.when_off
            return replace(
                on, lower=np.where(is_on, on.lower, off.lower), upper=np.where(is_on, on.upper, off.upper)
            )

        return pick(own != OFF), pick(own == ON)

    def margins(self, prices: Floats) -> Floats:
        """Return, by unit, what it would make above its terms with its blocks in merit and its minimums."""
        blocks, units = self.auction.blocks, self.auction.units
        price = prices[units.zone[blocks.unit], blocks.period]
        energy = np.where(blocks.price <= price, blocks.energy, self._least) / WH
        income = np.nan_to_num(price) * energy

        def above(asked: Floats) -> Floats:
            return np.asarray(np.bincount(blocks.unit, income - asked * energy, len(units)))

        by_terms, by_prices = (
            above(units.variable[blocks.unit]) - units.fixed,
            above(blocks.price) - units.fixed * units.scalable,
        )
        both = np.where(self.has_minimums, np.minimum(by_terms, by_prices), by_terms)
        return np.where(units.has_minimum_income, both, by_prices)
