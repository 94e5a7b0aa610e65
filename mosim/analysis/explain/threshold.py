"""What would it have taken? The answer says only what clearing again has shown."""

import math
import time
from dataclasses import dataclass

import numpy as np

from ...language import tr, trn
from ...market.conditions import Condition
from ...progress import Progress, unwatched
from ...result import Result
from .blocks import bid_blocks
from .claim import Claim, Paragraph, in_words
from .levers import AllPrices, BlockPrice, FixedTerm, Lever, VariableTerm, unit_energy_won
from .trials import Trial, Trials, was_cut_short
from .words import to_the_kwh

SECONDS = 60.0
"""No clearing is started after this long."""
_SECONDS_EACH = 5.0
_SECONDS_EACH_IF_CUT_SHORT = 1.0
"""For a book that ran into its time limit, which every trial would do again."""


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
    """It says nothing of the values between those that were tried."""

    lever: Lever
    values: tuple[float, ...]
    """In rising order."""

    def text(self) -> str:
        return trn(
            len(self.values),
            "{subject} is not accepted {lowest}.",
            "{subject} was accepted in none of {count:,} trials: not {lowest}, not {highest}, "
            "and not at the values tried between.",
            subject=self.lever.subject(),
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


@dataclass(frozen=True)
class Threshold:
    paragraphs: tuple[Paragraph, ...]
    """One for each lever, and then any caveats."""

    @property
    def text(self) -> str:
        return "\n".join(in_words(self.paragraphs))


def threshold(
    result: Result,
    unit: int,
    block: int | None,
    progress: Progress = unwatched,
    *,
    for_unit: bool = False,
    seconds: float = SECONDS,
) -> Threshold | None:
    """Search a block's price, and a unit's whole offer and income terms. None if there is nothing to vary.

    The unit is searched if `for_unit` is set, if no block is given, or if the whole unit is withdrawn.
    """
    levers = choose_levers(result, unit, block, for_unit)
    if not levers:
        return None
    deadline = time.monotonic() + seconds
    seconds_each = _SECONDS_EACH_IF_CUT_SHORT if was_cut_short(result) else _SECONDS_EACH
    if result.time_limit is not None:
        seconds_each = min(seconds_each, result.time_limit)
    searches: list[Trials] = []

    def search(lever: Lever, levers_left: int) -> None:
        done = len(searches)

        def report(doing: str, share: float) -> None:
            progress(doing, (done + share) / (done + levers_left))

        share_of_time = (deadline - time.monotonic()) / levers_left
        searches.append(Trials(result, lever, share_of_time, seconds_each, report))
        searches[-1].search()

    for index, lever in enumerate(levers):
        search(lever, len(levers) - index)
    if any(isinstance(lever, VariableTerm | FixedTerm) for lever in levers):
        for lever in _joint_levers(result, unit):
            if not any(trial.energy for trials in searches for trial in trials.made.values()):
                search(lever, 1)

    # What would have worked is told first.
    in_order = sorted(searches, key=lambda trials: trials.turn() is None)
    paragraphs = [_findings(result, trials) for trials in in_order]
    if differences := _differences(result, searches[: len(levers)]):
        paragraphs.append(differences[:1])
    if any(trial.is_cut_short for trials in searches for trial in trials.made.values()):
        paragraphs.append([Estimate()])
    return Threshold(tuple(paragraphs))


def choose_levers(result: Result, unit: int, block: int | None, for_unit: bool = False) -> list[Lever]:
    auction = result.auction
    levers: list[Lever] = []
    if block is not None:
        is_out_with_its_unit = result.outcome.withdrawn[unit] and not auction.blocks.stop[block]
        if not is_out_with_its_unit:
            levers.append(BlockPrice.of(result, block))
            if not for_unit:
                return levers

    own_blocks = np.flatnonzero(auction.blocks.unit == unit)
    has_orders = result.settings.rule_set.applies(Condition.BLOCK_ORDERS) and unit in auction.orders.unit
    is_one_plain_block = len(own_blocks) == 1 and not has_orders and not auction.blocks.stop[own_blocks[0]]
    if is_one_plain_block:
        levers = [BlockPrice.of(result, int(own_blocks[0]))]
    elif len(own_blocks) or has_orders:
        levers.append(AllPrices.of(result, unit))
    return levers + _term_levers(result, unit)


def _term_levers(result: Result, unit: int) -> list[Lever]:
    """A term of zero cannot be lowered, so it is searched only for an accepted unit."""
    units = result.auction.units
    if not (result.income_applies[unit] and result.auction.has_bids[unit]):
        return []
    is_accepted = unit_energy_won(result, unit) > 0
    levers: list[Lever] = []
    if units.has_minimum_income[unit] and (is_accepted or units.variable[unit]):
        levers.append(VariableTerm(units.name[unit]))
    if (units.has_minimum_income[unit] or units.scalable[unit]) and (is_accepted or units.fixed[unit]):
        levers.append(FixedTerm(units.name[unit]))
    return levers


def _joint_levers(result: Result, unit: int) -> list[Lever]:
    """Return what is left to try where no one figure lets a unit in."""
    units = result.auction.units
    levers: list[Lever] = []
    if units.has_minimum_income[unit] and units.fixed[unit] and units.variable[unit]:
        levers.append(FixedTerm(units.name[unit], without_variable=True))
    return [*levers, AllPrices.of(result, unit, without_terms=True)]


def _findings(result: Result, trials: Trials) -> Paragraph:
    lever = trials.lever
    made = sorted(trials.made.values(), key=lambda trial: trial.value)
    claims: Paragraph = []
    if turn := trials.turn():
        claims += _turn_claims(result, trials, *turn)
    elif made and made[0].energy:
        hardest = min(made, key=lambda trial: abs(trial.value - trials.scale.hardest))
        claims.append(StillAccepted(lever, hardest.value, hardest.energy))
    elif made:
        claims.append(NoTrialAccepted(lever, tuple(trial.value for trial in made)))
        if refused := tuple(trial.value for trial in made if trial.is_refused):
            claims.append(TrialsRefused(lever, refused))
        if with_stop := [trial for trial in made if trial.stop_energy]:
            nearest = min(with_stop, key=lambda trial: abs(trial.value - trials.scale.present))
            claims.append(StopStillSells(lever, nearest.value, nearest.stop_energy))
    if trials.ran_out_of_time:
        claims.append(TimeRanOut(len(made)))
    return claims


def _differences(result: Result, searches: list[Trials]) -> Paragraph:
    """Each search begins with the bid as it stands, which should come out as in the result."""
    claims: Paragraph = []
    for trials in searches:
        unchanged = trials.made.get(trials.scale.present)
        if unchanged and bool(unchanged.energy) != bool(trials.lever.energy_won(result)):
            claims.append(DiffersFromResult(trials.lever, unchanged.value, bool(unchanged.energy)))
    return claims


def _turn_claims(result: Result, trials: Trials, accepted: Trial, rejected: Trial) -> Paragraph:
    lever, scale = trials.lever, trials.scale
    claims: Paragraph = [Turn(lever, accepted.value, rejected.value, accepted.energy, rejected.is_refused)]
    if rejected.stop_energy:
        claims.append(StopStillSells(lever, rejected.value, rejected.stop_energy))
    if accepted.drops_condition and isinstance(lever, VariableTerm | FixedTerm):
        claims.append(NoConditionLeft(lever, accepted.value))
    usual_way = math.copysign(1, scale.hardest - scale.easiest)
    if (rejected.value - accepted.value) * usual_way < 0:
        claims.append(WorseBidHelps(lever, accepted.value, rejected.value))
    if isinstance(lever, BlockPrice) and lever.moves_other_blocks(result, accepted.value):
        claims.append(OtherBlocksMove(lever, accepted.value))
    return claims


def telling_block(result: Result, unit: int, period: int) -> int | None:
    """Return the block that a unit's period turns on: its first not accepted whole, or else its last."""
    bid = bid_blocks(result, unit, period)
    if not len(bid):
        return None
    short = bid[result.outcome.accepted[bid] < result.auction.blocks.energy[bid]]
    return int(short[0] if len(short) else bid[-1])
