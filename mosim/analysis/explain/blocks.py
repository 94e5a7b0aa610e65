"""Why one block was accepted or not."""

import numpy as np

from ...language import tr
from ...market.arrays import WH, Ints
from ...market.steps import Kept, PassedOver, RampCut, kept_ceilings
from ..coupling import price_area
from ..result import Result
from .incomes import withdrawal_story
from .reasons import Reason, against, block_gains, block_reasons, last_cuts
from .words import eur, mwh, per_mwh, when


def bid_blocks(result: Result, unit: int, period: int) -> Ints:
    """Return a unit's blocks in one period."""
    blocks = result.auction.blocks
    own = np.arange(*np.searchsorted(blocks.unit, [unit, unit + 1]))
    return np.asarray(own[blocks.period[own] == period])


def explain_block(result: Result, block: int) -> list[str]:
    """Return what the block offered and got, and then why."""
    blocks, units = result.auction.blocks, result.auction.units
    unit, accepted = blocks.unit[block], result.outcome.accepted[block]
    got = (
        tr("nothing")
        if not accepted
        else tr("all of it")
        if accepted == blocks.energy[block]
        else mwh(accepted)
    )
    opening = tr(
        "Block {block} of {unit} in {when} offers {energy} at {price}, and sells {got}."
        if units.sells[unit]
        else "Block {block} of {unit} in {when} bids for {energy} at {price}, and buys {got}.",
        block=blocks.number[block],
        unit=units.name[unit],
        when=when(result, blocks.period[block]),
        energy=mwh(blocks.energy[block]),
        price=per_mwh(blocks.price[block]),
        got=got,
    )
    return [opening, _why(result, block, Reason(block_reasons(result)[block]))]


def _why(result: Result, block: int, reason: Reason) -> str:
    blocks, units = result.auction.blocks, result.auction.units
    unit, period = int(blocks.unit[block]), int(blocks.period[block])
    price, gain = result.outcome.prices[units.zone[unit], period], block_gains(result)[block]
    sells = units.sells[unit]
    match reason:
        case Reason.EMPTY:
            return tr("It has no energy to match.")
        case Reason.IN_MERIT:
            return tr(
                "It is in merit: {gap} below the price of {price}."
                if sells
                else "It is in merit: {gap} above the price of {price}.",
                gap=per_mwh(gain),
                price=per_mwh(price),
            )
        case Reason.OUT_OF_MERIT:
            return tr(
                "It is out of merit: {gap} above the price of {price}."
                if sells
                else "It is out of merit: {gap} below the price of {price}.",
                gap=per_mwh(-gain),
                price=per_mwh(price),
            )
        case Reason.AT_MARGIN:
            return tr(
                "It is at the margin, where the price is {price}, and there is room for all of it.",
                price=per_mwh(price),
            )
        case Reason.SHARED:
            return _sharing(result, block)
        case Reason.SUPPLY_RAN_OUT:
            return tr(
                "It bids more than the price of {price}, but that is only the price of the last block sold. "
                "What is offered at or below its own price ran out.",
                price=per_mwh(price),
            )
        case Reason.NO_TRADE:
            return tr("Nothing traded there: no buyer bids as much as a seller that can run asks.")
        case Reason.STOP_KEPT:
            return tr(
                "It is kept as a scheduled stop. Its unit was withdrawn for its minimum income, "
                "but this block stays in as a simple bid, and the price is {price}.",
                price=per_mwh(price),
            )
        case Reason.SWITCHED_OFF:
            return _switched_off(result, block)
        case Reason.AT_MINIMUM:
            return tr(
                "It is out of merit by {gap}, and loses {loss}. "
                "It gets the least that its unit's minimum, or its own, allows while the unit is accepted.",
                gap=per_mwh(-gain),
                loss=eur(-gain * result.outcome.accepted[block] / WH),
            )
        case Reason.HELD_BY_RAMP:
            return tr(
                "It is in merit by {gap}, but a ramp holds it back. {ramps}",
                gap=per_mwh(gain),
                ramps=explain_ramp_prices(result, unit, period),
            )
        case Reason.FORCED_BY_RAMP:
            return tr(
                "It is out of merit by {gap}, but a ramp forces it in. {ramps}",
                gap=per_mwh(-gain),
                ramps=explain_ramp_prices(result, unit, period),
            )
        case Reason.WITHDRAWN | Reason.PARADOX:
            return " ".join(withdrawal_story(result, unit))
    story = explain_cut(result, last_cuts(result)[unit, period])
    kept = kept_ceilings(result.outcome.steps).get((unit, period))
    return f"{story} {explain_kept(result, kept)}" if kept else story


