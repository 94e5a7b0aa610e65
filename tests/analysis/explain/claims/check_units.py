"""Checkers of the claims about a unit: its money, its income condition and its block orders."""

import math

from tests.analysis.explain.claims.better_results import lowest_tmi_with, more_welfare
from tests.analysis.explain.claims.check_blocks import reason_holds
from tests.analysis.explain.claims.checking import checks, eur, mwh, near, per_mwh, ratio, to_the_cent, when
from tests.analysis.explain.claims.cleared_day import WH, kind

_MOST_BLOCKS_TO_SOLVE = 300
"""A real day is beyond the plain model of better_results.py, so only its proof is looked at."""


def _traded(unit):
    """Return the period, energy and own price of all that a unit trades."""
    trades = [(block.period, block.got, block.price) for block in unit.blocks]
    trades += [(period, got, order.price) for order in unit.orders for period, got in enumerate(order.got)]
    return [trade for trade in trades if trade[1]]


def _amount(day, unit):
    total = 0
    for period, energy, own_price in _traded(unit):
        if not unit.sells:
            price = day.result.accounts.buyer_prices[unit.zone, period]
        elif day.settings.settlement == "pay-as-bid":
            price = own_price
        else:
            price = day.price(unit.zone, period)
        total += price * energy / WH
    return total


@checks("UnitResult")
def unit_result(claim, about):
    unit = about.unit
    offered = sum(block.energy for block in unit.blocks)
    for group in {order.group or order.name for order in unit.orders}:
        alternatives = [order.energy for order in unit.orders if (order.group or order.name) == group]
        offered += sum(map(max, zip(*alternatives, strict=True)))
    energy = sum(energy for _, energy, _ in _traded(unit))
    return f"{unit.name} {'sells' if unit.sells else 'buys'} {mwh(energy)} of the {mwh(offered)}"


@checks("Payment")
def payment(claim, about):
    unit, amount = about.unit, _amount(about.day, about.unit)
    assert claim.amount == near(amount)
    assert claim.mean_price == near(amount * WH / sum(energy for _, energy, _ in _traded(unit)))
    return f"{'receives' if unit.sells else 'pays'} {eur(claim.amount)}, or {to_the_cent(claim.mean_price)}"


@checks("Profit")
def profit(claim, about):
    unit = about.unit
    above_cost = _amount(about.day, unit) - unit.cost * sum(energy for _, energy, _ in _traded(unit)) / WH
    assert claim.profit == near(above_cost if unit.sells else -above_cost)
    return f"profit is {eur(claim.profit)}"


@checks("ContractsBring")
def contracts_bring(claim, about):
    contracts, index = about.day.contracts, about.unit.index
    assert index in contracts.seller or index in contracts.buyer
    amount = about.day.result.accounts.contract_amount[index].sum()
    return f"{'receives' if amount > 0 else 'pays'} {eur(abs(amount))}"


@checks("StopKeeps")
def stop_keeps(claim, about):
    kept = sum(block.got for block in about.unit.blocks if block.stop)
    assert about.unit.withdrawn and kept
    return f"scheduled stop keeps {mwh(kept)}"


@checks("UnitLoses")
def unit_loses(claim, about):
    accepted = [block for block in about.unit.blocks if block.got]
    assert claim.loss == near(-sum(block.gain * block.got for block in accepted) / WH) and claim.loss > 0
    assert any(block.gain < -about.day.rounding for block in accepted)
    return f"lose {eur(claim.loss)}"


