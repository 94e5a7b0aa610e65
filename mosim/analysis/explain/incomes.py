"""What a unit earns against its income condition."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

import numpy as np

from ...arrays import WH, Bools, Floats, Index, Ints
from ...language import N_, tr
from ...market.steps import Exchanged, Withdrawn
from ...result import Result
from ..caching import once_per_result
from ..tolerances import HALF_A_CENT
from .claim import Claim, Paragraph
from .merit import block_gains
from .words import eur, per_mwh


@dataclass(frozen=True)
class IncomeTerms:
    """What a unit asks for the day."""

    fixed: float
    variable: float | None
    """None unless it has a minimum income."""
    covers_own_prices: bool
    """Whether it also asks what its blocks are worth at their own prices."""

    @classmethod
    def of(cls, result: Result, unit: int) -> "IncomeTerms":
        units = result.auction.units
        blocks = result.auction.blocks
        fixed = float(units.fixed[unit])
        if not units.has_minimum_income[unit]:
            return cls(fixed, None, covers_own_prices=True)
        has_minimums = result.settings.rule_set.forbids_losses and blocks.minimum[blocks.of_unit(unit)].any()
        return cls(fixed, float(units.variable[unit]), covers_own_prices=bool(has_minimums))

    def __str__(self) -> str:
        if self.variable is not None:
            return tr(
                "{fixed} plus {variable}, and at least its blocks at their own prices"
                if self.covers_own_prices
                else "{fixed} plus {variable}",
                fixed=eur(self.fixed),
                variable=per_mwh(self.variable),
            )
        if self.fixed:
            return tr("{fixed} plus its blocks at their own prices", fixed=eur(self.fixed))
        return tr("the value of its blocks at their own prices")


@dataclass(frozen=True)
class IncomeNotApplied(Claim):
    rules: str

    def text(self) -> str:
        return tr("Its income condition is not applied under the {rules} rules.", rules=tr(self.rules))


@dataclass(frozen=True)
class NothingAsked(Claim):
    def text(self) -> str:
        return tr("With none of its blocks accepted, its income condition asks for nothing.")


@dataclass(frozen=True)
class IncomeMet(Claim):
    income: float
    asked: float
    terms: IncomeTerms

    def text(self) -> str:
        return tr(
            "Its income condition is met: at its zone's prices its blocks earn {income}, "
            "and it asks {asked} ({terms})."
            if self.income > self.asked - HALF_A_CENT
            else "Its income condition is met before the prices are rounded to the tick. "
            "After that its blocks earn {income}, and it asks {asked} ({terms}).",
            income=eur(self.income),
            asked=eur(self.asked),
            terms=str(self.terms),
        )


@dataclass(frozen=True)
class Readmitted(Claim):
    def text(self) -> str:
        return tr("It was withdrawn earlier, and the search readmitted it.")


class IncomeStatus(Enum):
    NOT_APPLIED = N_("not applied")
    PARADOX = N_("paradoxically rejected")
    WITHDRAWN = N_("withdrawn")
    STOP_KEPT = N_("withdrawn, with a scheduled stop")
    MET = N_("met")
    NOTHING_ACCEPTED = N_("nothing accepted")


@dataclass(frozen=True)
class IncomeLabel(Claim):
    """What became of an income condition, in a few words."""

    status: IncomeStatus

    def text(self) -> str:
        return tr(self.status.value)


@once_per_result
def counted_energy(result: Result) -> Ints:
    """Return each block's Wh: as accepted, or if its unit is withdrawn, as it would be at these prices."""
    blocks = result.auction.blocks
    least = blocks.minimum if result.settings.rule_set.forbids_losses else 0
    would_get = np.where(block_gains(result) >= 0, blocks.energy, least)
    return np.where(result.outcome.withdrawn[blocks.unit], would_get, result.outcome.accepted)


class EarnedAndAsked(NamedTuple):
    """By unit, in EUR. For a withdrawn unit, they are what they would be if it were in at these prices."""

    earned: Floats
    """By its blocks, at its zone's prices."""
    asked: Floats


