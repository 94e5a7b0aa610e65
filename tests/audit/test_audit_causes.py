"""The audit demands a cause for all that a result leaves out. All books are invented."""

import os
from dataclasses import replace

import numpy as np
import pytest

import mosim
from mosim import InputError, clear
from mosim.market.steps import Kept, Lifted, RampCut, Withdrawn
from tests.audit.planting import PLANTINGS, catches, errors_in, mixed_book, with_cells
from tests.books import FAULTS, book_of, buy, link, order, sell

SEEDS = int(os.environ.get("MOSIM_SEEDS", "0"))
ALL_RULES = ["simple", "spanish", "welfare", "european"]
CHEAP_AND_DEAR = (sell("A", 50, 10), sell("G", 100, 60), buy("D", 80, 100))


def said(book, other_book, rules, **changes):
    """Return the audit's errors for one book, given the outcome of another."""
    right = clear(book, rules)
    assert right.passed_audit
    return " ".join(errors_in(right, replace(clear(other_book, rules).outcome, **changes)))


def fault(name):
    return mosim.load(FAULTS / f"audit_{name}.xlsx"), mosim.load(FAULTS / f"audit_{name}_wrong.xlsx")


@pytest.mark.parametrize("rules", ALL_RULES)
def test_an_unused_cheap_import_fails(rules):
    assert "FR is in merit at 10 against a price of 60" in said(*fault("border"), rules)


@pytest.mark.parametrize("rules", ALL_RULES)
def test_an_unused_dear_export_fails(rules):
    border = {"zone": "ES", "neighbour": "FR", "price": 90, "imports": 0, "exports": 30}
    book = book_of(*CHEAP_AND_DEAR, borders=[border])
    assert "energy at 60 is unused, and is worth 90" in said(
        book, with_cells(book, "borders", "exports", [0], 10), rules
    )


@pytest.mark.parametrize("rules", ALL_RULES)
@pytest.mark.parametrize("capacity", [0, 20])
def test_an_under_used_link_fails(rules, capacity):
    book = book_of(*CHEAP_AND_DEAR, units=[{"unit": "A", "zone": "PT"}], links=[link("PT", "ES", 40)])
    assert "the links from PT to ES have room" in said(
        book, with_cells(book, "links", "capacity", [0], capacity), rules
    )


@pytest.mark.parametrize("rules", ALL_RULES[1:])
def test_a_cut_where_no_ramp_binds_fails(rules):
    book = book_of(*CHEAP_AND_DEAR, units=[{"unit": "A", "initial_power": 0, "ramp_up": 1}])
    wrong = with_cells(book, "units", "ramp_up", [0], 0.1)
    assert "A's block at 10 in hour 1 is in merit at a price of 60" in said(book, wrong, rules)


def test_the_cut_of_the_stored_ramp_books_fails():
    assert "no condition of its unit requires that" in said(*fault("ramp"), "spanish")


def stale_outcome():
    """Return the right result of the book with a stale ramp, and the outcome in which the ceiling stays."""
    book = mosim.load(FAULTS / "stale_ramp.xlsx")
    result = clear(book)
    accepted, available = result.outcome.accepted.copy(), result.outcome.available.copy()
    in_hour_2 = result.auction.blocks.period == 1
    accepted[in_hour_2] = 5_000_000
    available[in_hour_2 & (accepted < available) & (result.auction.blocks.price == 56)] = 5_000_000
    return result, replace(result.outcome, accepted=accepted, available=available)


def test_a_ceiling_whose_cause_has_gone_fails():
    assert "left who could trade" in " ".join(errors_in(*stale_outcome()))


