"""The verdict on a unit that is out for the whole day."""

from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...language import N_, tr
from ...market.steps import Withdrawn
from ...result import Result
from .bid_verdicts import nearest_miss
from .causes import Bidder
from .claim import Claim
from .incomes import counted_in_stop, incomes, last_exits, paradoxes, sold_in_blocks
from .merit import block_gains
from .obstacles import CannotComeDown, RampFallsShort, TooLargeToSell, whole_day_obstacles
from .verdict import ASKS_AND_WOULD_EARN, MONEY_NOISE, VerdictClaim, VerdictTable, balance_rows, energy_rows


class WithdrawalCause(Enum):
    SHORT = N_("it asked more than it would earn")
    SHORT_WHEN_WITHDRAWN = N_("it asked more than it would have earned")
    ENOUGH_TOO_LATE = N_("it would earn enough at the final prices, but fell short when it was withdrawn")
    SEARCH = N_("the search chose a combination of units without it")
    ENOUGH_BUT_SEARCH = N_("it would earn enough at the final prices, but the search left it out")
    ENOUGH_BUT_NO_BETTER = N_(
        "it would earn enough at the final prices, but no result with it has more welfare"
    )
    ENOUGH_BUT_UNPROVED = N_("it would earn enough at the final prices, but an unproved search left it out")
    BREAKS_EVEN = N_("it would only break even at the final prices")
    PRICE = N_("it asked more than the price")
    PRICE_OR_NO_TRADE = N_("it asked more than the price, or nothing traded")
    RAMP_DOWN = N_("it cannot come down fast enough from its initial power")
    RAMP_UP = N_("it cannot rise to its minimum fast enough")
    TOO_LARGE = N_("its minimum is more than could be bought")


_NOT_OF_ITS_STOP = (WithdrawalCause.PRICE, WithdrawalCause.PRICE_OR_NO_TRADE)
"""These causes are about its other blocks alone."""


@dataclass(frozen=True)
class OutForTheDay(VerdictClaim):
    bidder: Bidder
    cause: WithdrawalCause
    keeps_stop: bool
    runs_otherwise: bool
    """Whether it delivers a block order or a bilateral contract."""
    table: VerdictTable

    def text(self) -> str:
        cause = tr(self.cause.value)
        if self.keeps_stop:
            if self.cause in _NOT_OF_ITS_STOP:
                cause = tr("for the rest, {cause}", cause=cause)
            sentence = N_("{subject} sold only its scheduled stop: {cause}.")
        elif self.runs_otherwise:
            sentence = N_("{subject} sold nothing: {cause}.")
        else:
            sentence = N_("{subject} did not run: {cause}.")
        return tr(sentence, subject=str(self.bidder), cause=cause)


def is_kept_out(result: Result, unit: int) -> bool:
    """Return whether a unit is withdrawn, and has energy besides its scheduled stop, which stays in."""
    blocks = result.auction.blocks
    own = blocks.of_unit(unit)
    return bool(result.outcome.withdrawn[unit] and blocks.energy[own][~blocks.stop[own]].any())


def withdrawal_verdict(result: Result, unit: int) -> OutForTheDay:
    auction = result.auction
    cause, table = _rejection(result, unit) if result.outcome.optimum else _withdrawal(result, unit)
    kept = sold_in_blocks(result, unit)
    delivers_order = result.outcome.order_energy[auction.orders.unit == unit].any()
    delivers_contract = unit in auction.contracts.seller[auction.contracts.is_bilateral]
    runs_otherwise = bool(delivers_order or delivers_contract)
    return OutForTheDay(Bidder.of(result, unit), cause, kept > 0, runs_otherwise, table)


def _at_final_prices(result: Result, unit: int) -> VerdictTable:
    if not any(counted_in_stop(result, unit)):
        return VerdictTable()
    earned, asked = incomes(result)
    rows = balance_rows(ASKS_AND_WOULD_EARN, float(asked[unit]), float(earned[unit]))
    return VerdictTable(rows, N_("At the final prices"))


def _falls_short(result: Result, unit: int) -> bool:
    """Return whether it would sell something at the final prices, and earn less than it asks for that."""
    return any(counted_in_stop(result, unit)) and result.outcome.margin[unit] < -MONEY_NOISE


def _withdrawal(result: Result, unit: int) -> tuple[WithdrawalCause, VerdictTable]:
    """Judge a unit that the Spanish repair, or its search, took out."""
    step = result.outcome.steps[last_exits(result)[unit]]
    final = _at_final_prices(result, unit)
    is_paradox = paradoxes(result)[unit]
    if not isinstance(step, Withdrawn):
        return WithdrawalCause.ENOUGH_BUT_SEARCH if is_paradox else WithdrawalCause.SEARCH, final
    if _falls_short(result, unit):
        return WithdrawalCause.SHORT, final
    then = balance_rows(ASKS_AND_WOULD_EARN, step.asked, step.income)
    if is_paradox:
        short_then = replace(then[-1], label=N_("Short when withdrawn"))
        return WithdrawalCause.ENOUGH_TOO_LATE, replace(final, rows=(*final.rows, short_then))
    return WithdrawalCause.SHORT_WHEN_WITHDRAWN, VerdictTable(then, N_("When it was withdrawn"))


def _rejection(result: Result, unit: int) -> tuple[WithdrawalCause, VerdictTable]:
    """Judge a unit that an optimisation left out."""
    assert result.outcome.optimum
    if obstacles := whole_day_obstacles(result, unit):
        return _blocked(obstacles[0])
    _, outside_its_stop = counted_in_stop(result, unit)
    if not outside_its_stop:
        return _out_of_merit(result, unit)
    final = _at_final_prices(result, unit)
    if _falls_short(result, unit):
        return WithdrawalCause.SHORT, final
    if not paradoxes(result)[unit]:
        return WithdrawalCause.BREAKS_EVEN, final
    if result.outcome.optimum.is_proved:
        return WithdrawalCause.ENOUGH_BUT_NO_BETTER, final
    return WithdrawalCause.ENOUGH_BUT_UNPROVED, final


def _out_of_merit(result: Result, unit: int) -> tuple[WithdrawalCause, VerdictTable]:
    blocks = result.auction.blocks
    own = blocks.of_unit(unit)
    kept_out = own[~blocks.stop[own] & (blocks.energy[own] > 0)]
    priced = kept_out[~np.isnan(block_gains(result)[kept_out])]
    table = nearest_miss(result, priced, names_its_period=True) if len(priced) else VerdictTable()
    return WithdrawalCause.PRICE if len(priced) == len(kept_out) else WithdrawalCause.PRICE_OR_NO_TRADE, table


def _blocked(obstacle: Claim) -> tuple[WithdrawalCause, VerdictTable]:
    if isinstance(obstacle, CannotComeDown):
        cause, most = WithdrawalCause.RAMP_DOWN, obstacle.most
    elif isinstance(obstacle, TooLargeToSell):
        cause, most = WithdrawalCause.TOO_LARGE, obstacle.demand
    else:
        assert isinstance(obstacle, RampFallsShort)
        cause, most = WithdrawalCause.RAMP_UP, obstacle.allowed
    rows = energy_rows({N_("Must sell at least"): obstacle.least, N_("Can sell at most"): most})
    return cause, VerdictTable(rows, N_("In {when}"), obstacle.period)
