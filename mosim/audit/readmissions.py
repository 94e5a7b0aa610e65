"""Under `spanish`, object to a withdrawn unit that could plainly have stayed, or come back for a lower TMI.

Plainly means that simple matching would do: no ramp or indivisible block would call for a repair, and no
share of a tie would decide.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from ..faults import Fault
from ..language import tr
from .entry import WORTH_SAYING, Entry, enter, entrant_of, keeps_ramps
from .evidence import Evidence, first_few
from .incomes import Incomes
from .leeway import Leeway
from .limits import Limits
from .prices import Ranges
from .ramps import RampRooms
from .withdrawals import margins


def readmission_findings(
    e: Evidence, ramps: RampRooms, incomes: Incomes, limits: Limits, leeway: Leeway
) -> Iterator[Fault]:
    outcome = e.result.outcome
    has_ceilings = ((limits.most < e.offered) & (~outcome.withdrawn[e.unit] | e.stop)).any()
    if has_ceilings:
        return
    yield from first_few(
        tr(
            "{unit} is withdrawn for no cause: with it, every accepted unit's conditions would hold",
            unit=e.names[incomes.units[row]],
        )
        for row in _worth_trying(e, incomes, leeway)
        if _is_valid(e, ramps, incomes, leeway, row)
    )


def _worth_trying(e: Evidence, incomes: Incomes, leeway: Leeway) -> Ints:
    """Return the withdrawn units whose return, if valid, would surely have been preferred."""
    out, search = np.flatnonzero(~incomes.is_in), e.result.outcome.search
    if len(out) == 1:
        # With nobody withdrawn, the very first matching would have been the result.
        return out
    tmi = np.maximum(margins(e, incomes, e.prices)[out], 0).sum()
    if tmi == 0 or (search and search.ended in ("iterations", "time")):
        return out[:0]
    # More supply cannot take a price above the highest that fits now.
    highest = Ranges(e, leeway).wide[1] + e.price_slack
    at_most = np.maximum(margins(e, incomes, highest, gains_only=True)[out], 0)
    return np.asarray(out[at_most.sum() - at_most < tmi - WORTH_SAYING])


def _is_valid(e: Evidence, ramps: RampRooms, incomes: Incomes, leeway: Leeway, row: int) -> bool:
    unit, blocks = incomes.units[row], incomes.blocks[incomes.row == row]
    if not len(blocks) or e.stop[blocks].any():
        return False
    entry = enter(e, leeway, entrant_of(e, blocks, np.zeros(len(blocks))))
    if entry is None:
        return False
    entry.accepted[blocks] = entry.energy
    if _hangs_on_a_tie(e, ramps, incomes, leeway, entry, blocks):
        return False
    is_cut = e.indivisible & (entry.accepted > 0) & (entry.accepted < e.offered - e.crumb)
    if is_cut.any() or not keeps_ramps(e, ramps, entry.accepted):
        return False
    is_judged = incomes.is_in | (incomes.units == unit)
    return bool((incomes.surplus(entry.accepted, _lowest_prices(e, entry.accepted))[is_judged] >= 0).all())


def _hangs_on_a_tie(
    e: Evidence, ramps: RampRooms, incomes: Incomes, leeway: Leeway, entry: Entry, own: Ints
) -> bool:
    """Return whether a block of a unit with a condition might have to share the new margin."""
    has_condition = np.isin(e.unit, np.union1d(ramps.units, incomes.units)) | e.indivisible
    is_in = ~e.result.outcome.withdrawn[e.unit] | e.stop
    is_in[own] = True
    is_present = np.append(is_in, np.ones(len(leeway.price) - leeway.blocks, dtype=bool))
    at_margin = is_present & (leeway.price == entry.margin[:, leeway.period]).any(axis=0)
    is_shared = np.bincount(leeway.period[at_margin], minlength=e.periods) > 1
    return bool((has_condition & at_margin[: leeway.blocks] & is_shared[e.period]).any())


def _lowest_prices(e: Evidence, accepted: Floats) -> Floats:
    """Under either rule, a zone's price is at least that of its dearest accepted seller."""
    prices = np.full(e.prices.shape, -np.inf)
    bounds = e.sells & (accepted > e.crumb)
    if e.settings.price_rule == "midpoint":
        bounds |= ~e.sells & (accepted < e.offered - e.crumb)
    np.maximum.at(prices, (e.zone[bounds], e.period[bounds]), e.bid_price[bounds])
    return np.asarray(prices - e.price_slack)
