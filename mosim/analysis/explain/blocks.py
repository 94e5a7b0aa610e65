"""Why one block was accepted or not."""

from dataclasses import dataclass

import numpy as np

from ...arrays import WH, Ints
from ...language import tr
from ...result import Result
from .claim import Claim, Paragraph, Period, in_words
from .cuts import cut_claim, standing_cuts
from .links import own_curves, supply_beyond_links
from .merit import AtMargin, block_gains, merit_claim
from .minimums import Minimum, binding_minimums, minimum_claim
from .no_trade import OtherSide
from .obstacles import BelowMinPower, ramp_obstacles, size_obstacles
from .ramps import ramp_use
from .reasons import OUT_FOR_THE_DAY, Reason, block_reasons
from .searches import search_claim
from .ties import tie_claims, tied_blocks
from .withdrawals import withdrawal_claims
from .words import eur, mwh, per_mwh


@dataclass(frozen=True)
class BlockResult(Claim):
    unit: str
    period: Period
    number: int
    sells: bool
    energy: int
    price: float
    accepted: int

    def text(self) -> str:
        if not self.accepted:
            got = tr("nothing")
        elif self.accepted == self.energy:
            got = tr("all of it")
        else:
            got = mwh(self.accepted)
        return tr(
            "Block {block} of {unit} in {when} offers {energy} at {price}, and sells {got}."
            if self.sells
            else "Block {block} of {unit} in {when} bids for {energy} at {price}, and buys {got}.",
            block=self.number,
            unit=self.unit,
            when=str(self.period),
            energy=mwh(self.energy),
            price=per_mwh(self.price),
            got=got,
        )


@dataclass(frozen=True)
class NoEnergy(Claim):
    def text(self) -> str:
        return tr("It has no energy to match.")


@dataclass(frozen=True)
class CurvesCrossOnIt(Claim):
    needed: int

    def text(self) -> str:
        return tr(
            "It is at the margin: the curves cross on it, and {needed} of it balances them.",
            needed=mwh(self.needed),
        )


@dataclass(frozen=True)
class NotNeeded(Claim):
    def text(self) -> str:
        return tr("But the curves balance without any block of its side at this price.")


@dataclass(frozen=True)
class SupplyRanOut(Claim):
    price: float

    def text(self) -> str:
        return tr(
            "It bids more than the price of {price}, but the last-sell rule takes the price from the "
            "sellers. The supply that the links and conditions let through, at or below its own price, "
            "ran out.",
            price=per_mwh(self.price),
        )


@dataclass(frozen=True)
class KeptAsStop(Claim):
    def text(self) -> str:
        return tr(
            "It is kept as a scheduled stop: its unit is withdrawn, but this block stays in the market."
        )


@dataclass(frozen=True)
class SwitchedOff(Claim):
    least: int

    def text(self) -> str:
        return tr("But its unit is off here, and cannot run with less than {least}.", least=mwh(self.least))


@dataclass(frozen=True)
class IndivisibleLeftOut(Claim):
    is_paradox: bool

    def text(self) -> str:
        if self.is_paradox:
            return tr("But it is indivisible, and paradoxically rejected: it would gain at this price.")
        return tr("But it is indivisible, so it is accepted whole or not at all.")


@dataclass(frozen=True)
class HeldByRamp(Claim):
    def text(self) -> str:
        return tr("But a ramp holds it back.")


@dataclass(frozen=True)
class ForcedByRamp(Claim):
    def text(self) -> str:
        return tr("But a ramp forces it in.")


@dataclass(frozen=True)
class BlockLoses(Claim):
    loss: float

    def text(self) -> str:
        return tr("At its zone's price it loses {loss} against its bid.", loss=eur(self.loss))


@dataclass(frozen=True)
class NoReasonFound(Claim):
    def text(self) -> str:
        return tr("Neither the price nor any condition accounts for this. Look at the audit.")


def bid_blocks(result: Result, unit: int, period: int) -> Ints:
    """Return a unit's blocks in one period."""
    blocks = result.auction.blocks
    own = blocks.of_unit(unit)
    return np.asarray(own[blocks.period[own] == period])


def explain_block(result: Result, block: int) -> list[str]:
    return in_words(block_claims(result, block))


def block_claims(result: Result, block: int) -> list[Paragraph]:
    """Return what the block offered and got, and then why."""
    units = result.auction.units
    blocks = result.auction.blocks
    unit = int(blocks.unit[block])
    opening = BlockResult(
        unit=units.name[unit],
        period=Period.of(result, blocks.period[block]),
        number=int(blocks.number[block]),
        sells=bool(units.sells[unit]),
        energy=int(blocks.energy[block]),
        price=float(blocks.price[block]),
        accepted=int(result.outcome.accepted[block]),
    )
    reason = Reason(block_reasons(result)[block])
    if reason in OUT_FOR_THE_DAY:
        return [[opening], *withdrawal_claims(result, unit)]
    return [[opening], _why(result, block, reason)]