def test_a_kept_ceiling_is_believed_only_if_the_book_could_have_caused_it():
    result, outcome = stale_outcome()
    cut = next(step.cut for step in outcome.steps if isinstance(step, Lifted))

    def errors_with(cut, steps):
        return errors_in(result, replace(outcome, steps=(*steps, Kept(cut.unit, 1, cut, came_round=True))))

    assert not errors_with(cut, outcome.steps)
    assert errors_with(replace(cut, beside=1_000_000), outcome.steps)
    assert errors_with(cut, [step for step in outcome.steps if isinstance(step, RampCut)])


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_a_binding_ramp_does_not_excuse_a_schedule_that_could_rise_as_a_whole(rules):
    bids = [sell("A", 100, 10, "1-2"), sell("G", 200, 60, "1-2"), buy("D", 150, 100, "1-2")]
    book = book_of(*bids, units=[{"unit": "A", "ramp_up": 0, "ramp_down": 0}])
    held_at_40 = with_cells(book, "units", "initial_power", [0], 40)
    assert "A's ramps do not account for its energy" in said(book, held_at_40, rules)


def test_an_indivisible_block_that_would_fit_is_not_passed_over():
    book = book_of(sell("A", 50, 10, indivisible="yes"), *CHEAP_AND_DEAR[1:], units=[{"unit": "A"}])
    stuck = with_cells(with_cells(book, "units", "initial_power", [0], 0), "units", "ramp_up", [0], 0.1)
    assert "A's block at 10 in hour 1 is in merit" in said(book, stuck, "spanish")
    assert "A is off in hour 1, but running it would add 2,500.00 EUR" in said(book, stuck, "welfare")
    assert "is rejected, but accepting it would add 2,500.00 EUR" in said(book, stuck, "european")


def test_a_withdrawal_by_terms_that_are_not_the_books_fails():
    found = said(*fault("withdrawal"), "spanish")
    assert "no step shows it failing" in found
    assert "but its bid gives 2,900.00" in found


def test_a_withdrawal_fails_even_if_its_steps_and_margin_are_made_to_fit():
    book = book_of(*CHEAP_AND_DEAR, units=[{"unit": "A", "fixed": 1000}])
    wrong = with_cells(book, "units", "fixed", [0], 1e6)
    search = replace(clear(wrong).outcome.search, tmi=2000, ended="exhausted")
    forged = {"steps": (Withdrawn(0, 50_000_000, 500, 1000),), "margin": np.array([2000, np.nan, np.nan])}
    assert said(book, wrong, "spanish", search=search, **forged).startswith("A is withdrawn for no cause")


def test_a_rejection_for_no_cause_fails_unless_the_search_was_stopped():
    book, wrong = fault("withdrawal")
    assert "A is rejected, but accepting it would add 2,500.00 EUR" in said(book, wrong, "european")
    stopped = replace(clear(wrong, "european").outcome.optimum, is_proved=False, gap=2500)
    assert said(book, wrong, "european", optimum=stopped) == ""


def test_a_unit_that_runs_at_a_loss_for_no_cause_fails():
    book = book_of(sell("A", 50, 90), *CHEAP_AND_DEAR[1:], units=[{"unit": "A", "min_power": 20}])
    must_run = with_cells(with_cells(book, "units", "initial_power", [0], 20), "units", "ramp_down", [0], 0)
    assert "A runs in hour 1, but stopping it would add 600.00 EUR" in said(book, must_run, "welfare")


@pytest.mark.parametrize(("side", "price", "gain"), [("sell", 20, "800.00"), ("buy", 70, "200.00")])
def test_a_block_order_rejected_for_no_cause_fails(side, price, gain):
    book = book_of(*CHEAP_AND_DEAR, block_orders=[order("K", "B", 20, price, side=side)])
    priced_out = with_cells(book, "block_orders", "price", [0], 4000 if side == "sell" else -500)
    assert f"Order K is rejected, but accepting it would add {gain} EUR" in said(book, priced_out, "european")


@pytest.mark.parametrize(
    ("price", "finding"), [(20, "in merit, but is accepted at a ratio of only 0.5"), (70, "is out of merit")]
)
def test_a_block_order_accepted_in_part_must_be_at_the_price(price, finding):
    book = book_of(*CHEAP_AND_DEAR, block_orders=[order("K", "B", 20, price, ratio=0.2)])
    half = {"order_ratio": np.array([0.5]), "order_energy": np.array([[10_000_000]])}
    accepted = np.array([50, 80, 20]) * 1_000_000
    assert finding in said(book, book, "european", accepted=accepted, **half)


