"""Checkers of the claims about one block, and of its label."""

import math

from tests.analysis.explain.claims.checking import checks, eur, index_of, mwh, near, per_mwh, when
from tests.analysis.explain.claims.cleared_day import SOLVER_WH, UNLIMITED, WH, kind


@checks("BlockResult")
def block_result(claim, about):
    block = about.block
    got = "nothing" if not block.got else "all of it" if block.got == block.energy else mwh(block.got)
    asks, gets = ("offers", "sells") if block.sells else ("bids for", "buys")
    return (
        f"Block {block.number} of {block.unit.name} in {when(about.day, block.period)} "
        f"{asks} {mwh(block.energy)} at {per_mwh(block.price)}, and {gets} {got}."
    )


@checks("NoEnergy")
def no_energy(claim, about):
    assert about.block.energy == 0
    return "no energy"


def _against_the_price(block):
    side = "below" if block.price < block.market else "above"
    return f"{per_mwh(abs(block.gain))} {side} the price of {per_mwh(block.market)}"


@checks("InMerit")
def in_merit(claim, about):
    assert about.block.gain > 0
    assert about.block.got == about.block.energy or len(about.told) > 2, "merit alone explains no cut"
    return f"is in merit: {_against_the_price(about.block)}"


@checks("OutOfMerit")
def out_of_merit(claim, about):
    assert about.block.gain < 0
    assert about.block.got == 0 or len(about.told) > 2, "merit alone explains no acceptance"
    return f"is out of merit: {_against_the_price(about.block)}"


@checks("AtMargin")
def at_margin(claim, about):
    block = about.block
    assert abs(block.gain) <= about.day.rounding
    if claim.is_whole:
        assert block.got == block.energy
    return f"at the margin, where the price is {per_mwh(block.market)}" + (
        ", and there is room" * claim.is_whole
    )


@checks("CurvesCrossOnIt")
def curves_cross_on_it(claim, about):
    block = about.block
    assert abs(block.gain) <= about.day.rounding
    assert 0 < block.got < block.left
    assert len(about.day.tied_with(block)) == 1
    return f"{mwh(block.got)} of it balances"


@checks("NotNeeded")
def not_needed(claim, about):
    assert about.block.left
    assert not any(other.got for other in about.day.tied_with(about.block))
    return "balance without any block of its side at this price"


@checks("SupplyRanOut")
def supply_ran_out(claim, about):
    day, block = about.day, about.block
    assert day.settings.price_rule == "last-sell"
    assert not block.sells and block.gain > 0 and block.got < block.energy
    zones = day.can_receive_from(block.period, block.zone)
    for other in day.in_period[block.period]:
        if other.sells and other.zone in zones and other.price <= block.price:
            assert other.got == other.left
    for border in day.borders(block.period, zones):
        if not border.is_fixed and border.price < block.price:
            assert border.exchange == -border.imports
    return f"more than the price of {per_mwh(block.market)}"


def _unsold_in_linked_zones(day, block):
    capacity = day.network.capacity[block.period]
    linked = day.spread(block.zone, lambda a, b: capacity[a, b] + capacity[b, a] > 0)
    supply = [other for other in day.in_period[block.period] if other.sells and other.zone in linked]
    return [other for other in supply if other.price <= block.price and other.got < other.left]


@checks("SupplyBeyondLink")
def supply_beyond_link(claim, about):
    day, block = about.day, about.block
    unsold = _unsold_in_linked_zones(day, block)
    zones = {other.zone for other in unsold}
    assert set(claim.zones) == {day.zones[zone] for zone in zones}
    assert not zones & day.can_receive_from(block.period, block.zone)
    return [f"In {claim.zones[0]}", f"{mwh(sum(other.left - other.got for other in unsold))} at or below"]


@checks("OwnCurves")
def own_curves(claim, about):
    day, block, period = about.day, about.block, about.period
    zones = {day.zones.index(name) for name in claim.zones}
    assert {other.zone for other in day.tied_with(block)} | {block.zone} <= zones
    for other in map(day.zones.index, claim.beyond):
        assert other in day.sharing_the_price(period, block.zone) - zones
        rooms = [(day.link_room(period, zone, other), day.link_room(period, other, zone)) for zone in zones]
        assert any(map(any, rooms)) and not any(map(all, rooms))
    return [f"curves of {claim.zones[0]}", f"link with {claim.beyond[0]}"]


