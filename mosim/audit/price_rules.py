"""Check that, of all the prices that fit the quantities, the result has those of its price rule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault
from ..language import tr
from .context import AuditContext
from .evidence import Evidence
from .findings import findings
from .flexibility import Flexibility
from .links import at_receiver, at_sender, reach_of, reversed_links
from .order_evidence import with_descendants
from .tolerances import CENT, HALF_WH, PRICE_RESIDUE, SOLVER_PRICE_ERROR

_RELATIVE_TICK_RESIDUE = 1e-14
_TICK_RESIDUE = 1e-7
"""With the one above: how far below half a tick binary arithmetic may put what is exactly half."""


class PriceBounds(NamedTuple):
    """By zone and period."""

    low: Floats
    high: Floats


class FittingPrices:
    """The prices that fit the accepted quantities.

    A link that is only just full may or may not part two zones. So there is a `wide` range, where every full
    link does, and a `narrow` one, where none does between equal prices. Mostly they are the same.
    """

    def __init__(self, evidence: Evidence, flexibility: Flexibility) -> None:
        prices = evidence.prices_or_duals
        capacity = evidence.links.capacity
        spread = at_receiver(prices) - at_sender(prices)
        is_equal = np.abs(spread) <= PRICE_RESIDUE
        either_is_blank = at_receiver(np.isnan(prices)) | at_sender(np.isnan(prices))
        is_linked = capacity + reversed_links(capacity) > 0
        self.is_one_area = reach_of(is_linked & is_equal)
        """By period and two zones: whether they are linked at one price."""
        may_be_joined = is_linked & (is_equal | either_is_blank)
        self.wide = _bounds(evidence, flexibility, flexibility.reach)
        self.narrow = _bounds(evidence, flexibility, reach_of(flexibility.reach | may_be_joined))


def _bounds(evidence: Evidence, flexibility: Flexibility, reach: Bools) -> PriceBounds:
    """No zone is cheaper than a use that it could still supply, nor dearer than an offer within reach."""
    low = np.where(reach, at_receiver(flexibility.dearest_downward), -np.inf).max(axis=2).T
    high = np.where(reach, at_sender(flexibility.cheapest_upward), np.inf).min(axis=1).T
    floor, cap = evidence.settings.price_floor, evidence.settings.price_cap
    return PriceBounds(np.clip(low, floor, cap), np.clip(high, floor, cap))


def price_rule_findings(context: AuditContext) -> Iterator[Fault]:
    """Each price is that of the price rule, unless an optimisation had a cause to move it."""
    evidence = context.evidence
    fitting = FittingPrices(evidence, context.flexibility)
    if evidence.settings.price_rule == "last-sell":
        is_right = _is_last_sell(context, fitting)
    else:
        is_right = _is_midpoint(context, fitting)
    if evidence.rule_set.optimises:
        is_right |= _may_leave_the_middle(context, fitting)
    # An importer takes its exporter's price if its own would be lower, so one zone may speak for its area.
    is_right = _anywhere(fitting.is_one_area, is_right)
    yield from findings(
        ~np.isnan(evidence.prices) & ~is_right,
        lambda zone, period: tr(
            "The price of {price:g} in {zone} in {when} is not that of the {rule} rule",
            price=evidence.prices[zone, period],
            zone=evidence.zones[zone],
            when=evidence.when(period),
            rule=tr(evidence.settings.price_rule),
        ),
    )


def _anywhere(is_together: Bools, holds: Bools) -> Bools:
    """Return, by zone and period, whether something holds in any zone that goes together with it."""
    return np.asarray((is_together & at_receiver(holds)).any(axis=2).T)


def _at_any_border(evidence: Evidence, by_border: Bools) -> Bools:
    """Return, by zone and period, whether something holds at any of the zone's borders."""
    by_zone = np.zeros(evidence.prices.shape, dtype=bool)
    np.logical_or.at(by_zone, evidence.borders.zone, by_border)
    return by_zone


def _is_last_sell(context: AuditContext, fitting: FittingPrices) -> Bools:
    """The price is that of the dearest accepted seller or priced import.

    Where fixed imports or contracts are the only supply, it is the lowest that fits.
    """
    evidence = context.evidence
    flexibility = context.flexibility
    blocks = evidence.blocks
    imports = evidence.borders.exports < 0
    is_priced_import = imports & ~evidence.borders.is_fixed
    sellers = np.flatnonzero(np.append(blocks.sells & (blocks.accepted > 0), is_priced_import))
    last_sell = flexibility.largest(sellers, flexibility.price[sellers])
    is_last_sell = np.abs(evidence.prices - last_sell) <= PRICE_RESIDUE

    has_outside_supply = _at_any_border(evidence, imports)
    if evidence.contracts.any_delivered:
        np.logical_or.at(has_outside_supply, evidence.units.zone, evidence.contracts.sold > 0)
    comes_over_full_link = (evidence.links.flows > 0) & ~flexibility.is_one_market
    receives = np.asarray(comes_over_full_link.any(axis=1)).T
    has_priced_supply = _anywhere(flexibility.is_one_market, np.isfinite(last_sell) | receives)
    is_lowest = _is_between(evidence.prices, fitting.wide.low, fitting.narrow.low)
    return np.asarray(is_last_sell | (has_outside_supply & ~has_priced_supply & is_lowest))


