"""Checkers of the verdicts on a withdrawn unit, on block orders and on a period's price."""

import math
from dataclasses import replace

from tests.analysis.explain.claims.check_bid_verdicts import nearest_miss, subject
from tests.analysis.explain.claims.check_blocks import most_demand, nothing_traded
from tests.analysis.explain.claims.check_units import moment_of_withdrawal, no_more_welfare_with_it
from tests.analysis.explain.claims.checking import CHECKERS, checks
from tests.analysis.explain.claims.cleared_day import WH, kind
from tests.analysis.explain.claims.fitting_prices import price_range
from tests.analysis.explain.claims.verdict_tables import ShownTable, label_of, timed


def _at_final_prices(about, table):
    """Return what the table shows to spare."""
    day, unit = about.day, about.unit
    energies = day.would_sell(unit)
    assert any(energies) and table.title == "At the final prices"
    return table.balance(("Asks", day.asks(unit, energies)), ("Would earn", day.earns(unit, energies)))


def _when_withdrawn(about):
    then, unit = moment_of_withdrawal(about)
    energies = [block.got for block in unit.blocks]
    return then.asks(unit, energies), then.earns(unit, energies)


def _left_by_search(about):
    return kind(about.day.outcome.steps[about.day.last_exit(about.unit)]) == "Exchanged"


def _would_earn_enough(about, table, cause):
    day = about.day
    assert _at_final_prices(about, table) > 0 and day.would_sell_of(about.unit, stop=False)
    if cause == "ENOUGH_TOO_LATE":
        asked, earned = _when_withdrawn(about)
        short = table.take("Short when withdrawn", "EUR")
        assert short > 0 and abs(float(short) - (asked - earned)) <= table.last_digit("Short when withdrawn")
        return "fell short when it was withdrawn"
    if cause == "ENOUGH_BUT_SEARCH":
        assert _left_by_search(about)
        return "the search left it out"
    if cause == "ENOUGH_BUT_NO_BETTER":
        no_more_welfare_with_it(None, about)
        return "no result with it has more welfare"
    assert not day.outcome.optimum.is_proved
    return "an unproved search left it out"


def _blocked(about, table, cause, period):
    day, unit = about.day, about.unit
    least = sum(block.minimum for block in day.bid(unit, period))
    most = most_demand(day, unit.zone, period)
    words = "its minimum is more than could be bought"
    if cause == "RAMP_DOWN":
        least, most = unit.initial - (period + 1) * unit.ramp_down, min(most, day.offered(unit, period))
        words = "it cannot come down fast enough"
    elif cause == "RAMP_UP":
        assert period == 0 and unit.initial >= 0
        most, words = unit.initial + unit.ramp_up, "it cannot rise to its minimum"
    assert day.rules == "european" and most < least and table.title == f"In {timed(day, period)}"
    table.energies({"Must sell at least": least, "Can sell at most": most})
    return words


def _out_of_merit(about, table, cause):
    kept_out = [block for block in about.unit.blocks if block.energy and not block.stop]
    priced = [block for block in kept_out if not math.isnan(block.market)]
    assert kept_out and (priced == kept_out) == (cause == "PRICE")
    if priced:
        nearest_miss(about.day, table, priced)
    words = "it asked more than the price" + ("." if cause == "PRICE" else ", or nothing traded")
    return "for the rest, " * any(about.unit.output) + words


def _why_out(claim, about, table):
    cause = claim.cause.name
    if cause.startswith("ENOUGH"):
        return f"it would earn enough at the final prices, but {_would_earn_enough(about, table, cause)}"
    if cause.startswith("PRICE"):
        return _out_of_merit(about, table, cause)
    if cause == "SHORT":
        assert _at_final_prices(about, table) < 0
        assert about.day.optimises or not _left_by_search(about)
        return "it asked more than it would earn"
    if cause == "SHORT_WHEN_WITHDRAWN":
        asked, earned = _when_withdrawn(about)
        assert table.balance(("Asks", asked), ("Would earn", earned)) < 0
        assert table.title == "When it was withdrawn"
        return "it asked more than it would have earned"
    if cause == "SEARCH":
        assert _left_by_search(about)
        if table.figures:
            _at_final_prices(about, table)
        return "the search chose a combination of units without it"
    if cause == "BREAKS_EVEN":
        assert _at_final_prices(about, table) == 0
        return "it would only break even"
    return _blocked(about, table, cause, claim.table.period.index)


