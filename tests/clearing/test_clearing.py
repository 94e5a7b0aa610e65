"""One market fact a test."""

from dataclasses import replace

import numpy as np
import pytest

from mosim import InputError, clear
from mosim.clearing.matching.pricing import midpoint
from mosim.clearing.matching.sharing import share_pro_rata
from mosim.market.conditions import Condition
from mosim.market.rule_sets import RULE_SETS, SPANISH
from mosim.market.steps import Exchanged, Matched, PassedOver, RampCut, Valid, Withdrawn
from tests.books import book_of, buy, case, link, sell


def test_a_tied_lot_goes_to_the_earlier_submission_and_then_the_name():
    bids = [sell("B", 1, 20), sell("A", 1, 20), buy("D", 0.1, 50)]
    assert clear(book_of(*bids)).energy("A") == [0.1]
    times = [
        {"unit": "A", "submitted": "2025-03-17 11:00"},
        {"unit": "B", "submitted": "17/03/2025 10:59:59"},
    ]
    assert clear(book_of(*bids, units=times)).energy("B") == [0.1]


def test_with_equal_remainders_the_larger_share_gets_the_lot():
    assert share_pro_rata(20, np.array([10, 30]), lot=10).tolist() == [0, 20]


def test_what_is_finer_than_a_lot_is_shared_too_and_no_share_exceeds_its_block():
    assert share_pro_rata(19, np.array([4, 8, 8]), lot=10).tolist() == [3, 8, 8]


def test_sharing_is_exact_beyond_64_bits():
    sizes = np.array([9_000_000_000_001, 3_000_000_000_007])
    assert share_pro_rata(4_000_000_000_003, sizes, lot=1).tolist() == [3_000_000_000_001, 1_000_000_000_002]


@pytest.mark.parametrize(
    ("low", "high", "price"), [(0, 0.01, 0.01), (1.1, 1.11, 1.11), (-0.01, 0, 0), (-2.02, -2, -2.01)]
)
def test_the_midpoint_is_rounded_half_up(low, high, price):
    assert midpoint(low, high, 0.01) == price


def test_a_row_for_a_range_bids_in_each_of_its_periods():
    result = clear(book_of(sell("A", 10, 5, "all"), sell("B", 10, 1, "2-3"), buy("D", 10, 50, "1-4")))
    assert result.prices() == [5, 1, 1, 5]


@pytest.mark.parametrize(
    ("date", "minutes", "periods"), [("2025-03-30", 60, 23), ("2025-10-26", 15, 100), ("2025-06-01", 15, 96)]
)
def test_the_date_gives_the_day_its_length(date, minutes, periods):
    book = book_of(
        sell("A", 1, 5, None), buy("D", 1, 9, None), settings={"date": date, "period_minutes": minutes}
    )
    assert clear(book).prices() == [5] * periods


def test_an_indivisible_block_is_served_first_at_the_margin():
    result = clear(book_of(sell("A", 60, 20), sell("B", 60, 20, indivisible="yes"), buy("D", 80, 99)))
    assert (result.energy("A"), result.energy("B")) == ([20], [60])


def test_a_small_indivisible_block_takes_the_room_that_a_large_one_leaves():
    bids = [sell("A", 90, 20, indivisible="yes"), sell("B", 30, 20, indivisible="yes"), sell("G", 99, 50)]
    result = clear(book_of(*bids, buy("D", 80, 99)))
    assert [result.energy(unit) for unit in "ABG"] == [[0], [30], [50]]


def test_an_indivisible_block_that_its_ramp_trims_is_passed_over():
    bids = [sell("A", 100, 10, indivisible="yes"), sell("G", 200, 50), buy("D", 150, 99)]
    result = clear(book_of(*bids, units=[{"unit": "A", "initial_power": 0, "ramp_up": 1}]))
    assert [type(step) for step in result.outcome.steps] == [Matched, RampCut, PassedOver, Valid]
    assert result.energy("A") == [0]


