"""Audit the prices: that they fit the flows, and that they are those of the price rule."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault
from ..language import tr
from .evidence import HALF_WH, Evidence, findings
from .incomes import Incomes, is_divisible, order_gains, with_descendants
from .leeway import Leeway
from .limits import Limits
from .links import reach_of
from .ramps import RampRooms

_EXACT = 1e-7
"""In EUR/MWh."""


def price_findings(e: Evidence) -> Iterator[Fault]:
    yield from _where_there_is_trade(e)
    yield from _links(e)


def price_rule_findings(
    e: Evidence, ramps: RampRooms, incomes: Incomes, limits: Limits, leeway: Leeway
) -> Iterator[Fault]:
    ranges = Ranges(e, leeway)
    if e.settings.price_rule == "last-sell":
        is_right = _is_last_sell(e, leeway, ranges)
    else:
        is_right = _is_midpoint(e, ranges)
    if e.settings.rule_set.optimises:
        is_right |= _is_tied_to_others(e, ramps, incomes, limits, leeway, ranges)
    # An importer takes its exporter's price if its own would be lower, so one zone may speak for its area.
    is_right = _anywhere(ranges.area, is_right)
    yield from findings(
        ~np.isnan(e.prices) & ~is_right,
        lambda z, t: tr(
            "The price of {price:g} in {zone} in {when} is not that of the {rule} rule",
            price=e.prices[z, t],
            zone=e.zones[z],
            when=e.when(t),
            rule=tr(e.settings.price_rule),
        ),
    )


def _where_there_is_trade(e: Evidence) -> Iterator[Fault]:
    yield from findings(
        (e.accepted > 0) & np.isnan(e.price),
        lambda b: tr("{block} is accepted, but there is no price", block=e.block(b)),
    )
    is_idle = ~(e.energy.any(axis=0) | e.exports.any(axis=0) | e.flows.any(axis=(1, 2)))
    yield from findings(
        np.asarray(is_idle & ~np.isnan(e.prices).all(axis=0)),
        lambda t: tr("In {when} there is a price, but nothing is traded", when=e.when(t)),
    )


def _links(e: Evidence) -> Iterator[Fault]:
    spread = e.all_prices.T[:, None, :] - e.all_prices.T[:, :, None]
    shown = e.prices.T[:, None, :] - e.prices.T[:, :, None]
    yield from findings(
        (e.flows > 0) & ~(shown >= -1e-9) & ~(np.isnan(shown) & e.delivered.any()),
        lambda t, a, b: tr(
            "In {when} energy flows from {source} to {target}, which is not as dear",
            when=e.when(t),
            source=e.zones[a],
            target=e.zones[b],
        ),
    )
    must_agree = (e.settings.price_rule == "midpoint") | (e.flows > 0)
    yield from findings(
        (e.flows < e.capacity - e.slack) & (spread > 2 * e.price_slack) & must_agree,
        lambda t, a, b: tr(
            "In {when} {dear} is dearer than {cheap}, although their link has room",
            when=e.when(t),
            dear=e.zones[b],
            cheap=e.zones[a],
        ),
    )


class Ranges:
    """The prices that fit the accepted quantities, by zone and period.

    A link that is only just full may or may not part two zones. So there is a `wide` range, where every full
    link does, and a `narrow` one, where none does between equal prices. Mostly they are the same.
    """

    def __init__(self, e: Evidence, leeway: Leeway) -> None:
        prices = e.all_prices.T
        both_idle = np.isnan(prices)[:, :, None] | np.isnan(prices)[:, None, :]
        is_equal = np.abs(prices[:, :, None] - prices[:, None, :]) <= _EXACT
        is_linked = (e.capacity + e.capacity.transpose(0, 2, 1)) > 0
        self.area = reach_of(is_linked & is_equal)
        """By period and two zones: whether they are linked at one price."""
        self.market = leeway.reach & leeway.reach.transpose(0, 2, 1)
        """Whether no full link lies between them."""
        joined = reach_of(leeway.reach | (is_linked & (is_equal | both_idle)))

        def ends(reach: Bools) -> tuple[Floats, Floats]:
            # No zone is cheaper than one to which it could send more.
            low = np.where(reach, leeway.dearest.T[:, None, :], -np.inf).max(axis=2).T
            high = np.where(reach, leeway.cheapest.T[:, :, None], np.inf).min(axis=1).T
            floor, cap = e.settings.price_floor, e.settings.price_cap
            return np.clip(low, floor, cap), np.clip(high, floor, cap)

        self.wide, self.narrow = ends(leeway.reach), ends(joined)


def _anywhere(together: Bools, holds: Bools) -> Bools:
    """Return, by zone and period, whether something holds in any zone that goes together with it."""
    return np.asarray((together & holds.T[:, None, :]).any(axis=2).T)


def _is_last_sell(e: Evidence, leeway: Leeway, ranges: Ranges) -> Bools:
    imports = (e.exports < 0) & np.isnan(e.fixed_exchange)
    selling = np.flatnonzero(np.append(e.sells & (e.accepted > 0), imports))
    last_sell = leeway.largest(selling, leeway.price[selling])
    # Where fixed imports or contracts are the only supply, the price is the lowest that fits.
    is_supplied = np.zeros(e.prices.shape, dtype=bool)
    np.logical_or.at(is_supplied, e.border_zone, e.exports < 0)
    if e.delivered.any():
        np.logical_or.at(is_supplied, e.unit_zone, e.delivered[0] > 0)
    is_lowest = (e.prices >= ranges.wide[0] - _EXACT) & (e.prices <= ranges.narrow[0] + _EXACT)
    has_no_seller = ~_anywhere(ranges.market, np.isfinite(last_sell))
    receives = np.asarray(((e.flows > 0) & ~ranges.market).any(axis=1)).T
    imports_over_a_link = _anywhere(ranges.market, receives)
    is_lowest &= is_supplied & has_no_seller & ~imports_over_a_link
    return np.asarray((np.abs(e.prices - last_sell) <= _EXACT) | is_lowest)


def _is_midpoint(e: Evidence, ranges: Ranges) -> Bools:
    settings = e.settings
    error = 1e-5 if settings.rule_set.optimises else 0

    def rounded(price: Floats) -> Floats:
        ticks = np.floor(price / settings.price_tick * (1 + 1e-14 * np.sign(price)) + 0.5 + 1e-7)
        return np.asarray(np.clip(ticks * settings.price_tick, settings.price_floor, settings.price_cap))

    (wide_low, wide_high), (narrow_low, narrow_high) = ranges.wide, ranges.narrow
    least = rounded((wide_low + narrow_high) / 2 - error)
    most = rounded((narrow_low + wide_high) / 2 + error)
    is_middle = (e.prices >= least - _EXACT) & (e.prices <= most + _EXACT)

    # The price of a neighbour with a fixed exchange stands in for the middle, if it lies in the range.
    is_coupled = np.zeros(e.prices.shape, dtype=bool)
    is_neighbours = np.zeros(e.prices.shape, dtype=bool)
    np.logical_or.at(is_coupled, e.border_zone, _neighbour_fits(e, ranges.narrow))
    np.logical_or.at(is_neighbours, e.border_zone, np.abs(e.prices[e.border_zone] - _neighbours(e)) <= _EXACT)
    return np.asarray(is_neighbours | (is_middle & ~_anywhere(ranges.market, is_coupled)))


def _neighbours(e: Evidence) -> Floats:
    return np.where(np.isnan(e.fixed_exchange), np.nan, e.border_price)


def _neighbour_fits(e: Evidence, ends: tuple[Floats, Floats]) -> Bools:
    low, high = ends
    return np.asarray((low[e.border_zone] <= _neighbours(e)) & (_neighbours(e) <= high[e.border_zone]))


def _is_tied_to_others(
    e: Evidence, ramps: RampRooms, incomes: Incomes, limits: Limits, leeway: Leeway, ranges: Ranges
) -> Bools:
    """Return the periods in which an optimisation may have a cause to pull a price off the middle."""
    tied = _bound_by_ramps(e, ramps, limits)
    # A neighbour's price in one zone pulls at those beyond a full link.
    tied |= _neighbour_fits(e, ranges.wide).any(axis=0) & ~ranges.market.all(axis=(1, 2))
    # Of a few Wh it cannot be said whether the solver meant them.
    for amounts in (leeway.gives, leeway.takes):
        tied[leeway.period[(amounts > HALF_WH) & (amounts <= e.crumb)]] = True
    tied |= ((leeway.room > HALF_WH) & (leeway.room <= e.crumb)).any(axis=(1, 2))
    if e.settings.rule_set.forbids_losses:
        tied |= e.order_offered[is_divisible(e)].any(axis=0)
        breaks_even = incomes.is_in & (incomes.surplus(e.accepted, e.prices) <= 0)
        tied |= e.block_energy[incomes.units[breaks_even]].any(axis=0)
        tied[e.period[e.indivisible & (e.accepted > 0) & (e.price - e.bid_price <= e.price_slack)]] = True
        gains = order_gains(e, e.order_accepted, e.prices) - e.price_slack * e.order_accepted.sum(axis=1)
        is_tight = (e.order_ratio > 0) & (with_descendants(e, gains) <= 1e-2)
        in_family = e.order_parent >= 0 if is_tight.any() else is_tight
        tied |= e.order_accepted[is_tight | in_family].any(axis=0)
    return tied


def _bound_by_ramps(e: Evidence, ramps: RampRooms, limits: Limits) -> Bools:
    """Return the periods in which a ramp binds a block that could otherwise move."""
    blocks, row = e.blocks_of(ramps.units)
    binds = np.minimum(ramps.room_above, ramps.room_below)[row, e.period[blocks]] <= e.crumb
    bound = np.zeros(e.periods, dtype=bool)
    bound[e.period[blocks[binds & (limits.most[blocks] > limits.least[blocks])]]] = True
    return bound