@checks("OutForTheDay")
def out_for_the_day(claim, about):
    unit, contracts, table = about.unit, about.day.contracts, ShownTable(claim)
    about = replace(about, block=None, period=None)
    assert unit.withdrawn and not any(block.got for block in unit.blocks if not block.stop)
    delivers = any(o.ratio for o in unit.orders) or unit.index in contracts.seller[contracts.is_bilateral]
    outcome = "sold nothing" if delivers else "did not run"
    why = _why_out(claim, about, table)
    table.done(table.title)
    return f"{subject(about)} {'sold only its scheduled stop' if any(unit.output) else outcome}: {why}"


def _order_money(day, order, table):
    """Return what the table shows to spare."""
    share = order.ratio or 1
    own = order.price * sum(order.energy) * share / WH
    pairs = [(day.price(order.unit.zone, period), wh) for period, wh in enumerate(order.energy) if wh]
    at_market = sum(price * wh for price, wh in pairs) * share / WH
    if order.unit.sells:
        return table.balance(("Asks", own), ("Earns" if order.ratio else "Would earn", at_market))
    return table.balance(("Costs" if order.ratio else "Would cost", at_market), ("Its bid", own))


def _why_accepted(sells, spare):
    if spare > 0:
        return "it earns more than it asks" if sells else "it costs less than it bid"
    return "it loses nothing before the prices are rounded" if spare else "it just breaks even"


@checks("OrderVerdict")
def order_verdict(claim, about):
    day, sells, fate, table = about.day, about.unit.sells, kind(claim.fate), ShownTable(claim)
    about.order = order = next(order for order in about.unit.orders if order.name == claim.order)
    CHECKERS[fate](claim.fate, about)
    opening = f"Block order {order.name} of {label_of(about.unit)} was"
    if fate in ("OrderNotApplied", "OrderWithoutPrice"):
        table.energies({"Offered" if sells else "Bid for": sum(order.energy)})
        table.price("Asks" if sells else "Its bid", order.price)
        table.done()
        return (
            f"{opening} ignored" if day.rules != "european" else f"{opening} rejected: in one of its periods"
        )

    spare = _order_money(day, order, table)
    table.done("At the final prices")
    if fate == "CoveredByChildren":
        assert spare < 0
        return f"{opening} accepted at a loss"
    if order.ratio:
        return (
            f"{opening} accepted{':' if order.ratio == 1 else ' in part, and'} {_why_accepted(sells, spare)}"
        )
    if spare <= 0:
        short = "it asked more than it would earn" if sells else "it bid less than it would cost"
        return f"{opening} rejected: {short if spare else 'it would neither gain nor lose'}"
    obstacle = {"ExcludedByGroup": "its exclusive group", "ParentRejected": "its parent order"}.get(fate)
    if not obstacle and day.outcome.optimum.is_proved:
        no_more_welfare_with_it(None, about)
        obstacle = "no result with it has more welfare"
    return f"{opening} rejected: it would gain, but {obstacle or 'an unproved search'}"


@checks("OrderTally")
def order_tally(claim, about):
    unit, table = about.unit, ShownTable(claim)
    table.energies({"Sold" if unit.sells else "Bought": sum(sum(order.got) for order in unit.orders)})
    table.done()
    if about.day.rules != "european":
        return f"The block orders of {label_of(unit)} were ignored"
    accepted = sum(order.ratio > 0 for order in unit.orders)
    return f"{label_of(unit)} had {accepted} of its {len(unit.orders)} block orders accepted"


@checks("EveryOrderWouldLose")
def every_order_would_lose(claim, about):
    day, unit, table = about.day, about.unit, ShownTable(claim)
    assert day.rules == "european" and all(not o.ratio and day.order_gain(o) < 0 for o in unit.orders)
    nearest = next(order for order in unit.orders if table.title == f"Nearest: {order.name}")
    assert day.order_gain(nearest) >= max(map(day.order_gain, unit.orders)) - 1e-6
    assert _order_money(day, nearest, table) < 0
    table.done(table.title)
    words = "asked more than it would earn" if unit.sells else "bid less than it would cost"
    return f"{label_of(unit)} had no block order accepted: each of its {len(unit.orders)} {words}"