def test_the_shut_down_ramp_applies_to_the_fall_to_zero():
    bids = [sell("A", 300, 10, "1-2"), sell("G", 300, 50, "1-3"), buy("D", 250, 99, "1-3")]
    result = clear(book_of(*bids, units=[{"unit": "A", "ramp_down": 2, "shut_down": 0.5}]))
    assert result.energy("A") == [150, 30, 0]


def test_a_fall_from_the_initial_power_is_the_audits_one_warning():
    book = book_of(
        sell("A", 300, 10), buy("D", 50, 99), units=[{"unit": "A", "initial_power": 200, "ramp_down": 1}]
    )
    result = clear(book)
    assert result.passed_audit
    assert "A falls from 200 to 50 MWh in hour 1" in result.findings[0].message


def test_the_steps_tell_the_withdrawals_and_the_readmission():
    result = clear(case("minimum_income"))
    names, steps = result.auction.units.name, result.outcome.steps
    assert [names[step.unit] for step in steps if isinstance(step, Withdrawn)] == ["B", "A"]
    assert [names[list(step.readmitted)].tolist() for step in steps if isinstance(step, Exchanged)] == [["B"]]
    assert [step.tmi for step in steps if isinstance(step, Valid)] == [4350, 3750]
    assert names[result.paradoxically_rejected].tolist() == ["A"]


@pytest.mark.parametrize(
    ("size_of_a", "price_of_b", "terms_of_b", "tmis"),
    [(60, 10, {"variable": 18}, [600, 600]), (90, 20, {"fixed": 600}, [900])],
    ids=["found second", "found first"],
)
def test_of_two_combinations_with_one_tmi_the_lower_mean_price_wins(size_of_a, price_of_b, terms_of_b, tmis):
    # Together, A and B bring the price too low. A alone leaves it at 30, and B alone at 40.
    bids = [sell("A", size_of_a, 10), sell("B", 50, price_of_b), sell("G", 40, 30), sell("H", 99, 40)]
    units = [{"unit": "A", "variable": 30}, {"unit": "B", **terms_of_b}]
    result = clear(book_of(*bids, buy("D", 100, 99), units=units))
    assert (result.as_dict()["withdrawn"], result.prices()) == (["B"], [30])
    assert [step.tmi for step in result.outcome.steps if isinstance(step, Valid)] == tmis


def test_a_search_out_of_time_returns_the_first_valid_solution_and_says_so():
    result = clear(case("minimum_income"), time_limit=0)
    assert result.energy("B") == [0]
    assert "time limit" in result.warnings[-1].message


def test_an_exception_from_progress_cancels_the_search():
    def cancel(doing, share):
        if "Searching" in doing:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        clear(case("minimum_income"), progress=cancel)


ZONES = [{"unit": "B", "zone": "PT"}, {"unit": "E", "zone": "PT"}]


def test_an_importer_is_never_cheaper_than_its_exporter():
    bids = [sell("A", 100, 30), buy("D", 10, 99), sell("B", 10, 5), buy("E", 100, 99)]
    result = clear(book_of(*bids, units=ZONES, links=[link("ES", "PT", 20)]))
    assert (result.prices("ES"), result.prices("PT")) == ([30], [30])
    assert result.as_dict()["flows"] == {"ES>PT": [20], "PT>ES": [0]}


def test_zones_without_a_link_have_their_own_prices():
    result = clear(
        book_of(sell("A", 10, 30), buy("D", 10, 99), sell("B", 10, 5), buy("E", 10, 99), units=ZONES)
    )
    assert (result.prices("ES"), result.prices("PT")) == ([30], [5])


def test_flows_are_in_mw_in_quarter_hours():
    book = book_of(sell("A", 50, 30), buy("E", 50, 99), units=ZONES[1:], links=[link("ES", "PT", 80)])
    result = clear(book.with_setting("period_minutes", 15))
    assert (result.energy("A"), result.as_dict()["flows"]["ES>PT"]) == ([20], [80])


