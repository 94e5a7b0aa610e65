"""Checkers of the claims about a period and its prices."""

import math

from tests.analysis.explain.claims.check_blocks import nothing_traded, reason_holds
from tests.analysis.explain.claims.checking import (
    checks,
    megawatts,
    mwh,
    names,
    near,
    per_mwh,
    to_the_cent,
    when,
)
from tests.analysis.explain.claims.cleared_day import WH
from tests.analysis.explain.claims.fitting_prices import price_range


def _here(about):
    return [block for block in about.day.in_period[about.period] if block.zone in about.zones]


def _price(about):
    return about.day.price(min(about.zones), about.period)


def _range(about):
    (fits,) = about.also_told("RangeFits")
    return fits.lowest, fits.highest


@checks("PriceIs")
def price_is(claim, about):
    day = about.day
    about.zones = frozenset(day.zones.index(name) for name in claim.zones)
    assert {day.price(zone, about.period) for zone in about.zones} == {claim.price}
    where = "The price in " + (claim.zones[0] if len(day.zones) > 1 else "")
    return [where, f"{when(day, about.period)} is {per_mwh(claim.price)}"]


@checks("NoPrice")
def no_price(claim, about):
    day = about.day
    nothing_traded(day, about.period, {day.zones.index(name) for name in claim.zones})
    where = "Nothing traded in " + (claim.zones[0] if len(day.zones) > 1 else "")
    return [where, f"{when(day, about.period)}, so there is no price"]


def _dearest_sold(about):
    """Return the highest price among the accepted sell blocks and priced imports."""
    borders = about.day.borders(about.period, about.zones)
    prices = [block.price for block in _here(about) if block.sells and block.got]
    prices += [border.price for border in borders if border.exchange < 0 and not border.is_fixed]
    return max(prices, default=-math.inf)


@checks("SetByLastSell")
def set_by_last_sell(claim, about):
    assert about.day.settings.price_rule == "last-sell" and _dearest_sold(about) == _price(about)
    assert claim.units == names(b for b in _here(about) if b.sells and b.got and b.price == _price(about))
    return f"set by {claim.units[0]}"


@checks("SetByImport")
def set_by_import(claim, about):
    assert about.day.settings.price_rule == "last-sell" and _dearest_sold(about) == _price(about)
    borders = about.day.borders(about.period, about.zones)
    assert set(claim.neighbours) == {
        b.name for b in borders if b.exchange < 0 and not b.is_fixed and b.price == _price(about)
    }
    return f"import from {claim.neighbours[0]}"


@checks("LowestThatFits")
def lowest_that_fits(claim, about):
    day, period = about.day, about.period
    assert day.settings.price_rule == "last-sell" and _dearest_sold(about) < _price(about)
    has_fixed_import = any(b.is_fixed and b.exchange < 0 for b in day.borders(period, about.zones))
    assert has_fixed_import or any(day.result.auction.contracted[zone, period] > 0 for zone in about.zones)
    zones = {day.zones.index(name) for name in claim.zones}
    assert zones <= about.zones and price_range(day, period, zones)[0] == near(_price(about))
    return f"the lowest price that fits the accepted quantities of {claim.zones[0]}"


def _has_ramp_price(day, block):
    optimum = day.outcome.optimum
    return optimum and optimum.ramp_prices[block.unit.index, block.period : block.period + 2].any()


@checks("SetByBid")
def set_by_bid(claim, about):
    """The named bids alone must keep the price from rising, and from falling."""
    day = about.day
    assert day.settings.price_rule == "midpoint"
    setters = [
        block
        for block in _here(about)
        if block.unit.name in claim.units
        and abs(block.gain) <= day.rounding
        and not _has_ramp_price(day, block)
    ]
    assert names(setters) == claim.units
    wants_more = {block.sells for block in setters if block.got < block.left}
    wants_less = {block.sells for block in setters if block.got and not day.is_at_a_minimum(block)}
    assert True in wants_more or False in wants_less, "the price could rise"
    assert False in wants_more or True in wants_less, "the price could fall"
    return f"set by {claim.units[0]}"


@checks("SetByNeighbour")
def set_by_neighbour(claim, about):
    day = about.day
    assert set(claim.neighbours) == {
        border.name
        for border in day.borders(about.period, about.zones)
        if not border.is_fixed
        and abs(border.price - _price(about)) <= day.rounding
        and -border.imports < border.exchange < border.exports
    }
    return f"set by {claim.neighbours[0]}"