@pytest.mark.parametrize("rules", ALL_RULES)
@pytest.mark.parametrize("side", [sell, buy])
def test_a_tie_that_is_not_shared_pro_rata_fails(rules, side):
    other = buy("D", 60, 50) if side is sell else sell("D", 60, 5)
    book = book_of(side("A", 40, 10), side("B", 80, 10), other)
    accepted = np.array([30, 30, 60]) * 1_000_000
    assert "tie at 10, but do not share pro rata" in said(book, book, rules, accepted=accepted)


def test_a_result_that_had_no_time_to_share_may_be_uneven():
    book = book_of(sell("A", 40, 10), sell("B", 80, 10), buy("D", 60, 50))
    hurried = replace(clear(book, "european").outcome.optimum, is_proved=False, is_hurried=True)
    assert said(book, book, "european", accepted=np.array([30, 30, 60]) * 1_000_000, optimum=hurried) == ""


def test_a_border_takes_its_share_of_a_tie():
    border = {"zone": "ES", "neighbour": "FR", "price": 60, "imports": 50, "exports": 0}
    book = book_of(*CHEAP_AND_DEAR, borders=[border])
    assert "FR and G tie at 60" in said(book, with_cells(book, "borders", "imports", [0], 0), "simple")


def test_a_tie_beside_a_minimum_is_shared_on_whole_blocks():
    book = mosim.load(FAULTS / "tie_with_min_power.xlsx")
    result = clear(book)
    even, uneven = (np.array(energies) * 100_000 for energies in ([270, 270, 540], [327, 213, 540]))
    assert not errors_in(result, replace(result.outcome, accepted=even))
    assert "do not share pro rata" in errors_in(result, replace(result.outcome, accepted=uneven))[0]


@pytest.mark.parametrize("rules", ALL_RULES)
def test_a_seller_and_a_buyer_at_one_price_must_trade(rules):
    book = book_of(sell("A", 40, 10), buy("D", 60, 10))
    assert "who could trade at 10" in said(book, book, rules, accepted=np.array([30, 30]) * 1_000_000)


@pytest.mark.parametrize(
    ("rules", "price_rule", "price"),
    [
        ("simple", "last-sell", 35),
        ("simple", "midpoint", 10),
        ("spanish", "last-sell", 35),
        ("spanish", "midpoint", 10),
        ("welfare", "midpoint", 10),
        ("european", "midpoint", 10),
    ],
)
def test_the_price_of_the_other_rule_fails(rules, price_rule, price):
    book = book_of(*CHEAP_AND_DEAR[:2], buy("D", 50, 100), settings={"price_rule": price_rule})
    assert f"is not that of the {price_rule} rule" in said(
        book, book, rules, prices=np.array([[price * 1.0]])
    )


def test_the_middle_is_wrong_where_a_coupled_neighbour_settles_the_price():
    border = {"zone": "ES", "neighbour": "FR", "price": 27.5, "exchange": 10}
    book = book_of(
        *CHEAP_AND_DEAR[:2], buy("D", 40, 100), borders=[border], settings={"price_rule": "midpoint"}
    )
    assert "is not that of the midpoint rule" in said(book, book, "simple", prices=np.array([[35.0]]))


@pytest.mark.parametrize("rules", ALL_RULES)
def test_right_results_pass(rules):
    for seed in range(SEEDS or (20 if rules in ("welfare", "european") else 100)):
        try:
            result = clear(mixed_book(rules, seed), time_limit=20)
        except InputError:
            continue
        assert result.passed_audit, (seed, result.findings)


@pytest.mark.parametrize(
    ("rules", "books", "share"),
    [("simple", 25, 0.9), ("spanish", 25, 0.9), ("welfare", 10, 0.85), ("european", 10, 2 / 3)],
)
def test_most_random_plantings_are_found(rules, books, share):
    """Not all can be: some are valid results that only a whole new search could better."""
    found = catches(rules, range(SEEDS or books))
    caught, missed = (sum(len(seeds[side]) for seeds in found.values()) for side in (0, 1))
    assert caught > len(PLANTINGS[rules])
    assert caught >= share * (caught + missed), found
