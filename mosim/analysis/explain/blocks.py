"""Why one block was accepted or not."""

import numpy as np

from ...market.arrays import WH, Ints
from ...market.steps import PassedOver, RampCut
from ..coupling import price_area
from ..result import Result
from .incomes import withdrawal_story
from .reasons import Reason, against, block_gains, block_reasons, last_cuts
from .words import counted, eur, mwh, per_mwh, when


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
        case Reason.SWITCHED_OFF:
            return _switched_off(result, block)
        case Reason.AT_MINIMUM:
            return (
                f"It is out of merit by {per_mwh(-gain)}, and loses "
                f"{eur(-gain * result.outcome.accepted[block] / WH)}. "
                "It gets the least that its unit's minimum, or its own, allows while the unit is accepted."
            )
        case Reason.HELD_BY_RAMP:
            return (
                f"It is in merit by {per_mwh(gain)}, but a ramp holds it back. "
                f"{explain_ramp_prices(result, unit, period)}"
            )
        case Reason.FORCED_BY_RAMP:
            return (
                f"It is out of merit by {per_mwh(-gain)}, but a ramp forces it in. "
                f"{explain_ramp_prices(result, unit, period)}"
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
    cut_down = f"{name} is cut from {mwh(cut.had)} to {mwh(cut.ceiling)} in {now} by its {cut.ramp}."
    if result.settings.ramp_rule == "power line":
        power = cut.beside / WH / result.settings.hours
        return (
            f"{cut_down} Its power moves in a straight line, "
            f"from {power:,.1f} MW where it meets {against(result, cut)}."
        )
    moves = "rise from" if cut.against < cut.period else "fall to"
    return (
        f"{cut_down} It may {moves} the {mwh(cut.beside)} of {against(result, cut)} "
        f"by at most {mwh(cut.ceiling - cut.beside)}."
    )


def _switched_off(result: Result, block: int) -> str:
    blocks, units = result.auction.blocks, result.auction.units
    unit = blocks.unit[block]
    if result.settings.rules == "european":
        return (
            "It is indivisible, and paradoxically rejected: "
            "accepted whole, it would make some order lose, or lower the welfare."
        )
    if (
        max(units.initial[unit], 0) + units.start_up[unit] < units.minimum[unit]
        and units.initial[unit] < units.minimum[unit]
    ):
        return (
            f"Its unit cannot start: its start-up ramp of {mwh(units.start_up[unit])} "
            f"is below its minimum output of {mwh(units.minimum[unit])}."
        )
    return (
        "It is in merit, but its unit is off. "
        "Running at the least that it can would give less welfare than staying off."
    )


def explain_ramp_prices(result: Result, unit: int, period: int) -> str:
    """Say which of a unit's ramps bind around a period, and what one more MWh of each is worth."""
    assert result.outcome.optimum
    name, sentences = result.auction.units.name[unit], []
    for into, worth in enumerate(
        result.outcome.optimum.ramp_prices[unit, period : period + 2].tolist(), start=period
    ):
        if worth:
            sentences.append(
                f"{name} {'rises' if worth > 0 else 'falls'} into {when(result, into)} as fast as it may, "
                f"and one more MWh of that would be worth {eur(abs(worth))}."
            )
    return " ".join(sentences)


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
        if result.settings.rules == "spanish"
        and result.settings.indivisibility == "whole"
        and blocks.indivisible[tied].any()
        else ""
    )
    return (
        "It is shared at the margin. "
        f"{counted(len(tied), 'block')} at {per_mwh(blocks.price[block])} come to "
        f"{mwh(outcome.available[tied].sum())}, and {needed} is needed. "
        f"They share it pro rata, in whole lots{first}."
    )
