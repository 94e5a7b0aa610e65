"""Whom a verdict on some blocks is about, and the cause that it names, in plain words."""

from collections import Counter
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from ...arrays import Ints
from ...language import N_, tr
from ...market.steps import Cut
from ...result import Result
from .claim import Period
from .cuts import standing_cuts
from .merit import block_gains, half_a_tick
from .reasons import Reason, block_reasons


@dataclass(frozen=True)
class Bidder:
    """The subject of a sentence: a unit's blocks over the day, those of one period, or one of them."""

    label: str
    sells: bool
    has_orders: bool
    """Whether the unit has block orders too, of which the sentence says nothing."""
    period: Period | None = None
    block: int | None = None
    """Its number."""

    @classmethod
    def of(cls, result: Result, unit: int, period: int | None = None, block: int | None = None) -> "Bidder":
        auction = result.auction
        return cls(
            label=auction.units.label[unit],
            sells=bool(auction.units.sells[unit]),
            has_orders=unit in auction.orders.unit,
            period=None if period is None else Period.of(result, period),
            block=block,
        )

    def __str__(self) -> str:
        if self.period is None:
            return (
                tr("Not counting its block orders, {unit}", unit=self.label)
                if self.has_orders
                else self.label
            )
        when = self.period.with_clock()
        if self.block is not None:
            return tr("In {when}, block {block} of {unit}", when=when, block=self.block, unit=self.label)
        return tr(
            "In {when}, not counting its block orders, {unit}" if self.has_orders else "In {when}, {unit}",
            when=when,
            unit=self.label,
        )


class CauseKind(Enum):
    # Why energy was not accepted:
    PRICE = auto()
    TIE = auto()
    NOT_NEEDED = auto()
    SUPPLY_RAN_OUT = auto()
    LINK_FULL = auto()
    NO_TRADE = auto()
    OTHER_SIDE_OUT = auto()
    RAMP = auto()
    PASSED_OVER = auto()
    INDIVISIBLE = auto()
    OTHER_LIMIT = auto()
    CUT_KEPT = auto()
    SWITCHED_OFF = auto()
    CANNOT_RUN = auto()
    # Why it was:
    BETTER_THAN_PRICE = auto()
    NO_WORSE_THAN_PRICE = auto()
    AT_MARGIN = auto()
    WITHIN_A_TICK = auto()
    STOP = auto()
    MINIMUM = auto()
    FORCED_BY_RAMP = auto()
    UNKNOWN = auto()


_CLAUSES = {
    CauseKind.PRICE: N_("it asked more than the price"),
    CauseKind.TIE: N_("it tied with other bids at the margin"),
    CauseKind.NOT_NEEDED: N_("it was at the margin, where no more was needed"),
    CauseKind.SUPPLY_RAN_OUT: N_("the supply at or below its price ran out"),
    CauseKind.LINK_FULL: N_("a full link kept out the supply that it could afford"),
    CauseKind.NO_TRADE: N_("nothing traded in its zone"),
    CauseKind.OTHER_SIDE_OUT: N_("nothing traded in its zone, although a bid met its price"),
    CauseKind.RAMP: N_("a ramp held it back"),
    CauseKind.PASSED_OVER: N_("the unit's indivisible block did not fit whole"),
    CauseKind.INDIVISIBLE: N_("indivisible energy was left out, although its price was low enough"),
    CauseKind.OTHER_LIMIT: N_("the unit's {limit} held it back"),
    CauseKind.CUT_KEPT: N_("an earlier cut was kept, so that the repair could end"),
    CauseKind.SWITCHED_OFF: N_("the unit was switched off rather than run at its minimum"),
    CauseKind.CANNOT_RUN: N_("the unit offered less than its Min power"),
    CauseKind.BETTER_THAN_PRICE: N_("it asked less than the price"),
    CauseKind.NO_WORSE_THAN_PRICE: N_("it asked no more than the price"),
    CauseKind.AT_MARGIN: N_("it was at the margin, and all of it was needed"),
    CauseKind.WITHIN_A_TICK: N_("it was in merit or at the margin, before the price was rounded"),
    CauseKind.STOP: N_("a scheduled stop stays in when its unit is withdrawn"),
    CauseKind.MINIMUM: N_("a minimum held it in"),
    CauseKind.FORCED_BY_RAMP: N_("a ramp forced it in"),
    CauseKind.UNKNOWN: N_("no reason was found, so look at the audit"),
}
_BUYERS_CLAUSES = _CLAUSES | {
    CauseKind.PRICE: N_("it bid less than the price"),
    CauseKind.BETTER_THAN_PRICE: N_("it bid more than the price"),
    CauseKind.NO_WORSE_THAN_PRICE: N_("it bid no less than the price"),
}

