"""What each step of the Spanish repair does."""

from dataclasses import dataclass

from ...faults import listed
from ...language import tr, trn
from ...market.steps import Exchanged, Matched, Valid, Withdrawn
from ...result import Result
from .claim import Claim, StepClaim
from .cuts import cut_claim
from .ramps import ramp_use
from .withdrawals import withdrawal_claim
from .words import eur


@dataclass(frozen=True)
class FirstMatching(StepClaim):
    def title(self) -> str:
        return tr("Simple matching")

    def text(self) -> str:
        return tr("Each period is matched on its own. No unit is cut or withdrawn for a condition.")


@dataclass(frozen=True)
class MatchedAfresh(StepClaim):
    without: tuple[str, ...]
    keeps_stops: bool

    def title(self) -> str:
        return trn(
            len(self.without), "Match again, without {count:,} unit", "Match again, without {count:,} units"
        )

    def text(self) -> str:
        return tr(
            "Every period is matched afresh, without {units}, but for scheduled stops. "
            "Earlier cuts are forgotten."
            if self.keeps_stops
            else "Every period is matched afresh, without {units}. Earlier cuts are forgotten.",
            units=listed(self.without),
        )


@dataclass(frozen=True)
class LargestShortfall(Claim):
    def text(self) -> str:
        return tr("No unit falls shorter per MWh.")


@dataclass(frozen=True)
class SearchMoves(StepClaim):
    readmitted: tuple[str, ...]
    withdrawn: tuple[str, ...]

    def title(self) -> str:
        if self.readmitted:
            return tr("Readmit {units}", units=listed(self.readmitted))
        return tr("Withdraw {units}", units=listed(self.withdrawn))

    def text(self) -> str:
        back = listed(self.readmitted)
        out = listed(self.withdrawn)
        if back and out:
            return tr("The search readmits {back}, and withdraws {out}.", back=back, out=out)
        return tr(
            "The search readmits {units}." if back else "The search withdraws {units}.", units=back or out
        )


@dataclass(frozen=True)
class ConditionsHold(Claim):
    falling_too_fast: tuple[str, ...]
    """The units whose fall from the initial power is more than their ramp allows."""

    def text(self) -> str:
        if not self.falling_too_fast:
            return tr("Every accepted unit's conditions hold.")
        return tr(
            "Every accepted unit's conditions hold, but for the fall of {units} from the initial power, "
            "which no cut can repair.",
            units=listed(self.falling_too_fast),
        )


@dataclass(frozen=True)
class ValidSolution(StepClaim):
    is_first: bool
    tmi: float

    def title(self) -> str:
        return tr("First valid solution") if self.is_first else tr("Better valid solution")

    def text(self) -> str:
        if not self.tmi:
            return tr("At these prices, no withdrawn unit would earn more than it asks.")
        return tr(
            "At these prices, at least one withdrawn unit would earn more than it asks: by {tmi} in all. "
            "That sum is the total income margin (TMI).",
            tmi=eur(self.tmi),
        )


def step_claim(result: Result, index: int) -> StepClaim:
    auction = result.auction
    steps = result.outcome.steps

    def names(units: frozenset[int]) -> tuple[str, ...]:
        return tuple(auction.units.name[sorted(units)])

    match step := steps[index]:
        case Matched() if index == 0:
            return FirstMatching()
        case Matched():
            with_stops = auction.blocks.unit[auction.blocks.stop & (auction.blocks.energy > 0)]
            keeps_stops = not step.withdrawn.isdisjoint(with_stops.tolist())
            return MatchedAfresh(names(step.withdrawn), keeps_stops)
        case Withdrawn():
            return withdrawal_claim(result, step)
        case Exchanged():
            return SearchMoves(names(step.readmitted), names(step.withdrawn))
        case Valid():
            is_first = not any(isinstance(earlier, Valid) for earlier in steps[:index])
            return ValidSolution(is_first, step.tmi)
    return cut_claim(result, step)


def conditions_claim(frame: Result) -> ConditionsHold:
    """Say that the conditions hold in the result after a `Valid` step."""
    too_fast = ramp_use(frame).fall.is_broken(into=0)
    return ConditionsHold(tuple(frame.auction.units.name[too_fast]))