@checks("ReasonInPeriods")
def reason_in_periods(claim, about):
    day, unit, reason = about.day, about.unit, claim.reason.name
    for period in claim.periods:
        blocks = [block for block in day.bid(unit, period.index) if reason_holds(day, block, reason)]
        assert blocks
        if reason in ("RAMP", "OTHER_LIMIT"):
            assert day.cut_in_force(unit, period.index).cause == claim.cause
    first = claim.periods[0].index
    words = {
        "RAMP": f"Its {claim.cause} cuts it",
        "OTHER_LIMIT": f"Its {claim.cause} cuts it",
        "PASSED_OVER": "passed over",
        "CUT_KEPT": "An earlier cut",
        "CANNOT_RUN": "less than its Min power",
        "SWITCHED_OFF": "switched off",
        "INDIVISIBLE_OUT": "indivisible block is left out",
        "HELD_BY_RAMP": "holds it back",
        "FORCED_BY_RAMP": "A ramp forces in",
        "AT_MINIMUM": "A minimum holds in",
        "NO_TRADE": "do not cross",
        "OTHER_SIDE_OUT": "keep the two sides apart",
    }
    return [words[reason], when(day, first) if len(claim.periods) == 1 else f"s {first + 1}"]


@checks("BlocksOutOfMerit")
def blocks_out_of_merit(claim, about):
    blocks = about.unit.blocks
    clearly, at_all = (sum(block.gain < -slack for block in blocks) for slack in (about.day.rounding, 0))
    assert clearly <= claim.out <= at_all
    return f"{claim.out:,} of its {len(blocks):,} block"


def _terms(day, unit):
    if not unit.has_minimum_income:
        return (
            f"{eur(unit.fixed)} plus" if unit.fixed else "the value of"
        ) + " its blocks at their own prices"
    has_minimums = day.rules == "european" and any(block.minimum for block in unit.blocks)
    return f"{eur(unit.fixed)} plus {per_mwh(unit.variable)}" + ", and at least its blocks" * has_minimums


def _income_applies(day, unit):
    if day.rules == "european":
        return unit.has_minimum_income or unit.fixed > 0 or any(block.minimum for block in unit.blocks)
    return day.rules == "spanish" and unit.has_minimum_income


def meets_its_income(day, unit):
    energies = [block.got for block in unit.blocks]
    rounding = day.rounding * sum(energies) / WH if day.optimises else 0
    return day.earns(unit, energies) >= day.asks(unit, energies) - rounding - 1e-3


@checks("IncomeNotApplied")
def income_not_applied(claim, about):
    assert (about.unit.fixed or about.unit.variable) and not _income_applies(about.day, about.unit)
    return f"not applied under the {about.day.rules} rules"


@checks("NothingAsked")
def nothing_asked(claim, about):
    unit = about.unit
    assert _income_applies(about.day, unit) and not unit.withdrawn and not any(unit.output)
    return "none of its blocks accepted"


@checks("IncomeMet")
def income_met(claim, about):
    day, unit = about.day, about.unit
    energies = [block.got for block in unit.blocks]
    assert _income_applies(day, unit) and not unit.withdrawn and meets_its_income(day, unit)
    assert (claim.income, claim.asked) == (near(day.earns(unit, energies)), near(day.asks(unit, energies)))
    how = "is met: " if claim.income > claim.asked - 0.005 else "before the prices are rounded"
    return [how, f"earn {eur(claim.income)}, and it asks {eur(claim.asked)} ({_terms(day, unit)}"]


@checks("Readmitted")
def readmitted(claim, about):
    later_steps = about.day.outcome.steps[about.day.last_exit(about.unit) :]
    assert any(about.unit.index in step.readmitted for step in later_steps if kind(step) == "Exchanged")
    return "the search readmitted it"


@checks("IncomeLabel")
def income_label(claim, about):
    day, unit = about.day, about.unit
    applies, sells = _income_applies(day, unit), any(unit.output)
    holds = {
        "not applied": lambda: not applies and (unit.fixed or unit.variable),
        "paradoxically rejected": lambda: (
            unit.withdrawn and day.margin(unit) > 0 and day.would_sell_of(unit, stop=False)
        ),
        "withdrawn": lambda: unit.withdrawn and not sells,
        "withdrawn, with a scheduled stop": lambda: (
            unit.withdrawn and any(b.got for b in unit.blocks if b.stop)
        ),
        "met": lambda: applies and sells and not unit.withdrawn and meets_its_income(day, unit),
        "nothing accepted": lambda: applies and not sells,
    }
    assert holds[claim.text()]()
    return []


