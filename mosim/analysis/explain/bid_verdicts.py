"""The verdict on a unit's blocks: on one, on those of a period, or on those of the day."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...arrays import Ints
from ...language import N_, tr
from ...result import Result
from .causes import (
    LOST_ON_PRICE,
    Bidder,
    PlainCause,
    by_row_label,
    force_cause,
    forced_blocks,
    loss_cause,
    main_cause,
    win_cause,
)
from .claim import Period
from .incomes import incomes
from .merit import block_gains
from .verdict import (
    BalanceLabels,
    RowMeasure,
    VerdictClaim,
    VerdictRow,
    VerdictTable,
    balance_rows,
    energy_rows,
    money_row,
    price_row,
)

_PLAINLY = "{cause}"


@dataclass(frozen=True)
class OfferedNothing(VerdictClaim):
    bidder: Bidder
    table: VerdictTable

    def text(self) -> str:
        return tr(
            "{subject} offered no energy." if self.bidder.sells else "{subject} bid for no energy.",
            subject=str(self.bidder),
        )


@dataclass(frozen=True)
class WonAll(VerdictClaim):
    bidder: Bidder
    cause: PlainCause
    table: VerdictTable

    def text(self) -> str:
        return tr(
            "{subject} sold all it offered: {cause}."
            if self.bidder.sells
            else "{subject} bought all it bid for: {cause}.",
            subject=str(self.bidder),
            cause=self.cause.clause(self.bidder.sells),
        )


@dataclass(frozen=True)
class WonAgainstItsPrice(VerdictClaim):
    """It is about one of the blocks, whose figures the table has."""

    bidder: Bidder
    cause: PlainCause
    table: VerdictTable

    def text(self) -> str:
        return tr(
            "{subject} sold energy for which it asked more than the price: {cause}."
            if self.bidder.sells
            else "{subject} bought energy for which it bid less than the price: {cause}.",
            subject=str(self.bidder),
            cause=self.cause.clause(self.bidder.sells),
        )


@dataclass(frozen=True)
class _Lost(VerdictClaim):
    bidder: Bidder
    cause: PlainCause | None
    """That of more than half of the loss. None if no cause has so much."""
    is_only_cause: bool
    table: VerdictTable

    def _why(self, of_all: str, of_most: str) -> str:
        """Put the cause into one of two English phrases, as it explains all of the loss or most of it."""
        if self.cause is None:
            return tr(of_all, cause=tr("there were several causes"))
        return tr(of_all if self.is_only_cause else of_most, cause=self.cause.clause(self.bidder.sells))


@dataclass(frozen=True)
class WonNothing(_Lost):
    """A cause is weighed by its periods."""

    def text(self) -> str:
        return tr(
            "{subject} sold nothing: {cause}." if self.bidder.sells else "{subject} bought nothing: {cause}.",
            subject=str(self.bidder),
            cause=self._why(_PLAINLY, N_("for most of the time, {cause}")),
        )


@dataclass(frozen=True)
class WonInSomePeriods(_Lost):
    """The cause is that of the periods in which it won nothing."""

    periods_won: int
    periods_bid: int
    periods_of_day: int
    minutes: int

    def text(self) -> str:
        if self.periods_bid == self.periods_of_day:
            share = N_("{won} of {count} hours") if self.minutes == 60 else N_("{won} of {count} periods")
        elif self.minutes == 60:
            share = N_("{won} of the {count} hours of its bid")
        else:
            share = N_("{won} of the {count} periods of its bid")
        return tr(
            "{subject} sold in {share}: {cause}."
            if self.bidder.sells
            else "{subject} bought in {share}: {cause}.",
            subject=str(self.bidder),
            share=tr(share, won=self.periods_won, count=self.periods_bid),
            cause=self._why(N_("in the others, {cause}"), N_("in most of the others, {cause}")),
        )


@dataclass(frozen=True)
class WonInPart(_Lost):
    """A cause is weighed by its energy."""

    def text(self) -> str:
        # Any other cause explains the cut by itself. The price would seem to deny that anything was won.
        is_plain = self.is_only_cause and self.cause != LOST_ON_PRICE
        of_all = _PLAINLY if is_plain else N_("for the rest, {cause}")
        return tr(
            "{subject} sold part of its offer: {cause}."
            if self.bidder.sells
            else "{subject} bought part of its bid: {cause}.",
            subject=str(self.bidder),
            cause=self._why(of_all, N_("for most of the rest, {cause}")),
        )


def blocks_verdict(result: Result, bidder: Bidder, chosen: Ints) -> VerdictClaim:
    """Judge some blocks of one unit, none of which is out with the whole unit."""
    blocks = result.auction.blocks
    chosen = chosen[blocks.energy[chosen] > 0]
    if not len(chosen):
        return OfferedNothing(bidder, VerdictTable())
    accepted = result.outcome.accepted[chosen]
    periods = blocks.period[chosen]
    is_all_won = (accepted == blocks.energy[chosen]).all()
    is_one_period = periods[0] == periods[-1]

    # Over a day, what was lost matters more than a block that was forced in.
    forced = forced_blocks(result, chosen)
    if len(forced) and (is_all_won or is_one_period):
        return _forced_verdict(result, bidder, int(forced[0]))
    if is_all_won:
        rows = _energy_won(result, bidder, chosen) + _money_or_prices(result, bidder, chosen)
        return WonAll(bidder, win_cause(result, chosen), VerdictTable(rows))
    idle = chosen[~np.isin(periods, periods[accepted > 0])]
    if len(idle):
        return _idle_verdict(result, bidder, chosen, idle)
    return _partial_verdict(result, bidder, chosen)


def _forced_verdict(result: Result, bidder: Bidder, block: int) -> VerdictClaim:
    blocks = result.auction.blocks
    rows = _prices(result, block) + energy_rows({N_("Forced in"): int(result.outcome.accepted[block])})
    period = Period.of(result, blocks.period[block])
    table = VerdictTable(rows) if bidder.period else VerdictTable(rows, N_("For example in {when}"), period)
    return WonAgainstItsPrice(bidder, force_cause(result, block), table)


def _idle_verdict(result: Result, bidder: Bidder, chosen: Ints, idle: Ints) -> VerdictClaim:
    """`idle` are the blocks of the periods in which nothing was won."""
    blocks = result.auction.blocks
    # A period's first block has its best price, so it tells why the unit won nothing there.
    _, firsts = np.unique(blocks.period[idle], return_index=True)
    losses = Counter(loss_cause(result, block) for block in idle[firsts].tolist())
    cause = main_cause(losses)
    is_only_cause = len(losses) == 1
    is_all_idle = len(idle) == len(chosen)
    minutes = result.settings.period_minutes

    if is_all_idle and is_only_cause and cause == LOST_ON_PRICE:
        names_its_period = bidder.period is None and result.auction.periods > 1
        return WonNothing(bidder, cause, is_only_cause, nearest_miss(result, idle, names_its_period))
    if is_only_cause:
        table = VerdictTable(_energy_won(result, bidder, chosen) + _money_or_prices(result, bidder, chosen))
    else:
        periods_won = len(np.unique(blocks.period[chosen])) - len(firsts)
        won_label = N_("With a sale") if bidder.sells else N_("With a purchase")
        counts = {won_label: periods_won} | by_row_label(losses)
        rows = tuple(VerdictRow(label, count, RowMeasure.COUNT) for label, count in counts.items())
        table = VerdictTable(rows, N_("Number of hours") if minutes == 60 else N_("Number of periods"))
    if is_all_idle:
        return WonNothing(bidder, cause, is_only_cause, table)
    periods_bid = len(np.unique(blocks.period[chosen]))
    return WonInSomePeriods(
        bidder,
        cause,
        is_only_cause,
        table,
        periods_won=periods_bid - len(firsts),
        periods_bid=periods_bid,
        periods_of_day=result.auction.periods,
        minutes=minutes,
    )


def _partial_verdict(result: Result, bidder: Bidder, chosen: Ints) -> VerdictClaim:
    lost = result.auction.blocks.energy[chosen] - result.outcome.accepted[chosen]
    losses: Counter[PlainCause] = Counter()
    for block, energy in zip(chosen[lost > 0].tolist(), lost[lost > 0].tolist(), strict=True):
        losses[loss_cause(result, block)] += energy
    is_only_cause = len(losses) == 1
    if is_only_cause:
        rows = _energy_won(result, bidder, chosen) + _money_or_prices(result, bidder, chosen)
    else:
        rows = _energy_by_cause(result, bidder, chosen, by_row_label(losses))
    return WonInPart(bidder, main_cause(losses), is_only_cause, VerdictTable(rows))


def nearest_miss(result: Result, chosen: Ints, names_its_period: bool) -> VerdictTable:
    """Return the figures of the block that came nearest to the price. Each must be out of merit."""
    gains = block_gains(result)[chosen]
    block = int(chosen[gains.argmax()])
    blocks = result.auction.blocks
    sells = result.auction.units.sells[blocks.unit[block]]
    gap = price_row(N_("Too high by") if sells else N_("Too low by"), -float(gains.max()))
    rows = (*_prices(result, block), gap)
    if not names_its_period:
        return VerdictTable(rows)
    return VerdictTable(rows, N_("Nearest in {when}"), Period.of(result, blocks.period[block]))


def _offered_and_won(result: Result, bidder: Bidder, chosen: Ints) -> dict[str, int]:
    return {
        N_("Offered") if bidder.sells else N_("Bid for"): int(result.auction.blocks.energy[chosen].sum()),
        N_("Sold") if bidder.sells else N_("Bought"): int(result.outcome.accepted[chosen].sum()),
    }


def _energy_won(result: Result, bidder: Bidder, chosen: Ints) -> tuple[VerdictRow, ...]:
    return energy_rows(_offered_and_won(result, bidder, chosen))


def _energy_by_cause(
    result: Result, bidder: Bidder, chosen: Ints, losses: dict[str, int]
) -> tuple[VerdictRow, ...]:
    has_main_cause = 2 * max(losses.values()) > sum(losses.values())

    def agree(shown: list[int]) -> bool:
        offered, won, *lost = shown
        return offered == won + sum(lost) and (2 * max(lost) > sum(lost)) == has_main_cause

    return energy_rows(_offered_and_won(result, bidder, chosen) | losses, also=agree)


def _prices(result: Result, block: int) -> tuple[VerdictRow, ...]:
    """Return a block's own price, and that of its zone if there is one."""
    units = result.auction.units
    blocks = result.auction.blocks
    unit = blocks.unit[block]
    own = price_row(N_("Asks") if units.sells[unit] else N_("Its bid"), float(blocks.price[block]))
    market = float(result.outcome.prices[units.zone[unit], blocks.period[block]])
    return (own,) if np.isnan(market) else (own, price_row(N_("Market price"), market))


def _money_or_prices(result: Result, bidder: Bidder, chosen: Ints) -> tuple[VerdictRow, ...]:
    """Return the rows under the energies: one block's prices, an income condition, or else the money."""
    if len(chosen) == 1:
        return _prices(result, int(chosen[0]))
    if not result.outcome.accepted[chosen].any():
        return ()
    unit = result.auction.blocks.unit[chosen[0]]
    if bidder.period is None and result.income_applies[unit] and not result.outcome.withdrawn[unit]:
        earned, asked = incomes(result)
        # A condition that is met only before the prices are rounded needs the words of the details.
        if earned[unit] >= asked[unit]:
            labels = BalanceLabels(N_("Asks for that"), N_("Earns"))
            return balance_rows(labels, float(asked[unit]), float(earned[unit]))[:2]
    received = float(result.accounts.block_amount[chosen].sum())
    return (money_row(N_("Receives"), received) if bidder.sells else money_row(N_("Pays"), -received),)
