"""Why a unit is out for the whole day, and how it stands at the final prices."""

from dataclasses import dataclass

import numpy as np

from ...arrays import WH
from ...language import tr
from ...market.steps import Valid, Withdrawn
from ...result import Result
from .claim import Claim, Paragraph, StepClaim
from .incomes import IncomeTerms, counted_energy, counted_in_stop, incomes, last_exits, sold_in_blocks
from .merit import block_gains
from .obstacles import whole_day_obstacles
from .searches import search_claim
from .words import eur, mwh, to_the_cent


@dataclass(frozen=True)
class WithdrawnForIncome(StepClaim):
    unit: str
    energy: int
    income: float
    asked: float
    terms: IncomeTerms

    def title(self) -> str:
        return tr("Withdraw {units}", units=self.unit)

    def text(self) -> str:
        return tr(
            "{unit} is withdrawn for its minimum income. "
            "At that moment it would have earned {income} for {energy}, and asked {asked} ({terms}).",
            unit=self.unit,
            income=eur(self.income),
            energy=mwh(self.energy),
            asked=eur(self.asked),
            terms=str(self.terms),
        )


@dataclass(frozen=True)
class WithdrawnBySearch(Claim):
    unit: str
    tmi_before: float
    tmi_after: float

    def text(self) -> str:
        if eur(self.tmi_before) == eur(self.tmi_after):
            return tr(
                "{unit} is withdrawn by the search. "
                "A combination without it had the same TMI, {tmi}, and a lower mean price.",
                unit=self.unit,
                tmi=eur(self.tmi_after),
            )
        return tr(
            "{unit} is withdrawn by the search. "
            "A combination without it lowered the TMI from {before} to {after}.",
            unit=self.unit,
            before=eur(self.tmi_before),
            after=eur(self.tmi_after),
        )


@dataclass(frozen=True)
class RejectedForTheDay(Claim):
    unit: str
    terms: IncomeTerms
    keeps_stop: bool

    def text(self) -> str:
        return tr(
            "The blocks of {unit} are rejected for the whole day, but for its scheduled stop. "
            "It asks {terms}."
            if self.keeps_stop
            else "The blocks of {unit} are rejected for the whole day. It asks {terms}.",
            unit=self.unit,
            terms=str(self.terms),
        )


@dataclass(frozen=True)
class NoBlockInMerit(Claim):
    def text(self) -> str:
        return tr("At the final prices none of its blocks is in merit.")


@dataclass(frozen=True)
class WouldEarn(Claim):
    energy: int
    income: float
    asked: float

    def text(self) -> str:
        return tr(
            "At the final prices its {energy} would earn {income} against {asked} asked.",
            energy=mwh(self.energy),
            income=eur(self.income),
            asked=eur(self.asked),
        )


@dataclass(frozen=True)
class CountsForcedEnergy(Claim):
    energy: int
    unpriced: int
    """The part of it in periods that have no price."""

    def text(self) -> str:
        forced = tr(
            "That counts {energy} that is not in merit, but that its minimums would make it sell.",
            energy=mwh(self.energy),
        )
        if not self.unpriced:
            return forced
        unpriced = tr(
            "{energy} of this has no price, and counts as earning nothing.", energy=mwh(self.unpriced)
        )
        return f"{forced} {unpriced}"


@dataclass(frozen=True)
class TwoIncomesDiffer(Claim):
    mean_price_then: float
    mean_price_now: float

    def text(self) -> str:
        return tr(
            "The two incomes differ because the first is for what it sold at the moment of its withdrawal, "
            "at that moment's prices ({then} on average). "
            "The second is for all that it offers at or below the final prices ({now} on average).",
            then=to_the_cent(self.mean_price_then),
            now=to_the_cent(self.mean_price_now),
        )


@dataclass(frozen=True)
class UnitParadox(Claim):
    margin: float

    def text(self) -> str:
        return tr(
            "So it is paradoxically rejected, with a margin of {margin}. "
            "Accepting it could move those prices.",
            margin=eur(self.margin),
        )