def moment_of_withdrawal(about):
    """Return the day as it stood when the unit was withdrawn, and the unit on that day."""
    index = about.day.last_exit(about.unit) if about.step is None else about.step
    step = about.day.outcome.steps[index]
    assert kind(step) == "Withdrawn"
    then = about.frames(index)
    return then, then.units[step.unit]


@checks("WithdrawnForIncome")
def withdrawn_for_income(claim, about):
    then, unit = moment_of_withdrawal(about)
    energies = [block.got for block in unit.blocks]
    assert (claim.income, claim.asked) == (near(then.earns(unit, energies)), near(then.asks(unit, energies)))
    assert claim.income < claim.asked
    assert claim.title() == f"Withdraw {unit.name}"
    return [
        f"{unit.name} is withdrawn for its minimum income",
        f"earned {eur(claim.income)} for {mwh(sum(energies))}",
        f"and asked {eur(claim.asked)} ({_terms(then, unit)})",
    ]


def tmi_of(day):
    return sum(max(day.margin(unit), 0) for unit in day.units if unit.withdrawn)


def mean_price(day):
    prices = [price for price in day.outcome.prices.ravel().tolist() if not math.isnan(price)]
    return sum(prices) / len(prices) if prices else math.inf


@checks("WithdrawnBySearch")
def withdrawn_by_search(claim, about):
    steps, index = about.day.outcome.steps, about.day.last_exit(about.unit)
    assert kind(steps[index]) == "Exchanged"
    before = about.frames(index - 1)
    after = about.frames(next(at for at in range(index, len(steps)) if kind(steps[at]) == "Valid"))
    assert after.units[about.unit.index].withdrawn and not before.units[about.unit.index].withdrawn
    assert (claim.tmi_before, claim.tmi_after) == (near(tmi_of(before)), near(tmi_of(after)))
    if tmi_of(after) < tmi_of(before) - 1e-6:
        return f"lowered the TMI from {eur(claim.tmi_before)} to {eur(claim.tmi_after)}"
    assert tmi_of(after) == near(tmi_of(before)) and mean_price(after) < mean_price(before)
    return "and a lower mean price"


@checks("RejectedForTheDay")
def rejected_for_the_day(claim, about):
    day, unit = about.day, about.unit
    assert day.rules == "european" and _income_applies(day, unit)
    assert not any(block.got for block in unit.blocks if not block.stop)
    exception = ", but for its scheduled stop" * any(unit.output)
    return f"The blocks of {unit.name} are rejected for the whole day{exception}. It asks {_terms(day, unit)}"


@checks("NoBlockInMerit")
def no_block_in_merit(claim, about):
    assert not any(block.gain >= 0 and block.energy for block in about.unit.blocks)
    return "none of its blocks is in merit"


@checks("WouldEarn")
def would_earn(claim, about):
    day, unit = about.day, about.unit
    energies = day.would_sell(unit)
    assert (claim.income, claim.asked) == (near(day.earns(unit, energies)), near(day.asks(unit, energies)))
    assert (claim.income > claim.asked + 1e-5) == bool(
        about.also_told("UnitParadox") or about.also_told("MarginIsAllStop")
    )
    for first in about.also_told("WithdrawnForIncome"):
        assert eur(first.income) == eur(claim.income) or about.also_told("TwoIncomesDiffer")
    return f"its {mwh(sum(energies))} would earn {eur(claim.income)} against {eur(claim.asked)} asked"


@checks("CountsForcedEnergy")
def counts_forced_energy(claim, about):
    pairs = list(zip(about.unit.blocks, about.day.would_sell(about.unit), strict=True))
    forced = sum(energy for block, energy in pairs if not block.gain >= 0)
    unpriced = sum(energy for block, energy in pairs if math.isnan(block.market))
    assert forced
    return [f"counts {mwh(forced)} that is not in merit"] + [f"{mwh(unpriced)} of this has no price"] * bool(
        unpriced
    )