def explain_kept(result: Result, kept: Kept) -> str:
    return tr(
        "The market has changed since {unit} was cut in {when}, but the ceiling stays: "
        "lifting it only led the repair back to the same state."
        if kept.came_round
        else "The market has changed since {unit} was cut in {when}, but the ceiling stays: "
        "the unit's ceilings were lifted many times, and did not settle.",
        unit=result.auction.units.name[kept.unit],
        when=when(result, kept.period),
    )


def explain_cut(result: Result, cut: RampCut | PassedOver) -> str:
    units = result.auction.units
    name, now = units.name[cut.unit], when(result, cut.period)
    if isinstance(cut, PassedOver):
        return tr(
            "{unit} is passed over in {when}, with all its blocks. "
            "Its first block of {size} is indivisible, and only {fitted} of it fitted.",
            unit=name,
            when=now,
            size=mwh(cut.size),
            fitted=mwh(cut.had),
        )
    cut_down = tr(
        "{unit} is cut from {had} to {ceiling} in {when} by its {ramp}.",
        unit=name,
        had=mwh(cut.had),
        ceiling=mwh(cut.ceiling),
        when=now,
        ramp=tr(cut.ramp),
    )
    if result.settings.ramp_rule == "power line":
        power = cut.beside / WH / result.settings.hours
        return tr(
            "{cut} Its power moves in a straight line, from {power:,.1f} MW where it meets {beside}.",
            cut=cut_down,
            power=power,
            beside=against(result, cut),
        )
    return tr(
        "{cut} It may rise from the {energy} of {beside} by at most {step}."
        if cut.against < cut.period
        else "{cut} It may fall to the {energy} of {beside} by at most {step}.",
        cut=cut_down,
        energy=mwh(cut.beside),
        beside=against(result, cut),
        step=mwh(cut.ceiling - cut.beside),
    )


def _switched_off(result: Result, block: int) -> str:
    blocks, units = result.auction.blocks, result.auction.units
    unit = blocks.unit[block]
    if result.settings.rules == "european":
        return tr(
            "It is indivisible, and paradoxically rejected: "
            "accepted whole, it would make some order lose, or lower the welfare."
        )
    if (
        max(units.initial[unit], 0) + units.start_up[unit] < units.minimum[unit]
        and units.initial[unit] < units.minimum[unit]
    ):
        return tr(
            "Its unit cannot start: its start-up ramp of {ramp} is below its minimum output of {minimum}.",
            ramp=mwh(units.start_up[unit]),
            minimum=mwh(units.minimum[unit]),
        )
    return tr(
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
                tr(
                    "{unit} rises into {when} as fast as it may, "
                    "and one more MWh of that would be worth {worth}."
                    if worth > 0
                    else "{unit} falls into {when} as fast as it may, and one more MWh of that would be "
                    "worth {worth}.",
                    unit=name,
                    when=when(result, into),
                    worth=eur(abs(worth)),
                )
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
        return tr(
            "It is at the margin: the curves cross on it, and {needed} of it balances them.", needed=needed
        )
    how = (
        tr("They share it pro rata, in whole lots, after the indivisible ones.")
        if result.settings.rules == "spanish"
        and result.settings.indivisibility == "whole"
        and blocks.indivisible[tied].any()
        else tr("They share it pro rata, in whole lots.")
    )
    return tr(
        "It is shared at the margin. {count:,} blocks at {price} come to {energy}, and {needed} is needed. "
        "{how}",
        count=len(tied),
        price=per_mwh(blocks.price[block]),
        energy=mwh(outcome.available[tied].sum()),
        needed=needed,
        how=how,
    )
