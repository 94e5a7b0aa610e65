"""How blocks at one price share the margin.

The shares are read from the result. They are called pro rata only if they are, and if they are not, each
cause that is named is one that binds.
"""

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ...arrays import WH, Bools, Floats, Ints
from ...faults import listed
from ...language import N_, tr
from ...result import Result
from ..coupling import link_room, price_area, reachable_zones
from ..tolerances import HALF_A_CENT, SOLVER_WH
from .claim import Claim, Paragraph
from .cuts import by_other_limit
from .incomes import incomes
from .merit import block_gains, half_a_tick
from .minimums import Minimum, binding_minimums
from .ramps import ramp_use
from .words import mwh, owner_names, per_mwh


@dataclass(frozen=True)
class Tie(Claim):
    count: int
    price: float
    energy: int
    needed: int

    def text(self) -> str:
        return tr(
            "It is shared at the margin. "
            "{count:,} blocks at {price} come to {energy}, and {needed} is needed.",
            count=self.count,
            price=per_mwh(self.price),
            energy=mwh(self.energy),
            needed=mwh(self.needed),
        )


@dataclass(frozen=True)
class TrimmedBeforeSharing(Claim):
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "Of the blocks of {units}, only what a ramp leaves counts.", units=listed(self.units, most=3)
        )


@dataclass(frozen=True)
class TrimmedByLimit(Claim):
    """As `TrimmedBeforeSharing`, for any other condition than a ramp."""

    cause: str
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "Of the blocks of {units}, only what is left after the cut for {limit} counts.",
            units=listed(self.units, most=3),
            limit=tr(self.cause),
        )


@dataclass(frozen=True)
class ProRata(Claim):
    lot: int

    def text(self) -> str:
        return tr("They share it pro rata, to within a lot of {lot}.", lot=mwh(self.lot))


@dataclass(frozen=True)
class NotProRata(Claim):
    fair_share: int

    def text(self) -> str:
        return tr("The shares are not pro rata, which would give it {energy}.", energy=mwh(self.fair_share))


@dataclass(frozen=True)
class SharedInAHurry(Claim):
    def text(self) -> str:
        return tr("No time was left to even them out.")


@dataclass(frozen=True)
class LinksDecideShares(Claim):
    sender: str
    receiver: str

    def text(self) -> str:
        return tr(
            "The links decide them: they can carry no more from {sender} to {receiver}.",
            sender=self.sender,
            receiver=self.receiver,
        )


class TieCause(Enum):
    """What may take a block off its pro rata share, and the words for it."""

    SERVED_FIRST = N_("Indivisible blocks are served first: here, of {units}.")
    MINIMUM = N_("A minimum or an indivisible block keeps {units} from taking less.")
    RAMP = N_("A ramp keeps {units} from the pro rata share.")
    INCOME = N_("At these prices, pro rata shares would leave {units} short of the minimum income.")


@dataclass(frozen=True)
class ConditionDecidesShares(Claim):
    condition: TieCause
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(self.condition.value, units=listed(self.units, most=3))


@dataclass(frozen=True)
class ProRataWithSome(Claim):
    blocks: tuple[int, ...]
    """The others, as indices into the auction."""
    units: tuple[str, ...]

    def text(self) -> str:
        return tr(
            "Its own share is still in proportion to that of the tied blocks of {units}.",
            units=listed(self.units, most=3),
        )


def tied_blocks(result: Result, block: int, among: Ints | None = None) -> Ints:
    """Return the blocks still in the matching that have this one's side, price, period and market price.

    `among` saves a search of the whole day. It must have all the blocks of that price and period.
    """
    units = result.auction.units
    blocks = result.auction.blocks
    unit = blocks.unit[block]
    period = int(blocks.period[block])
    if among is None:
        among = np.flatnonzero(blocks.period == period)
    tied = among[(blocks.price[among] == blocks.price[block]) & (blocks.period[among] == period)]
    owners = blocks.unit[tied]
    in_area = np.isin(units.zone[owners], price_area(result, int(units.zone[unit]), period))
    is_tied = in_area & (units.sells[owners] == units.sells[unit]) & (result.outcome.available[tied] > 0)
    return np.asarray(tied[is_tied])


def tie_claims(result: Result, block: int) -> Paragraph:
    blocks = result.auction.blocks
    outcome = result.outcome
    tied = tied_blocks(result, block)
    claims: Paragraph = [
        Tie(
            count=len(tied),
            price=float(blocks.price[block]),
            energy=int(outcome.available[tied].sum()),
            needed=int(outcome.accepted[tied].sum()),
        )
    ]
    claims += _trimming_claims(result, tied)
    if _is_pro_rata(result, tied):
        return [*claims, ProRata(result.settings.lot)]

    fair_share = _fair_shares(result, tied)[tied == block][0]
    in_whole_kwh = int(round(fair_share, -3))
    claims.append(NotProRata(in_whole_kwh))
    if outcome.optimum and outcome.optimum.is_hurried:
        return [*claims, SharedInAHurry()]
    claims += _link_claims(result, tied)
    is_free = np.ones(len(tied), dtype=bool)
    for condition, binds in _binding_conditions(result, tied).items():
        if binds.any():
            claims.append(ConditionDecidesShares(condition, owner_names(result, tied[binds])))
            is_free &= ~binds

    return claims + _pro_rata_with_some(result, block, tied[is_free])