def _other_side(day, block, zones):
    """Return the unit and price of every bid of the other side."""
    bids = [(other.unit, other.price) for other in day.in_period[block.period] if other.energy]
    if day.rules == "european":
        bids += [(order.unit, order.price) for order in day.orders if order.energy[block.period]]
    return [(unit, price) for unit, price in bids if unit.sells != block.sells and unit.zone in zones]


def _meets(block, price):
    return price >= block.price if block.sells else price <= block.price


def _within_reach(day, block):
    return (day.can_send_to if block.sells else day.can_receive_from)(block.period, block.zone)


def meets_a_bid(day, block):
    return any(_meets(block, price) for _, price in _other_side(day, block, _within_reach(day, block)))


def nothing_traded(day, period, zones):
    assert all(math.isnan(day.price(zone, period)) for zone in zones)
    assert not any(block.got for block in day.in_period[period] if block.zone in zones)
    assert not any(order.got[period] for order in day.orders if order.unit.zone in zones)
    assert not any(border.exchange for border in day.borders(period, zones))


@checks("CurvesDoNotCross")
def curves_do_not_cross(claim, about):
    day, block = about.day, about.block
    zones = {day.zones.index(name) for name in claim.zones}
    assert block.zone in zones
    nothing_traded(day, block.period, zones)
    prices = [price for _, price in _other_side(day, block, zones)]
    assert not any(_meets(block, price) for price in prices)
    if not prices:
        return "no unit there bids to buy" if block.sells else "no unit there offers to sell"
    if block.sells:
        return f"no buyer there bids more than {per_mwh(max(prices))}"
    return f"no seller there asks less than {per_mwh(min(prices))}"


def _is_kept_out(day, unit, period):
    if day.rules == "european" and any(order.energy[period] and not order.ratio for order in unit.orders):
        return True
    if unit.withdrawn or day.cut_in_force(unit, period):
        return True
    bid = day.bid(unit, period)
    if not bid:
        return False
    is_off = day.is_switched_off(bid[0]) if day.rules == "welfare" else bid[0].indivisible
    return day.optimises and (is_off or day.ramp_holds(unit, period))


def _are_kept_apart(day, block, others):
    """An income condition can keep a unit from one period's trade without withdrawing it."""

    def is_held(unit):
        asks_income = day.rules == "european" and (unit.fixed > 0 or unit.variable > 0)
        return asks_income or _is_kept_out(day, unit, block.period)

    return any(map(is_held, [block.unit, *others]))


@checks("OtherSideKeptOut")
def other_side_kept_out(claim, about):
    day, block = about.day, about.block
    nothing_traded(day, block.period, {block.zone})
    meeting = {
        unit.name
        for unit, price in _other_side(day, block, _within_reach(day, block))
        if _meets(block, price)
    }
    assert claim.units and set(claim.units) <= meeting
    others = [day.named[name] for name in claim.units]
    if claim.are_out:
        assert all(_is_kept_out(day, unit, block.period) for unit in others)
    else:
        assert _are_kept_apart(day, block, others)
    return f"of {claim.units[0]}"


def has_buyer(day, block):
    zones = _within_reach(day, block)
    return (
        any(_meets(block, price) for _, price in _other_side(day, block, zones))
        or any(day.price(zone, block.period) >= block.price for zone in zones)
        or any(b.exports and (b.is_fixed or b.price >= block.price) for b in day.borders(block.period, zones))
    )


@checks("CouldFindBuyer")
def could_find_buyer(claim, about):
    nothing_traded(about.day, about.block.period, {about.block.zone})
    assert about.block.sells and has_buyer(about.day, about.block)
    return "there is a buyer for it at its price"


@checks("KeptAsStop")
def kept_as_stop(claim, about):
    assert about.block.stop and about.block.unit.withdrawn and about.block.got
    return "kept as a scheduled stop"