@checks("TwoIncomesDiffer")
def two_incomes_differ(claim, about):
    day, unit = about.day, about.unit
    then, unit_then = moment_of_withdrawal(about)
    sold = [block.got for block in unit_then.blocks]
    offered = [block.energy * (block.price <= block.market) for block in unit.blocks]
    assert then.earns(unit_then, sold) != day.earns(unit, offered)
    assert claim.mean_price_then == near(then.earns(unit_then, sold) * WH / sum(sold))
    assert claim.mean_price_now == near(day.earns(unit, offered) * WH / sum(offered))
    return [
        f"that moment's prices ({to_the_cent(claim.mean_price_then)}",
        f"final prices ({to_the_cent(claim.mean_price_now)}",
    ]


@checks("UnitParadox")
def unit_paradox(claim, about):
    assert about.unit.withdrawn and claim.margin == near(about.day.margin(about.unit)) and claim.margin > 0
    assert about.day.would_sell_of(about.unit, stop=False)
    assert bool(about.day.would_sell_of(about.unit, stop=True)) == bool(about.also_told("MarginCountsStop"))
    return f"paradoxically rejected, with a margin of {eur(claim.margin)}"


@checks("MarginCountsStop")
def margin_counts_stop(claim, about):
    return f"counts {mwh(about.day.would_sell_of(about.unit, stop=True))} of its scheduled stop"


@checks("MarginIsAllStop")
def margin_is_all_stop(claim, about):
    day, unit = about.day, about.unit
    assert unit.withdrawn and claim.margin == near(day.margin(unit)) and claim.margin > 0
    assert day.would_sell_of(unit, stop=True) and not day.would_sell_of(unit, stop=False)
    return f"a margin of {eur(claim.margin)}, but all of this energy is in its scheduled stop"


@checks("NoMoreWelfareWithIt")
def no_more_welfare_with_it(claim, about):
    day = about.day
    assert day.outcome.optimum.is_proved
    if len(day.blocks) <= _MOST_BLOCKS_TO_SOLVE and "more welfare" not in day.remembered:
        day.remembered["more welfare"] = more_welfare(day)
    assert day.remembered.get("more welfare") is None
    return "No result that includes it and keeps to the rules has more welfare"


@checks("NotProvedBest")
def not_proved_best(claim, about):
    optimum = about.day.outcome.optimum
    assert not optimum.is_proved
    return (
        f"may have up to {eur(optimum.gap)} more" if math.isfinite(optimum.gap) else "may have more welfare"
    )


@checks("NoLowerTmiWithIt")
def no_lower_tmi_with_it(claim, about):
    day, key = about.day, ("lowest TMI", about.unit.name)
    assert day.outcome.search.ended == "exhausted" and claim.tmi == near(tmi_of(day))
    if len(day.blocks) <= _MOST_BLOCKS_TO_SOLVE:
        if key not in day.remembered:
            day.remembered[key] = lowest_tmi_with(day, about.unit)
        assert day.remembered[key] >= claim.tmi - 1e-5
    return f"a TMI below this result's {eur(claim.tmi)}"


@checks("CombinationsLeft")
def combinations_left(claim, about):
    search = about.day.outcome.search
    assert search.ended in ("iterations", "time")
    return [f"stopped after {search.combinations:,} combination", "may exist"]


@checks("OrderOffer")
def order_offer(claim, about):
    about.order = order = next(order for order in about.unit.orders if order.name == claim.order)
    count = sum(energy > 0 for energy in order.energy)
    word = "hour" if about.day.settings.period_minutes == 60 else "period"
    periods = f"{count} {word}" if count == 1 else f"{count} {word}s"
    return f"{order.name} is for {mwh(sum(order.energy))} over {periods} at {per_mwh(order.price)}"


