"""The market as it stood after each step of the repair."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ..clearing.repair import Repair
from ..market.faults import listed
from ..market.steps import Exchanged, Matched, PassedOver, RampCut, Valid, Withdrawn
from .explain.blocks import explain_cut
from .explain.incomes import explain_withdrawal
from .explain.words import counted, eur, mwh, when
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
        start, fresh = next(
            (at, step) for at in range(index, -1, -1) if isinstance(step := self.steps[at], Matched)
        )
        matcher = self._repair.matcher
        ceilings = [list(limits) for limits in self._repair.incomes.ceilings(fresh.withdrawn)]
        cuts = [step for step in self.steps[start : index + 1] if isinstance(step, RampCut | PassedOver)]
        for cut in cuts:
            seat = np.searchsorted(matcher.conditioned, cut.unit)
            ceilings[cut.period][seat] = cut.ceiling if isinstance(cut, RampCut) else 0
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
                    f"Match again, without {counted(len(step.withdrawn), 'unit')}"
                    if index
                    else "Simple matching"
                )
            case RampCut():
                return (
                    f"{names[step.unit]}: "
                    f"{step.ramp}, {when(self.result, step.period)}, to {mwh(step.ceiling)}"
                )
            case PassedOver():
                return f"{names[step.unit]}: indivisible, {when(self.result, step.period)}"
            case Withdrawn():
                return f"Withdraw {names[step.unit]}"
            case Exchanged():
                return (
                    f"Readmit {self._names(step.readmitted)}"
                    if step.readmitted
                    else f"Withdraw {self._names(step.withdrawn)}"
                )
        return "First valid solution" if self._is_first_valid(index) else "Better valid solution"

    def _is_first_valid(self, index: int) -> bool:
        return not any(isinstance(step, Valid) for step in self.steps[:index])

    def story(self, index: int) -> str:
        match step := self.steps[index]:
            case Matched():
                if not index:
                    return "Each period is matched on its own, as if no bid had a condition."
                out = f"without {self._names(step.withdrawn)}" if step.withdrawn else "with every unit"
                return f"Every period is matched afresh, {out}. Earlier cuts are forgotten."
            case RampCut() | PassedOver():
                return explain_cut(self.result, step)
            case Withdrawn():
                return f"{explain_withdrawal(self.result, step)} No unit falls shorter per MWh."
            case Exchanged():
                moves = [f"readmits {self._names(step.readmitted)}"] if step.readmitted else []
                moves += [f"withdraws {self._names(step.withdrawn)}"] if step.withdrawn else []
                return f"The search {', and '.join(moves)}."
            case Valid():
                return (
                    "Every accepted unit's conditions hold. "
                    f"The withdrawn units' margins (TMI) add up to {eur(step.tmi)}."
                )