def france(**terms):
    return [{"zone": "ES", "neighbour": "FR", **terms}]


def test_a_priced_border_sells_and_counts_at_its_price():
    result = clear(
        book_of(sell("A", 100, 60), buy("D", 50, 99), borders=france(price=40, imports=30, exports=30))
    )
    figures = result.as_dict()
    assert (figures["volume"], figures["borders"]) == ([20], {"ES>FR": {"exchange": [-30], "amount": 1800}})
    assert figures["welfare"] == 50 * 99 - 20 * 60 - 30 * 40


def test_a_border_does_not_trade_with_itself():
    assert clear(book_of(sell("A", 100, 60), buy("D", 50, 10), borders=france(price=40))).prices() == [None]


@pytest.mark.parametrize(("neighbour", "price"), [(27.5, 27.5), (70, 35), (None, 35)])
def test_a_coupled_neighbour_settles_the_price_range(neighbour, price):
    bids = [sell("A", 100, 20), sell("B", 100, 50), buy("D", 60, 99)]
    assert clear(
        book_of(*bids, borders=france(price=neighbour, exchange=40)), price_rule="midpoint"
    ).prices() == [price]


def test_a_fixed_exchange_that_the_bids_cannot_meet_is_reported():
    result = clear(book_of(sell("A", 10, 20), buy("D", 60, 99), borders=france(exchange=40)))
    assert "only 10 MWh of the 40 MWh fixed with FR" in result.warnings[-1].message


def test_surplus_is_against_the_bid_and_profit_against_the_cost():
    result = clear(
        book_of(sell("A", 10, 20), sell("B", 10, 30), buy("D", 15, 50), units=[{"unit": "A", "cost": 12}])
    )
    assert result.accounts.surplus[:, 0].tolist() == [100, 0, 300]
    assert result.accounts.profit[0, 0] == 180
    assert np.isnan(result.accounts.profit[1:]).all()


def test_a_result_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        clear(case("pinson")).outcome.prices[0, 0] = 1


def test_an_unknown_rule_set_is_refused_by_name():
    with pytest.raises(InputError, match="'french' is not one of"):
        clear(case("pinson"), "french")


def test_an_income_is_right_for_more_energy_than_32_bits_of_wh_hold():
    bids = [sell("A", 1000, 10, "1-3"), sell("G", 2000, 40, "1-3"), buy("D", 1500, 99, "1-3")]
    assert clear(book_of(*bids, units=[{"unit": "A", "variable": 41}])).as_dict()["withdrawn"] == ["A"]


def test_the_repair_and_its_audit_follow_the_conditions_that_the_rule_set_declares(monkeypatch):
    book = book_of(
        sell("A", 100, 10, "1-2"),
        sell("B", 150, 50, "1-2"),
        buy("D", 120, 90, "1-2"),
        units=[{"unit": "A", "fixed": 1e6, "initial_power": 0, "ramp_up": 1}],
    )
    assert clear(book).energy("A") == [0, 0]
    only_ramps = replace(SPANISH, conditions=(Condition.RAMPS, Condition.START_UP_RAMPS))
    monkeypatch.setitem(RULE_SETS, SPANISH.name, only_ramps)
    result = clear(book)
    assert (result.energy("A"), result.findings) == ([60, 100], ())
    assert any("do not apply minimum income" in fault.message for fault in result.warnings)


@pytest.mark.parametrize("left_out", [Condition.SCHEDULED_STOPS, Condition.RAMPS])
def test_a_rule_set_cannot_declare_half_of_what_the_repair_applies_together(left_out):
    with pytest.raises(AssertionError, match="only together"):
        replace(SPANISH, conditions=tuple(one for one in SPANISH.conditions if one is not left_out))
