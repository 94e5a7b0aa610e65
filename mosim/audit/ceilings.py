"""Find the cause of each ceiling of the Spanish rules: a ramp, or an indivisible block that does not fit.

The result says how much it left of each bid. That is only a claim. A ceiling for which the book gives no
cause is disregarded, so that the blocks above it are seen to be cut for nothing.
"""

import numpy as np

from ..arrays import Bools, Floats
from ..market.steps import Cut, Lifted, Matched, PassedOver, RampCut, kept_ceilings
from .evidence import Evidence
from .leeway import Leeway
from .ramps import RampRooms


def spanish_ceilings(e: Evidence, ramps: RampRooms, in_market: Floats) -> tuple[Floats, Bools]:
    """Return what the ceilings leave of each block, and which blocks lost energy to one that was kept."""
    left = e.result.outcome.available / 1e6
    most, is_kept = in_market.copy(), np.zeros(len(left), dtype=bool)
    if not (left < in_market - e.crumb).any():
        return most, is_kept
    claimed = e.by_unit(left)
    allowed = np.full(claimed.shape, np.inf)
    allowed[ramps.units] = ramps.energy + ramps.room_above
    # On a power line, ceilings are cut down to whole lots.
    rounding = e.lot if e.settings.ramp_rule == "power line" else 0
    has_cause = claimed >= allowed - rounding - e.slack

    if e.settings.indivisibility == "whole":
        passed_over = np.flatnonzero(e.indivisible & (in_market > 0))
        passed_over = passed_over[claimed[e.unit[passed_over], e.period[passed_over]] == 0]
        if len(passed_over):
            leeway = Leeway(e, in_market - e.accepted, e.accepted)
            for block in passed_over:
                place = e.unit[block], e.period[block]
                size = e.offered[block]
                has_cause[place] = allowed[place] - rounding < size - e.crumb or not _fits(e, leeway, block)

    was_kept = np.zeros(claimed.shape, dtype=bool)
    for unit, period in _kept(e, ramps, claimed):
        was_kept[unit, period] = not has_cause[unit, period]
    is_cut = np.zeros(claimed.shape, dtype=bool)
    is_cut[e.unit[left < in_market - e.crumb], e.period[left < in_market - e.crumb]] = True
    cut = np.flatnonzero((is_cut & (has_cause | was_kept))[e.unit, e.period])
    most[cut] = e.cheapest_first(claimed[e.unit[cut], e.period[cut]], in_market[cut], cut)
    is_kept[cut] = was_kept[e.unit[cut], e.period[cut]] & (most[cut] < in_market[cut] - e.crumb)
    return most, is_kept


def _fits(e: Evidence, leeway: Leeway, block: int) -> bool:
    """Return whether dearer sellers and unserved buyers leave room for the whole of an indivisible block."""
    size, price = e.offered[block], e.bid_price[block]
    partners, amounts = leeway.partners(e.zone[block], e.period[block], True, size)
    # At its own price it is served first, except beside another indivisible block.
    is_indivisible = np.isin(partners, np.flatnonzero(e.indivisible))
    yields = np.where(is_indivisible, leeway.price[partners] > price, leeway.price[partners] >= price)
    return bool(amounts[yields].sum() >= size - e.crumb)


def _kept(e: Evidence, ramps: RampRooms, claimed: Floats) -> list[tuple[int, int]]:
    """Return the units and periods whose ceiling the steps keep, where the book could have caused it."""
    steps = e.result.outcome.steps
    kept = kept_ceilings(steps)
    if not kept:
        return []
    last_repair = steps[max((at for at, step in enumerate(steps) if isinstance(step, Matched)), default=0) :]
    if not any(isinstance(step, Lifted) for step in last_repair):
        return []
    return [
        place
        for place, step in kept.items()
        if abs(step.cut.ceiling / 1e6 - claimed[place]) <= e.slack and _is_by_the_book(e, ramps, step.cut)
    ]


def _is_by_the_book(e: Evidence, ramps: RampRooms, cut: Cut) -> bool:
    if isinstance(cut, PassedOver):
        flagged = e.indivisible & (e.unit == cut.unit) & (e.period == cut.period)
        return bool(0 < cut.had / 1e6 < e.offered[flagged].sum())
    if not isinstance(cut, RampCut):
        return False
    row = ramps.units == cut.unit
    rates = (ramps.up, ramps.start) if cut.against < cut.period else (ramps.down, ramps.stop)
    step = (cut.ceiling - cut.beside) / 1e6
    own = np.concatenate([rate[row, 0] for rate in rates])
    if e.settings.ramp_rule == "step":
        return bool((np.abs(own - step) <= e.slack).any())
    # A power line climbs half the rate, or half the way to Max power.
    to_the_top = e.units.measured("max_power")[cut.unit] * e.settings.hours - cut.beside / 1e6
    return bool((np.fmin(own[np.isfinite(own)], to_the_top) / 2 - e.lot <= step + e.slack).any())
