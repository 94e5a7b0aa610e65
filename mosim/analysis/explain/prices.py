"""Who or what set a price."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...arrays import WH, Bools
from ...faults import listed
from ...language import N_, tr
from ...result import Result
from ..coupling import is_linked, reachable_zones
from ..tolerances import PRICE_NOISE
from .claim import Claim, Paragraph
from .merit import half_a_tick
from .minimums import Minimum, binding_minimums
from .orders import order_gains
from .ramps import ramp_use
from .words import owner_names, per_mwh

_MIDDLE_NOISE = 1e-6
"""In EUR/MWh: how nearly the solver finds the middle of a range."""


@dataclass(frozen=True)
class SetByLastSell(Claim):
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "It is set by {units}, with the dearest sell block accepted.", units=listed(self.units, most=3)
        )


@dataclass(frozen=True)
class SetByImport(Claim):
    neighbours: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "It is set by the import from {neighbours}, the dearest energy accepted.",
            neighbours=listed(self.neighbours),
        )


@dataclass(frozen=True)
class LowestThatFits(Claim):
    zones: tuple[str, ...]
    """The other zones of this price import from these."""

    def text(self) -> str:
        return tr(
            "A fixed import or a contract supplies energy there, and names no price. "
            "So this is the lowest price that fits the accepted quantities of {zones}.",
            zones=listed(self.zones),
        )


@dataclass(frozen=True)
class SetByBid(Claim):
    units: tuple[str, ...]

    def text(self) -> str:
        return tr("It is set by {units}, on whose bid the curves cross.", units=listed(self.units, most=3))


@dataclass(frozen=True)
class SetByNeighbour(Claim):
    neighbours: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "It is set by {neighbours}: that is the price across the border, and the border is not full.",
            neighbours=listed(self.neighbours),
        )


@dataclass(frozen=True)
class MovedByRamps(Claim):
    unit: str
    bid_price: float

    def text(self) -> str:
        return tr(
            "It is that of {unit}, {price}, moved by its ramps.",
            unit=self.unit,
            price=per_mwh(self.bid_price),
        )


@dataclass(frozen=True)
class OrderBreaksEven(Claim):
    order: str

    def text(self) -> str:
        return tr(
            "Order {order} is accepted in part, and just breaks even with this price.", order=self.order
        )


@dataclass(frozen=True)
class OnlyPriceThatFits(Claim):
    def text(self) -> str:
        return tr("No other price between the floor and the cap fits the accepted quantities and flows.")


@dataclass(frozen=True)
class RangeFits(Claim):
    lowest: float
    highest: float

    def text(self) -> str:
        return tr(
            "Any price from {low} to {high} fits the accepted quantities.",
            low=per_mwh(self.lowest),
            high=per_mwh(self.highest),
        )


@dataclass(frozen=True)
class MiddleOfRange(Claim):
    def text(self) -> str:
        return tr("This is the middle.")


@dataclass(frozen=True)
class SharedWithNeighbour(Claim):
    neighbours: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "That of {neighbours} lies in this range, so the two markets share it.",
            neighbours=listed(self.neighbours),
        )


@dataclass(frozen=True)
class ChosenWithOtherPrices(Claim):
    def text(self) -> str:
        return tr(
            "This is not the middle, because the prices of all zones and periods are chosen together, "
            "to fit the links, the ramps and the accepted orders."
        )


@dataclass(frozen=True)
class PricedInAHurry(Claim):
    def text(self) -> str:
        return tr("It fits the accepted quantities. No time was left to see whether other prices do too.")


class LimitPassedBy(Enum):
    """What takes a price past the floor or the cap. Either ties it to the price of another period."""

    RAMPS = auto()
    BLOCK_ORDERS = auto()
    UNKNOWN = auto()
    """Both are at work, or neither."""


_BELOW_THE_FLOOR = {
    LimitPassedBy.RAMPS: N_(
        "It lies below the floor of {limit}, which binds bids, but not what ramps make of them."
    ),
    LimitPassedBy.BLOCK_ORDERS: N_(
        "It lies below the floor of {limit}, which binds bids, but not the prices that block orders lead to."
    ),
    LimitPassedBy.UNKNOWN: N_("It lies below the floor of {limit}, which binds bids, but not prices."),
}
_ABOVE_THE_CAP = {
    LimitPassedBy.RAMPS: N_(
        "It lies above the cap of {limit}, which binds bids, but not what ramps make of them."
    ),
    LimitPassedBy.BLOCK_ORDERS: N_(
        "It lies above the cap of {limit}, which binds bids, but not the prices that block orders lead to."
    ),
    LimitPassedBy.UNKNOWN: N_("It lies above the cap of {limit}, which binds bids, but not prices."),
}


@dataclass(frozen=True)
class BeyondLimit(Claim):
    limit: float
    is_floor: bool
    passed_by: LimitPassedBy

    def text(self) -> str:
        texts = _BELOW_THE_FLOOR if self.is_floor else _ABOVE_THE_CAP
        return tr(texts[self.passed_by], limit=per_mwh(self.limit))


class PriceSetter:
    """Finds what set the price of some linked zones that share it, in one period."""

    def __init__(self, result: Result, period: int, zones: list[int]) -> None:
        self._result = result
        self._period = period
        self._zones = zones
        auction = result.auction
        blocks = auction.blocks
        network = auction.network
        self._price = float(result.outcome.prices[zones[0], period])
        in_these_zones = np.isin(auction.units.zone[blocks.unit], zones)
        self._blocks = np.flatnonzero(in_these_zones & (blocks.period == period))
        self._is_border = np.isin(network.border_zone, zones)

    def claims(self) -> Paragraph:
        settings = self._result.settings
        if settings.price_rule == "last-sell":
            return [self._last_sell()]
        claims = self._midpoint()
        if self._price < settings.price_floor - half_a_tick(self._result):
            claims.append(BeyondLimit(settings.price_floor, is_floor=True, passed_by=self._passed_by()))
        if self._price > settings.price_cap + half_a_tick(self._result):
            claims.append(BeyondLimit(settings.price_cap, is_floor=False, passed_by=self._passed_by()))
        return claims

    def _passed_by(self) -> LimitPassedBy:
        """Look in all the linked zones, because even a full link carries a price on in one direction."""
        auction = self._result.auction
        outcome = self._result.outcome
        if not outcome.optimum:
            return LimitPassedBy.UNKNOWN
        linked = reachable_zones(is_linked(self._result, self._period), self._zones[0])
        is_in_reach = np.isin(auction.units.zone, linked)
        has_ramp_price = outcome.optimum.ramp_prices[is_in_reach, self._period : self._period + 2].any()
        has_accepted_order = outcome.order_energy[is_in_reach[auction.orders.unit], self._period].any()
        if has_ramp_price == has_accepted_order:
            return LimitPassedBy.UNKNOWN
        return LimitPassedBy.RAMPS if has_ramp_price else LimitPassedBy.BLOCK_ORDERS

    def _neighbours(self, chosen: Bools, price: float) -> tuple[str, ...]:
        """Return those of the chosen borders that belong to these zones and have this price."""
        network = self._result.auction.network
        at_price = np.abs(network.border_price[:, self._period] - price) < PRICE_NOISE
        found = chosen & self._is_border & at_price
        return tuple(sorted({network.neighbours[border] for border in np.flatnonzero(found)}))

    def _last_sell(self) -> Claim:
        auction = self._result.auction
        outcome = self._result.outcome
        here = self._blocks
        is_sold = auction.units.sells[auction.blocks.unit[here]] & (outcome.accepted[here] > 0)
        at_price = auction.blocks.price[here] == self._price
        if units := owner_names(self._result, here[is_sold & at_price]):
            return SetByLastSell(units)
        imports = (outcome.exchange[:, self._period] < 0) & ~auction.network.is_fixed[:, self._period]
        if neighbours := self._neighbours(imports, self._price):
            return SetByImport(neighbours)
        at_lowest = [zone for zone in self._zones if outcome.lowest[zone, self._period] == self._price]
        return LowestThatFits(tuple(auction.zones[zone] for zone in at_lowest))

    def _midpoint(self) -> Paragraph:
        outcome = self._result.outcome
        if outcome.optimum and outcome.optimum.is_hurried:
            return [PricedInAHurry()]
        low = float(outcome.lowest[self._zones[0], self._period])
        high = float(outcome.highest[self._zones[0], self._period])
        if high - low < PRICE_NOISE:
            return self._only_price(low)
        fits = RangeFits(low, high)
        is_fixed = self._result.auction.network.is_fixed[:, self._period]
        if neighbours := self._neighbours(is_fixed, self._price):
            return [fits, SharedWithNeighbour(neighbours)]
        middle = (low + high) / 2
        if abs(self._price - middle) <= half_a_tick(self._result) + _MIDDLE_NOISE:
            return [*self._moved_by_ramps(), fits, MiddleOfRange()]
        return [*self._moved_by_ramps(), fits, ChosenWithOtherPrices()]

    def _only_price(self, price: float) -> Paragraph:
        """Name what is cut at this price: first a block, then a border, a ramped block or an order."""
        auction = self._result.auction
        outcome = self._result.outcome
        network = auction.network
        here = self._blocks
        at_price = np.abs(auction.blocks.price[here] - price) < PRICE_NOISE
        can_rise, can_fall = self._freedom()
        if units := owner_names(self._result, here[at_price & can_rise & can_fall]):
            return [SetByBid(units)]
        exchange = outcome.exchange[:, self._period]
        can_import_more = -exchange < network.import_limit[:, self._period]
        can_export_more = exchange < network.export_limit[:, self._period]
        is_free = can_import_more & can_export_more & ~network.is_fixed[:, self._period]
        if neighbours := self._neighbours(is_free, price):
            return [SetByNeighbour(neighbours)]
        if claims := self._moved_by_ramps() or self._order_breaking_even():
            return claims
        # The curves may also meet at a corner: one bid keeps the price from rising, and one from falling.
        sells = auction.units.sells[auction.blocks.unit[here]]
        keeps_down = at_price & np.where(sells, can_rise, can_fall)
        keeps_up = at_price & np.where(sells, can_fall, can_rise)
        if keeps_down.any() and keeps_up.any():
            return [SetByBid(owner_names(self._result, here[keeps_down | keeps_up]))]
        return [OnlyPriceThatFits()]

    def _freedom(self, counting_ramps: bool = True) -> tuple[Bools, Bools]:
        """By block of these zones: whether its conditions would let it have more, and less."""
        result = self._result
        here = self._blocks
        blocks = result.auction.blocks
        accepted = result.outcome.accepted[here]
        can_rise = accepted < result.outcome.available[here]
        can_fall = accepted > 0
        if optimum := result.outcome.optimum:
            can_fall &= binding_minimums(result)[here] == Minimum.NONE
            can_fall &= accepted > result.outcome.least[here]
            if counting_ramps:
                # These are the ramps into the period and out of it.
                ramp_prices = optimum.ramp_prices[blocks.unit[here], self._period : self._period + 2]
                is_free = ~ramp_prices.any(axis=1)
                return can_rise & is_free, can_fall & is_free
        return can_rise, can_fall

    def _moved_by_ramps(self) -> Paragraph:
        """A block that is accepted in part, and not at the price, is off it by its ramps' shadow prices."""
        result = self._result
        blocks = result.auction.blocks
        if not result.outcome.optimum:
            return []
        can_rise, can_fall = self._freedom(counting_ramps=False)
        is_off = np.abs(blocks.price[self._blocks] - self._price) > result.settings.price_tick
        for block in self._blocks[can_rise & can_fall & is_off]:
            unit = int(blocks.unit[block])
            if ramps := ramp_use(result).with_a_price(unit, self._period):
                return [MovedByRamps(result.auction.units.name[unit], float(blocks.price[block])), *ramps]
        return []

    def _order_breaking_even(self) -> Paragraph:
        auction = self._result.auction
        orders = auction.orders
        ratios = self._result.outcome.order_ratio
        is_here = np.isin(auction.units.zone[orders.unit], self._zones) & (orders.energy[:, self._period] > 0)
        in_part = (ratios > 0) & (ratios > orders.least_ratio) & (ratios < 1)
        rounding = half_a_tick(self._result) * orders.energy.sum(axis=1) / WH
        breaks_even = np.abs(order_gains(self._result)) <= rounding
        return [OrderBreaksEven(name) for name in orders.name[is_here & in_part & breaks_even][:1]]
