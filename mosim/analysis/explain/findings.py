"""What the trials of "What would it have taken?" have shown. Nothing is said of a value not tried."""

from dataclasses import dataclass

from ...language import tr, trn
from ...result import Result
from .claim import Claim, Paragraph
from .levers import BlockPrice, FixedTerm, Lever, VariableTerm
from .trials import LeverSearch, LeverTrial
from .words import to_the_kwh


@dataclass(frozen=True)
class Turn(Claim):
    """Two trials with none between them. They are one step apart, unless the time ran out."""

    lever: Lever
    accepted_at: float
    rejected_at: float
    energy: int
    is_refused: bool
    """Whether the market cannot be cleared at `rejected_at`."""

    def text(self) -> str:
        return tr(
            "{subject} would be accepted, for {energy}, {accepted}, "
            "and the market could not be cleared {rejected}."
            if self.is_refused
            else "{subject} would be accepted, for {energy}, {accepted}, and not {rejected}.",
            subject=self.lever.subject(),
            energy=to_the_kwh(self.energy),
            accepted=self.lever.setting(self.accepted_at),
            rejected=self.lever.setting(self.rejected_at),
        )


@dataclass(frozen=True)
class StillAccepted(Claim):
    """No trial was rejected. `value` is the hardest of them."""

    lever: Lever
    value: float
    energy: int

    def text(self) -> str:
        return tr(
            "{subject} would still be accepted, for {energy}, {setting}.",
            subject=self.lever.subject(),
            energy=to_the_kwh(self.energy),
            setting=self.lever.setting(self.value),
        )


@dataclass(frozen=True)
class NoTrialAccepted(Claim):
    """It names its lever, as another one may well let the bid in. It says nothing of values not tried."""

    lever: Lever
    values: tuple[float, ...]
    """In rising order."""

    def text(self) -> str:
        return trn(
            len(self.values),
            "{subject} is not accepted {lowest}.",
            "{change} was not enough in any of {count:,} trials: not {lowest}, not {highest}, "
            "and not at the values tried between.",
            subject=self.lever.subject(),
            change=self.lever.change(),
            lowest=self.lever.setting(self.values[0]),
            highest=self.lever.setting(self.values[-1]),
        )


@dataclass(frozen=True)
class TrialsRefused(Claim):
    lever: Lever
    values: tuple[float, ...]

    def text(self) -> str:
        return trn(
            len(self.values),
            "The market could not be cleared {setting}.",
            "In {count:,} of them the market could not be cleared, for example {setting}.",
            setting=self.lever.setting(self.values[0]),
        )


@dataclass(frozen=True)
class StopStillSells(Claim):
    """A unit that is not accepted may sell all the same."""

    lever: Lever
    value: float
    energy: int

    def text(self) -> str:
        return tr(
            "That leaves aside its scheduled stop, which sells {energy} {setting}, "
            "although the unit is withdrawn.",
            energy=to_the_kwh(self.energy),
            setting=self.lever.setting(self.value),
        )


@dataclass(frozen=True)
class NoConditionLeft(Claim):
    """The bid gets in because a term of zero switches its condition off, and not by meeting it."""

    lever: Lever
    value: float

    def text(self) -> str:
        return tr(
            "But {setting} its bid has no income condition at all, so it stays in whatever it earns.",
            setting=self.lever.setting(self.value),
        )


@dataclass(frozen=True)
class WorseBidHelps(Claim):
    """The turn runs against the usual way."""

    lever: Lever
    accepted_at: float
    rejected_at: float

    def text(self) -> str:
        if self.accepted_at > self.rejected_at:
            return tr("So here it is a higher price that helps.")
        return tr("So here it is a lower price that helps.")


@dataclass(frozen=True)
class OtherBlocksMove(Claim):
    lever: BlockPrice
    value: float

    def text(self) -> str:
        return tr("Other blocks of its bid move with it, since they must stay in order of price.")


@dataclass(frozen=True)
class DiffersFromResult(Claim):
    """A search that was stopped early may end elsewhere when it runs again."""

    lever: Lever
    value: float
    is_accepted: bool

    def text(self) -> str:
        return tr(
            "Unlike in the result shown, the bid as it stands is accepted when the market is cleared again."
            if self.is_accepted
            else "Unlike in the result shown, the bid as it stands is not accepted "
            "when the market is cleared again."
        )


@dataclass(frozen=True)
class TimeRanOut(Claim):
    trials: int

    def text(self) -> str:
        return trn(
            self.trials,
            "The time for this search ran out after {count:,} trial.",
            "The time for this search ran out after {count:,} trials.",
        )


@dataclass(frozen=True)
class Estimate(Claim):
    def text(self) -> str:
        return tr("Some of these clearings were cut short or not proved, so this is an estimate.")


def findings(result: Result, search: LeverSearch) -> Paragraph:
    """Say what the trials along one lever have shown."""
    lever = search.lever
    made = sorted(search.made.values(), key=lambda trial: trial.value)
    claims: Paragraph = []
    if turn := search.turn():
        claims += _turn_claims(result, search, *turn)
    elif made and made[0].energy:
        hardest = search.hardest()
        claims.append(StillAccepted(lever, hardest.value, hardest.energy))
    elif made:
        claims.append(NoTrialAccepted(lever, tuple(trial.value for trial in made)))
        if refused := tuple(trial.value for trial in made if trial.is_refused):
            claims.append(TrialsRefused(lever, refused))
        if with_stop := [trial for trial in made if trial.stop_energy]:
            nearest = min(with_stop, key=lambda trial: abs(trial.value - search.scale.present))
            claims.append(StopStillSells(lever, nearest.value, nearest.stop_energy))
    if search.ran_out_of_time:
        claims.append(TimeRanOut(len(made)))
    return claims


def differences(result: Result, searches: list[LeverSearch]) -> list[DiffersFromResult]:
    """Each search begins with the bid as it stands, which should come out as in the result."""
    claims = []
    for search in searches:
        unchanged = search.made.get(search.scale.present)
        if unchanged and bool(unchanged.energy) != bool(search.lever.energy_won(result)):
            claims.append(DiffersFromResult(search.lever, unchanged.value, bool(unchanged.energy)))
    return claims


def _turn_claims(
    result: Result, search: LeverSearch, accepted: LeverTrial, rejected: LeverTrial
) -> Paragraph:
    lever = search.lever
    claims: Paragraph = [Turn(lever, accepted.value, rejected.value, accepted.energy, rejected.is_refused)]
    if rejected.stop_energy:
        claims.append(StopStillSells(lever, rejected.value, rejected.stop_energy))
    if accepted.drops_condition and isinstance(lever, VariableTerm | FixedTerm):
        claims.append(NoConditionLeft(lever, accepted.value))
    if search.turns_the_unusual_way():
        claims.append(WorseBidHelps(lever, accepted.value, rejected.value))
    if isinstance(lever, BlockPrice) and lever.moves_other_blocks(result, accepted.value):
        claims.append(OtherBlocksMove(lever, accepted.value))
    return claims
