"""Find the cause of each ceiling of the Spanish rules: an allowance, or an indivisible block too large.

The result says how much it left of each bid. That is only a claim. A ceiling for which the book gives no
cause is disregarded, so that the blocks above it are seen to be cut for nothing.
"""

from collections.abc import Sequence

import numpy as np

from ..arrays import Bools, Floats
from ..market.steps import Cut, Lifted, Matched, PassedOver, Step, kept_ceilings
from .allowances import Allowances
from .evidence import Evidence
from .flexibility import Flexibility
from .reading import WH_PER_MWH


def under_ceilings(evidence: Evidence, allowances: Allowances, in_market: Floats) -> tuple[Floats, Bools]:
    """Return what the ceilings leave of each block, and which blocks lost energy to one that was kept.

    `in_market` is what each block would offer without any ceiling.
    """
    blocks = evidence.blocks
    negligible = evidence.tolerance.negligible
    available = evidence.outcome.available / WH_PER_MWH
    is_trimmed = available < in_market - negligible
    most = in_market.copy()
    is_held_back = np.zeros(len(blocks), dtype=bool)
    if not is_trimmed.any():
        return most, is_held_back

    # These four are by unit and period.
    ceilings = blocks.by_unit(available)
    is_claimed = np.zeros(ceilings.shape, dtype=bool)
    is_claimed[blocks.unit[is_trimmed], blocks.period[is_trimmed]] = True
    has_cause = _has_cause(evidence, allowances, ceilings, in_market)
    is_kept = _is_rightly_kept(evidence, allowances, ceilings) & ~has_cause

    is_believed = is_claimed & (has_cause | is_kept)
    capped = np.flatnonzero(is_believed[blocks.unit, blocks.period])
    bids = (blocks.unit[capped], blocks.period[capped])
    most[capped] = blocks.cheapest_first(ceilings[bids], in_market[capped], capped)
    is_held_back[capped] = is_kept[bids] & (most[capped] < in_market[capped] - negligible)
    return most, is_held_back


def _has_cause(evidence: Evidence, allowances: Allowances, ceilings: Floats, in_market: Floats) -> Bools:
    """Return, by unit and period, whether the result as it stands gives a cause for this ceiling.

    A ceiling has one if it is no lower than the unit's allowance. A ceiling of zero over an indivisible block
    has one if the allowance, or the market, leaves no room for the whole block.
    """
    blocks = evidence.blocks
    allowed = allowances.lowest_ceilings()
    has_cause: Bools = ceilings >= allowed - evidence.tolerance.energy
    if evidence.settings.gives_priority_at_zero:
        return has_cause

    indivisible = np.flatnonzero(blocks.is_indivisible & (in_market > 0))
    passed_over = indivisible[ceilings[blocks.unit[indivisible], blocks.period[indivisible]] == 0]
    if len(passed_over):
        without_ceilings = Flexibility(evidence, more=in_market - blocks.accepted, less=blocks.accepted)
        for block in passed_over:
            bid = (blocks.unit[block], blocks.period[block])
            is_above_allowance = allowed[bid] < blocks.offered[block] - evidence.tolerance.negligible
            has_cause[bid] = is_above_allowance or not _market_has_room(evidence, without_ceilings, block)
    return has_cause


def _market_has_room(evidence: Evidence, flexibility: Flexibility, block: int) -> bool:
    """Return whether dearer sellers and unserved buyers leave room for the whole of an indivisible block."""
    blocks = evidence.blocks
    size = blocks.offered[block]
    partners, amounts = flexibility.partners(blocks.zone[block], blocks.period[block], size, sells=True)
    is_dearer = flexibility.price[partners] > blocks.price[block]
    is_tied = flexibility.price[partners] == blocks.price[block]
    # At its own price it is served first, except beside another indivisible block.
    is_indivisible = np.isin(partners, np.flatnonzero(blocks.is_indivisible))
    gives_way = is_dearer | (is_tied & ~is_indivisible)
    return bool(amounts[gives_way].sum() >= size - evidence.tolerance.negligible)


def _is_rightly_kept(evidence: Evidence, allowances: Allowances, ceilings: Floats) -> Bools:
    """Return, by unit and period, whether the steps keep this ceiling and the book could have caused it.

    The rules keep a ceiling only when lifting does not settle, so there must have been a lift.
    """
    steps = evidence.outcome.steps
    is_kept = np.zeros(ceilings.shape, dtype=bool)
    kept = kept_ceilings(steps)
    if kept and _last_repair_lifted(steps):
        for bid, step in kept.items():
            is_this_ceiling = abs(step.cut.ceiling / WH_PER_MWH - ceilings[bid]) <= evidence.tolerance.energy
            is_kept[bid] = is_this_ceiling and _is_possible(evidence, allowances, step.cut)
    return is_kept


def _last_repair_lifted(steps: Sequence[Step]) -> bool:
    """Return whether a ceiling was lifted since the last fresh matching."""
    latest = next((step for step in reversed(steps) if isinstance(step, Lifted | Matched)), None)
    return isinstance(latest, Lifted)


def _is_possible(evidence: Evidence, allowances: Allowances, cut: Cut) -> bool:
    """Return whether the book could have led to a cut. A unit is passed over for a block accepted in part."""
    if not isinstance(cut, PassedOver):
        return allowances.could_have_made(cut)
    blocks = evidence.blocks
    in_bid = (blocks.unit == cut.unit) & (blocks.period == cut.period)
    size = blocks.offered[in_bid & blocks.is_indivisible].sum()
    return bool(0 < cut.had / WH_PER_MWH < size)
