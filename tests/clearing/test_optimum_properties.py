"""Facts about the optimising rule sets and the settlements, tried on seeded random books."""

import os

import numpy as np
import pytest

import mosim
from tests.books import random_book, shuffled, with_random_contracts, with_random_orders

SEEDS = range(int(os.environ.get("MOSIM_SEEDS", "150")) // 3)


def blanked(book, sheet, *keys):
    table = book.table(sheet)
    for key in keys:
        table = table.with_cells(key, range(len(table)), [None] * len(table))
    return book.with_table(table)


def feasible(book):
    """Take out the two things that can leave an optimisation with no solution."""
    book = book.with_table(book.borders.without_rows(np.flatnonzero(book.borders.is_filled("exchange"))))
    return blanked(book, "units", "initial_power")


def test_without_conditions_welfare_and_simple_agree_on_welfare_and_the_midpoint_price():
    for seed in SEEDS:
        book = with_random_contracts(feasible(random_book(seed, conditions=False)), seed)
        simple, welfare = (mosim.clear(book, rules, price_rule="midpoint") for rules in ("simple", "welfare"))
        assert welfare.outcome.optimum.primal == pytest.approx(simple.accounts.day_welfare, abs=1e-4), seed
        both = ~np.isnan(welfare.outcome.prices + simple.outcome.prices)
        assert (welfare.outcome.prices[both] == simple.outcome.prices[both]).all(), seed
        if not len(book.borders) and not len(book.contracts):
            assert [welfare.as_dict()[key] for key in ("prices", "units", "flows")] == [
                simple.as_dict()[key] for key in ("prices", "units", "flows")
            ], seed


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_primal_equals_dual_and_the_audit_passes(rules):
    cleared = 0
    for seed in SEEDS:
        book = with_random_contracts(with_random_orders(random_book(seed), seed), seed)
        try:
            result = mosim.clear(book if seed % 2 else feasible(book), rules, time_limit=20)
        except mosim.InputError as refusal:
            assert seed % 2 and ("No schedule can meet" in str(refusal) or "would lose" in str(refusal)), seed
            continue
        assert result.passed_audit, (seed, result.findings)
        assert result.outcome.optimum.primal == pytest.approx(result.outcome.optimum.dual, abs=0.01), seed
        cleared += 1
    assert cleared > len(SEEDS) / 2


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_row_order_changes_nothing(rules):
    for seed in SEEDS[::3]:
        book = with_random_contracts(with_random_orders(feasible(random_book(seed)), seed), seed)
        assert mosim.clear(shuffled(book, seed), rules).as_dict() == mosim.clear(book, rules).as_dict(), seed


def test_welfare_is_never_below_spanish_on_ramps_and_indivisible_blocks():
    better = 0
    for seed in SEEDS:
        book = blanked(feasible(random_book(seed, incomes=0)), "units", "min_power", "start_up", "shut_down")
        gain = (
            mosim.clear(book, "welfare").accounts.day_welfare
            - mosim.clear(book, "spanish").accounts.day_welfare
        )
        assert gain > -0.01, seed
        better += gain > 1
    assert better


@pytest.mark.parametrize("settlement", ["uniform", "pay-as-bid", "national-price"])
def test_money_adds_up_under_each_settlement(settlement):
    for seed in SEEDS:
        book = with_random_contracts(random_book(seed), seed)
        result = mosim.clear(book, settlement=settlement, price_rule=("last-sell", "midpoint")[seed % 2])
        figures = result.as_dict()
        paid = sum(party["amount"] for key in ("units", "borders") for party in figures[key].values())
        assert paid + figures["congestion_rent"] == pytest.approx(0, abs=1e-3), seed
        assert result.passed_audit, (seed, result.findings)


@pytest.mark.parametrize(
    ("setting", "variant"), [("ramp_rule", "power line"), ("indivisibility", "priority at zero")]
)
def test_the_operators_variants_end_and_pass_the_audit(setting, variant):
    for seed in SEEDS:
        result = mosim.clear(random_book(seed, most_periods=7, incomes=0.2).with_setting(setting, variant))
        assert result.passed_audit, (seed, result.findings)
