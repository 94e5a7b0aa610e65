"""Why a block found no trade in a zone that has no price."""

from dataclasses import dataclass

import numpy as np

from ...arrays import Bools, Floats, Ints
from ...faults import listed
from ...language import tr
from ...market.conditions import Condition
from ...result import Result
from ..coupling import link_room, reachable_zones
from .claim import Claim
from .words import per_mwh


@dataclass(frozen=True)
class CurvesDoNotCross(Claim):
    zones: tuple[str, ...]
    sells: bool
    best_price: float | None
    """That of the other side in these zones. None if it has no bid."""

    def text(self) -> str:
        if self.best_price is None:
            return tr(
                "Nothing traded in {zones}: no unit there bids to buy."
                if self.sells
                else "Nothing traded in {zones}: no unit there offers to sell.",
                zones=listed(self.zones),
            )
        return tr(
            "Nothing traded in {zones}: the curves do not cross, and no buyer there bids more than {price}."
            if self.sells
            else "Nothing traded in {zones}: the curves do not cross, "
            "and no seller there asks less than {price}.",
            zones=listed(self.zones),
            price=per_mwh(self.best_price),
        )


@dataclass(frozen=True)
class OtherSideKeptOut(Claim):
    units: tuple[str, ...]
    are_out: bool
    """Whether each of them is plainly out. If not, the cause may be a condition of the block's own unit."""

    def text(self) -> str:
        return tr(
            "Nothing traded there. The bids that would meet its price, of {units}, "
            "are kept out by their conditions."
            if self.are_out
            else "Nothing traded there, although the bids of {units} would meet its price. "
            "A condition, of theirs or of its own unit, keeps them apart.",
            units=listed(self.units, most=3),
        )


class OtherSide:
    """The bids that one side could trade with, from a zone and period that have no price."""

    def __init__(self, result: Result, zone: int, period: int, sells: bool) -> None:
        self._result = result
        self._zone = zone
        self._period = period
        self._sells = sells
        has_room = link_room(result, period) > 0
        self._is_open = has_room if sells else has_room.T
        has_no_price = np.isnan(result.outcome.prices[:, period])
        self._zones = reachable_zones(self._is_open & has_no_price, zone)
        self._units, self._prices = self._bids()

    def _bids(self) -> tuple[Ints, Floats]:
        """Return the unit and the price of each block and block order of the other side."""
        auction = self._result.auction
        units = auction.units
        blocks = auction.blocks
        orders = auction.orders
        own_blocks = (blocks.period == self._period) & (blocks.energy > 0)
        orders_apply = self._result.settings.rule_set.applies(Condition.BLOCK_ORDERS)
        own_orders = (orders.energy[:, self._period] > 0) & orders_apply
        unit = np.append(blocks.unit[own_blocks], orders.unit[own_orders])
        price = np.append(blocks.price[own_blocks], orders.price[own_orders])
        chosen = (units.sells[unit] != self._sells) & np.isin(units.zone[unit], self._zones)
        return unit[chosen], price[chosen]

    def meets(self, price: float) -> Bools:
        """By bid of the other side: whether it would trade at this price."""
        return self._prices >= price if self._sells else self._prices <= price

    def has_buyer(self, price: float) -> bool:
        """Return whether a seller could sell at this price: to these bids, abroad, or in a priced zone."""
        network = self._result.auction.network
        period = self._period
        zones = reachable_zones(self._is_open, self._zone)
        exports = np.isin(network.border_zone, self._zones) & (network.export_limit[:, period] > 0)
        pays_enough = network.is_fixed[:, period] | (network.border_price[:, period] >= price)
        return bool(
            self.meets(price).any()
            or (exports & pays_enough).any()
            or (self._result.outcome.prices[zones, period] >= price).any()
        )

    def _are_out(self, units: Ints) -> bool:
        """Return whether conditions left these units no energy in their blocks of this period."""
        blocks = self._result.auction.blocks
        own = np.isin(blocks.unit, units) & (blocks.period == self._period)
        return not self._result.outcome.available[own].any()

    def claim(self, price: float) -> Claim:
        auction = self._result.auction
        if (meets := self.meets(price)).any():
            units = np.unique(self._units[meets])
            return OtherSideKeptOut(tuple(auction.units.name[units]), self._are_out(units))
        best = max if self._sells else min
        zones = tuple(auction.zones[zone] for zone in self._zones)
        return CurvesDoNotCross(zones, self._sells, best(self._prices.tolist(), default=None))
