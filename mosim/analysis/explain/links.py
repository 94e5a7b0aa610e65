"""What a full link does that a gap between two prices does not show."""

from dataclasses import dataclass

import numpy as np

from ...arrays import WH, Ints
from ...faults import listed
from ...language import tr
from ...result import Result
from ..coupling import is_linked, link_room, price_area, reachable_zones
from .claim import Claim, Paragraph
from .ties import tied_blocks
from .words import mwh


@dataclass(frozen=True)
class FullAtOnePrice(Claim):
    sender: str
    receiver: str
    megawatts: float

    def text(self) -> str:
        return tr(
            "The link from {a} to {b} is full at {flow:,.1f} MW. "
            "So each side has its own curves, although the price is the same."
            if self.megawatts
            else "The link from {a} to {b} has no capacity. "
            "So each side has its own curves, although the price is the same.",
            a=self.sender,
            b=self.receiver,
            flow=self.megawatts,
        )


@dataclass(frozen=True)
class OwnCurves(Claim):
    zones: tuple[str, ...]
    beyond: tuple[str, ...]
    """The other zones of the same price."""

    def text(self) -> str:
        return tr(
            "That is on the curves of {zones} alone, with what the links carry: "
            "the link with {beyond} is at its limit.",
            zones=listed(self.zones),
            beyond=listed(self.beyond),
        )


@dataclass(frozen=True)
class SupplyBeyondLink(Claim):
    zones: tuple[str, ...]
    energy: int

    def text(self) -> str:
        return tr(
            "In {zones}, {energy} at or below its price is left unsold, but the links can bring no more.",
            zones=listed(self.zones),
            energy=mwh(self.energy),
        )


def _names(result: Result, zones: list[int]) -> tuple[str, ...]:
    return tuple(result.auction.zones[zone] for zone in zones)


def full_at_one_price(result: Result, period: int) -> Paragraph:
    """Name the links that part zones of one price."""
    zones = result.auction.zones
    prices = result.outcome.prices[:, period]
    capacity = result.auction.network.capacity[period]
    is_full = is_linked(result, period) & (link_room(result, period) == 0)
    has_one_price = prices[:, None] == prices
    claims: Paragraph = []
    for sender, receiver in np.argwhere(is_full & has_one_price).tolist():
        if receiver not in price_area(result, sender, period, joined=True):
            megawatts = int(capacity[sender, receiver]) / WH / result.settings.hours
            claims.append(FullAtOnePrice(zones[sender], zones[receiver], megawatts))
    return claims


def own_curves(result: Result, block: int) -> Paragraph:
    """Say on which curves a block is at the margin, if they are not those of all the zones of its price."""
    units = result.auction.units
    blocks = result.auction.blocks
    zone = int(units.zone[blocks.unit[block]])
    period = int(blocks.period[block])
    joined = price_area(result, zone, period, joined=True)
    is_beside = np.asarray(is_linked(result, period)[joined].any(axis=0))
    beyond = [other for other in price_area(result, zone, period) if other not in joined and is_beside[other]]
    # A tie that reaches across the link is told as one, with the link's part in it.
    is_tied_within = np.isin(units.zone[blocks.unit[tied_blocks(result, block)]], joined).all()
    return [OwnCurves(_names(result, joined), _names(result, beyond))] if beyond and is_tied_within else []


def unsold_beyond_links(result: Result, block: int) -> Ints:
    """Return the sell blocks with energy left at a buy block's price, in linked zones that cannot send it."""
    units = result.auction.units
    blocks = result.auction.blocks
    outcome = result.outcome
    zone = int(units.zone[blocks.unit[block]])
    period = int(blocks.period[block])
    linked = reachable_zones(is_linked(result, period), zone)
    can_send = reachable_zones(link_room(result, period).T > 0, zone)
    beyond = [other for other in linked if other not in can_send]
    if not beyond:
        return np.empty(0, dtype=np.int64)
    cheap = np.flatnonzero((blocks.period == period) & (blocks.price <= blocks.price[block]))
    owners = blocks.unit[cheap]
    is_left = outcome.accepted[cheap] < outcome.available[cheap]
    return np.asarray(cheap[is_left & units.sells[owners] & np.isin(units.zone[owners], beyond)])


def supply_beyond_links(result: Result, block: int) -> Paragraph:
    unsold = unsold_beyond_links(result, block)
    if not len(unsold):
        return []
    zones = np.unique(result.auction.units.zone[result.auction.blocks.unit[unsold]]).tolist()
    energy = int((result.outcome.available[unsold] - result.outcome.accepted[unsold]).sum())
    return [SupplyBeyondLink(_names(result, zones), energy)]
