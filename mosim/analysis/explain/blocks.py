"""Why one block was accepted or not."""

import numpy as np

from ...market.arrays import Ints
from ...market.steps import PassedOver, RampCut
from ..coupling import price_area
from ..result import Result
from .incomes import withdrawal_story
from .reasons import Reason, against, block_gains, block_reasons, last_cuts
from .words import counted, mwh, per_mwh, when


def bid_blocks(result: Result, unit: int, period: int) -> Ints:
    """Return a unit's blocks in one period."""
    blocks = result.auction.blocks
    own = np.arange(*np.searchsorted(blocks.unit, [unit, unit + 1]))
    return np.asarray(own[blocks.period[own] == period])


def explain_block(result: Result, block: int) -> list[str]:
    """Return what the block offered and got, and then why."""
    blocks, units = result.auction.blocks, result.auction.units
    unit, accepted = blocks.unit[block], result.outcome.accepted[block]
    got = "nothing" if not accepted else "all of it" if accepted == blocks.energy[block] else mwh(accepted)
    offers, does = ("offers", "sells") if units.sells[unit] else ("bids for", "buys")
    opening = (
        f"Block {blocks.number[block]} of {units.name[unit]} in {when(result, blocks.period[block])} "
        f"{offers} {mwh(blocks.energy[block])} at {per_mwh(blocks.price[block])}, and {does} {got}."
    )
    return [opening, _why(result, block, Reason(block_reasons(result)[block]))]


def _why(result: Result, block: int, reason: Reason) -> str:
    blocks, units = result.auction.blocks, result.auction.units
    unit, period = int(blocks.unit[block]), int(blocks.period[block])
    price, gain = result.outcome.prices[units.zone[unit], period], block_gains(result)[block]
    better, worse = ("below", "above") if units.sells[unit] else ("above", "below")
    match reason:
        case Reason.EMPTY:
            return "It has no energy to match."
        case Reason.IN_MERIT:
            return f"It is in merit: {per_mwh(gain)} {better} the price of {per_mwh(price)}."
        case Reason.OUT_OF_MERIT:
            return f"It is out of merit: {per_mwh(-gain)} {worse} the price of {per_mwh(price)}."
        case Reason.AT_MARGIN:
            return (
                f"It is at the margin, where the price is {per_mwh(price)}, and there is room for all of it."
            )
        case Reason.SHARED:
            return _sharing(result, block)
        case Reason.SUPPLY_RAN_OUT:
            return (
                f"It bids more than the price of {per_mwh(price)}, but that is only the price of the last "
                "block sold. What is offered at or below its own price ran out."
            )
        case Reason.NO_TRADE:
            return "Nothing traded there: no buyer bids as much as a seller that can run asks."
        case Reason.STOP_KEPT:
            return (
                "It is kept as a scheduled stop. Its unit was withdrawn for its minimum income, but this "
                f"block stays in as a simple bid, and the price is {per_mwh(price)}."
            )
        case Reason.WITHDRAWN | Reason.PARADOX:
            return " ".join(withdrawal_story(result, unit))
    return explain_cut(result, last_cuts(result)[unit, period])


def explain_cut(result: Result, cut: RampCut | PassedOver) -> str:
    units = result.auction.units
    name, now = units.name[cut.unit], when(result, cut.period)
    if isinstance(cut, PassedOver):
        return (
            f"{name} is passed over in {now}, with all its blocks. Its first block of {mwh(cut.size)} is "
            f"indivisible, and only {mwh(cut.had)} of it fitted."
        )
    limits = {"ramp up": units.ramp_up, "ramp down": units.ramp_down, "start-up ramp": units.start_up}
    step = int(limits.get(cut.ramp, units.shut_down)[cut.unit])
    moves = "rise from" if cut.against < cut.period else "fall to"
    return (
        f"{name} is cut from {mwh(cut.had)} to {mwh(cut.ceiling)} in {now} by its {cut.ramp}. It may "
        f"{moves} the {mwh(cut.ceiling - step)} of {against(result, cut)} by at most {mwh(step)}."
    )


def _sharing(result: Result, block: int) -> str:
    blocks, units, outcome = result.auction.blocks, result.auction.units, result.outcome
    unit, period = blocks.unit[block], int(blocks.period[block])
    tied = np.flatnonzero(
        (blocks.period == period) & (blocks.price == blocks.price[block]) & (outcome.available > 0)
    )
    owners = blocks.unit[tied]
    area = price_area(result, int(units.zone[unit]), period, joined=True)
    tied = tied[(units.sells[owners] == units.sells[unit]) & np.isin(units.zone[owners], area)]
    needed = mwh(outcome.accepted[tied].sum())
    if len(tied) == 1:
        return f"It is at the margin: the curves cross on it, and {needed} of it balances them."
    first = (
        ", after the indivisible ones"
        if result.settings.rules == "spanish" and blocks.indivisible[tied].any()
        else ""
    )
    return (
        "It is shared at the margin. "
        f"{counted(len(tied), 'block')} at {per_mwh(blocks.price[block])} come to "
        f"{mwh(outcome.available[tied].sum())}, and {needed} is needed. "
        f"They share it pro rata, in whole lots{first}."
    )