@dataclass(frozen=True)
class MarginCountsStop(Claim):
    energy: int

    def text(self) -> str:
        return tr(
            "That margin counts {energy} of its scheduled stop, which stays in the market anyway.",
            energy=mwh(self.energy),
        )


@dataclass(frozen=True)
class MarginIsAllStop(Claim):
    margin: float

    def text(self) -> str:
        return tr(
            "That is a margin of {margin}, but all of this energy is in its scheduled stop, "
            "which stays in the market anyway. No other block of it is in merit.",
            margin=eur(self.margin),
        )


def withdrawal_claim(result: Result, step: Withdrawn) -> WithdrawnForIncome:
    name = result.auction.units.name[step.unit]
    return WithdrawnForIncome(name, step.energy, step.income, step.asked, IncomeTerms.of(result, step.unit))


def withdrawal_claims(result: Result, unit: int) -> list[Paragraph]:
    """Return why a withdrawn unit left, how it stands at the final prices, and what follows from that."""
    is_paradox = bool(result.paradoxically_rejected[unit])
    verdict: Paragraph = _margin_claims(result, unit) if is_paradox else []
    standing = _standing(result, unit)
    if result.outcome.optimum:
        keeps_stop = sold_in_blocks(result, unit) > 0
        rejected = RejectedForTheDay(
            result.auction.units.name[unit], IncomeTerms.of(result, unit), keeps_stop
        )
        obstacles = whole_day_obstacles(result, unit)
        if is_paradox and not obstacles:
            verdict.append(search_claim(result))
        return [[rejected, *obstacles], standing + verdict]

    if is_paradox:
        verdict.append(search_claim(result))
    left = _exit(result, unit)
    return [[left], standing + verdict, _difference(left, standing[0])]


def _margin_claims(result: Result, unit: int) -> Paragraph:
    margin = float(result.outcome.margin[unit])
    in_stop, kept_out = counted_in_stop(result, unit)
    if not kept_out:
        return [MarginIsAllStop(margin)]
    return [UnitParadox(margin), MarginCountsStop(in_stop)] if in_stop else [UnitParadox(margin)]


def _exit(result: Result, unit: int) -> Claim:
    """Say why a unit left the Spanish repair for the last time."""
    steps = result.outcome.steps
    index = last_exits(result)[unit]
    if isinstance(step := steps[index], Withdrawn):
        return withdrawal_claim(result, step)
    before = next(step for step in reversed(steps[:index]) if isinstance(step, Valid))
    after = next(step for step in steps[index:] if isinstance(step, Valid))
    return WithdrawnBySearch(result.auction.units.name[unit], before.tmi, after.tmi)


def _standing(result: Result, unit: int) -> Paragraph:
    """Say what a withdrawn unit would earn at the final prices."""
    own = result.auction.blocks.of_unit(unit)
    energy = counted_energy(result)[own]
    gain = block_gains(result)[own]
    if not energy.any():
        return [NoBlockInMerit()]
    earned, asked = incomes(result)
    claims: Paragraph = [WouldEarn(int(energy.sum()), float(earned[unit]), float(asked[unit]))]
    not_in_merit = np.isnan(gain) | (gain < 0)
    if forced := int(energy[not_in_merit].sum()):
        unpriced = int(energy[np.isnan(gain)].sum())
        claims.append(CountsForcedEnergy(forced, unpriced))
    return claims


def _difference(then: Claim, now: Claim) -> Paragraph:
    """Say why the income at the moment of a withdrawal is not that at the final prices, if both are told."""
    if not (isinstance(then, WithdrawnForIncome) and isinstance(now, WouldEarn)):
        return []
    if eur(then.income) == eur(now.income):
        return []
    mean_price_then = then.income / (then.energy / WH)
    mean_price_now = now.income / (now.energy / WH)
    return [TwoIncomesDiffer(mean_price_then, mean_price_now)]
