"""The market as it stood after each step of the repair."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..clearing.repair import Repair
from ..language import tr, trn
from ..market.faults import listed
from ..market.period_words import in_period, period_label
from ..market.steps import (
    Exchanged,
    Kept,
    Lifted,
    Matched,
    PassedOver,
    RampCut,
    Valid,
    Withdrawn,
    cuts_in_force,
)
from .explain.blocks import explain_cut, explain_kept
from .explain.incomes import explain_withdrawal
from .explain.words import eur, mwh
from .result import Result
from .settlement import settle


class Playback:
    def __init__(self, result: Result) -> None:
        self.result, self.steps = result, result.outcome.steps

    @cached_property
    def _repair(self) -> Repair:
        return Repair(self.result.auction, self.result.settings)

    def frame(self, index: int) -> Result:
        """Return the result after a step, matched again from the recorded ceilings. It is not audited."""
        if index == len(self.steps) - 1:
            return self.result
        fresh = next(step for step in self.steps[index::-1] if isinstance(step, Matched))
        matcher = self._repair.matcher
        ceilings = [list(limits) for limits in self._repair.incomes.ceilings(fresh.withdrawn)]
        for cut in cuts_in_force(self.steps[: index + 1]):
            seat = np.searchsorted(matcher.conditioned, cut.unit)
            ceilings[cut.period][seat] = cut.ceiling
        margin = np.full(len(self.result.auction.units), np.nan)
        margin[list(fresh.withdrawn)] = 0
        matches = [matcher.match(period, tuple(limits)) for period, limits in enumerate(ceilings)]
        outcome = matcher.outcome(matches, self.steps[: index + 1], margin)
        return replace(
            self.result,
            outcome=outcome,
            accounts=settle(self.result.auction, outcome, self.result.settings),
            findings=(),
        )

    def _names(self, units: frozenset[int]) -> str:
        return listed(self.result.auction.units.name[sorted(units)])

    def title(self, index: int) -> str:
        names = self.result.auction.units.name
        match step := self.steps[index]:
            case Matched():
                return (
                    trn(
                        len(step.withdrawn),
                        "Match again, without {count:,} unit",
                        "Match again, without {count:,} units",
                    )
                    if index
                    else tr("Simple matching")
                )
            case RampCut():
                return tr(
                    "{unit}: {ramp}, {period}, to {energy}",
                    unit=names[step.unit],
                    ramp=tr(step.ramp),
                    period=period_label(self.result.settings, step.period).lower(),
                    energy=mwh(step.ceiling),
                )
            case PassedOver():
                return tr(
                    "{unit}: indivisible, {period}",
                    unit=names[step.unit],
                    period=period_label(self.result.settings, step.period).lower(),
                )
            case Lifted() | Kept():
                return tr(
                    "{unit}: ceiling lifted, {period}"
                    if isinstance(step, Lifted)
                    else "{unit}: ceiling stays, {period}",
                    unit=names[step.unit],
                    period=period_label(self.result.settings, step.period).lower(),
                )
            case Withdrawn():
                return tr("Withdraw {units}", units=names[step.unit])
            case Exchanged():
                return (
                    tr("Readmit {units}", units=self._names(step.readmitted))
                    if step.readmitted
                    else tr("Withdraw {units}", units=self._names(step.withdrawn))
                )
        return tr("First valid solution") if self._is_first_valid(index) else tr("Better valid solution")

    def _is_first_valid(self, index: int) -> bool:
        return not any(isinstance(step, Valid) for step in self.steps[:index])

    def story(self, index: int) -> str:
        match step := self.steps[index]:
            case Matched():
                if not index:
                    return tr("Each period is matched on its own, as if no bid had a condition.")
                return tr(
                    "Every period is matched afresh, without {units}. Earlier cuts are forgotten."
                    if step.withdrawn
                    else "Every period is matched afresh, with every unit. Earlier cuts are forgotten.",
                    units=self._names(step.withdrawn),
                )
            case RampCut() | PassedOver():
                return explain_cut(self.result, step)
            case Lifted():
                return tr(
                    "The market has changed since {unit} was cut in {when}. "
                    "That ceiling is lifted, and the period is matched again.",
                    unit=self.result.auction.units.name[step.unit],
                    when=in_period(self.result.settings, step.period),
                )
            case Kept():
                return explain_kept(self.result, step)
            case Withdrawn():
                return tr(
                    "{withdrawal} No unit falls shorter per MWh.",
                    withdrawal=explain_withdrawal(self.result, step),
                )
            case Exchanged():
                back, out = self._names(step.readmitted), self._names(step.withdrawn)
                if back and out:
                    return tr("The search readmits {back}, and withdraws {out}.", back=back, out=out)
                return tr(
                    "The search readmits {units}." if back else "The search withdraws {units}.",
                    units=back or out,
                )
            case Valid():
                return tr(
                    "Every accepted unit's conditions hold. "
                    "The withdrawn units' margins (TMI) add up to {tmi}.",
                    tmi=eur(step.tmi),
                )