def incomes(result: Result) -> EarnedAndAsked:
    units = result.auction.units
    blocks = result.auction.blocks
    energy = counted_energy(result) / WH

    def by_unit(rate: Floats) -> Floats:
        return np.bincount(blocks.unit, energy * rate, len(units)).astype(float)

    earned = by_unit(np.nan_to_num(result.outcome.prices)[units.zone[blocks.unit], blocks.period])
    own_prices = by_unit(blocks.price)
    by_terms = units.fixed + by_unit(units.variable[blocks.unit])
    if result.settings.rule_set.forbids_losses:
        has_minimums = np.bincount(blocks.unit, blocks.minimum, len(units)) > 0
        by_terms = np.where(has_minimums, np.maximum(by_terms, own_prices), by_terms)
    asked = np.where(units.has_minimum_income, by_terms, units.fixed + own_prices)
    return EarnedAndAsked(earned, asked)


def last_exits(result: Result) -> dict[int, int]:
    """Return, for each unit that ever left, the index of the step at which it last did."""
    exits = {}
    for index, step in enumerate(result.outcome.steps):
        if isinstance(step, Withdrawn):
            exits[step.unit] = index
        elif isinstance(step, Exchanged):
            exits |= dict.fromkeys(step.withdrawn, index)
    return exits


def withdrawn_by_search(result: Result) -> list[int]:
    steps = result.outcome.steps
    return [unit for unit, index in last_exits(result).items() if isinstance(steps[index], Exchanged)]


def sold_in_blocks(result: Result, unit: Index) -> int:
    """Return the Wh of a unit's accepted blocks. Its block orders stand outside its conditions."""
    return int(result.outcome.accepted[result.auction.blocks.of_unit(unit)].sum())


def counted_in_stop(result: Result, unit: Index) -> tuple[int, int]:
    """Return the Wh behind a withdrawn unit's margin: those of its scheduled stop, and the rest."""
    blocks = result.auction.blocks
    own = blocks.of_unit(unit)
    energy = counted_energy(result)[own]
    is_stop = blocks.stop[own]
    return int(energy[is_stop].sum()), int(energy[~is_stop].sum())


@once_per_result
def paradoxes(result: Result) -> Bools:
    """By unit: whether it is paradoxically rejected, and not just for energy that its stop keeps in."""
    blocks = result.auction.blocks
    if not blocks.stop.any():
        return result.paradoxically_rejected
    outside_stops = np.where(blocks.stop, 0, counted_energy(result))
    kept_out = np.bincount(blocks.unit, outside_stops, len(result.auction.units))
    return np.asarray(result.paradoxically_rejected & (kept_out > 0))


def income_label(result: Result, unit: Index) -> IncomeLabel | None:
    """Return None for a unit that has no income condition under these rules or any other."""
    units = result.auction.units
    if not result.income_applies[unit]:
        has_terms = units.has_minimum_income[unit] or units.fixed[unit] > 0
        return IncomeLabel(IncomeStatus.NOT_APPLIED) if has_terms else None
    if paradoxes(result)[unit]:
        return IncomeLabel(IncomeStatus.PARADOX)
    sold = sold_in_blocks(result, unit)
    if result.outcome.withdrawn[unit]:
        return IncomeLabel(IncomeStatus.STOP_KEPT if sold else IncomeStatus.WITHDRAWN)
    return IncomeLabel(IncomeStatus.MET if sold else IncomeStatus.NOTHING_ACCEPTED)


def income_claims(result: Result, unit: int) -> Paragraph:
    """Say how the income condition stands, for a unit that is not withdrawn."""
    label = income_label(result, unit)
    if label is None:
        return []
    if label.status == IncomeStatus.NOT_APPLIED:
        return [IncomeNotApplied(result.settings.rules)]
    if label.status == IncomeStatus.NOTHING_ACCEPTED:
        return [NothingAsked()]
    earned, asked = incomes(result)
    met = IncomeMet(float(earned[unit]), float(asked[unit]), IncomeTerms.of(result, unit))
    return [met, Readmitted()] if unit in last_exits(result) else [met]
