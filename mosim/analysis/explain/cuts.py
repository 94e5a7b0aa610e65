"""The ceilings that the Spanish repair sets.

A ramp and an indivisible block have words of their own. Any other condition needs none: its `Cut` is told
by the name of its cause.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...arrays import WH, Ints
from ...language import tr
from ...market.steps import Cut, Kept, Lifted, PassedOver, RampCut, cuts_in_force, kept_ceilings
from ...result import Result
from ..caching import once_per_result
from .claim import Period, StepClaim
from .words import mwh

UnitPeriod = tuple[int, int]
"""A unit and a period."""


@dataclass(frozen=True)
class CutByLimit(StepClaim):
    """What can be said of a cut from the name of its cause alone."""

    unit: str
    period: Period
    cause: str
    had: int
    ceiling: int

    def title(self) -> str:
        return tr(
            "{unit}: {ramp}, {period}, to {energy}",
            unit=self.unit,
            ramp=tr(self.cause),
            period=self.period.without_article(),
            energy=mwh(self.ceiling),
        )

    def text(self) -> str:
        return tr(
            "{unit} is cut from {had} to {ceiling} in {when} by its {ramp}.",
            unit=self.unit,
            had=mwh(self.had),
            ceiling=mwh(self.ceiling),
            when=str(self.period),
            ramp=tr(self.cause),
        )


@dataclass(frozen=True)
class CutByRamp(CutByLimit):
    against: Period | None
    """None for the initial power."""
    beside: int
    """The energy of that period, or on a power line, the power where the two meet."""
    is_power_line: bool

    def text(self) -> str:
        cut = super().text()
        if self.is_power_line:
            return tr(
                "{cut} Its power moves in a straight line, from {power:,.1f} MW where it meets {beside}.",
                cut=cut,
                power=self.beside / WH * 60 / self.period.minutes,
                beside=period_or_initial(self.against),
            )
        rises = self.against is None or self.against.index < self.period.index
        return tr(
            "{cut} It may rise from the {energy} of {beside} by at most {step}."
            if rises
            else "{cut} It may fall to the {energy} of {beside} by at most {step}.",
            cut=cut,
            energy=mwh(self.beside),
            beside=period_or_initial(self.against),
            step=mwh(self.ceiling - self.beside),
        )


@dataclass(frozen=True)
class DidNotFit(StepClaim):
    unit: str
    period: Period
    size: int
    fitted: int

    def title(self) -> str:
        return tr("{unit}: indivisible, {period}", unit=self.unit, period=self.period.without_article())

    def text(self) -> str:
        return tr(
            "{unit} is passed over in {when}, with all its blocks. "
            "Its first block of {size} is indivisible, and only {fitted} of it fitted.",
            unit=self.unit,
            when=str(self.period),
            size=mwh(self.size),
            fitted=mwh(self.fitted),
        )


@dataclass(frozen=True)
class CeilingLifted(StepClaim):
    unit: str
    period: Period
    ceiling: int
    cause: str | None
    """None if the unit had been passed over for its indivisible block."""

    def title(self) -> str:
        return tr("{unit}: ceiling lifted, {period}", unit=self.unit, period=self.period.without_article())

    def text(self) -> str:
        return tr(
            "{cut} The figures behind that cut have changed, so its ceiling is lifted. "
            "If the unit still needs a cut, a new one follows.",
            cut=_earlier_cut(self.unit, self.period, self.ceiling, self.cause),
        )


@dataclass(frozen=True)
class CeilingKept(StepClaim):
    unit: str
    period: Period
    ceiling: int
    cause: str | None
    came_round: bool
    """If not, the unit had used up its lifts."""

    def title(self) -> str:
        return tr("{unit}: ceiling stays, {period}", unit=self.unit, period=self.period.without_article())

    def text(self) -> str:
        return tr(
            "{cut} The figures behind that cut have changed, but the ceiling stays: "
            "lifting it only led the repair back to the same state."
            if self.came_round
            else "{cut} The figures behind that cut have changed, but the ceiling stays: "
            "the unit's ceilings were lifted many times, and did not settle.",
            cut=_earlier_cut(self.unit, self.period, self.ceiling, self.cause),
        )


def _earlier_cut(unit: str, period: Period, ceiling: int, cause: str | None) -> str:
    if cause is None:
        return tr("{unit} was passed over in {when} for its indivisible block.", unit=unit, when=str(period))
    return tr(
        "{unit} was cut to {ceiling} in {when} by its {ramp}.",
        unit=unit,
        ceiling=mwh(ceiling),
        when=str(period),
        ramp=tr(cause),
    )


def period_or_initial(period: Period | None) -> str:
    return str(period) if period else tr("the initial power")


@once_per_result
def standing_cuts(result: Result) -> Mapping[UnitPeriod, Cut | Kept]:
    """Return the step behind each ceiling that stands in a result."""
    steps = result.outcome.steps
    cuts: dict[UnitPeriod, Cut | Kept] = {(cut.unit, cut.period): cut for cut in cuts_in_force(steps)}
    return cuts | kept_ceilings(steps)


def by_other_limit(result: Result, blocks: Ints) -> dict[str, Ints]:
    """Return those of these blocks whose ceiling is not a ramp's or an indivisible block's, by its cause."""
    all_blocks = result.auction.blocks
    found: dict[str, list[int]] = {}
    for block in blocks.tolist():
        step = standing_cuts(result).get((all_blocks.unit[block], all_blocks.period[block]))
        cut = step.cut if isinstance(step, Kept) else step
        if cut and not isinstance(cut, RampCut | PassedOver):
            found.setdefault(cut.cause, []).append(block)
    return {cause: np.array(found[cause]) for cause in sorted(found)}


def cut_claim(result: Result, step: Cut | Lifted | Kept) -> StepClaim:
    unit = result.auction.units.name[step.unit]
    period = Period.of(result, step.period)
    if isinstance(step, PassedOver):
        return DidNotFit(unit, period, step.size, step.had)
    if isinstance(step, RampCut):
        return CutByRamp(
            unit=unit,
            period=period,
            cause=step.cause,
            had=step.had,
            ceiling=step.ceiling,
            against=period_against(result, step),
            beside=step.beside,
            is_power_line=result.settings.ramp_rule == "power line",
        )
    if isinstance(step, Cut):
        return CutByLimit(unit, period, step.cause, step.had, step.ceiling)
    cause = None if isinstance(step.cut, PassedOver) else step.cut.cause
    if isinstance(step, Lifted):
        return CeilingLifted(unit, period, step.cut.ceiling, cause)
    return CeilingKept(unit, period, step.cut.ceiling, cause, step.came_round)


def period_against(result: Result, cut: RampCut) -> Period | None:
    """Return the period from which a ramp is measured, or None for the initial power."""
    return Period.of(result, cut.against) if cut.against >= 0 else None
