"""Where no order may lose, demand a cause for each rejected unit, indivisible block and block order.

One may be rejected though the price would pay it, because accepting it would move the price. So the audit
lets it in and moves the price. It objects only if that is plainly valid, and adds welfare.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..faults import Fault
from ..language import tr
from .context import AuditContext
from .entry import Entrant, MarketEntry, enter, entrant_of, keeps_allowances, prices_after
from .findings import first_few
from .limits import BlockLimits
from .order_evidence import with_descendants
from .orders import NEGLIGIBLE_RATIO
from .schedules import could_pay_better
from .tolerances import ENERGY_RESIDUE, WELFARE_TOLERANCE

_BLOCKS_FOR_TRIALS = 100_000
"""A trial walks the whole book, so a large one gets few: one of each kind on a real day."""
_NEGLIGIBLE_PRICE_MOVE = 1e-6
"""In EUR/MWh."""

_Objection = tuple[str, float]
"""What was rejected, in words, and the welfare that it would add."""


@dataclass(frozen=True, eq=False)
class _Acceptance:
    """The market with one more order accepted."""

    entrant: Entrant
    entry: MarketEntry
    limits: BlockLimits
    order_energy: Floats
    """By block order and period."""
    unit: int | None = None
    """The unit that is no longer withdrawn, if the order is a whole unit."""


def rejection_findings(context: AuditContext) -> Iterator[Fault]:
    """Nothing that was rejected could be accepted for more welfare, without some order losing."""
    return first_few(
        tr(
            "{what} is rejected, but accepting it would add {gain:,.2f} EUR of welfare, "
            "and no order would lose",
            what=what,
            gain=gain,
        )
        for what, gain in chain(_units(context), _indivisible_blocks(context), _block_orders(context))
    )


def _likeliest(context: AuditContext, rejected: Ints, gains: Floats) -> list[int]:
    """Return those that would gain most at the present prices, as many as there is time to try."""
    if not len(rejected):
        return []
    trials = max(_BLOCKS_FOR_TRIALS // len(context.flexibility.price), 1)
    return list(rejected[np.argsort(-gains, kind="stable")][:trials])


def _units(context: AuditContext) -> Iterator[_Objection]:
    evidence = context.evidence
    incomes = context.incomes
    blocks = evidence.blocks
    for row in _promising_units(context):
        of_unit = incomes.blocks[incomes.row == row]
        own = np.array([block for block in of_unit if _enters_with_its_unit(context, block)], dtype=np.int64)
        if not len(own):
            continue
        least = np.where(blocks.is_indivisible[own], blocks.offered[own], blocks.minimum[own])
        entrant = entrant_of(evidence, own, least)
        entry = enter(context, entrant)
        if entry is None or entry.gain <= incomes.fixed_cost[row] + WELFARE_TOLERANCE:
            continue
        entry.accepted[own] += entry.energy
        keeps_minimums = (entry.accepted[own] >= least - ENERGY_RESIDUE).all()
        limits = _limits_with(context, own, least)
        acceptance = _Acceptance(entrant, entry, limits, evidence.orders.accepted, unit=incomes.units[row])
        if keeps_minimums and _is_valid(context, acceptance):
            yield incomes.name(row), entry.gain - incomes.fixed_cost[row]


def _promising_units(context: AuditContext) -> list[int]:
    """Return the rows in `incomes` of the withdrawn units to try.

    Entering cannot raise a price, so a unit that fails at the present prices would fail at the new.
    """
    evidence = context.evidence
    incomes = context.incomes
    blocks = evidence.blocks
    prices = evidence.prices_or_duals
    per_mwh = np.nan_to_num(incomes.at_blocks(prices) - blocks.price[incomes.blocks])
    best_energy = np.where(per_mwh > 0, blocks.offered[incomes.blocks], blocks.minimum[incomes.blocks])
    gain_at_own_prices = incomes.total(per_mwh * best_energy) - incomes.fixed_cost
    may_cover_terms = incomes.margins(prices + evidence.tolerance.price, gains_only=True) > 0
    may_pass = (gain_at_own_prices > 0) & (may_cover_terms | ~incomes.has_terms)
    rows = np.flatnonzero(incomes.is_withdrawn & may_pass)
    gains = np.where(incomes.has_terms, incomes.margins(prices), gain_at_own_prices)
    return _likeliest(context, rows, gains[rows])


def _enters_with_its_unit(context: AuditContext, block: int) -> bool:
    """An indivisible block is a choice of its own. It enters with its unit if it fits, or if it must."""
    blocks = context.evidence.blocks
    flexibility = context.flexibility
    if not blocks.is_indivisible[block] or blocks.minimum[block] > 0 or blocks.accepted[block] > 0:
        return True
    size = blocks.offered[block]
    partners, amounts = flexibility.partners(blocks.zone[block], blocks.period[block], size, sells=True)
    pays_its_price = flexibility.price[partners] >= blocks.price[block]
    return bool(amounts[pays_its_price].sum() >= size - ENERGY_RESIDUE)


def _limits_with(context: AuditContext, own: Ints, least: Floats) -> BlockLimits:
    """Return the limits once these blocks are in the market."""
    limits = replace(context.limits, least=context.limits.least.copy(), most=context.limits.most.copy())
    limits.least[own] = least
    limits.most[own] = context.evidence.blocks.offered[own]
    return limits


def _indivisible_blocks(context: AuditContext) -> Iterator[_Objection]:
    evidence = context.evidence
    blocks = evidence.blocks
    may_run = ~blocks.is_withdrawn | blocks.is_stop
    rejected = np.flatnonzero(blocks.is_indivisible & (blocks.accepted == 0) & may_run)
    per_mwh = (
        evidence.prices_or_duals[blocks.zone[rejected], blocks.period[rejected]] - blocks.price[rejected]
    )
    gains = per_mwh * blocks.offered[rejected]
    is_in_merit = per_mwh > 0
    for block in _likeliest(context, rejected[is_in_merit], gains[is_in_merit]):
        own = np.array([block])
        size = blocks.offered[own]
        entrant = entrant_of(evidence, own, least=size)
        entry = enter(context, entrant)
        if entry is None or entry.gain <= WELFARE_TOLERANCE:
            continue
        entry.accepted[own] = size
        limits = _limits_with(context, own, least=size)
        if _is_valid(context, _Acceptance(entrant, entry, limits, evidence.orders.accepted)):
            yield evidence.block_name(block), entry.gain


def _block_orders(context: AuditContext) -> Iterator[_Objection]:
    orders = context.evidence.orders
    gains = orders.gains(orders.offered, context.evidence.prices_or_duals)
    has_room = orders.most_ratio >= np.maximum(orders.least_ratio, NEGLIGIBLE_RATIO)
    rejected = np.flatnonzero((orders.ratio == 0) & has_room & (gains > WELFARE_TOLERANCE))
    for order in _likeliest(context, rejected, gains[rejected]):
        periods = np.flatnonzero(orders.offered[order])
        # An order that gains is not cut, so it enters with all that its group and its parent allow.
        energy = orders.most_ratio[order] * orders.offered[order, periods]
        prices = np.full(len(periods), orders.price[order])
        entrant = Entrant(orders.zone[order], orders.sells[order], periods, prices, least=energy, most=energy)
        entry = enter(context, entrant)
        if entry is None or entry.gain <= WELFARE_TOLERANCE:
            continue
        order_energy = orders.accepted.copy()
        order_energy[order, periods] = energy
        if _is_valid(context, _Acceptance(entrant, entry, context.limits, order_energy)):
            yield tr("Order {order}", order=orders.names[order]), entry.gain


def _is_valid(context: AuditContext, acceptance: _Acceptance) -> bool:
    """Return whether the market is in equilibrium after an entry, and no accepted order loses."""
    evidence = context.evidence
    orders = evidence.orders
    accepted = acceptance.entry.accepted
    if not keeps_allowances(context, evidence.blocks.by_unit(accepted), acceptance.unit):
        return False
    prices = prices_after(evidence, acceptance.entrant, acceptance.entry)
    has_moved = np.abs(prices - evidence.unrounded_prices) > _NEGLIGIBLE_PRICE_MOVE
    # An order that may be accepted in part would follow the price, and so would a ramped unit.
    meets_new_price = has_moved[orders.zone] & (orders.offered > 0)
    if meets_new_price[orders.follows_price].any():
        return False
    if could_pay_better(evidence, acceptance.limits, accepted, prices, _NEGLIGIBLE_PRICE_MOVE).any():
        return False
    return not (
        _unit_loses(context, acceptance, prices, has_moved)
        or _block_order_loses(context, acceptance, prices, has_moved)
    )


def _unit_loses(context: AuditContext, acceptance: _Acceptance, prices: Floats, has_moved: Bools) -> bool:
    """Return whether an indivisible block or a unit loses, of those whose price or energy has changed."""
    incomes = context.incomes
    blocks = context.evidence.blocks
    accepted = acceptance.entry.accepted
    is_changed = has_moved[blocks.zone, blocks.period] | (accepted != blocks.accepted)
    indivisible = np.flatnonzero(blocks.is_indivisible & is_changed & (accepted > 0))
    if (prices[blocks.zone[indivisible], blocks.period[indivisible]] < blocks.price[indivisible]).any():
        return True
    is_in_market = ~incomes.is_withdrawn
    if acceptance.unit is not None:
        is_in_market |= incomes.units == acceptance.unit
    has_changed_block = incomes.total(is_changed[incomes.blocks]) > 0
    return bool((incomes.surplus(accepted, prices)[is_in_market & has_changed_block] < 0).any())


def _block_order_loses(
    context: AuditContext, acceptance: _Acceptance, prices: Floats, has_moved: Bools
) -> bool:
    """Return whether a block order may lose with its descendants, where any of them has changed."""
    orders = context.evidence.orders
    energy = acceptance.order_energy
    sure_gain = orders.gains(energy, prices) - context.evidence.tolerance.price * energy.sum(axis=1)
    has_new_price = has_moved[orders.zone] & (energy > 0)
    is_changed = (has_new_price | (energy != orders.accepted)).any(axis=1)
    family_loses = with_descendants(sure_gain, orders.parent) < 0
    family_is_changed = with_descendants(is_changed.astype(np.float64), orders.parent) > 0
    return bool((family_loses & family_is_changed).any())