def _zones_meant(claim, about):
    """Return the zones that a verdict speaks for, which must include the one asked about."""
    day = about.day
    zones = frozenset(map(day.zones.index, claim.zones or day.zones))
    assert about.zones <= zones
    return zones


def _prices_of_zones(about, table):
    day = about.day
    for label in [label for label in table.figures if label.startswith("Price in ")]:
        for name in set(label.replace(",", "").split()) & set(day.zones):
            assert float(table.figures[label]) == day.price(day.zones.index(name), about.period)
        table.take(label, "EUR/MWh")


@checks("NothingTraded")
def nothing_traded_verdict(claim, about):
    table = ShownTable(claim)
    nothing_traded(about.day, about.period, _zones_meant(claim, about))
    _prices_of_zones(about, table)
    table.done()
    where = f"Nothing traded in {claim.zones[0] if claim.zones else ''}"
    return [where, f"{timed(about.day, about.period)}, so there is no price"]


def _setters(claim, about):
    """Return the words for the units that set a price. The one named must have got the most at it."""
    day = about.day
    names = getattr(claim.setter, "units", None) or (claim.setter.unit,)
    got = {
        label_of(unit): sum(b.got for b in day.bid(unit, about.period) if abs(b.gain) <= day.rounding)
        for unit in map(day.named.get, names)
    }
    first, *others = sorted(got, key=got.get, reverse=True)
    if not others:
        return first
    return f"{first} and {others[0] if len(others) == 1 else f'{len(others):,} more'}"


_SET_BY = {
    "SetByLastSell": "{who} set {price}: no dearer offer was accepted",
    "SetByBid": "{who} set {price}: its bid was at the margin",
    "several": "{who} set {price}: their bids were at the margin",
    "MovedByRamps": "{who} set {price}: its ramps moved it",
    "SetByImport": "The import from {who} set {price}: no dearer energy",
    "SetByNeighbour": "{who} set {price}: the border was not full",
    "SharedWithNeighbour": "No bid set {price}: it is that of {who}",
    "OrderBreaksEven": "Block order {who} set {price}: it just breaks even",
    "LowestThatFits": "No seller set {price}: it is the lowest that fits",
    "OnlyPriceThatFits": "What was accepted set {price}: no other fits",
    "MiddleOfRange": "No single bid set {price}: it is the middle",
    "ChosenWithOtherPrices": "No single bid set {price}: it was chosen together",
    "PricedInAHurry": "No time was left to find what set {price}",
}


@checks("PriceVerdict")
def price_verdict(claim, about):
    """`about.details` are the period's paragraphs, whose claims have checkers of their own."""
    day, setter, table = about.day, claim.setter, ShownTable(claim)
    zones = _zones_meant(claim, about)
    (price,) = {day.price(zone, about.period) for zone in zones}
    names = tuple(day.zones[zone] for zone in sorted(zones))
    (told,) = [told for told in about.details if kind(told[0]) == "PriceIs" and told[0].zones == names]
    assert setter in told

    if not claim.zones:
        table.price("Price", price)
    assert float(next(iter(table.figures.values()))) == price
    _prices_of_zones(about, table)
    if kind(setter) == "MovedByRamps":
        table.price("Its bid", setter.bid_price)
    if "Lowest that fits" in table:
        low, high = (float(table.take(f"{end} that fits", "EUR/MWh")) for end in ("Lowest", "Highest"))
        lowest, highest = price_range(day, about.period, {min(zones)})
        assert lowest - 1e-4 <= low < high <= highest + 1e-4
        assert low - day.rounding <= price <= high + day.rounding
    table.done()

    who = " and ".join(getattr(setter, "neighbours", ())) or getattr(setter, "order", "")
    if hasattr(setter, "units") or hasattr(setter, "unit"):
        who = _setters(claim, about)
    where = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    which = f"the price{f' of {where}' if claim.zones else ''} in {timed(day, about.period)}"
    words = _SET_BY["several" if len(getattr(setter, "units", ())) > 1 else kind(setter)]
    return words.format(who=who, price=which)