@checks("BelowMinPower")
def below_min_power(claim, about):
    day, unit, period = about.day, about.unit, about.period
    assert day.rules == "welfare" and not unit.output[period]
    assert day.offered(unit, period) < unit.minimum
    return f"it offers {mwh(day.offered(unit, period))}, and its Min power needs {mwh(unit.minimum)}"


@checks("SwitchedOff")
def switched_off(claim, about):
    day = about.day
    assert day.rules == "welfare" and day.is_switched_off(about.block)
    return f"cannot run with less than {mwh(day.least_output(about.unit, about.period))}"


@checks("IndivisibleLeftOut")
def indivisible_left_out(claim, about):
    block = about.block
    assert about.day.rules == "european" and block.indivisible and not block.got
    return "paradoxically rejected: it would gain" if block.gain > 0 else "whole or not at all"


def _least_to_run(about, period):
    day, unit = about.day, about.unit
    if day.rules == "welfare":
        return day.least_output(unit, period)
    if unit.withdrawn and not (about.block and about.block.stop):
        return sum(block.minimum for block in day.bid(unit, period))
    assert day.bid(unit, period)[0].indivisible
    return day.bid(unit, period)[0].energy


def most_demand(day, zone, period):
    """Return the lesser of all the demand there is, and what the zone itself and its links can take."""
    demand = [0] * len(day.zones)
    for block in day.in_period[period]:
        demand[block.zone] += block.energy * (not block.sells)
    for order in day.orders if day.rules == "european" else ():
        demand[order.unit.zone] += order.energy[period] * (not order.unit.sells)
    for border in day.borders(period, range(len(day.zones))):
        demand[border.zone] += border.exports
    contracted = int(day.result.auction.contracted[zone, period])
    return max(min(sum(demand), demand[zone] - contracted + int(day.network.capacity[period, zone].sum())), 0)


@checks("TooLargeToSell")
def too_large_to_sell(claim, about):
    day, period = about.day, claim.period.index
    least, demand = _least_to_run(about, period), most_demand(day, about.unit.zone, period)
    assert demand < least
    return f"in {when(day, period)} is {mwh(least)}, and at most {mwh(demand)} could be bought"


@checks("RampFallsShort")
def ramp_falls_short(claim, about):
    day, unit, period, other = about.day, about.unit, claim.period.index, index_of(claim.against)
    assert abs(period - other) == 1
    beside, least = day.output(unit, other), _least_to_run(about, period)
    rate, ramps = day.ramp(unit, other < period, beside)
    assert claim.ramp in ramps and beside + rate < least
    words = [
        f"{mwh(beside)} of {when(day, other)}, its {claim.ramp} allows {mwh(beside + rate)}",
        f"least {mwh(least)}",
    ]
    return [*words, f"cannot start in {when(day, period)}" if other < period and not beside else "With the"]


@checks("CannotComeDown")
def cannot_come_down(claim, about):
    day, unit, period = about.day, about.unit, claim.period.index
    assert day.rules == "european" and unit.withdrawn and unit.ramp_down < UNLIMITED
    least = unit.initial - (period + 1) * unit.ramp_down
    most = day.offered(unit, period) if claim.is_own_offer else most_demand(day, unit.zone, period)
    assert most < least
    return [
        f"from {mwh(unit.initial)} it can fall only to {mwh(least)} in {when(day, period)}",
        f"offers only {mwh(most)}" if claim.is_own_offer else f"At most {mwh(most)} could be bought",
    ]


@checks("HeldByRamp")
def held_by_ramp(claim, about):
    block = about.block
    assert about.day.optimises and block.got < block.left and about.day.ramp_holds(block.unit, block.period)
    assert about.also_told("RampBinds")
    return "a ramp holds it back"


@checks("ForcedByRamp")
def forced_by_ramp(claim, about):
    block = about.block
    assert about.day.optimises and block.got and about.day.ramp_forces(block.unit, block.period)
    assert about.also_told("RampBinds")
    return "a ramp forces it in"


