"""The switches that say where each price is on its period's ladder.

With rungs at 20, 30 and 60 EUR/MWh, a zone has the switches "above 20", "above 30" and "above 60". A price of
45 has the first two on. So does any price above 30 and up to 60: the model cannot tell those apart.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Index
from ..choices import Choices
from .mixed_programme import MixedProgramme, Sum

_FINE_RUNGS = 60
"""About the most in a period, besides those that blocks and orders need. Fewer only weaken the bound."""
_ABOVE = 1e-6
"""In EUR/MWh: a price that is less far above a rung is on it."""


class MeritSwitches(NamedTuple):
    """Where a zone's price is, against that of a bid. Each errs on the side that demands less."""

    reaches: int
    """It is on whenever the price is at least the bid's. So if it is off, the price is below."""
    exceeds: int
    """It is on only if the price is above the bid's."""


class Ladders:
    def __init__(self, choices: Choices, programme: MixedProgramme, is_fine: bool) -> None:
        """Unless `is_fine`, a ladder has only the rungs that indivisible blocks and orders need."""
        self._choices = choices
        self._programme = programme
        periods = range(choices.auction.periods)
        self.rungs = [self._rungs(period, is_fine) for period in periods]
        """By period."""
        self.above = [
            [self._add_switches(zone, period) for period in periods]
            for zone in range(len(choices.auction.zones))
        ]
        """By zone, period and rung: the switch that is on if the price is above it."""

    def _rungs(self, period: int, is_fine: bool) -> Floats:
        """Return some of the prices that are bid within the window, and always the lowest and the highest."""
        dispatch = self._choices.dispatch
        orders = self._choices.auction.orders
        columns = dispatch.merit_columns
        low = dispatch.window.low[:, period].min()
        high = dispatch.window.high[:, period].max()
        of_orders = orders.price[orders.energy[:, period] > 0]
        prices = np.unique(np.concatenate([columns.price[columns.period == period], of_orders, [low, high]]))
        prices = prices[(low <= prices) & (prices <= high) & np.isfinite(prices)]
        if not len(prices):
            return np.zeros(1)

        indivisible = dispatch.column[self._choices.blocks]
        of_indivisible = columns.price[indivisible[columns.period[indivisible] == period]]
        is_kept = np.isin(prices, np.append(of_indivisible, of_orders))
        # To be at or above its own price, a block needs that rung and the one below.
        is_kept[:-1] |= is_kept[1:]
        is_kept[[0, -1]] = True
        if is_fine:
            stride = 1 + len(prices) // _FINE_RUNGS
            is_kept[::stride] = True
        return np.asarray(prices[is_kept])

    def _add_switches(self, zone: int, period: int) -> list[int]:
        programme = self._programme
        window = self._choices.dispatch.window
        rungs = self.rungs[period].tolist()
        low = window.low[zone, period]
        high = window.high[zone, period]
        # Above every bid no buyer is served, so nothing is sold, and the top rung does as well for a price.
        if not self._has_price_taker(period):
            high = min(high, rungs[-1])

        switches = []
        for rung in rungs:
            if rung < low:
                switches.append(programme.always)
            elif rung >= high:
                switches.append(programme.never)
            else:
                switches.append(programme.switch())
        for lower, higher in pairwise(switches):
            programme.implies(higher, lower)
        return switches

    def _has_price_taker(self, period: int) -> bool:
        """Return whether energy may be bought in this period at a price above every bid."""
        auction = self._choices.auction
        network = auction.network
        order_buys = ~auction.units.sells[auction.orders.unit]
        has_fixed_export = (network.is_fixed[:, period] & (network.export_limit[:, period] > 0)).any()
        has_contracted_demand = (auction.contracted[:, period] < 0).any()
        has_buying_order = auction.orders.energy[order_buys, period].any()
        return bool(has_fixed_export or has_contracted_demand or has_buying_order)

    def merit(self, zone: Index, period: Index, price: float) -> MeritSwitches:
        """Return the switches of the last rung below a price, and of the first at or above it."""
        switches = [self._programme.always, *self.above[zone][period], self._programme.never]
        rungs_below = int(np.searchsorted(self.rungs[period], price))
        return MeritSwitches(reaches=switches[rungs_below], exceeds=switches[rungs_below + 1])

    def above_the_top(self, zone: Index, period: Index) -> int:
        """Return the switch that is on if the price is above every rung, where it has no known limit."""
        return self.above[zone][period][-1]

    def rise(self, zone: Index, period: Index, start: float = -np.inf) -> Sum:
        """Return how far the price, rounded up to a rung, is above both `start` and the first rung.

        Each switch adds the distance from its rung to the next. With rungs at 20, 30 and 60 and a start of
        25, that is 5 * "above 20" + 30 * "above 30".
        """
        steps = np.diff(np.maximum(self.rungs[period], start)).tolist()
        below_the_top = self.above[zone][period][:-1]
        return [(switch, step) for switch, step in zip(below_the_top, steps, strict=True) if step]

    def switches_at(self, prices: Floats) -> dict[int, bool]:
        """Return whether each switch is on at these prices, which are by zone and period."""
        is_on: dict[int, bool] = {}
        for (zone, period), price in np.ndenumerate(prices):
            is_above = price > self.rungs[period] + _ABOVE
            is_on.update(zip(self.above[zone][period], is_above.tolist(), strict=True))
        # The constants stand in for some rungs, and stay what they are.
        is_on[self._programme.always] = True
        is_on[self._programme.never] = False
        return is_on
