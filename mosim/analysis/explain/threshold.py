"""What would it have taken? The answer says only what clearing again has shown."""

import time
from dataclasses import dataclass

from ...market.conditions import Condition
from ...progress import Progress, unwatched
from ...result import Result
from ..unfinished import was_cut_short
from .blocks import bid_blocks
from .claim import Paragraph, in_words
from .findings import Estimate, differences, findings
from .levers import AllPrices, BlockPrice, FixedTerm, Lever, VariableTerm, unit_energy_won
from .search_verdicts import SearchVerdict, search_verdict
from .trials import LeverSearch, LeverTrial

SECONDS = 60.0
"""No clearing is started after this long."""
_SECONDS_EACH = 5.0
_SECONDS_EACH_IF_CUT_SHORT = 1.0
"""For a book that ran into its time limit, which every trial would do again."""


@dataclass(frozen=True)
class Threshold:
    verdict: SearchVerdict
    paragraphs: tuple[Paragraph, ...]
    """One for each lever, and then any caveats."""
    ran_out_of_time: bool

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
    searches: list[LeverSearch] = []

    def search_along(lever: Lever, levers_left: int) -> None:
        done = len(searches)

        def report(doing: str, share: float) -> None:
            progress(doing, (done + share) / (done + levers_left))

        share_of_time = (deadline - time.monotonic()) / levers_left
        search = LeverSearch(result, lever, share_of_time, seconds_each, report)
        search.run()
        searches.append(search)

    for index, lever in enumerate(levers):
        search_along(lever, len(levers) - index)
    if any(isinstance(lever, VariableTerm | FixedTerm) for lever in levers):
        for lever in _joint_levers(result, unit):
            if not any(trial.energy for trial in _all_trials(searches)):
                search_along(lever, 1)

    # What would have worked is told first.
    in_order = sorted(searches, key=lambda search: search.turn() is None)
    paragraphs = [findings(result, search) for search in in_order]
    # A joint lever does not begin with the bid as it stands, so it may well differ from the result.
    if unlike_the_result := differences(result, searches[: len(levers)]):
        paragraphs.append([unlike_the_result[0]])
    is_estimate = any(trial.is_cut_short for trial in _all_trials(searches))
    if is_estimate:
        paragraphs.append([Estimate()])
    verdict = search_verdict(result, searches, unlike_the_result, is_estimate)
    return Threshold(verdict, tuple(paragraphs), any(search.ran_out_of_time for search in searches))


def _all_trials(searches: list[LeverSearch]) -> list[LeverTrial]:
    return [trial for search in searches for trial in search.made.values()]


def choose_levers(result: Result, unit: int, block: int | None, for_unit: bool = False) -> list[Lever]:
    """Return the figures that `threshold` varies."""
    auction = result.auction
    levers: list[Lever] = []
    if block is not None:
        is_out_with_its_unit = result.outcome.withdrawn[unit] and not auction.blocks.stop[block]
        if not is_out_with_its_unit:
            levers.append(BlockPrice.of(result, block))
            if not for_unit:
                return levers

    own_blocks = auction.blocks.of_unit(unit)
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


def telling_block(result: Result, unit: int, period: int) -> int | None:
    """Return the block that a unit's period turns on: its first not accepted whole, or else its last."""
    bid = bid_blocks(result, unit, period)
    if not len(bid):
        return None
    short = bid[result.outcome.accepted[bid] < result.auction.blocks.energy[bid]]
    return int(short[0] if len(short) else bid[-1])