@checks("RampBinds")
def ramp_binds(claim, about):
    day, unit, into = about.day, about.day.named[claim.unit], claim.into.index
    assert into - about.period in (0, 1) and day.ramp_binds(unit, into, claim.rises)
    if about.block:
        limits_a_rise_here = claim.rises == (into == about.period)
        assert unit is about.unit and limits_a_rise_here == bool(about.also_told("HeldByRamp"))
    rate, ramps = day.ramp(unit, claim.rises, day.output(unit, into - claim.rises))
    assert claim.ramp in ramps
    words = [f"{unit.name} {'rises' if claim.rises else 'falls'} into {when(day, into)} by {mwh(rate)}"]
    shadow_price = day.outcome.optimum.ramp_prices[unit.index, into] * (1 if claim.rises else -1)
    assert claim.shadow_price == max(shadow_price, 0)
    return words + [f"shadow price of {per_mwh(shadow_price)}"] * bool(shadow_price > 0)


@checks("HeldAtMinimum")
def held_at_minimum(claim, about):
    day, block, unit = about.day, about.block, about.unit
    assert block.sells and day.is_at_a_minimum(block)
    if claim.minimum.name == "OF_BLOCK":
        assert block.got == block.minimum
        return f"its Minimum of {mwh(block.minimum)}"
    assert day.rules == "welfare"
    if claim.minimum.name == "INDIVISIBLE":
        assert block.indivisible and block.got == block.energy
        return f"without all {mwh(block.energy)}"
    assert unit.output[block.period] == near(claim.energy, SOLVER_WH)
    if claim.minimum.name == "MIN_POWER":
        return f"at its Min power, {mwh(unit.minimum)}"
    assert (unit.start_up, unit.shut_down) != (unit.ramp_up, unit.ramp_down)
    return f"one lot, {mwh(day.settings.lot)}"


@checks("MinimumDemand")
def minimum_demand(claim, about):
    block = about.block
    assert about.day.rules == "welfare" and not block.sells
    if claim.is_of_block:
        assert block.got == block.minimum
        return f"its Minimum of {mwh(block.minimum)}"
    assert block.unit.output[block.period] == near(block.unit.minimum, SOLVER_WH)
    return f"Min power of {mwh(block.unit.minimum)}"


@checks("BlockLoses")
def block_loses(claim, about):
    assert claim.loss == near(-about.block.gain * about.block.got / WH) and claim.loss > 0
    return f"loses {eur(claim.loss)}"


@checks("NoReasonFound")
def no_reason_found(claim, about):
    assert about.day.remembered.get("is planted"), "a result of the clearing has a reason for every block"
    return "Look at the audit"


def _is_wanted(day, block):
    """Whether somebody would buy from a seller's block at its price."""
    if math.isnan(block.market):
        return has_buyer(day, block)
    return block.got or block.gain >= 0 or block.price <= day.outcome.lowest[block.zone, block.period]


