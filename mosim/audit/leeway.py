"""Where a result could move: what each bidder could still do, and what the links could still carry.

All is counted as supply. A seller adds to it by selling more, and a buyer by buying less.
"""

from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints
from .evidence import Evidence
from .links import Outflow, reach_of


class Leeway:
    """The bidders are the blocks, and then each border in each period. Energies are in MWh."""

    def __init__(self, e: Evidence, up: Floats, down: Floats) -> None:
        """`up` and `down` are how much more, and less, of each block its conditions would let be accepted."""
        self._e = e
        self.blocks = len(up)
        border_price, more_import, more_export = _borders(e)
        self.zone = np.append(e.zone, np.repeat(e.border_zone, e.periods))
        self.period = np.append(e.period, np.tile(np.arange(e.periods), len(e.borders)))
        self.price = np.append(e.bid_price, border_price)
        self.gives = np.append(np.where(e.sells, up, down), more_import)
        """What each bidder could add to the supply, at its price."""
        self.takes = np.append(np.where(e.sells, down, up), more_export)
        """What each could take from it."""
        self.givers = np.flatnonzero(self.gives > e.crumb)
        self.takers = np.flatnonzero(self.takes > e.crumb)
        self.cheapest = -self.largest(self.givers, -self.price[self.givers])
        """By zone and period: the price of the cheapest giver. No price above it fits."""
        self.dearest = self.largest(self.takers, self.price[self.takers])
        """The price of the dearest taker. No price below it fits."""

        self.room = e.capacity - e.flows + e.flows.transpose(0, 2, 1)
        """By period, sender and receiver: what more the link could carry, or carry less the other way."""
        self.reach = reach_of(self.room > e.crumb)
        self._merit_orders: dict[tuple[int, int, bool], tuple[Ints, Floats]] = {}

    def largest(self, bidders: Ints, values: Floats) -> Floats:
        """Return the largest of these bidders' values in each zone and period, or minus infinity."""
        e = self._e
        found = np.full(len(e.zones) * e.periods, -np.inf)
        np.maximum.at(found, self.zone[bidders] * e.periods + self.period[bidders], values)
        return found.reshape(-1, e.periods)

    def outflow(self, zone: int, period: int, sells: bool) -> Outflow:
        """Return the links as one more seller or buyer finds them. For a buyer they run backwards."""
        return Outflow(self.room[period] if sells else self.room[period].T, zone)

    def partners(self, zone: int, period: int, sells: bool, energy: float) -> tuple[Ints, Floats]:
        """Return who would trade this energy with one more seller or buyer in a zone, and how much each.

        They come best price first, as far as the links allow.
        """
        bidders, amounts = self._in_merit_order(zone, period, sells)
        amounts = np.minimum(amounts, energy)
        first = in_turn(energy, amounts)
        by_zone = np.bincount(self.zone[bidders], first).tolist()
        links = self.outflow(zone, period, sells)
        if all(links.send(target, amount) > amount - 1e-9 for target, amount in enumerate(by_zone)):
            return bidders[first > 0], first[first > 0]

        links = self.outflow(zone, period, sells)
        carried = []
        for target, amount in zip(self.zone[bidders].tolist(), amounts.tolist(), strict=True):
            carried.append(links.send(target, min(amount, energy)))
            energy -= carried[-1]
            if energy < 1e-9:
                break
        used = np.flatnonzero(carried)
        return bidders[used], np.array(carried)[used]

    def _in_merit_order(self, zone: int, period: int, sells: bool) -> tuple[Ints, Floats]:
        if (zone, period, sells) not in self._merit_orders:
            bidders = self._in_period[period]
            amounts = (self.takes if sells else self.gives)[bidders]
            reach = self.reach[period, zone] if sells else self.reach[period, :, zone]
            able = np.flatnonzero((amounts > self._e.crumb) & reach[self.zone[bidders]])
            prices = self.price[bidders[able]]
            able = able[np.argsort(-prices if sells else prices, kind="stable")]
            self._merit_orders[zone, period, sells] = bidders[able], amounts[able]
        return self._merit_orders[zone, period, sells]

    def name(self, bidder: int) -> str:
        e = self._e
        if bidder < self.blocks:
            return str(e.names[e.unit[bidder]])
        return str(e.borders[(bidder - self.blocks) // e.periods][1])

    @cached_property
    def _in_period(self) -> list[Ints]:
        # numpy sorts 16-bit numbers in one pass.
        order = np.argsort(self.period.astype(np.int16), kind="stable")
        return np.split(order, np.bincount(self.period, minlength=self._e.periods).cumsum()[:-1])


def in_turn(energy: float, amounts: Floats) -> Floats:
    """Serve these amounts one after another, until the energy runs out."""
    return np.asarray(np.minimum(np.maximum(energy - (amounts.cumsum() - amounts), 0), amounts))


def _borders(e: Evidence) -> tuple[Floats, Floats, Floats]:
    """Return each border's price in each period, and how much more it could import and export."""
    is_fixed = ~np.isnan(e.fixed_exchange)
    # A fixed exchange takes any price, so it outbids every block. The optimisations must meet it exactly.
    any_price = np.where(e.fixed_exchange > 0, e.settings.price_cap + 1, e.settings.price_floor - 1)
    may_move = ~(is_fixed & e.settings.rule_set.optimises)
    return (
        np.where(is_fixed, any_price, np.nan_to_num(e.border_price)),
        np.where(may_move, e.exports - e.least_export, 0),
        np.where(may_move, e.most_export - e.exports, 0),
    )
