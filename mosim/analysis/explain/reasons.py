"""The one reason for each block's result."""

from enum import IntEnum

import numpy as np

from ...language import later, tr
from ...market.arrays import Floats, Ints, Objects, objects
from ...market.period_words import in_period
from ...market.steps import PassedOver, RampCut, cuts_in_force
from ..result import Result


class Reason(IntEnum):
    EMPTY = 0
    IN_MERIT = 1
    AT_MARGIN = 2
    """At the price, and accepted whole."""
    SHARED = 3
    """At the price, and accepted in part or not at all."""
    OUT_OF_MERIT = 4
    SUPPLY_RAN_OUT = 5
    """A buyer above a last-sell price who is cut all the same."""
    NO_TRADE = 6
    RAMP = 7
    PASSED_OVER = 8
    WITHDRAWN = 9
    PARADOX = 10
    STOP_KEPT = 11
    SWITCHED_OFF = 12
    """In merit, but the optimum has its unit off in that period."""
    AT_MINIMUM = 13
    """Out of merit, and given the least that a condition allows."""
    HELD_BY_RAMP = 14
    FORCED_BY_RAMP = 15


_LABELS = {
    Reason.EMPTY: later("Offers no energy"),
    Reason.IN_MERIT: later("In merit"),
    Reason.AT_MARGIN: later("At the margin, accepted whole"),
    Reason.SHARED: later("Shared at the margin"),
    Reason.SUPPLY_RAN_OUT: later("Cut: supply at or below its price ran out"),
    Reason.NO_TRADE: later("No trade: the curves do not cross"),
    Reason.PASSED_OVER: later("Passed over: the indivisible block does not fit whole"),
    Reason.WITHDRAWN: later("Withdrawn for its income condition"),
    Reason.PARADOX: later("Withdrawn for its income condition: paradoxically rejected"),
    Reason.STOP_KEPT: later("Kept as a scheduled stop"),
    Reason.SWITCHED_OFF: later("In merit, but off: it cannot run in part"),
    Reason.AT_MINIMUM: later("Out of merit, but held at a minimum"),
    Reason.HELD_BY_RAMP: later("In merit, but held back by a ramp"),
    Reason.FORCED_BY_RAMP: later("Out of merit, but forced in by a ramp"),
}


def block_gains(result: Result) -> Floats:
    """Return by how much each block is in merit, in EUR/MWh.

    Negative is out of merit, and NaN is no price.
    """
    units, blocks = result.auction.units, result.auction.blocks
    above = result.outcome.prices[units.zone[blocks.unit], blocks.period] - blocks.price
    return np.where(units.sells[blocks.unit], above, -above).round(9)


def final_cuts(result: Result) -> list[RampCut | PassedOver]:
    """Return the cuts that shaped the result."""
    return cuts_in_force(result.outcome.steps)


def last_cuts(result: Result) -> dict[tuple[int, int], RampCut | PassedOver]:
    """Return, by unit and period, the cut that set its ceiling."""
    return {(cut.unit, cut.period): cut for cut in final_cuts(result)}


def block_reasons(result: Result) -> Ints:
    """Return each block's `Reason`. Each line below overrules those before it."""
    auction, outcome, blocks = result.auction, result.outcome, result.auction.blocks
    gain, sells = block_gains(result), auction.units.sells[blocks.unit]
    is_whole, is_trimmed = outcome.accepted == blocks.energy, outcome.available < blocks.energy
    passed_over = np.zeros((len(auction.units), auction.periods), dtype=bool)
    for place, cut in last_cuts(result).items():
        passed_over[place] = isinstance(cut, PassedOver)
    withdrawn = outcome.withdrawn[blocks.unit]

    reasons = np.full(len(blocks), Reason.SHARED, dtype=np.int64)
    if result.settings.price_rule == "last-sell":
        reasons[~sells & (gain > 0)] = Reason.SUPPLY_RAN_OUT
    reasons[np.isnan(gain)] = Reason.NO_TRADE
    by_condition = is_trimmed & (outcome.accepted == outcome.available)
    reasons[by_condition] = Reason.RAMP
    reasons[by_condition & passed_over[blocks.unit, blocks.period]] = Reason.PASSED_OVER
    reasons[(gain < 0) & (outcome.accepted == 0)] = Reason.OUT_OF_MERIT
    reasons[is_whole] = np.where(gain > 0, Reason.IN_MERIT, Reason.AT_MARGIN)[is_whole]
    if outcome.optimum:
        slack, runs = result.settings.price_tick / 2 + 1e-9, outcome.available > 0
        reasons[by_condition & ~(gain < 0)] = Reason.SWITCHED_OFF
        reasons[runs & ~is_whole & (gain > slack)] = Reason.HELD_BY_RAMP
        reasons[(outcome.accepted > 0) & (gain < -slack)] = Reason.FORCED_BY_RAMP
        reasons[(outcome.accepted > 0) & (gain < -slack) & (outcome.accepted == outcome.least)] = (
            Reason.AT_MINIMUM
        )
    reasons[withdrawn & is_whole] = Reason.STOP_KEPT
    reasons[withdrawn & ~blocks.stop] = Reason.WITHDRAWN
    reasons[result.paradoxically_rejected[blocks.unit] & ~blocks.stop] = Reason.PARADOX
    reasons[blocks.energy == 0] = Reason.EMPTY
    return reasons


def against(result: Result, cut: RampCut) -> str:
    return in_period(result.settings, cut.against) if cut.against >= 0 else tr("the initial power")


def reason_labels(result: Result, chosen: Ints | slice = slice(None)) -> Objects:
    """Return the chosen blocks' reasons in a few words, for a table."""
    blocks, reasons = result.auction.blocks, block_reasons(result)[chosen]
    labels = objects(tr(_LABELS.get(reason, "")) for reason in Reason)[reasons]
    out = reasons == Reason.OUT_OF_MERIT
    gaps, which = np.unique(-block_gains(result)[chosen][out], return_inverse=True)
    labels[out] = objects(tr("Out of merit by {gap:,.2f} EUR/MWh", gap=gap) for gap in gaps.tolist())[which]
    cuts, unit, period = last_cuts(result), blocks.unit[chosen], blocks.period[chosen]
    for index in np.flatnonzero(reasons == Reason.RAMP):
        cut = cuts[unit[index], period[index]]
        assert isinstance(cut, RampCut)
        labels[index] = tr(
            "Cut by the {ramp} against {beside}", ramp=tr(cut.ramp), beside=against(result, cut)
        )
    return labels
