"""The rows that keep an accepted unit or order from losing, on the ladders of `Levels`.

A price is counted at the first rung at or above it, so no gain is understated. Beyond the top rung a price
has no known limit, and the condition is waived.
"""

import numpy as np

from ...arrays import WH
from .levels import Levels
from .mixed_programme import Sum

_SLACK = 1e-3
"""In EUR. It only makes these rows more lenient than the judge."""


def _rise(levels: Levels, zone: int, period: int, start: float) -> Sum:
    """Return how far the price is above both `start` and the first rung."""
    rungs, switches = levels.rungs[period], levels.above[zone][period]
    steps = np.diff(np.maximum(rungs, start)).tolist()
    return [(switch, step) for switch, step in zip(switches, steps, strict=False) if step]


def _times(factor: float, total: Sum) -> Sum:
    return [(column, factor * own) for column, own in total]


def add_income(levels: Levels, choice: int) -> None:
    """Hold an accepted unit to its two terms, or to its own prices, or both."""
    choices = levels.choices
    units, unit = choices.auction.units, choices.units[choice]
    offers = np.flatnonzero(levels.dispatch.unit == unit)
    gains: Sum = []
    for offer in offers.tolist():
        gains += _gain(levels, offer, levels.is_on[choice])
    if choices.asks_income[choice]:
        _add_cover(
            levels, choice, offers, gains, units.fixed[unit], levels.price[offers] - units.variable[unit]
        )
    if choices.asks_own_prices[choice]:
        _add_cover(levels, choice, offers, gains, choices.fixed_cost[choice], np.zeros(len(offers)))


def _gain(levels: Levels, offer: int, is_on: int) -> Sum:
    """Return at least what a block of an accepted unit gains above its own price."""
    zone, period, price = levels.zone[offer], levels.period[offer], levels.price[offer]
    least, size, rungs = levels.on.lower[offer], levels.on.upper[offer], levels.rungs[period]
    if not size:
        return []
    gain: Sum = [(offer, max(rungs[0] - price, 0))]
    rise = _rise(levels, zone, period, price)
    if rise and (levels.is_indivisible[offer] or levels.is_ramped[offer]):
        # Such a block may be in merit and not accepted whole. It gains only on what it sells.
        further = levels.model.column(0, np.inf)
        levels.model.at_least(0, [(further, -1), *_times(size, rise)])
        levels.model.at_least(0, [(further, -1), (offer, sum(step for _, step in rise))])
        gain.append((further, 1))
    else:
        gain += _times(size, rise)
    if least and not levels.is_indivisible[offer] and price > rungs[0]:
        # Below its own price, it loses on its minimum: all the way from the first rung, less the rise so far.
        up_to_its_price = _rise(levels, zone, period, rungs[0]) + _times(-1, rise)
        gain += [(is_on, least * (rungs[0] - price)), *_times(least, up_to_its_price)]
    return gain


def _add_cover(
    levels: Levels, choice: int, offers: np.ndarray, gains: Sum, fixed: float, above_asked: np.ndarray
) -> None:
    """The gains, and what the blocks' own prices are `above_asked`, cover the fixed term."""
    is_on, short = levels.is_on[choice], np.maximum(-above_asked, 0)
    # A rejected unit asks for nothing, although its scheduled stop may sell below its variable term.
    is_stop = levels.choices.auction.blocks.stop[levels.dispatch.first[offers]]
    when_off = float(short @ (levels.on.upper[offers] * is_stop))
    lowest_gain = sum(factor for column, factor in gains if column == is_on)
    most_short = fixed + float(short @ levels.on.upper[offers]) - lowest_gain
    periods = set(levels.period[offers].tolist())
    waivers = [(levels.above[levels.zone[offers[0]]][period][-1], most_short) for period in periods]
    own: Sum = list(zip(offers.tolist(), above_asked.tolist(), strict=True))
    levels.model.at_least(-when_off - _SLACK, [*gains, *own, *waivers, (is_on, -fixed - when_off)])


def add_orders(levels: Levels) -> None:
    """An accepted order with no children gains at its whole size, and so at any ratio."""
    choices = levels.choices
    orders, units = choices.auction.orders, choices.auction.units
    for order in np.setdiff1d(np.arange(len(orders)), orders.parent).tolist():
        # With no minimum ratio, an order can be on and get nothing, whatever it would lose.
        if orders.least_ratio[order] == 0:
            continue
        zone, sells = units.zone[orders.unit[order]], units.sells[orders.unit[order]]
        is_on, price = levels.is_on[choices.of_orders[order]], orders.price[order]
        periods = np.flatnonzero(orders.energy[order]).tolist()
        sizes = (orders.energy[order, periods] / WH).tolist()
        if sells:
            _add_selling_order(levels, is_on, zone, dict(zip(periods, sizes, strict=True)), price)
        elif len(periods) == 1:
            _, exceeds = levels.merit(zone, periods[0], price)
            levels.model.at_least(-1, [(is_on, -1), (exceeds, -1)])


def _add_selling_order(levels: Levels, is_on: int, zone: int, sizes: dict[int, float], price: float) -> None:
    if len(sizes) == 1:
        reaches, _ = levels.merit(zone, next(iter(sizes)), price)
        levels.model.implies(is_on, reaches)
        return
    # This is its loss with every price on the first rung. The rises must make it up.
    loss = sum(size * (price - levels.rungs[period][0]) for period, size in sizes.items())
    if loss > 0:
        total: Sum = [(is_on, -loss)]
        for period, size in sizes.items():
            total += _times(size, _rise(levels, zone, period, -np.inf))
            total.append((levels.above[zone][period][-1], loss))
        levels.model.at_least(-_SLACK, total)
