"""The on/off choices of a book: its complex orders, indivisible blocks and block orders, in that order."""

from dataclasses import replace

import numpy as np

from ...market.arrays import UNLIMITED, WH, Bools, Floats, Ints
from ...market.auction import Auction
from ...market.settings import Settings
from ..optimum.dispatch import Dispatch
from ..optimum.terms import Terms, cheapest_first
from ..programme import Programme

OFF, ON, OPEN = 0, 1, -1
"""What a state holds for each choice."""


class Choices:
    """Numbers the choices, and turns a setting of them into limits.

    `units` and `blocks` list those that are a choice. In an array of choices, -1 stands for none, and so
    reads the value that is appended for it.
    """

    def __init__(self, auction: Auction, settings: Settings) -> None:
        self.auction = auction
        blocks, units, orders = auction.blocks, auction.units, auction.orders
        sells = units.sells[blocks.unit]
        self.has_minimums = np.bincount(blocks.unit, blocks.minimum * sells, len(units)) > 0
        self.units = np.flatnonzero(auction.has_bids & auction.asks_income)
        self.blocks = np.flatnonzero(blocks.indivisible)
        self.count = len(self.units) + len(self.blocks) + len(orders)
        self.of_orders = np.arange(self.count - len(orders), self.count)
        self.of_blocks = len(self.units) + np.arange(len(self.blocks))
        self.fixed_cost = np.zeros(self.count)
        self.fixed_cost[: len(self.units)] = (units.fixed * units.scalable)[self.units]

        self.of_unit = of_unit = np.full(len(units), -1)
        of_unit[self.units] = np.arange(len(self.units))
        self.asks_income = np.zeros(self.count, dtype=bool)
        """By choice: whether it is a unit with a minimum income."""
        self.asks_income[: len(self.units)] = units.has_minimum_income[self.units]
        self._unit_choice = of_unit[blocks.unit]
        self._block_choice = self._unit_choice.copy()
        self._block_choice[self.blocks] = self.of_blocks
        is_ramped = (np.minimum(units.ramp_up, units.ramp_down) < UNLIMITED) & units.sells
        special = (self._block_choice >= 0) | is_ramped[blocks.unit]
        self.dispatch = dispatch = Dispatch(auction, settings, special, np.flatnonzero(is_ramped))

        # A rejected unit cannot be held to its initial output, so its first fall is a floor on blocks.
        self._fall = np.repeat(units.ramp_down[:, None], auction.periods, axis=1)
        self._fall[self.units, 0] = UNLIMITED
        self._rise = np.repeat(units.ramp_up[:, None], auction.periods, axis=1)
        owed = np.maximum(units.initial - units.ramp_down, 0) * (of_unit >= 0)
        self._least = np.maximum(
            blocks.minimum * sells, cheapest_first(blocks, owed[blocks.unit] * (blocks.period == 0))
        )
        offered = np.bincount(blocks.unit, blocks.energy * (blocks.period == 0), len(units))

        self.start = np.full(self.count, OPEN, dtype=np.int8)
        # A unit that offers less than that floor can only be rejected.
        self.start[of_unit[np.flatnonzero(owed > offered)]] = OFF
        self.needs = self._needs()
        """Pairs of choices of which the first can be on only if the second is."""

        self.owner = np.full(len(dispatch.cost), -1)
        """The choice that governs each column."""
        self.owner[dispatch.offers], self.owner[dispatch.ratios] = (
            self._block_choice[dispatch.first],
            self.of_orders,
        )
        self.when_on, self.when_off = (
            dispatch.programme(self.terms(np.full(self.count, on))) for on in (True, False)
        )

    def _needs(self) -> Ints:
        """An indivisible block needs its unit, unless it is a scheduled stop. A unit needs its floors."""
        within, is_stop = self._unit_choice[self.blocks], self.auction.blocks.stop[self.blocks]
        return np.concatenate(
            [
                np.column_stack([self.of_blocks, within])[(within >= 0) & ~is_stop],
                np.column_stack([within, self.of_blocks])[self._least[self.blocks] > 0],
            ]
        )

    def terms(self, is_on: Bools) -> Terms:
        """Return the limits that these choices leave. A unit that is off keeps its scheduled stop."""
        blocks, orders = self.auction.blocks, self.auction.orders
        runs = np.append(is_on, True)[self._block_choice]
        return Terms(
            least=np.where(blocks.indivisible, blocks.energy, self._least) * runs,
            available=blocks.energy * (runs | (blocks.stop & ~blocks.indivisible)),
            rise=self._rise,
            fall=self._fall,
            least_ratio=orders.least_ratio * is_on[self.of_orders],
            most_ratio=is_on[self.of_orders].astype(float),
        )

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