def _trimming_claims(result: Result, tied: Ints) -> Paragraph:
    """Name the tied blocks that take part with less than they offer, and what cut them."""
    trimmed = tied[result.outcome.available[tied] < result.auction.blocks.energy[tied]]
    claims: Paragraph = []
    by_ramps = trimmed
    for cause, blocks in by_other_limit(result, trimmed).items():
        claims.append(TrimmedByLimit(cause, owner_names(result, blocks)))
        by_ramps = np.setdiff1d(by_ramps, blocks)
    if len(by_ramps):
        claims.append(TrimmedBeforeSharing(owner_names(result, by_ramps)))
    return claims


def _pro_rata_with_some(result: Result, block: int, free: Ints) -> Paragraph:
    """Say so if a block still shares pro rata with the tied blocks of its zone that no condition holds."""
    zone_of_unit = result.auction.units.zone
    owner = result.auction.blocks.unit
    peers = free[zone_of_unit[owner[free]] == zone_of_unit[owner[block]]]
    others = peers[peers != block]
    shares_with_others = block in peers and len(others) > 0 and result.outcome.accepted[block] > 0
    if shares_with_others and _is_pro_rata(result, peers):
        return [ProRataWithSome(tuple(others.tolist()), owner_names(result, others))]
    return []


def _fair_shares(result: Result, tied: Ints) -> Floats:
    sizes = result.outcome.available[tied]
    return np.asarray(sizes * (result.outcome.accepted[tied].sum() / sizes.sum()))


def _excess(result: Result, tied: Ints) -> Floats:
    """Return how many Wh each block gets above its pro rata share."""
    return result.outcome.accepted[tied] - _fair_shares(result, tied)


def _is_pro_rata(result: Result, tied: Ints) -> bool:
    return bool((np.abs(_excess(result, tied)) <= result.settings.lot).all())


def _link_claims(result: Result, tied: Ints) -> Paragraph:
    """Find a zone with less than its share and one with more, between which the links cannot even it out."""
    auction = result.auction
    blocks = auction.blocks
    excess = np.bincount(auction.units.zone[blocks.unit[tied]], _excess(result, tied), len(auction.zones))
    # To even out, a seller that has too little must send more, and a buyer that has too little receive more.
    if not auction.units.sells[blocks.unit[tied[0]]]:
        excess = -excess
    has_room = link_room(result, int(blocks.period[tied[0]])) > SOLVER_WH
    for sender in np.flatnonzero(excess < -SOLVER_WH).tolist():
        for receiver in np.flatnonzero(excess > SOLVER_WH).tolist():
            if receiver not in reachable_zones(has_room, sender):
                return [LinksDecideShares(auction.zones[sender], auction.zones[receiver])]
    return []


def _binding_conditions(result: Result, tied: Ints) -> dict[TieCause, Bools]:
    """Return, for each condition, the tied blocks that it holds off their share."""
    blocks = result.auction.blocks
    settings = result.settings
    excess = _excess(result, tied)
    has_more = excess > SOLVER_WH
    has_less = excess < -SOLVER_WH
    if not settings.rule_set.conditions:
        return {}
    if settings.rule_set.repairs:
        is_indivisible = blocks.indivisible[tied]
        all_fit = (result.outcome.accepted[tied] == result.outcome.available[tied])[is_indivisible].all()
        # Under "priority at zero", they go first only at a price of zero, and only if all of them fit.
        go_first = settings.indivisibility == "whole" or (blocks.price[tied[0]] == 0 and all_fit)
        return {TieCause.SERVED_FIRST: is_indivisible & has_more & go_first}

    ramps = ramp_use(result)
    place = (blocks.unit[tied], blocks.period[tied])
    return {
        TieCause.MINIMUM: has_more & (binding_minimums(result)[tied] != Minimum.NONE),
        TieCause.RAMP: (has_more & ramps.forces_in[place]) | (has_less & ramps.holds_back[place]),
        TieCause.INCOME: (has_more | has_less) & _would_fall_short(result, blocks.unit[tied]),
    }


def _would_fall_short(result: Result, owners: Ints) -> Bools:
    """By unit given: whether it would miss its minimum income with its pro rata share of every tie."""
    units = result.auction.units
    blocks = result.auction.blocks
    sold = np.bincount(blocks.unit, result.outcome.accepted / WH, len(units))
    to_spare = incomes(result).earned - units.fixed - units.variable * sold
    applies = units.has_minimum_income & result.income_applies & ~result.outcome.withdrawn
    at_margin = (np.abs(block_gains(result)) <= half_a_tick(result)) & (result.outcome.available > 0)
    for block in np.flatnonzero(at_margin & np.isin(blocks.unit, owners[applies[owners]])).tolist():
        unit = blocks.unit[block]
        tied = tied_blocks(result, block)
        excess = _excess(result, tied)[tied == block][0]
        # Each MWh above its share earns the block's price, and adds the variable term to what it asks.
        to_spare[unit] -= excess / WH * (blocks.price[block] - units.variable[unit])
    return np.asarray((applies & (to_spare < -HALF_A_CENT))[owners])
