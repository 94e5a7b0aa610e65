"""Facts that hold on every book, tried on seeded random ones."""

import os
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

import mosim
from mosim.arrays import UNLIMITED, WH
from mosim.clearing.spanish.repair import Repair
from mosim.market.steps import Valid
from tests.books import random_book, shuffled

SEEDS = range(int(os.environ.get("MOSIM_SEEDS", "150")))


@pytest.mark.parametrize("price_rule", ["last-sell", "midpoint"])
@pytest.mark.parametrize("rules", ["simple", "spanish"])
def test_the_repair_ends_and_the_audit_passes(rules, price_rule):
    for seed in SEEDS:
        result = mosim.clear(random_book(seed), rules, price_rule=price_rule)
        assert result.passed_audit, (seed, result.findings)


def test_row_order_changes_nothing():
    for seed in SEEDS:
        book = random_book(seed)
        assert mosim.clear(shuffled(book, seed)).as_dict() == mosim.clear(book).as_dict(), seed


def best_welfare(book):
    """Solve each period as a linear programme with transfer limits."""
    auction, total = book.auction, 0.0
    blocks, network, zones = auction.blocks, auction.network, np.eye(len(auction.zones))
    for period in range(auction.periods):
        columns = []
        for block in np.flatnonzero(blocks.period == period):
            sign = 1 if auction.units.sells[blocks.unit[block]] else -1
            zone = auction.units.zone[blocks.unit[block]]
            columns.append((sign * blocks.price[block], sign * zones[zone], blocks.energy[block]))
        columns += [(0, zones[b] - zones[a], network.capacity[period, a, b]) for a, b in network.links]
        for border, zone in enumerate(network.border_zone):
            price = network.border_price[border, period]
            columns.append((price, zones[zone], network.import_limit[border, period]))
            columns.append((-price, -zones[zone], network.export_limit[border, period]))
        if columns:
            costs, balance, limits = zip(*columns, strict=True)
            bounds = [(0, None if limit == UNLIMITED else limit / WH) for limit in limits]
            options = {"time_limit": 10}
            total -= linprog(
                costs, A_eq=np.array(balance).T, b_eq=0 * zones[0], bounds=bounds, options=options
            ).fun
    return total


@pytest.mark.parametrize("zones", [1, 2, 5])
def test_simple_has_the_welfare_of_a_linear_programme(zones):
    for seed in SEEDS:
        book = random_book(seed, conditions=False, zones=zones, most_periods=2)
        book = book.with_table(book.borders.without_rows(np.flatnonzero(book.borders.is_filled("exchange"))))
        assert mosim.clear(book, "simple").as_dict()["welfare"] == pytest.approx(
            best_welfare(book), abs=1e-4
        ), seed


def test_the_price_range_is_exactly_the_prices_that_fit():
    for seed in SEEDS:
        result = mosim.clear(random_book(seed, zones=1, borders=False))
        blocks, outcome = result.auction.blocks, result.outcome
        sells, taken = result.auction.units.sells[blocks.unit], outcome.accepted > 0
        short = outcome.accepted < outcome.available
        for period in np.flatnonzero(result.accounts.volume):
            now = blocks.period == period
            assert outcome.lowest[0, period] == blocks.price[now & np.where(sells, taken, short)].max(), seed
            assert outcome.highest[0, period] == blocks.price[now & np.where(sells, short, taken)].min(), seed
            assert outcome.prices[0, period] == blocks.price[now & sells & taken].max(), seed


def test_the_search_finds_the_tmi_that_trying_every_combination_finds():
    improved = 0
    for seed in SEEDS:
        book = random_book(seed, incomes=0.8, most_periods=3)
        repair = Repair(book.auction, replace(book.settings, price_rule="last-sell"))
        units = repair.incomes.units
        subsets = (frozenset(out) for size in range(len(units) + 1) for out in combinations(units, size))
        lowest = min(trial.tmi for trial in map(repair.attempt, subsets) if not trial.failure)
        valid = [step.tmi for step in mosim.clear(book).outcome.steps if isinstance(step, Valid)]
        assert valid[-1] == pytest.approx(lowest, abs=1e-5), seed
        improved += valid[-1] < valid[0]
    assert improved > 0, "no book needed the search, so the test showed nothing"
