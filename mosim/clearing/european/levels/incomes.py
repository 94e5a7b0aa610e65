"""The rows that keep an accepted unit or order from losing, on the ladders of a `LevelModel`.

An income is price times energy, and both are unknown. But a block that is in merit sells its whole size, and
one at the price gains nothing. So what it gains above its own price is

    gain = size * max(price - own price, 0),

which is linear in the ladder's switches. A unit's income is those gains plus its own prices times its energy,
and so its condition is the row

    gains + the sum of (own price - what it asks per MWh) * energy >= fixed term.

A price is counted at the first rung at or above it, so no gain is understated and no valid setting is lost.
Above the top rung a price has no known limit, and the condition is waived.
"""

import numpy as np

from ....arrays import WH, Floats, Ints
from .mixed_programme import Sum, times
from .model import LevelModel

_SLACK = 1e-3
"""In EUR. It only makes these rows more lenient than the judge."""


def add_income(model: LevelModel, choice: int) -> None:
    """Hold an accepted unit to its two terms, or to its own prices, or both."""
    choices = model.choices
    units = choices.auction.units
    unit = choices.units[choice]
    offers = model.dispatch.offers_of(unit)
    is_on = model.is_on[choice]
    gains: Sum = []
    for offer in offers.tolist():
        gains += _gain(model, offer, is_on)
    if choices.has_minimum_income[choice]:
        above_the_term = model.offers.price[offers] - units.variable[unit]
        _add_cover(model, is_on, offers, gains, units.fixed[unit], above_the_term)
    if choices.asks_own_prices[choice]:
        _add_cover(model, is_on, offers, gains, choices.fixed_cost[choice], np.zeros(len(offers)))


def _gain(model: LevelModel, offer: int, is_on: int) -> Sum:
    """Return at least what a block of an accepted unit gains above its own price."""
    zone = model.offers.zone[offer]
    period = model.offers.period[offer]
    price = model.offers.price[offer]
    least = model.when_on.lower[offer]
    size = model.when_on.upper[offer]
    if not size:
        return []
    first_rung = model.ladders.rungs[period][0]
    rise = model.ladders.rise(zone, period, start=price)

    # Up to the first rung it gains on what it sells, and from there on with the rise.
    gain: Sum = [(offer, max(first_rung - price, 0))]
    if rise and (model.is_indivisible[offer] or model.offers.is_ramped[offer]):
        gain.append((_add_gain_on_what_it_sells(model, offer, rise), 1))
    else:
        gain += times(size, rise)
    if least and not model.is_indivisible[offer] and price > first_rung:
        # Below its own price, it loses on its Minimum: all the way from the first rung, less the rise so far.
        rise_to_its_price = model.ladders.rise(zone, period) + times(-1, rise)
        gain += [(is_on, least * (first_rung - price)), *times(least, rise_to_its_price)]
    return gain


def _add_gain_on_what_it_sells(model: LevelModel, offer: int, rise: Sum) -> int:
    """Return a column for sold * rise, for a block that may be in merit and yet not be accepted whole.

    The product is not linear, but it is at most size * rise, and at most sold * the greatest rise.
    """
    programme = model.programme
    size = model.when_on.upper[offer]
    greatest_rise = sum(step for _, step in rise)
    gain = programme.column(0, np.inf)
    programme.at_most(0, [(gain, 1), *times(-size, rise)])
    programme.at_most(0, [(gain, 1), (offer, -greatest_rise)])
    return gain


def _add_cover(
    model: LevelModel, is_on: int, offers: Ints, gains: Sum, fixed: float, above_asked: Floats
) -> None:
    """Add the row of one condition. `above_asked` is, by offer, its own price less what is asked per MWh.

    gains + above asked @ sold + waivers >= fixed * is on - what its stop may lose * (1 - is on)
    """
    sizes = model.when_on.upper[offers]
    below_asked = np.maximum(-above_asked, 0)
    # A rejected unit asks for nothing, although its scheduled stop may sell below its variable term.
    is_stop = model.choices.auction.blocks.stop[model.dispatch.first[offers]]
    lost_by_the_stop = float(below_asked @ (sizes * is_stop))

    # A waiver is worth the most that the unit can fall short.
    most_lost_on_minimums = -sum(factor for column, factor in gains if column == is_on)
    most_short = fixed + float(below_asked @ sizes) + most_lost_on_minimums
    zone = model.offers.zone[offers[0]]
    periods = set(model.offers.period[offers].tolist())
    waivers = [(model.ladders.above_the_top(zone, period), most_short) for period in periods]

    on_own_prices: Sum = list(zip(offers.tolist(), above_asked.tolist(), strict=True))
    total = [*gains, *on_own_prices, *waivers, (is_on, -fixed - lost_by_the_stop)]
    model.programme.at_least(-lost_by_the_stop - _SLACK, total)


def add_orders(model: LevelModel) -> None:
    """Keep the block orders without children from losing. The others are left to the judge.

    Such an order that gains at one ratio gains at any, so it is counted at its whole size.
    """
    choices = model.choices
    orders = choices.auction.orders
    units = choices.auction.units
    for order in np.setdiff1d(np.arange(len(orders)), orders.parent).tolist():
        # With no minimum ratio, an order can be on and get nothing, whatever it would lose.
        if orders.least_ratio[order] == 0:
            continue
        is_on = model.is_on[choices.of_orders[order]]
        zone = units.zone[orders.unit[order]]
        sells = units.sells[orders.unit[order]]
        price = orders.price[order]
        periods = np.flatnonzero(orders.energy[order]).tolist()
        if len(periods) == 1:
            reaches, exceeds = model.ladders.merit(zone, periods[0], price)
            if sells:
                model.programme.implies(is_on, reaches)
            else:
                model.programme.at_most(1, [(is_on, 1), (exceeds, 1)])
        # Prices that are rounded up would overstate a buyer's loss, so a longer order has a row only to sell.
        elif sells:
            sizes = (orders.energy[order, periods] / WH).tolist()
            _add_selling_order(model, is_on, zone, dict(zip(periods, sizes, strict=True)), price)


def _add_selling_order(
    model: LevelModel, is_on: int, zone: int, size_in: dict[int, float], price: float
) -> None:
    """the sum of size * rise + waivers >= is on * its loss with every price on the first rung"""
    ladders = model.ladders
    loss = sum(size * (price - ladders.rungs[period][0]) for period, size in size_in.items())
    if loss <= 0:
        return
    total: Sum = [(is_on, -loss)]
    for period, size in size_in.items():
        total += times(size, ladders.rise(zone, period))
        total.append((ladders.above_the_top(zone, period), loss))
    model.programme.at_least(-_SLACK, total)