@checks("MovedByRamps")
def moved_by_ramps(claim, about):
    """The price is the bid's, plus the shadow prices of the ramps that hold it, less those that force it."""
    day, unit = about.day, about.day.named[claim.unit]
    assert unit.zone in about.zones
    assert any(
        block.price == claim.bid_price and 0 < block.got < block.energy
        for block in day.bid(unit, about.period)
    )
    moved = 0
    for ramp in about.also_told("RampBinds"):
        holds_back = ramp.rises == (ramp.into.index == about.period)
        moved += ramp.shadow_price if holds_back else -ramp.shadow_price
    assert moved and claim.bid_price + moved == near(_price(about), day.rounding)
    return f"that of {unit.name}, {per_mwh(claim.bid_price)}, moved by its ramps"


@checks("OrderBreaksEven")
def order_breaks_even(claim, about):
    day = about.day
    order = next(order for order in day.orders if order.name == claim.order)
    assert order.unit.zone in about.zones and order.energy[about.period] and 0 < order.ratio < 1
    assert day.order_gain(order) == near(0, day.rounding * sum(order.energy) / WH)
    return f"Order {order.name} is accepted in part"


@checks("OnlyPriceThatFits")
def only_price_that_fits(claim, about):
    day = about.day
    low, high = price_range(day, about.period, about.zones)
    low, high = max(low, day.settings.price_floor), min(high, day.settings.price_cap)
    assert low > high or (low, high) == (near(_price(about), day.rounding), near(_price(about), day.rounding))
    return "No other price between the floor and the cap fits"


@checks("RangeFits")
def range_fits(claim, about):
    day = about.day
    for zone in about.zones:
        low, high = price_range(day, about.period, {zone})
        assert low - 1e-4 <= claim.lowest < claim.highest <= high + 1e-4
    return f"from {per_mwh(claim.lowest)} to {per_mwh(claim.highest)}"


@checks("MiddleOfRange")
def middle_of_range(claim, about):
    assert sum(_range(about)) / 2 == near(_price(about), about.day.rounding + 1e-6)
    return "is the middle"


@checks("SharedWithNeighbour")
def shared_with_neighbour(claim, about):
    low, high = _range(about)
    borders = about.day.borders(about.period, about.zones)
    assert low <= _price(about) <= high
    assert set(claim.neighbours) == {b.name for b in borders if b.is_fixed and b.price == _price(about)}
    return f"That of {claim.neighbours[0]}"


@checks("ChosenWithOtherPrices")
def chosen_with_other_prices(claim, about):
    day, period = about.day, about.period
    assert day.optimises and abs(sum(_range(about)) / 2 - _price(about)) > day.rounding
    capacity = day.network.capacity[period]
    is_linked = any(capacity[zone].any() or capacity[:, zone].any() for zone in about.zones)
    is_ramped = any(day.ramp_holds(b.unit, period) or day.ramp_forces(b.unit, period) for b in _here(about))
    has_order = day.rules == "european" and (
        any(order.got[period] for order in day.orders if order.unit.zone in about.zones)
        or any(b.got and (b.indivisible or day.result.income_applies[b.unit.index]) for b in _here(about))
    )
    assert is_linked or is_ramped or has_order
    return "not the middle"


@checks("PricedInAHurry")
def priced_in_a_hurry(claim, about):
    day = about.day
    assert day.outcome.optimum.is_hurried
    for zone in about.zones:
        low, high = price_range(day, about.period, {zone})
        assert low - day.rounding <= _price(about) <= high + day.rounding
    return "It fits the accepted quantities"


@checks("BeyondLimit")
def beyond_limit(claim, about):
    day, period = about.day, about.period
    capacity = day.network.capacity[period]
    linked = day.spread(min(about.zones), lambda a, b: capacity[a, b] + capacity[b, a] > 0)
    units = [unit for unit in day.units if unit.zone in linked]
    by_ramps = any(day.outcome.optimum.ramp_prices[unit.index, period : period + 2].any() for unit in units)
    by_orders = any(order.got[period] for unit in units for order in unit.orders)
    assert by_ramps or by_orders
    cause = {
        (True, False): "but not what ramps make of them.",
        (False, True): "but not the prices that block orders lead to.",
        (True, True): "but not prices.",
    }[by_ramps, by_orders]
    if _price(about) < day.settings.price_floor:
        return [f"below the floor of {per_mwh(day.settings.price_floor)}", cause]
    assert _price(about) > day.settings.price_cap
    return [f"above the cap of {per_mwh(day.settings.price_cap)}", cause]


