"""Why a unit's day came out as it did."""

from dataclasses import dataclass

import numpy as np

from ...arrays import WH
from ...faults import listed
from ...language import N_, tr, trn
from ...market.steps import Cut
from ...result import Result
from ..duality import uncovered_losses
from ..tables import offered_energy
from .claim import Claim, Paragraph, Period, in_words
from .cuts import standing_cuts
from .incomes import income_claims, sold_in_blocks
from .merit import block_gains, half_a_tick
from .orders import order_claims
from .reasons import NAMED_BY_CAUSE, Reason, block_reasons
from .withdrawals import withdrawal_claims
from .words import eur, mwh, to_the_cent


@dataclass(frozen=True)
class UnitResult(Claim):
    unit: str
    sells: bool
    energy: int
    offered: int

    def text(self) -> str:
        return tr(
            "{unit} sells {energy} of the {offered} in its bids."
            if self.sells
            else "{unit} buys {energy} of the {offered} in its bids.",
            unit=self.unit,
            energy=mwh(self.energy),
            offered=mwh(self.offered),
        )


@dataclass(frozen=True)
class Payment(Claim):
    sells: bool
    amount: float
    mean_price: float

    def text(self) -> str:
        return tr(
            "It receives {amount}, or {price}." if self.sells else "It pays {amount}, or {price}.",
            amount=eur(self.amount),
            price=to_the_cent(self.mean_price),
        )


@dataclass(frozen=True)
class Profit(Claim):
    profit: float

    def text(self) -> str:
        return tr("Its profit is {profit}.", profit=eur(self.profit))


@dataclass(frozen=True)
class ContractsBring(Claim):
    amount: float
    """Negative if it pays."""

    def text(self) -> str:
        return tr(
            "Besides that, it receives {amount} from its contracts."
            if self.amount > 0
            else "Besides that, it pays {amount} for its contracts.",
            amount=eur(abs(self.amount)),
        )


@dataclass(frozen=True)
class StopKeeps(Claim):
    energy: int

    def text(self) -> str:
        return tr("Its scheduled stop keeps {energy} in the market.", energy=mwh(self.energy))


@dataclass(frozen=True)
class UnitLoses(Claim):
    loss: float

    def text(self) -> str:
        return tr(
            "At its zone's prices its blocks lose {loss} over the day against its bid, "
            "because some are accepted out of merit.",
            loss=eur(self.loss),
        )


_IN_PERIODS = {
    Reason.RAMP: N_("Its {ramp} cuts it in {when}."),
    Reason.OTHER_LIMIT: N_("Its {ramp} cuts it in {when}."),
    Reason.PASSED_OVER: N_("Its indivisible block is passed over in {when}."),
    Reason.CUT_KEPT: N_("An earlier cut, kept so that the repair ends, holds it in {when}."),
    Reason.CANNOT_RUN: N_("It cannot run in {when}, where it offers less than its Min power."),
    Reason.SWITCHED_OFF: N_("It is switched off in {when}, although its price is low enough."),
    Reason.INDIVISIBLE_OUT: N_(
        "Its indivisible block is left out in {when}, although its price is low enough."
    ),
    Reason.HELD_BY_RAMP: N_("A ramp holds it back in {when}."),
    Reason.FORCED_BY_RAMP: N_("A ramp forces in blocks that are out of merit in {when}."),
    Reason.AT_MINIMUM: N_("A minimum holds in blocks that are out of merit in {when}."),
    Reason.NO_TRADE: N_("It has blocks for which the curves do not cross in {when}."),
    Reason.OTHER_SIDE_OUT: N_("It finds no trade in {when}, where conditions keep the two sides apart."),
}


@dataclass(frozen=True)
class ReasonInPeriods(Claim):
    """In each of these periods, some block of the unit has this reason."""

    reason: Reason
    periods: tuple[Period, ...]
    cause: str
    """The English name of the ramp or other limit that cuts it, or blank."""

    def text(self) -> str:
        when = str(self.periods[0])
        if len(self.periods) > 1:
            when = tr(
                "hours {numbers}" if self.periods[0].minutes == 60 else "periods {numbers}",
                numbers=listed((str(period.index + 1) for period in self.periods), most=12),
            )
        return tr(_IN_PERIODS[self.reason], ramp=tr(self.cause), when=when)


@dataclass(frozen=True)
class BlocksOutOfMerit(Claim):
    out: int
    count: int

    def text(self) -> str:
        return trn(
            self.count,
            "Out of merit: {out:,} of its {count:,} block.",
            "Out of merit: {out:,} of its {count:,} blocks.",
            out=self.out,
        )


def explain_unit(result: Result, unit: int) -> list[str]:
    return in_words(unit_claims(result, unit))


def unit_claims(result: Result, unit: int) -> list[Paragraph]:
    paragraphs = [_totals(result, unit)]
    if result.outcome.withdrawn[unit]:
        paragraphs += withdrawal_claims(result, unit)
        if kept := sold_in_blocks(result, unit):
            paragraphs.append([StopKeeps(kept)])
    else:
        paragraphs.append(income_claims(result, unit))
    for order in np.flatnonzero(result.auction.orders.unit == unit).tolist():
        paragraphs.append(order_claims(result, order))
    paragraphs += [[claim] for claim in _about_its_blocks(result, unit)]
    return [paragraph for paragraph in paragraphs if paragraph]


def _totals(result: Result, unit: int) -> Paragraph:
    units = result.auction.units
    accounts = result.accounts
    sells = bool(units.sells[unit])
    energy = float(accounts.energy[unit].sum())
    offered = float(offered_energy(result)[unit].sum())
    claims: Paragraph = [UnitResult(units.name[unit], sells, round(energy * WH), round(offered * WH))]
    if energy:
        received = float(accounts.amount[unit].sum())
        amount = received if sells else -received
        claims.append(Payment(sells, amount, amount / energy))
        if not np.isnan(units.cost[unit]):
            claims.append(Profit(float(accounts.profit[unit].sum())))
    from_contracts = float(accounts.contract_amount[unit].sum())
    if round(from_contracts, 2):
        claims.append(ContractsBring(from_contracts))
    return claims


def _about_its_blocks(result: Result, unit: int) -> Paragraph:
    blocks = result.auction.blocks
    own = blocks.of_unit(unit)
    reasons = block_reasons(result)[own]
    claims: Paragraph = []
    if np.isin(reasons, (Reason.AT_MINIMUM, Reason.FORCED_BY_RAMP)).any():
        loss = float(uncovered_losses(result)[unit])
        if loss:
            claims.append(UnitLoses(loss))

    cuts = standing_cuts(result)
    periods: dict[tuple[Reason, str], list[Period]] = {}
    for reason in _IN_PERIODS:
        for period in np.unique(blocks.period[own][reasons == reason]).tolist():
            cut = cuts.get((unit, period))
            cause = cut.cause if reason in NAMED_BY_CAUSE and isinstance(cut, Cut) else ""
            periods.setdefault((reason, cause), []).append(Period.of(result, period))
    claims += [ReasonInPeriods(reason, tuple(found), cause) for (reason, cause), found in periods.items()]

    is_out = (reasons == Reason.OUT_OF_MERIT) | (block_gains(result)[own] < -half_a_tick(result))
    if is_out.any():
        claims.append(BlocksOutOfMerit(int(is_out.sum()), len(own)))
    return claims