def _rejected_with(about, label, claim):
    assert about.day.rules == "european" and about.order.ratio == 0 and claim.label == label
    return about.day.order_gain(about.order)


def _gain_as_accepted(about, label, claim):
    assert about.order.ratio > 0 and claim.label == label
    return about.day.order_gain(about.order) * about.order.ratio


def _rounding(day, *orders):
    return day.rounding * sum(sum(order.got) for order in orders) / WH + 1e-3


@checks("OrderNotApplied")
def order_not_applied(claim, about):
    assert about.day.rules != "european" and about.order.ratio == 0 and claim.label == "not applied"
    return "do not apply block orders"


@checks("OrderAccepted")
def order_accepted(claim, about):
    assert about.order.ratio == 1 and claim.gain == near(_gain_as_accepted(about, "accepted", claim))
    assert claim.gain >= -_rounding(about.day, about.order)
    return f"accepted whole, and gains {eur(claim.gain)}"


@checks("OrderAcceptedInPart")
def order_accepted_in_part(claim, about):
    assert about.order.ratio < 1 and claim.gain == near(_gain_as_accepted(about, "accepted in part", claim))
    assert claim.gain >= -_rounding(about.day, about.order)
    return f"ratio of {ratio(about.order.ratio)}, and gains {eur(claim.gain)}"


@checks("CoveredByChildren")
def covered_by_children(claim, about):
    day, children = about.day, about.day.descendants(about.order)
    assert claim.loss == near(-_gain_as_accepted(about, "accepted, covered by its children", claim))
    assert claim.children_gain == near(
        sum(day.order_gain(child) * child.ratio for child in children if child.ratio)
    )
    assert 0 < claim.loss <= claim.children_gain + _rounding(day, about.order, *children)
    return [
        f"{ratio(about.order.ratio)}, although it loses {eur(claim.loss)}",
        f"gain {eur(claim.children_gain)}",
    ]


@checks("CoversLoss")
def covers_loss(claim, about):
    day = about.day
    ancestor = next(order for order in day.orders if order.name == claim.ancestor)
    assert about.order.index in [order.index for order in day.descendants(ancestor)]
    assert day.order_gain(ancestor) * ancestor.ratio < 0 < day.order_gain(about.order) * about.order.ratio
    return f"covering the loss of {ancestor.name}"


@checks("OrderWithoutPrice")
def order_without_price(claim, about):
    assert math.isnan(_rejected_with(about, "no price", claim))
    return "no price to judge it by"


@checks("AtTheMoney")
def at_the_money(claim, about):
    assert _rejected_with(about, "at the money", claim) == near(0)
    return "neither gain nor lose"


@checks("OutOfTheMoney")
def out_of_the_money(claim, about):
    assert claim.loss == near(-_rejected_with(about, "out of the money", claim)) and claim.loss > 0
    return f"would lose {eur(claim.loss)}"


@checks("ExcludedByGroup")
def excluded_by_group(claim, about):
    order = about.order
    assert claim.gain == near(_rejected_with(about, "excluded by its group", claim)) and claim.gain > 0
    taken = [
        other for other in about.day.orders if order.group and other.group == order.group and other.ratio
    ]
    assert claim.others == tuple(other.name for other in taken)
    assert sum(other.ratio for other in taken) + max(order.least_ratio, 1e-5) > 1
    return f"would gain {eur(claim.gain)}, but beside {taken[0].name}"


@checks("ParentRejected")
def parent_rejected(claim, about):
    assert claim.gain == near(_rejected_with(about, "its parent is rejected", claim)) and claim.gain > 0
    parent = about.day.orders[about.order.parent]
    assert about.order.parent >= 0 and parent.ratio == 0
    return f"would gain {eur(claim.gain)}, but its parent, {parent.name}, is rejected"


@checks("OrderParadox")
def order_paradox(claim, about):
    assert claim.gain == near(_rejected_with(about, "paradoxically rejected", claim)) and claim.gain > 0
    return f"paradoxically rejected: it would gain {eur(claim.gain)}"