def reason_holds(day, block, reason):
    """Return whether the words of a short reason are true of a block."""
    unit = block.unit
    is_whole, at_price = block.got == block.energy, abs(block.gain) <= day.rounding
    is_forced = block.got and block.gain < -day.rounding
    match reason:
        case "EMPTY":
            return block.energy == 0
        case "IN_MERIT":
            return is_whole and block.gain > 0
        case "OUT_OF_MERIT":
            return not block.got and block.gain < 0
        case "AT_MARGIN":
            return is_whole and at_price
        case "SHARED" | "IN_PART" | "NOT_NEEDED":
            tied = day.tied_with(block)
            found = "NOT_NEEDED" if not any(b.got for b in tied) else "SHARED" if len(tied) > 1 else "IN_PART"
            return at_price and block.got < block.left and found == reason
        case "SUPPLY_RAN_OUT" | "LINK_FULL":
            if bool(_unsold_in_linked_zones(day, block)) != (reason == "LINK_FULL"):
                return False
            zones = day.can_receive_from(block.period, block.zone)
            supply = [b for b in day.in_period[block.period] if b.sells and b.zone in zones]
            is_sold_out = all(b.got == b.left for b in supply if b.price <= block.price)
            return not block.sells and not is_whole and is_sold_out
        case "NO_TRADE":
            crosses = any(_meets(block, price) for _, price in _other_side(day, block, {block.zone}))
            return math.isnan(block.market) and not block.got and not crosses
        case "OTHER_SIDE_OUT":
            others = _other_side(day, block, _within_reach(day, block))
            meeting = [unit for unit, price in others if _meets(block, price)]
            return math.isnan(block.market) and meeting and _are_kept_apart(day, block, meeting)
        case "RAMP" | "PASSED_OVER" | "OTHER_LIMIT" | "CUT_KEPT":
            steps = {"RAMP": "RampCut", "PASSED_OVER": "PassedOver", "OTHER_LIMIT": "Cut", "CUT_KEPT": "Kept"}
            step = steps[reason]
            is_cut = block.got == block.left < block.energy
            return is_cut and kind(day.cut_in_force(unit, block.period)) == step and _is_wanted(day, block)
        case "WITHDRAWN" | "WITHDRAWN_BY_SEARCH":
            step = "Withdrawn" if reason == "WITHDRAWN" else "Exchanged"
            return unit.withdrawn and not block.got and kind(day.outcome.steps[day.last_exit(unit)]) == step
        case "UNIT_REJECTED":
            return day.rules == "european" and not any(b.got for b in unit.blocks if not b.stop)
        case "STOP_KEPT":
            return unit.withdrawn and block.stop and is_whole
        case "SWITCHED_OFF":
            return day.rules == "welfare" and day.is_switched_off(block) and _is_wanted(day, block)
        case "CANNOT_RUN":
            return day.rules == "welfare" and day.offered(unit, block.period) < unit.minimum and not block.got
        case "INDIVISIBLE_OUT":
            return day.rules == "european" and block.indivisible and not block.got and _is_wanted(day, block)
        case "AT_MINIMUM":
            return is_forced and day.is_at_a_minimum(block)
        case "HELD_BY_RAMP":
            is_held = day.optimises and not is_whole and day.ramp_holds(unit, block.period)
            return is_held and _is_wanted(day, block)
        case "FORCED_BY_RAMP":
            return is_forced and day.ramp_forces(unit, block.period)
        case "UNEXPLAINED":
            return day.remembered.get("is planted")
    raise AssertionError(f"{reason} has no checker")


_LABEL_WORDS = {
    "EMPTY": "no energy",
    "IN_MERIT": "In merit",
    "OUT_OF_MERIT": "Out of merit",
    "AT_MARGIN": "accepted whole",
    "SHARED": "Shared",
    "IN_PART": "accepted in part",
    "NOT_NEEDED": "not needed",
    "SUPPLY_RAN_OUT": "ran out",
    "LINK_FULL": "a full link",
    "NO_TRADE": "No trade: the curves do not cross",
    "OTHER_SIDE_OUT": "keep the two sides apart",
    "RAMP": "Cut by the",
    "PASSED_OVER": "Passed over",
    "OTHER_LIMIT": "Cut by its unit's",
    "CUT_KEPT": "an earlier cut",
    "WITHDRAWN": "for its income condition",
    "WITHDRAWN_BY_SEARCH": "by the search",
    "UNIT_REJECTED": "out for the whole day",
    "STOP_KEPT": "scheduled stop",
    "SWITCHED_OFF": "switched off",
    "CANNOT_RUN": "less than its Min power",
    "INDIVISIBLE_OUT": "Indivisible",
    "AT_MINIMUM": "held at a minimum",
    "HELD_BY_RAMP": "Held back by a ramp",
    "FORCED_BY_RAMP": "forced in by a ramp",
    "UNEXPLAINED": "No reason",
}


@checks("BlockLabel")
def block_label(claim, about):
    day, block, reason = about.day, about.block, claim.reason.name
    assert reason_holds(day, block, reason)
    words = [_LABEL_WORDS[reason]]
    if reason == "OUT_OF_MERIT":
        words.append(f"by {per_mwh(-block.gain)}")
    if reason == "RAMP":
        cut = day.cut_in_force(block.unit, block.period)
        words.append(f"{cut.cause} against {when(day, cut.against)}")
    if reason == "OTHER_LIMIT":
        words.append(day.cut_in_force(block.unit, block.period).cause)
    if claim.is_paradox:
        assert block.gain > 0 if reason == "INDIVISIBLE_OUT" else day.margin(block.unit) > 0
        words.append("paradoxically rejected")
    return words