def _is_midpoint(context: AuditContext, fitting: FittingPrices) -> Bools:
    """The price is the middle of the range that fits, rounded to the tick.

    The price of a neighbour with a fixed exchange stands in for the middle, if it lies in the range.
    """
    evidence = context.evidence
    settings = evidence.settings
    error = SOLVER_PRICE_ERROR if evidence.rule_set.optimises else 0

    def as_published(price: Floats) -> Floats:
        return np.clip(_to_tick(price, settings.price_tick), settings.price_floor, settings.price_cap)

    lowest_middle = as_published((fitting.wide.low + fitting.narrow.high) / 2 - error)
    highest_middle = as_published((fitting.narrow.low + fitting.wide.high) / 2 + error)
    is_middle = _is_between(evidence.prices, lowest_middle, highest_middle)

    gap_to_neighbour = np.abs(evidence.prices[evidence.borders.zone] - _neighbour_prices(evidence))
    has_neighbours_price = _at_any_border(evidence, gap_to_neighbour <= PRICE_RESIDUE)
    neighbour_fits = _at_any_border(evidence, _neighbour_fits(evidence, fitting.narrow))
    must_follow_neighbour = _anywhere(context.flexibility.is_one_market, neighbour_fits)
    return np.asarray(has_neighbours_price | (is_middle & ~must_follow_neighbour))


def _to_tick(price: Floats, tick: float) -> Floats:
    """Round to the nearest tick. A half goes up.

    >>> _to_tick(np.array([37.4, 37.5, -37.5]), tick=1).tolist()
    [37.0, 38.0, -37.0]
    """
    ticks = price / tick * (1 + _RELATIVE_TICK_RESIDUE * np.sign(price))
    return np.asarray(np.floor(ticks + 0.5 + _TICK_RESIDUE) * tick)


def _is_between(prices: Floats, low: Floats, high: Floats) -> Bools:
    return (prices >= low - PRICE_RESIDUE) & (prices <= high + PRICE_RESIDUE)


def _neighbour_prices(evidence: Evidence) -> Floats:
    """Return, by border and period, the price of a neighbour with a fixed exchange, or NaN."""
    return np.where(evidence.borders.is_fixed, evidence.borders.price, np.nan)


def _neighbour_fits(evidence: Evidence, bounds: PriceBounds) -> Bools:
    zone = evidence.borders.zone
    price = _neighbour_prices(evidence)
    return np.asarray((bounds.low[zone] <= price) & (price <= bounds.high[zone]))


def _may_leave_the_middle(context: AuditContext, fitting: FittingPrices) -> Bools:
    """Return the periods in which an optimisation may have a cause to pull a price off the middle."""
    evidence = context.evidence
    # A neighbour's price in one zone pulls at those beyond a full link.
    neighbour_fits = _neighbour_fits(evidence, fitting.wide).any(axis=0)
    has_full_link = ~context.flexibility.is_one_market.all(axis=(1, 2))
    has_cause: Bools = (neighbour_fits & has_full_link) | _ramp_binds(context) | _few_wh_are_left(context)
    if evidence.rule_set.forbids_losses:
        has_cause |= _unit_only_breaks_even(context) | _block_order_holds_price(evidence)
    return has_cause


def _ramp_binds(context: AuditContext) -> Bools:
    """Return the periods in which a ramp binds a block that could otherwise move."""
    evidence = context.evidence
    room = evidence.ramps.room
    ramped, row = evidence.blocks.of_units(evidence.ramps.units)
    period = evidence.blocks.period[ramped]
    binds = np.minimum(room.above, room.below)[row, period] <= evidence.tolerance.negligible
    could_move = context.limits.most[ramped] > context.limits.least[ramped]
    found = np.zeros(evidence.periods, dtype=bool)
    found[period[binds & could_move]] = True
    return found


def _few_wh_are_left(context: AuditContext) -> Bools:
    """Return the periods with a few Wh left of a bid or a link. The solver may or may not have meant them."""
    flexibility = context.flexibility

    def is_few(energy: Floats) -> Bools:
        return (energy > HALF_WH) & (energy <= context.evidence.tolerance.negligible)

    found = np.asarray(is_few(flexibility.link_room).any(axis=(1, 2)))
    found[flexibility.period[is_few(flexibility.upward) | is_few(flexibility.downward)]] = True
    return found


def _unit_only_breaks_even(context: AuditContext) -> Bools:
    """Return the periods of each unit, and each indivisible block, that a lower price might make lose."""
    evidence = context.evidence
    incomes = context.incomes
    blocks = evidence.blocks
    breaks_even = ~incomes.is_withdrawn & (incomes.surplus(blocks.accepted, evidence.prices) <= 0)
    found = np.asarray(evidence.block_energy[incomes.units[breaks_even]].any(axis=0))
    is_at_own_price = evidence.at_blocks(evidence.prices) - blocks.price <= evidence.tolerance.price
    found[blocks.period[blocks.is_indivisible & (blocks.accepted > 0) & is_at_own_price]] = True
    return found


def _block_order_holds_price(evidence: Evidence) -> Bools:
    """Return the periods of each block order that follows the price, or that only just breaks even."""
    orders = evidence.orders
    found = np.asarray(orders.offered[orders.follows_price].any(axis=0))
    rounding = evidence.tolerance.price * orders.accepted.sum(axis=1)
    sure_gain = orders.gains(orders.accepted, evidence.prices) - rounding
    breaks_even = (orders.ratio > 0) & (with_descendants(sure_gain, orders.parent) <= CENT)
    if breaks_even.any():
        # It may need the gains of a child, in the child's periods.
        is_child = orders.parent >= 0
        found |= orders.accepted[breaks_even | is_child].any(axis=0)
    return found