@checks("BuyersPay")
def buyers_pay(claim, about):
    day, period, contracts = about.day, about.period, about.day.contracts
    trades = [(block.unit, block.got, block.price) for block in day.in_period[period]]
    trades += [(order.unit, order.got[period], order.price) for order in day.orders]
    if day.settings.settlement == "pay-as-bid":
        words = "the mean of the sellers' own prices"
        weighted = [(energy, price) for unit, energy, price in trades if unit.sells]
        for border in day.borders(period, range(len(day.zones))):
            price = day.price(border.zone, period) if border.is_fixed else border.price
            weighted.append((max(-border.exchange, 0), price))
    else:
        words = "the zones' prices weighted by their purchases"
        purchases = [(unit, energy) for unit, energy, _ in trades if not unit.sells]
        delivered = (contracts.period == period) & contracts.is_bilateral
        for buyer, energy in zip(contracts.buyer[delivered], contracts.energy[delivered], strict=True):
            purchases.append((day.units[buyer], energy))
        weighted = [(energy, day.price(unit.zone, period)) for unit, energy in purchases]
    weighted = [(energy, price) for energy, price in weighted if energy and not math.isnan(price)]
    assert claim.price == near(sum(e * price for e, price in weighted) / sum(e for e, _ in weighted))
    return f"pay {to_the_cent(claim.price)}: {words}"


@checks("ZonesSplit")
def zones_split(claim, about):
    day, period = about.day, about.period
    cheaper, dearer = day.zones.index(claim.cheaper), day.zones.index(claim.dearer)
    gap, capacity = (
        day.price(dearer, period) - day.price(cheaper, period),
        day.network.capacity[period, cheaper, dearer],
    )
    assert gap > 0 and day.link_room(period, cheaper, dearer) == 0
    state = f"is full at {megawatts(day, capacity)}" if capacity else "has no capacity"
    return f"the link from {claim.cheaper} {state}. {claim.dearer} is dearer by {per_mwh(gap)}"


@checks("FullAtOnePrice")
def full_at_one_price(claim, about):
    day, period = about.day, about.period
    sender, receiver = day.zones.index(claim.sender), day.zones.index(claim.receiver)
    assert day.price(sender, period) == day.price(receiver, period)
    assert day.link_room(period, sender, receiver) == 0 < day.link_room(period, receiver, sender)
    capacity = day.network.capacity[period, sender, receiver]
    state = f"is full at {megawatts(day, capacity)}" if capacity else "has no capacity"
    return f"The link from {claim.sender} to {claim.receiver} {state}."


@checks("KeptOutByLimit")
def kept_out_by_limit(claim, about):
    day = about.day
    blocks = [
        block
        for block in day.in_period[about.period]
        if block.gain > 0
        and (block.stop or not block.unit.withdrawn)
        and reason_holds(day, block, "OTHER_LIMIT")
        and day.cut_in_force(block.unit, block.period).cause == claim.cause
    ]
    assert claim.units == names(blocks)
    energy = sum(block.energy - block.got for block in blocks)
    return f"Cuts for {claim.cause} keep out {mwh(energy)} that is in merit, of {claim.units[0]}"


@checks("KeptOut")
def kept_out(claim, about):
    day = about.day
    words, *reasons = {
        "INCOME": ("Income conditions", "WITHDRAWN", "WITHDRAWN_BY_SEARCH"),
        "WHOLE_DAY": ("rejected for the whole day", "UNIT_REJECTED"),
        "RAMP": ("Ramps keep", "RAMP", "HELD_BY_RAMP"),
        "INDIVISIBILITY": ("Indivisibility keeps", "PASSED_OVER", "INDIVISIBLE_OUT"),
        "EARLIER_CUT": ("kept to end the repair", "CUT_KEPT"),
        "SWITCHED_OFF": ("switched off", "SWITCHED_OFF"),
    }[claim.barrier.name]
    short = [block for block in day.in_period[about.period] if block.gain > 0 and block.got < block.energy]
    is_for_the_day = claim.barrier.name in ("INCOME", "WHOLE_DAY")
    short = [block for block in short if (block.unit.withdrawn and not block.stop) == is_for_the_day]
    if claim.barrier.name == "RAMP" and day.optimises:
        short = [block for block in short if block.left and block.gain > day.rounding]
    blocks = [block for block in short if any(reason_holds(day, block, reason) for reason in reasons)]
    assert claim.units == names(blocks)
    return [
        words,
        f"{mwh(sum(block.energy - block.got for block in blocks))} that is in merit, of {claim.units[0]}",
    ]
