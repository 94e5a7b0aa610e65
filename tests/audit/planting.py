"""Wrong results for the audit to find. Most are the right results of a slightly different book."""

import random
from dataclasses import replace

import numpy as np

from mosim import InputError, clear
from mosim.audit import audit
from mosim.clearing.settlement import settle
from tests.books import random_book, with_random_contracts, with_random_orders

RAMPS = ("ramp_up", "ramp_down", "start_up", "shut_down")


def mixed_book(rules, seed):
    """Return an invented book that mixes conditions, zones, borders, contracts and settings."""
    rng = random.Random(seed * 7 + 1)
    book = random_book(
        seed,
        incomes=rng.choice([0.2, 0.45, 0.8]),
        conditions=rng.random() < 0.9,
        zones=rng.choice([None, None, 1, 3, 5]),
    )
    if rng.random() < 0.4:
        for key in RAMPS:
            book = with_cells(book, "units", key, range(len(book.units)), None)
    if rules in ("welfare", "european") and rng.random() < 0.7:
        book = with_random_orders(book, seed)
    if rng.random() < 0.25:
        book = with_random_contracts(book, seed)
    if rng.random() < 0.15:
        book = book.with_setting("period_minutes", 15)
    if rng.random() < 0.15:
        book = book.with_setting("price_tick", rng.choice([1, 10, 7]))
    if rules == "spanish":
        book = book.with_setting("ramp_rule", rng.choice(["step", "power line"]))
        book = book.with_setting("indivisibility", rng.choice(["whole", "whole", "priority at zero"]))
    if rules in ("simple", "spanish"):
        book = book.with_setting("price_rule", rng.choice(["last-sell", "midpoint"]))
    return book.with_setting("rules", rules)


def with_cells(book, sheet, key, rows, value):
    rows = list(rows)
    return book.with_table(book.table(sheet).with_cells(key, rows, [value] * len(rows)))


def errors_in(result, outcome):
    """Return the audit's errors for a result with another outcome in place of its own, and money to match."""
    accounts = settle(result.auction, outcome, result.settings)
    if outcome.optimum:
        # The objectives would give the planting away, whatever the other checks are worth.
        welfare = accounts.day_welfare
        outcome = replace(outcome, optimum=replace(outcome.optimum, primal=welfare, dual=welfare))
    findings = audit(replace(result, outcome=outcome, accounts=accounts))
    return [finding.message for finding in findings if finding.is_error]


def of_another_book(result, book):
    """Return another book's outcome, if that would be wrong for this one."""
    try:
        other = clear(book)
    except InputError:
        return None
    if result.settings.rule_set.optimises:
        is_wrong = other.accounts.day_welfare < result.accounts.day_welfare - 0.1
    else:
        is_wrong = np.abs(other.outcome.accepted - result.outcome.accepted).max() > 3 * result.settings.lot
    return other.outcome if is_wrong else None


def one_of(rng, chosen):
    return [rng.choice(np.flatnonzero(chosen).tolist())] if chosen.any() else []


def selling_unit(result, rng, chosen=True):
    """Return the row in Units of one seller that sells something."""
    units = result.auction.units
    sells = units.sells & result.accounts.energy.any(axis=1) & chosen
    return units.row[one_of(rng, sells)].tolist()


def unused_border(result, rng):
    key = rng.choice(["imports", "exports"])
    rows = one_of(rng, ~result.book.borders.is_filled("exchange"))
    return of_another_book(result, with_cells(result.book, "borders", key, rows, 0))


def under_used_link(result, rng):
    rows = one_of(rng, ~(result.book.links["capacity"] <= 5))
    return of_another_book(result, with_cells(result.book, "links", "capacity", rows, 5))


def needless_ramp_cut(result, rng):
    key = rng.choice(["ramp_up", "ramp_down"])
    rows = [row for row in selling_unit(result, rng) if result.book.units[key][row] != 0]
    return of_another_book(result, with_cells(result.book, "units", key, rows, 0.05))


def needless_withdrawal(result, rng):
    rows = selling_unit(result, rng, result.income_applies)
    return of_another_book(result, with_cells(result.book, "units", "fixed", rows, 1e6))


def needless_stop(result, rng):
    rows = selling_unit(result, rng, result.auction.units.minimum > 0)
    outcome = of_another_book(result, with_cells(result.book, "units", "min_power", rows, 1000))
    return outcome if result.settings.rules == "welfare" else None


def needless_rejection(result, rng):
    orders, table = result.auction.orders, result.book.block_orders
    for order in one_of(rng, result.outcome.order_ratio > 0):
        price = 4000 if result.auction.units.sells[orders.unit[order]] else -500
        rows = np.flatnonzero(table["order"] == orders.name[order]).tolist()
        return of_another_book(result, with_cells(result.book, "block_orders", "price", rows, price))
    return None


def other_price_rule(result, rng):
    """Under `last-sell`, the midpoint. Otherwise, the price of each zone's dearest accepted seller."""
    if result.settings.rule_set.optimises:
        blocks, units = result.auction.blocks, result.auction.units
        sold = units.sells[blocks.unit] & (result.outcome.accepted > 0)
        prices = np.full(result.outcome.prices.shape, -np.inf)
        np.maximum.at(prices, (units.zone[blocks.unit[sold]], blocks.period[sold]), blocks.price[sold])
        prices = np.where(np.isinf(prices), result.outcome.prices, prices)
    else:
        rule = "midpoint" if result.settings.price_rule == "last-sell" else "last-sell"
        prices = clear(result.book, price_rule=rule).outcome.prices
    differs = np.abs(prices - result.outcome.prices) > result.settings.price_tick
    return replace(result.outcome, prices=prices) if differs.any() else None


def uneven_tie(result, rng):
    """Move five lots from one block to another of the same zone, side and price."""
    blocks, units, outcome = result.auction.blocks, result.auction.units, result.outcome
    moved = 5 * result.settings.lot
    keys = np.column_stack([blocks.period, units.zone[blocks.unit], units.sells[blocks.unit], blocks.price])
    pairs = (keys[:, None] == keys[None, :]).all(axis=2) & ~np.eye(len(keys), dtype=bool)
    pairs &= (outcome.accepted >= moved)[:, None] & (outcome.accepted + moved <= outcome.available)[None, :]
    if not pairs.any():
        return None
    giver, taker = rng.choice(np.argwhere(pairs).tolist())
    accepted = outcome.accepted.copy()
    accepted[giver] -= moved
    accepted[taker] += moved
    return replace(outcome, accepted=accepted)


EVERYWHERE = (unused_border, under_used_link, other_price_rule, uneven_tie)
PLANTINGS = {
    "simple": EVERYWHERE,
    "spanish": (*EVERYWHERE, needless_ramp_cut, needless_withdrawal),
    "welfare": (*EVERYWHERE, needless_ramp_cut, needless_stop),
    "european": (*EVERYWHERE, needless_ramp_cut, needless_withdrawal, needless_rejection),
}


def catches(rules, seeds):
    """Return, for each kind of planting, the seeds on which the audit found it and those on which not."""
    found = {plant.__name__: ([], []) for plant in PLANTINGS[rules]}
    for seed in seeds:
        try:
            result = clear(mixed_book(rules, seed))
        except InputError:
            continue
        for plant in PLANTINGS[rules]:
            if outcome := plant(result, random.Random(seed)):
                found[plant.__name__][not errors_in(result, outcome)].append(seed)
    return found
