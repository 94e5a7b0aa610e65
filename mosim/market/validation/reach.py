"""Warn of an indivisible block that its unit's ramp can never reach."""

from collections.abc import Iterator

import numpy as np

from ...arrays import WH
from ...faults import Fault, warning
from ...language import tr
from ..auction import Auction
from ..book import Book
from ..conditions import Condition
from ..ramps import Ramp, rises
from ..rule_sets import RuleSet
from ..settings import Settings
from .bids import about


def unreachable_blocks(book: Book, settings: Settings) -> Iterator[Fault]:
    rule_set = settings.rule_set
    if not rule_set.applies(Condition.INDIVISIBLE_BLOCKS) or settings.gives_priority_at_zero:
        return
    blocks = book.auction.blocks
    is_flagged = blocks.indivisible & (blocks.position == 0) & book.auction.units.has_ramp[blocks.unit]
    for unit in np.unique(blocks.unit[is_flagged]).tolist():
        found = _first_unreachable(book.auction, unit, rule_set)
        if found is None:
            continue
        block, reach = found
        place, name, when = about(book, block, "indivisible")
        yield warning(
            place,
            tr(
                "{unit}'s indivisible block of {energy:g} MWh in {when} can never be accepted: its ramp "
                "lets it reach {most:g} MWh.",
                unit=name,
                energy=blocks.energy[block] / WH,
                when=when,
                most=reach / WH,
            ),
        )


def _first_unreachable(auction: Auction, unit: int, rule_set: RuleSet) -> tuple[int, int] | None:
    """Follow a unit at the most that it could reach. Return the first block above that, and that reach."""
    blocks = auction.blocks
    own = blocks.of_unit(unit)
    offered = np.bincount(blocks.period[own], blocks.energy[own], auction.periods).astype(np.int64).tolist()
    flagged = own[blocks.indivisible[own] & (blocks.position[own] == 0)]
    flagged_in = dict(zip(blocks.period[flagged].tolist(), flagged.tolist(), strict=True))
    ramp = rises(auction.units, rule_set).of(unit)
    min_power = int(auction.units.minimum[unit])
    initial = int(auction.units.initial[unit])

    reach = offered[0] if initial < 0 else min(ramp.ceiling(initial), offered[0])
    for period in range(auction.periods):
        if period:
            reach = min(_most_after(reach, ramp, min_power), offered[period])
        block = flagged_in.get(period)
        if block is not None and blocks.energy[block] > reach:
            return block, reach
    return None


def _most_after(reach: int, ramp: Ramp, min_power: int) -> int:
    """Return the most in the next period, if this one may have any energy up to `reach`.

    A start-up ramp may be the faster, so staying just stopped can lead higher than running.
    """
    from_stopped = min(reach, min_power) + ramp.when_stopped
    return max(from_stopped, ramp.ceiling(reach))
