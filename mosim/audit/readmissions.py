"""Under a repair, object to a withdrawn unit that could plainly have stayed, or come back for a lower TMI.

The TMI is the sum of the withdrawn units' positive margins. Plainly means that simple matching would do: no
allowance or indivisible block would call for a repair, and no share of a tie would decide.
"""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Ints
from ..faults import Fault
from ..language import tr
from .context import AuditContext
from .entry import MarketEntry, enter, entrant_of, keeps_allowances
from .evidence import Evidence
from .findings import first_few
from .price_rules import FittingPrices
from .tolerances import WELFARE_TOLERANCE


def readmission_findings(context: AuditContext) -> Iterator[Fault]:
    """No withdrawn unit could return with every condition met, where that would have been preferred."""
    blocks = context.evidence.blocks
    is_in_market = ~blocks.is_withdrawn | blocks.is_stop
    is_under_ceiling = is_in_market & (context.limits.most < blocks.offered)
    if is_under_ceiling.any():
        # The result is no simple matching, so one more unit would start another repair.
        return
    yield from first_few(
        tr(
            "{unit} is withdrawn for no cause: with it, every accepted unit's conditions would hold",
            unit=context.incomes.name(row),
        )
        for row in _worth_trying(context)
        if _could_return(context, row)
    )


def _worth_trying(context: AuditContext) -> list[int]:
    """Return the withdrawn units, as rows of `incomes`, whose valid return would surely be preferred."""
    evidence = context.evidence
    incomes = context.incomes
    withdrawn = np.flatnonzero(incomes.is_withdrawn)
    if len(withdrawn) == 1:
        # With nobody withdrawn, the very first matching would have been the result.
        return list(withdrawn)
    tmi = np.maximum(incomes.margins(evidence.prices)[withdrawn], 0).sum()
    search = evidence.outcome.search
    was_stopped = search is not None and search.ended in ("iterations", "time")
    if tmi == 0 or was_stopped:
        return []
    # More supply cannot take a price above the highest that fits now.
    highest_prices = FittingPrices(evidence, context.flexibility).wide.high + evidence.tolerance.price
    highest_margins = np.maximum(incomes.margins(highest_prices, gains_only=True)[withdrawn], 0)
    highest_tmi_of_others = highest_margins.sum() - highest_margins
    return list(withdrawn[highest_tmi_of_others < tmi - WELFARE_TOLERANCE])


def _could_return(context: AuditContext, row: int) -> bool:
    """Return whether simple matching with this unit back meets the conditions of every unit in the market."""
    evidence = context.evidence
    incomes = context.incomes
    blocks = evidence.blocks
    own = incomes.blocks[incomes.row == row]
    if not len(own) or blocks.is_stop[own].any():
        return False
    entry = enter(context, entrant_of(evidence, own, least=np.zeros(len(own))))
    if entry is None:
        return False
    accepted = entry.accepted
    accepted[own] = entry.energy
    energy = blocks.by_unit(accepted)

    is_in_part = (accepted > 0) & (accepted < blocks.offered - evidence.tolerance.negligible)
    if (blocks.is_indivisible & is_in_part).any() or not keeps_allowances(context, energy):
        return False
    if _depends_on_a_tie(context, entry, own, energy):
        return False
    is_judged = ~incomes.is_withdrawn
    is_judged[row] = True
    surplus = incomes.surplus(accepted, _lowest_prices(evidence, accepted))
    return bool((surplus[is_judged] >= 0).all())


def _depends_on_a_tie(context: AuditContext, entry: MarketEntry, own: Ints, energy: Floats) -> bool:
    """Return whether a block with a condition might have to share the new margin with another bidder."""
    evidence = context.evidence
    flexibility = context.flexibility
    blocks = evidence.blocks
    unit_has_condition = context.allowances.is_limited(energy)
    # A ramp may bind from below alone, against the initial power.
    unit_has_condition[evidence.ramps.units] = True
    unit_has_condition[context.incomes.units] = True
    has_condition = unit_has_condition[blocks.unit] | blocks.is_indivisible

    is_in_market = np.ones(len(flexibility.price), dtype=bool)
    is_in_market[: len(blocks)] = ~blocks.is_withdrawn | blocks.is_stop
    is_in_market[own] = True
    has_marginal_price = (flexibility.price == entry.marginal_price[:, flexibility.period]).any(axis=0)
    is_marginal = is_in_market & has_marginal_price
    is_shared = np.bincount(flexibility.period[is_marginal], minlength=evidence.periods) > 1
    return bool((has_condition & is_marginal[: len(blocks)] & is_shared[blocks.period]).any())


def _lowest_prices(evidence: Evidence, accepted: Floats) -> Floats:
    """Return the least that each price can be: that of the zone's dearest accepted seller.

    A midpoint is also no lower than the dearest buyer that is not served in full.
    """
    blocks = evidence.blocks
    negligible = evidence.tolerance.negligible
    holds_price_up = blocks.sells & (accepted > negligible)
    if evidence.settings.price_rule == "midpoint":
        holds_price_up |= ~blocks.sells & (accepted < blocks.offered - negligible)
    prices = np.full(evidence.prices.shape, -np.inf)
    places = (blocks.zone[holds_price_up], blocks.period[holds_price_up])
    np.maximum.at(prices, places, blocks.price[holds_price_up])
    return np.asarray(prices - evidence.tolerance.price)
