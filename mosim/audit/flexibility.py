"""Where a result could move: what each bidder could still do, and what the links could still carry.

As in balancing, all is counted as supply. A bidder moves upward by selling more or buying less, and downward
by selling less or buying more. A border imports like a seller, and exports like a buyer.
"""

from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Ints
from .evidence import Evidence
from .links import Outflow, reach_of, reversed_links
from .tolerances import ENERGY_RESIDUE


class Flexibility:
    """The bidders are the blocks, and then each border in each period. Energies are in MWh."""

    def __init__(self, evidence: Evidence, more: Floats, less: Floats) -> None:
        """`more` and `less` are how far each block's conditions would let its accepted energy change."""
        self._evidence = evidence
        blocks = evidence.blocks
        borders = evidence.borders
        links = evidence.links
        negligible = evidence.tolerance.negligible

        self.block_count = len(blocks)
        border_price, more_import, more_export = _borders_as_bidders(evidence)
        self.zone = np.append(blocks.zone, np.repeat(borders.zone, evidence.periods))
        self.period = np.append(blocks.period, np.tile(np.arange(evidence.periods), len(borders.zone)))
        self.price = np.append(blocks.price, border_price)
        self.upward = np.append(np.where(blocks.sells, more, less), more_import)
        """What each bidder could add to the supply, at its price."""
        self.downward = np.append(np.where(blocks.sells, less, more), more_export)
        """What each could take from it."""

        self.upward_bidders = np.flatnonzero(self.upward > negligible)
        self.downward_bidders = np.flatnonzero(self.downward > negligible)
        self.cheapest_upward = self.smallest(self.upward_bidders, self.price[self.upward_bidders])
        """By zone and period: the price of the cheapest bidder that could move upward. None above it fits."""
        self.dearest_downward = self.largest(self.downward_bidders, self.price[self.downward_bidders])
        """The price of the dearest that could move downward. No price below it fits."""

        self.link_room = links.capacity - links.flows + reversed_links(links.flows)
        """By period, sender and receiver: what more the link could carry, or carry less the other way."""
        self.reach = reach_of(self.link_room > negligible)
        """Whether the sender could get more energy to the receiver, by any path."""
        self.is_one_market: Bools = self.reach & reversed_links(self.reach)
        """Whether each of the two could get more to the other, so that no full link parts them."""
        self._merit_orders: dict[tuple[int, int, bool], tuple[Ints, Floats]] = {}

    def largest(self, bidders: Ints, values: Floats) -> Floats:
        """Return the largest of these bidders' values in each zone and period, or minus infinity."""
        periods = self._evidence.periods
        found = np.full(len(self._evidence.zones) * periods, -np.inf)
        np.maximum.at(found, self.zone[bidders] * periods + self.period[bidders], values)
        return found.reshape(-1, periods)

    def smallest(self, bidders: Ints, values: Floats) -> Floats:
        return -self.largest(bidders, -values)

    def name(self, bidder: int) -> str:
        """Return the name of a block's unit, or of a border's neighbour."""
        evidence = self._evidence
        if bidder < self.block_count:
            return evidence.units.names[int(evidence.blocks.unit[bidder])]
        return evidence.borders.neighbours[(bidder - self.block_count) // evidence.periods]

    def outflow(self, zone: int, period: int, sells: bool) -> Outflow:
        """Return the links as one more seller or buyer finds them. For a buyer they run backwards."""
        room = self.link_room[period]
        return Outflow(room if sells else room.T, zone)

    def partners(self, zone: int, period: int, energy: float, sells: bool) -> tuple[Ints, Floats]:
        """Return who would trade this energy with one more seller or buyer in a zone, and how much each.

        They come best price first, as far as the links allow.
        """
        bidders, amounts = self._in_merit_order(zone, period, sells)
        amounts = np.minimum(amounts, energy)
        # Mostly the links can carry all that the best bidders want, which is quick to see zone by zone.
        served = in_turn(energy, amounts)
        by_zone = np.bincount(self.zone[bidders], served).tolist()
        links = self.outflow(zone, period, sells)
        if all(links.send(target, amount) > amount - ENERGY_RESIDUE for target, amount in enumerate(by_zone)):
            return bidders[served > 0], served[served > 0]

        # A link fills up, so the bidders must be served one at a time.
        links = self.outflow(zone, period, sells)
        carried = []
        left = energy
        for target, amount in zip(self.zone[bidders].tolist(), amounts.tolist(), strict=True):
            carried.append(links.send(target, min(amount, left)))
            left -= carried[-1]
            if left < ENERGY_RESIDUE:
                break
        used = np.flatnonzero(carried)
        return bidders[used], np.array(carried)[used]

    def _in_merit_order(self, zone: int, period: int, sells: bool) -> tuple[Ints, Floats]:
        """Return the bidders within reach that could make room, best price first, and how much each."""
        key = (zone, period, sells)
        if key not in self._merit_orders:
            bidders = self._bidders_by_period[period]
            if sells:
                amounts = self.downward[bidders]
                is_in_reach = self.reach[period, zone, :]
            else:
                amounts = self.upward[bidders]
                is_in_reach = self.reach[period, :, zone]
            can_move = amounts > self._evidence.tolerance.negligible
            able = np.flatnonzero(can_move & is_in_reach[self.zone[bidders]])
            prices = self.price[bidders[able]]
            best_first = able[np.argsort(-prices if sells else prices, kind="stable")]
            self._merit_orders[key] = (bidders[best_first], amounts[best_first])
        return self._merit_orders[key]

    @cached_property
    def _bidders_by_period(self) -> list[Ints]:
        # numpy sorts 16-bit numbers in one pass.
        by_period = np.argsort(self.period.astype(np.int16), kind="stable")
        ends = np.bincount(self.period, minlength=self._evidence.periods).cumsum()
        return np.split(by_period, ends[:-1])


def in_turn(energy: float, amounts: Floats) -> Floats:
    """Serve these amounts one after another, until the energy runs out.

    >>> in_turn(50, np.array([30.0, 40, 10])).tolist()
    [30.0, 20.0, 0.0]
    """
    served_before = amounts.cumsum() - amounts
    left = np.maximum(energy - served_before, 0)
    return np.asarray(np.minimum(left, amounts))


def _borders_as_bidders(evidence: Evidence) -> tuple[Floats, Floats, Floats]:
    """Return each border's price in each period, and how much more it could import and export."""
    borders = evidence.borders
    settings = evidence.settings
    # A fixed exchange takes any price, so it outbids every block. The optimisations must meet it exactly.
    any_price = np.where(borders.fixed_exchange > 0, settings.price_cap + 1, settings.price_floor - 1)
    is_held = borders.is_fixed & evidence.rule_set.optimises
    price = np.where(borders.is_fixed, any_price, np.nan_to_num(borders.price))
    more_import = np.where(is_held, 0, borders.exports - borders.least_export)
    more_export = np.where(is_held, 0, borders.most_export - borders.exports)
    return price, more_import, more_export
