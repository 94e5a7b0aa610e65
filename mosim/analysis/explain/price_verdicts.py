"""The verdict on a period: who set the price of a zone."""

from dataclasses import dataclass

import numpy as np

from ...faults import listed
from ...language import N_, tr
from ...result import Result
from .claim import Claim, Paragraph, Period
from .merit import block_gains, half_a_tick
from .periods import zones_alike
from .prices import (
    ChosenWithOtherPrices,
    LowestThatFits,
    MiddleOfRange,
    MovedByRamps,
    OnlyPriceThatFits,
    OrderBreaksEven,
    PricedInAHurry,
    PriceSetter,
    RangeFits,
    SetByBid,
    SetByImport,
    SetByLastSell,
    SetByNeighbour,
    SharedWithNeighbour,
)
from .verdict import VerdictClaim, VerdictRow, VerdictTable, price_row

_MOST_OTHER_PRICES = 3

_SENTENCES: dict[type[Claim], str] = {
    SetByLastSell: N_("{who} set {price}: no dearer offer was accepted."),
    SetByBid: N_("{who} set {price}: its bid was at the margin."),
    MovedByRamps: N_("{who} set {price}: its ramps moved it away from its bid."),
    SetByImport: N_("The import from {who} set {price}: no dearer energy was accepted."),
    SetByNeighbour: N_("{who} set {price}: the border was not full."),
    SharedWithNeighbour: N_("No bid set {price}: it is that of {who}, which lies in the range that fits."),
    OrderBreaksEven: N_("Block order {who} set {price}: it just breaks even."),
    LowestThatFits: N_("No seller set {price}: it is the lowest that fits what was accepted."),
    OnlyPriceThatFits: N_("What was accepted set {price}: no other fits between the floor and the cap."),
    MiddleOfRange: N_("No single bid set {price}: it is the middle of the range that fits."),
    ChosenWithOtherPrices: N_("No single bid set {price}: it was chosen together with the other prices."),
    PricedInAHurry: N_("No time was left to find what set {price}."),
}


@dataclass(frozen=True)
class PriceVerdict(VerdictClaim):
    period: Period
    zones: tuple[str, ...]
    """Those that have this price. Empty if all have."""
    setter: Claim
    """What the details say of it."""
    who: tuple[str, ...]
    """The labels of units, the largest first, or the names of neighbours or of an order."""
    table: VerdictTable

    def text(self) -> str:
        price = tr(
            "the price of {zones} in {when}" if self.zones else "the price in {when}",
            zones=listed(self.zones),
            when=self.period.with_clock(),
        )
        who = listed(self.who, most=2 if len(self.who) == 2 else 1)
        if len(self.who) > 1 and isinstance(self.setter, SetByBid | SetByLastSell):
            return tr("{who} set {price}: their bids were at the margin.", who=who, price=price)
        return tr(_SENTENCES[type(self.setter)], who=who, price=price)


@dataclass(frozen=True)
class NothingTraded(VerdictClaim):
    period: Period
    zones: tuple[str, ...]
    """Empty if it holds for all."""
    table: VerdictTable

    def text(self) -> str:
        return tr(
            "Nothing traded in {zones} in {when}, so there is no price."
            if self.zones
            else "Nothing traded in {when}, so there is no price.",
            zones=listed(self.zones),
            when=self.period.with_clock(),
        )


def price_verdict(result: Result, period: int, zone: int) -> VerdictClaim:
    all_zones = result.auction.zones
    areas = zones_alike(result, period)
    area = next(area for area in areas if zone in area)
    names = tuple(all_zones[member] for member in area) if len(areas) > 1 else ()
    others = _other_prices(result, period, [other for other in areas if other != area])
    price = float(result.outcome.prices[zone, period])
    if np.isnan(price):
        return NothingTraded(Period.of(result, period), names, VerdictTable(others))

    claims = PriceSetter(result, period, area).claims()
    setter = next(claim for claim in claims if type(claim) in _SENTENCES)
    own = price_row(N_("Price in {name}") if names else N_("Price"), price, listed(names, most=2))
    table = VerdictTable((own, *_what_it_comes_from(setter, claims), *others))
    return PriceVerdict(Period.of(result, period), names, setter, _who(result, period, setter), table)


def _other_prices(result: Result, period: int, areas: list[list[int]]) -> tuple[VerdictRow, ...]:
    rows = []
    for area in areas:
        price = float(result.outcome.prices[area[0], period])
        if not np.isnan(price):
            names = listed((result.auction.zones[zone] for zone in area), most=2)
            rows.append(price_row(N_("Price in {name}"), price, names))
    return tuple(rows[:_MOST_OTHER_PRICES])


def _what_it_comes_from(setter: Claim, claims: Paragraph) -> list[VerdictRow]:
    if isinstance(setter, MovedByRamps):
        return [price_row(N_("Its bid"), setter.bid_price)]
    for claim in claims:
        if isinstance(claim, RangeFits):
            lowest = price_row(N_("Lowest that fits"), claim.lowest)
            return [lowest, price_row(N_("Highest that fits"), claim.highest)]
    return []


def _who(result: Result, period: int, setter: Claim) -> tuple[str, ...]:
    match setter:
        case SetByLastSell() | SetByBid():
            return _largest_first(result, period, setter.units)
        case MovedByRamps():
            return _largest_first(result, period, (setter.unit,))
        case SetByImport() | SetByNeighbour() | SharedWithNeighbour():
            return setter.neighbours
        case OrderBreaksEven():
            return (setter.order,)
    return ()


def _largest_first(result: Result, period: int, names: tuple[str, ...]) -> tuple[str, ...]:
    """Return units' labels, in the order of the energy that they got at the price."""
    units = result.auction.units
    blocks = result.auction.blocks
    here = np.flatnonzero(blocks.period == period)
    at_price = here[np.abs(block_gains(result)[here]) <= half_a_tick(result)]
    energy = np.bincount(blocks.unit[at_price], result.outcome.accepted[at_price], len(units))
    setters = np.array([units.index[name] for name in names])
    return tuple(units.label[setters[np.argsort(-energy[setters], kind="stable")]])