def _why(result: Result, block: int, reason: Reason) -> Paragraph:
    units = result.auction.units
    blocks = result.auction.blocks
    outcome = result.outcome
    unit = int(blocks.unit[block])
    period = int(blocks.period[block])
    zone = int(units.zone[unit])
    price = float(outcome.prices[zone, period])
    match reason:
        case Reason.EMPTY:
            return [NoEnergy()]
        case Reason.IN_MERIT | Reason.OUT_OF_MERIT:
            return [merit_claim(result, block)]
        case Reason.AT_MARGIN:
            return [AtMargin(price, is_whole=True)]
        case Reason.SHARED:
            return [*tie_claims(result, block), *own_curves(result, block)]
        case Reason.IN_PART:
            return [CurvesCrossOnIt(int(outcome.accepted[block])), *own_curves(result, block)]
        case Reason.NOT_NEEDED:
            return [AtMargin(price, is_whole=False), NotNeeded(), *own_curves(result, block)]
        case Reason.SUPPLY_RAN_OUT | Reason.LINK_FULL:
            tied = tied_blocks(result, block)
            is_shared = len(tied) > 1 and outcome.accepted[tied].any()
            shares = tie_claims(result, block) if is_shared else []
            return [SupplyRanOut(price), *supply_beyond_links(result, block), *shares]
        case Reason.NO_TRADE | Reason.OTHER_SIDE_OUT:
            other_side = OtherSide(result, zone, period, bool(units.sells[unit]))
            return [other_side.claim(float(blocks.price[block]))]
        case Reason.RAMP | Reason.OTHER_LIMIT | Reason.CUT_KEPT:
            return [cut_claim(result, standing_cuts(result)[unit, period])]
        case Reason.PASSED_OVER:
            return _passed_over(result, unit, period)
        case Reason.STOP_KEPT:
            return [KeptAsStop(), merit_claim(result, block)]
        case Reason.UNEXPLAINED:
            return [NoReasonFound()]
    return [merit_claim(result, block), *_against_its_merit(result, block, reason)]


def _passed_over(result: Result, unit: int, period: int) -> Paragraph:
    claims: Paragraph = [cut_claim(result, standing_cuts(result)[unit, period])]
    if result.settings.ramp_rule == "step":
        size = int(result.auction.blocks.energy[bid_blocks(result, unit, period)[0]])
        claims += ramp_obstacles(result, unit, period, size)
    return claims


def _against_its_merit(result: Result, block: int, reason: Reason) -> Paragraph:
    """Say why an optimisation leaves out a block that is in merit, or takes one that is not."""
    units = result.auction.units
    blocks = result.auction.blocks
    unit = int(blocks.unit[block])
    period = int(blocks.period[block])
    bid = bid_blocks(result, unit, period)
    gain = float(block_gains(result)[block])
    match reason:
        case Reason.CANNOT_RUN:
            return [BelowMinPower(int(blocks.energy[bid].sum()), int(units.minimum[unit]))]
        case Reason.SWITCHED_OFF:
            least = _least_output(result, unit, bid)
            return [SwitchedOff(least), *_why_left_out(result, unit, period, least)]
        case Reason.INDIVISIBLE_OUT:
            size = int(blocks.energy[block])
            return [IndivisibleLeftOut(is_paradox=gain > 0), *_why_left_out(result, unit, period, size)]
        case Reason.HELD_BY_RAMP:
            return [HeldByRamp(), *ramp_use(result).holding_back(unit, period)]

    loses = BlockLoses(-gain * int(result.outcome.accepted[block]) / WH)
    if reason == Reason.FORCED_BY_RAMP:
        return [ForcedByRamp(), *ramp_use(result).forcing_in(unit, period), loses]
    return [minimum_claim(result, block, Minimum(binding_minimums(result)[block])), loses]


def _least_output(result: Result, unit: int, bid: Ints) -> int:
    """Return the least that a unit sells in a period in which it is on, under the welfare rules."""
    units = result.auction.units
    blocks = result.auction.blocks
    of_its_blocks = np.where(blocks.indivisible[bid], blocks.energy[bid], blocks.minimum[bid]).sum()
    of_the_unit = units.least_output(result.settings.lot)[unit]
    return int(max(of_the_unit, of_its_blocks))


def _why_left_out(result: Result, unit: int, period: int, least: int) -> Paragraph:
    """Say what keeps a unit from selling the least that it can in a period."""
    if too_large := size_obstacles(result, unit, period, least):
        return too_large
    ramps = ramp_obstacles(result, unit, period, least)
    initial = result.auction.units.initial[unit]
    # The initial power is given. The energy of any other period was itself a choice of the search.
    if period == 0 and initial >= 0 and initial + ramp_use(result).rise.step[unit, 0] < least:
        return ramps[:1]
    return [*ramps, search_claim(result)]
