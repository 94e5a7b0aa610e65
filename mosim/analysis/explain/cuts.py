"""The ceilings that the Spanish repair sets for ramps and indivisible blocks."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...arrays import WH
from ...language import tr
from ...market.steps import Cut, Kept, Lifted, PassedOver, RampCut, cuts_in_force, kept_ceilings
from ...result import Result
from ..caching import once_per_result
from .claim import Period, StepClaim
from .words import mwh

Place = tuple[int, int]
"""A unit and a period."""


@dataclass(frozen=True)
class CutByRamp(StepClaim):
    unit: str
    period: Period
    ramp: str
    had: int
    ceiling: int
    against: Period | None
    """None for the initial power."""
    beside: int
    """The energy of that period, or on a power line, the power where the two meet."""
    is_power_line: bool

    def title(self) -> str:
        return tr(
            "{unit}: {ramp}, {period}, to {energy}",
            unit=self.unit,
            ramp=tr(self.ramp),
            period=self.period.without_article(),
            energy=mwh(self.ceiling),
        )

    def text(self) -> str:
        cut = tr(
            "{unit} is cut from {had} to {ceiling} in {when} by its {ramp}.",
            unit=self.unit,
            had=mwh(self.had),
            ceiling=mwh(self.ceiling),
            when=str(self.period),
            ramp=tr(self.ramp),
        )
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
    ramp: str | None
    """None if the unit had been passed over for its indivisible block."""

    def title(self) -> str:
        return tr("{unit}: ceiling lifted, {period}", unit=self.unit, period=self.period.without_article())

    def text(self) -> str:
        return tr(
            "{cut} The figures behind that cut have changed, so its ceiling is lifted. "
            "If the unit still needs a cut, a new one follows.",
            cut=_earlier_cut(self.unit, self.period, self.ceiling, self.ramp),
        )


@dataclass(frozen=True)
class CeilingKept(StepClaim):
    unit: str
    period: Period
    ceiling: int
    ramp: str | None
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
            cut=_earlier_cut(self.unit, self.period, self.ceiling, self.ramp),
        )


def _earlier_cut(unit: str, period: Period, ceiling: int, ramp: str | None) -> str:
    if ramp is None:
        return tr("{unit} was passed over in {when} for its indivisible block.", unit=unit, when=str(period))
    return tr(
        "{unit} was cut to {ceiling} in {when} by its {ramp}.",
        unit=unit,
        ceiling=mwh(ceiling),
        when=str(period),
        ramp=tr(ramp),
    )


def period_or_initial(period: Period | None) -> str:
    return str(period) if period else tr("the initial power")


@once_per_result
def standing_cuts(result: Result) -> Mapping[Place, Cut | Kept]:
    """Return the step behind each ceiling that stands in a result."""
    steps = result.outcome.steps
    cuts: dict[Place, Cut | Kept] = {(cut.unit, cut.period): cut for cut in cuts_in_force(steps)}
    return cuts | kept_ceilings(steps)


def cut_claim(result: Result, step: Cut | Lifted | Kept) -> StepClaim:
    unit = result.auction.units.name[step.unit]
    period = Period.of(result, step.period)
    if isinstance(step, PassedOver):
        return DidNotFit(unit, period, step.size, step.had)
    if isinstance(step, RampCut):
        return CutByRamp(
            unit=unit,
            period=period,
            ramp=step.cause,
            had=step.had,
            ceiling=step.ceiling,
            against=period_against(result, step),
            beside=step.beside,
            is_power_line=result.settings.ramp_rule == "power line",
        )
    assert isinstance(step, Lifted | Kept)
    ramp = step.cut.cause if isinstance(step.cut, RampCut) else None
    if isinstance(step, Lifted):
        return CeilingLifted(unit, period, step.cut.ceiling, ramp)
    return CeilingKept(unit, period, step.cut.ceiling, ramp, step.came_round)


def period_against(result: Result, cut: RampCut) -> Period | None:
    """Return the period from which a ramp is measured, or None for the initial power."""
    return Period.of(result, cut.against) if cut.against >= 0 else None
