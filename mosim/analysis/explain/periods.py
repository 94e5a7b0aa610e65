"""A period's prices, why its zones split, and what its conditions keep out."""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ...arrays import WH, Ints
from ...faults import listed
from ...language import N_, tr
from ...result import Result
from ..coupling import price_areas
from .claim import Claim, Paragraph, Period, in_words
from .cuts import by_other_limit
from .links import full_at_one_price
from .merit import block_gains
from .prices import PriceSetter
from .reasons import Reason, block_reasons
from .words import mwh, owner_names, per_mwh, to_the_cent


@dataclass(frozen=True)
class PriceIs(Claim):
    period: Period
    zones: tuple[str, ...]
    price: float
    is_only_zone: bool

    def text(self) -> str:
        return tr(
            "The price in {when} is {price}."
            if self.is_only_zone
            else "The price in {zones} in {when} is {price}.",
            zones=listed(self.zones),
            when=str(self.period),
            price=per_mwh(self.price),
        )


@dataclass(frozen=True)
class NoPrice(Claim):
    period: Period
    zones: tuple[str, ...]
    is_only_zone: bool

    def text(self) -> str:
        return tr(
            "Nothing traded in {when}, so there is no price."
            if self.is_only_zone
            else "Nothing traded in {zones} in {when}, so there is no price.",
            zones=listed(self.zones),
            when=str(self.period),
        )


@dataclass(frozen=True)
class BuyersPay(Claim):
    price: float
    settlement: str

    def text(self) -> str:
        return tr(
            "Buyers pay {price}: the mean of the sellers' own prices."
            if self.settlement == "pay-as-bid"
            else "Buyers pay {price}: the zones' prices weighted by their purchases.",
            price=to_the_cent(self.price),
        )


@dataclass(frozen=True)
class ZonesSplit(Claim):
    cheaper: str
    dearer: str
    megawatts: float
    gap: float

    def text(self) -> str:
        return tr(
            "{a} and {b} split because the link from {a} is full at {flow:,.1f} MW. {b} is dearer by {gap}."
            if self.megawatts
            else "{a} and {b} split because the link from {a} has no capacity. {b} is dearer by {gap}.",
            a=self.cheaper,
            b=self.dearer,
            flow=self.megawatts,
            gap=per_mwh(self.gap),
        )


class Barrier(Enum):
    """What may keep out energy that is in merit, and the words for it."""

    INCOME = N_("Income conditions keep out {energy} that is in merit, of {units}.")
    WHOLE_DAY = N_(
        "Units that are rejected for the whole day leave out {energy} that is in merit, of {units}."
    )
    RAMP = N_("Ramps keep out {energy} that is in merit, of {units}.")
    INDIVISIBILITY = N_("Indivisibility keeps out {energy} that is in merit, of {units}.")
    EARLIER_CUT = N_("Cuts that were kept to end the repair keep out {energy} that is in merit, of {units}.")
    SWITCHED_OFF = N_("Units that are switched off leave out {energy} that is in merit, of {units}.")


_REASONS = {
    Barrier.INCOME: (Reason.WITHDRAWN, Reason.WITHDRAWN_BY_SEARCH),
    Barrier.WHOLE_DAY: (Reason.UNIT_REJECTED,),
    Barrier.RAMP: (Reason.RAMP, Reason.HELD_BY_RAMP),
    Barrier.INDIVISIBILITY: (Reason.PASSED_OVER, Reason.INDIVISIBLE_OUT),
    Barrier.EARLIER_CUT: (Reason.CUT_KEPT,),
    Barrier.SWITCHED_OFF: (Reason.SWITCHED_OFF, Reason.CANNOT_RUN),
}


@dataclass(frozen=True)
class KeptOut(Claim):
    barrier: Barrier
    energy: int
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(self.barrier.value, energy=mwh(self.energy), units=listed(self.units, most=3))


@dataclass(frozen=True)
class KeptOutByLimit(Claim):
    """For a condition of the repair that has no `Barrier` of its own."""

    cause: str
    energy: int
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "Cuts for {limit} keep out {energy} that is in merit, of {units}.",
            limit=tr(self.cause),
            energy=mwh(self.energy),
            units=listed(self.units, most=3),
        )


def explain_period(result: Result, period: int) -> list[str]:
    return in_words(period_claims(result, period))


def period_claims(result: Result, period: int) -> list[Paragraph]:
    prices = [_price_claims(result, period, zones) for zones in zones_alike(result, period)]
    links = [*_splits(result, period), *full_at_one_price(result, period)]
    others = [*_settlement(result, period), *links, *_kept_out(result, period)]
    return prices + [[claim] for claim in others]


def zones_alike(result: Result, period: int) -> list[list[int]]:
    """Return the linked zones that share a price. Where it is the middle of a range, they share that too."""
    areas = price_areas(result, period)
    if result.settings.price_rule == "last-sell":
        return areas
    ranges = np.column_stack([result.outcome.lowest[:, period], result.outcome.highest[:, period]])
    ranges = np.nan_to_num(ranges).round(6)
    # The key is the first zone of the area, and the two ends of the range.
    alike: dict[tuple[float, ...], list[int]] = {}
    for area in areas:
        for zone in area:
            alike.setdefault((area[0], *ranges[zone]), []).append(zone)
    return list(alike.values())


def _price_claims(result: Result, period: int, zones: list[int]) -> Paragraph:
    names = tuple(result.auction.zones[zone] for zone in zones)
    is_only_zone = len(result.auction.zones) == 1
    price = float(result.outcome.prices[zones[0], period])
    if np.isnan(price):
        return [NoPrice(Period.of(result, period), names, is_only_zone)]
    opening = PriceIs(Period.of(result, period), names, price, is_only_zone)
    return [opening, *PriceSetter(result, period, zones).claims()]


def _settlement(result: Result, period: int) -> Paragraph:
    # Unless the settlement is uniform, buyers pay one price in every zone that has any.
    paid = float(np.fmax.reduce(result.accounts.buyer_prices[:, period]))
    if result.settings.settlement == "uniform" or np.isnan(paid):
        return []
    return [BuyersPay(paid, result.settings.settlement)]


def _splits(result: Result, period: int) -> Paragraph:
    zones = result.auction.zones
    network = result.auction.network
    prices = result.outcome.prices[:, period]
    claims: Paragraph = []
    for cheaper, dearer in network.links:
        flow = int(result.outcome.flows[period, cheaper, dearer])
        gap = float(prices[dearer] - prices[cheaper])
        if gap > 0 and flow == network.capacity[period, cheaper, dearer]:
            claims.append(ZonesSplit(zones[cheaper], zones[dearer], flow / WH / result.settings.hours, gap))
    return claims


def _kept_out(result: Result, period: int) -> Paragraph:
    blocks = result.auction.blocks
    in_merit = np.flatnonzero((blocks.period == period) & (block_gains(result) > 0))
    their_reasons = block_reasons(result)[in_merit]
    claims: Paragraph = []
    for barrier, reasons in _REASONS.items():
        chosen = in_merit[np.isin(their_reasons, reasons)]
        if len(chosen):
            claims.append(KeptOut(barrier, _not_accepted(result, chosen), owner_names(result, chosen)))
    for cause, chosen in by_other_limit(result, in_merit[their_reasons == Reason.OTHER_LIMIT]).items():
        claims.append(KeptOutByLimit(cause, _not_accepted(result, chosen), owner_names(result, chosen)))
    return claims


def _not_accepted(result: Result, blocks: Ints) -> int:
    return int((result.auction.blocks.energy[blocks] - result.outcome.accepted[blocks]).sum())