_AT_THE_MARGIN = N_("Left at the margin")
_NO_SUPPLY = N_("No supply")
_NO_TRADE = N_("No trade")
_INDIVISIBLE = N_("Kept out by indivisibility")
_LIMITED = N_("Cut by a limit")
_OFF = N_("Unit off")
_ROW_LABELS = {
    CauseKind.PRICE: N_("Lost on price"),
    CauseKind.TIE: _AT_THE_MARGIN,
    CauseKind.NOT_NEEDED: _AT_THE_MARGIN,
    CauseKind.SUPPLY_RAN_OUT: _NO_SUPPLY,
    CauseKind.LINK_FULL: _NO_SUPPLY,
    CauseKind.NO_TRADE: _NO_TRADE,
    CauseKind.OTHER_SIDE_OUT: _NO_TRADE,
    CauseKind.RAMP: N_("Held back by a ramp"),
    CauseKind.PASSED_OVER: _INDIVISIBLE,
    CauseKind.INDIVISIBLE: _INDIVISIBLE,
    CauseKind.OTHER_LIMIT: _LIMITED,
    CauseKind.CUT_KEPT: _LIMITED,
    CauseKind.SWITCHED_OFF: _OFF,
    CauseKind.CANNOT_RUN: _OFF,
    CauseKind.UNKNOWN: N_("No reason found"),
}

_LOSS_BY_REASON = {
    Reason.OUT_OF_MERIT: CauseKind.PRICE,
    # What such a block gets is forced on it. The rest of it is simply out of merit.
    Reason.AT_MINIMUM: CauseKind.PRICE,
    Reason.FORCED_BY_RAMP: CauseKind.PRICE,
    Reason.SHARED: CauseKind.TIE,
    Reason.IN_PART: CauseKind.NOT_NEEDED,
    Reason.NOT_NEEDED: CauseKind.NOT_NEEDED,
    Reason.SUPPLY_RAN_OUT: CauseKind.SUPPLY_RAN_OUT,
    Reason.LINK_FULL: CauseKind.LINK_FULL,
    Reason.NO_TRADE: CauseKind.NO_TRADE,
    Reason.OTHER_SIDE_OUT: CauseKind.OTHER_SIDE_OUT,
    Reason.RAMP: CauseKind.RAMP,
    Reason.HELD_BY_RAMP: CauseKind.RAMP,
    Reason.PASSED_OVER: CauseKind.PASSED_OVER,
    Reason.INDIVISIBLE_OUT: CauseKind.INDIVISIBLE,
    Reason.OTHER_LIMIT: CauseKind.OTHER_LIMIT,
    Reason.CUT_KEPT: CauseKind.CUT_KEPT,
    Reason.SWITCHED_OFF: CauseKind.SWITCHED_OFF,
    Reason.CANNOT_RUN: CauseKind.CANNOT_RUN,
}
_FORCE_BY_REASON = {Reason.AT_MINIMUM: CauseKind.MINIMUM, Reason.FORCED_BY_RAMP: CauseKind.FORCED_BY_RAMP}


@dataclass(frozen=True)
class PlainCause:
    kind: CauseKind
    limit: str = ""
    """The English name of a limit that has no words of its own."""

    def clause(self, sells: bool) -> str:
        """Return the words that follow a verdict's colon."""
        return tr((_CLAUSES if sells else _BUYERS_CLAUSES)[self.kind], limit=tr(self.limit))


LOST_ON_PRICE = PlainCause(CauseKind.PRICE)


def loss_cause(result: Result, block: int) -> PlainCause:
    """Return why a block was not accepted whole. It must not be out with its whole unit."""
    kind = _LOSS_BY_REASON.get(block_reasons(result)[block], CauseKind.UNKNOWN)
    if kind != CauseKind.OTHER_LIMIT:
        return PlainCause(kind)
    blocks = result.auction.blocks
    cut = standing_cuts(result)[blocks.unit[block], blocks.period[block]]
    assert isinstance(cut, Cut)
    return PlainCause(kind, cut.cause)


def forced_blocks(result: Result, chosen: Ints) -> Ints:
    """Return those of the blocks that got energy although they are out of merit."""
    is_out_of_merit = block_gains(result)[chosen] < -half_a_tick(result)
    return np.asarray(chosen[is_out_of_merit & (result.outcome.accepted[chosen] > 0)])


def force_cause(result: Result, block: int) -> PlainCause:
    return PlainCause(_FORCE_BY_REASON.get(block_reasons(result)[block], CauseKind.UNKNOWN))


def win_cause(result: Result, chosen: Ints) -> PlainCause:
    """Return why blocks were accepted whole, none of which was forced in."""
    gains = block_gains(result)[chosen]
    if (block_reasons(result)[chosen] == Reason.STOP_KEPT).all():
        return PlainCause(CauseKind.STOP)
    if (gains > 0).all():
        return PlainCause(CauseKind.BETTER_THAN_PRICE)
    if (gains == 0).all():
        return PlainCause(CauseKind.AT_MARGIN)
    return PlainCause(CauseKind.NO_WORSE_THAN_PRICE if (gains >= 0).all() else CauseKind.WITHIN_A_TICK)


def main_cause(losses: Counter[PlainCause]) -> PlainCause | None:
    """Return the cause of more than half of what was lost, if there is one."""
    ((cause, size),) = losses.most_common(1)
    return cause if 2 * size > losses.total() else None


def by_row_label(losses: Counter[PlainCause]) -> dict[str, int]:
    """Return the losses by the English label of their row, the largest first. Like causes share a row."""
    sizes: Counter[str] = Counter()
    for cause, size in losses.items():
        sizes[_ROW_LABELS[cause.kind]] += size
    return dict(sizes.most_common())
