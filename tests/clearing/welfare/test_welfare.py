"""The textbook optimisation, the other settlements, and the operator's variants."""

import json
import subprocess
import sys

import highspy
import numpy as np
import pytest

import mosim
from mosim import InputError, clear
from mosim.analysis import designs, duality, textbook
from mosim.analysis.explain.blocks import explain_block
from mosim.analysis.explain.periods import explain_period
from tests.books import CASES, SHARED, book_of, buy, case, errors, link, needs_real_data, sell, warnings


def rows(fields):
    return [list(row) for row in zip(*(field.values.tolist() for field in fields), strict=True)]


@pytest.mark.parametrize("rules", ["spanish", "welfare"])
def test_fumagallis_published_surpluses_and_congestion_cost(rules):
    result = clear(case("two_nodes_congested"), rules)
    assert result.accounts.surplus[:, 0].tolist() == [1250, 400, 350, 1000, 300, 3150]
    assert designs.congestion_cost(result) == pytest.approx(50)
    assert rows(designs.link_table(result))[0] == [1, "N1", "N2", 800, 800, 0.5, 400]


def test_a_ramp_gives_a_price_outside_every_bid_and_it_is_explained():
    result = clear(case("ramp_up"), "welfare")
    assert result.outcome.optimum.ramp_prices[0].tolist() == [0, 80, 40]
    assert "that of A, 10.00 EUR/MWh, moved by its ramps" in explain_period(result, 0)[0]
    assert "a ramp holds it back" in explain_block(result, 1)[1]


def test_a_blocks_unit_benefit_is_its_distance_from_the_price():
    result = clear(case("pinson"), "welfare")
    benefits = dict(
        zip(
            *(
                field.values
                for field in duality.benefit_table(result)
                if field.title in ("Unit", "Unit benefit")
            ),
            strict=True,
        )
    )
    assert (benefits["G3"], benefits["G8"], benefits["G9"]) == (22.5, 0, 0)


def test_a_minimum_output_leaves_a_loss_uncovered():
    assert rows(duality.loss_table(clear(case("galiana_minimum_output"), "welfare"))) == [["U2", 8, 8]]


def test_a_unit_whose_start_up_ramp_is_below_its_minimum_never_runs_and_is_told_so():
    book = case("start_up_ramp").with_setting("rules", "welfare")
    assert "can never start" in warnings(book)[0]
    assert "cannot start" in explain_block(clear(book), 0)[1]


def test_two_ramped_units_at_one_price_share_as_far_as_their_ramps_allow():
    bids = [sell("A", 100, 10, "1-2"), sell("B", 100, 10, "1-2"), buy("D", 40, 99, 1), buy("D", 120, 99, 2)]
    result = clear(
        book_of(*bids, units=[{"unit": "A", "ramp_up": 0.5}, {"unit": "B", "ramp_up": 5}]), "welfare"
    )
    assert (result.energy("A"), result.energy("B")) == (
        pytest.approx([25, 55], abs=1e-3),
        pytest.approx([15, 65], abs=1e-3),
    )


def test_nothing_is_imported_only_to_be_exported():
    borders = [
        {"zone": "ES", "neighbour": name, "price": 40, "imports": 100, "exports": 100}
        for name in ("FR", "MA")
    ]
    result = clear(book_of(sell("A", 30, 10), buy("D", 50, 99), borders=borders), "welfare")
    assert result.outcome.exchange[:, 0] / 1e6 == pytest.approx([-10, -10], abs=1e-3)


@pytest.mark.parametrize("rules", ["simple", "spanish", "welfare", "european"])
def test_a_loop_of_three_zones_fills_both_ways_round(rules):
    zones = [{"unit": "A", "zone": "N"}, {"unit": "B", "zone": "S"}, {"unit": "D", "zone": "S"}]
    links = [link("N", "S", 30), link("N", "W", 50), link("W", "S", 20)]
    figures = clear(
        book_of(sell("A", 200, 10), sell("B", 200, 40), buy("D", 100, 99), units=zones, links=links), rules
    ).as_dict()
    assert figures["prices"] == {"N": [10], "S": [40], "W": [10]}
    assert [figures["flows"][way] for way in ("N>S", "N>W", "W>S")] == [[30], [20], [20]]


def test_an_infeasible_book_names_the_limits_that_conflict_and_no_others():
    bids = [sell("A", 100, 10, "1-2"), sell("B", 5, 10, "1-2"), buy("D", 20, 99, 1), buy("E", 90, 99, 2)]
    units = [{"unit": "A", "ramp_up": 0.5}, {"unit": "B", "ramp_up": 0.05}, {"unit": "E", "min_power": 80}]
    with pytest.raises(InputError) as refusal:
        clear(book_of(*bids, units=units), "welfare")
    assert set(str(refusal.value).split(": ")[1].rstrip(".").split("; ")) == {
        "the balance of ES in period 1",
        "the balance of ES in period 2",
        "the minimum demand of E in period 2",
        "the ramp up of A into period 2",
    }


def test_the_lp_file_solves_to_the_same_welfare_whatever_the_names(tmp_path):
    book = case("galiana_minimum_output")
    renamed = {"U1": "a b", "U2": "a-b", "U3": "ñ"}
    for table in (book.bids, book.units):
        book = book.with_table(
            table.with_cells("unit", range(len(table)), [renamed.get(name, name) for name in table["unit"]])
        )
    (tmp_path / "model.lp").write_bytes(textbook.lp_file(book))
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("time_limit", 10.0)
    solver.readModel(str(tmp_path / "model.lp"))
    solver.run()
    assert solver.getObjectiveValue() == pytest.approx(400.5)


def test_a_small_programme_is_written_out_with_its_numbers():
    written = textbook.write_out(case("buyer_at_margin"))
    assert "balance[ES, 1]:  energy[A, 1, 1] + energy[B, 1, 1] - energy[D, 1, 1] = 0" in written.text
    assert [row[1:4] for row in rows(written.matrix)] == [[-10, -50, 30], [100, 100, 150], [1, 1, -1]]


def test_fifty_clearings_in_a_thread_after_qt_with_no_streams_and_no_path(tmp_path):
    code = f"""
import os, sys, threading
import PySide6.QtCore
os.environ["PATH"], sys.stdout, sys.stderr = "", None, None
import mosim
book, prices = mosim.load({str(CASES / "galiana_minimum_output.xlsx")!r}), []
def work():
    for _ in range(50):
        prices.extend(mosim.clear(book, "welfare").prices())
thread = threading.Thread(target=work)
thread.start()
thread.join()
sys.exit(prices != [3.5] * 50)
"""
    assert subprocess.run([sys.executable, "-c", code], timeout=120).returncode == 0


def test_a_bilateral_contract_is_paid_at_its_price_and_owes_the_difference_between_its_zones():
    result = clear(case("bilateral_contract"))
    assert result.as_dict()["contracts"] == {"A": 150 * 22, "D": -150 * (22 + 20)}
    assert rows(designs.position_table(result)) == [
        ["A", 500, 3800, 2000, 1800],
        ["D", -9000, -15300, -13500, -1800],
    ]


def test_a_contract_weighs_in_the_national_price():
    book = case("bilateral_contract")
    book = book.with_table(
        book.bids.with_cells("unit", [1], ["B"]).take(np.array([0, 1, 2, 2])).with_cells("unit", [3], ["E"])
    )
    result = clear(
        book.with_table(book.units.take(np.array([0, 1, 2, 0])).with_cells("unit", [3], ["E"])),
        settlement="national-price",
    )
    assert result.as_dict()["national_price"] == [(300 * 10 + 450 * 30) / 750]


def test_a_forward_changes_no_quantity_and_settles_the_difference():
    forward = [{"kind": "forward", "seller": "A", "buyer": "D", "energy": 4, "price": 30}]
    figures = clear(book_of(sell("A", 10, 20), buy("D", 10, 50), contracts=forward)).as_dict()
    assert (figures["volume"], figures["units"]["A"]["amount"]) == ([10], 240)


def test_contracts_that_the_links_cannot_carry_are_refused():
    book = case("bilateral_contract")
    assert (
        "send 250 MWh out of N1"
        in errors(book.with_table(book.contracts.with_cells("energy", [0], [250])))[0]
    )


def test_a_buyer_left_paying_more_than_it_bid_is_flagged():
    book = case("two_nodes_congested")
    result = clear(book.with_table(book.bids.with_cells("price", [5], [7.6])), settlement="national-price")
    assert result.warnings[-1].message.endswith("pay more than they bid: D1.")


@pytest.mark.parametrize(
    ("demand", "energies"), [([200, 500, 500], [200, 260, 320]), ([200, 200, 500], [200, 200, 230])]
)
def test_on_a_power_line_a_trend_carries_on(demand, energies):
    bids = [
        sell("A", 500, 10, "1-3"),
        sell("G", 500, 50, "1-3"),
        *(buy("D", energy, 99, hour) for hour, energy in enumerate(demand, start=1)),
    ]
    assert (
        clear(
            book_of(*bids, units=[{"unit": "A", "ramp_up": 1}], settings={"ramp_rule": "power line"})
        ).energy("A")
        == energies
    )


@pytest.mark.parametrize(("price", "demand", "flagged"), [(0, 80, 60), (0, 50, 25), (20, 80, 40)])
def test_priority_at_zero_holds_only_at_zero_and_only_if_all_fit(price, demand, flagged):
    bids = [sell("A", 60, price), sell("B", 60, price, indivisible="yes"), buy("D", demand, 99)]
    assert clear(book_of(*bids, settings={"indivisibility": "priority at zero"})).energy("B") == [flagged]


@needs_real_data
@pytest.mark.parametrize("day", ["01", "03", "13", "22"])
def test_a_real_italian_day_gives_the_published_prices(day):
    name = f"italy_2025-04-{day}.xlsx"
    published = json.loads((SHARED / "italy" / "expected.json").read_text(encoding="utf-8"))[name]
    result = clear(mosim.load(SHARED / "italy" / name), "welfare", settlement="national-price")
    assert result.findings == ()
    for zone, prices in published["prices"].items():
        assert result.prices(zone) == pytest.approx(prices, abs=0.005)
    assert result.as_dict()["national_price"] == pytest.approx(published["national_price"], abs=0.4)


@pytest.mark.parametrize(("least", "shares"), [(20, [27, 27]), (40, [40, 14])])
def test_a_tie_is_shared_pro_rata_as_far_as_a_minimum_allows(least, shares):
    bids = [sell("A", 50, 10), sell("B", 50, 10), buy("D", 54, 50)]
    by_min_power = mosim.clear(book_of(*bids, units=[{"unit": "A", "min_power": least}]), "welfare")
    assert by_min_power.energy("A") + by_min_power.energy("B") == shares
    bids[0]["minimum"] = least
    by_minimum = mosim.clear(book_of(*bids), "european")
    assert by_minimum.energy("A") + by_minimum.energy("B") == shares


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_rounding_to_the_tick_takes_no_price_past_the_cap(rules):
    book = book_of(sell("A", 10, 30), buy("D", 20, 110), settings={"price_cap": 110, "price_tick": 3})
    result = mosim.clear(book, rules)
    assert (result.prices(), result.passed_audit) == ([110], True)


@pytest.mark.parametrize("name", ["A", "Z"])
@pytest.mark.parametrize(
    ("rules", "condition"), [("welfare", {"min_power": 20}), ("european", {"variable": 5, "fixed": 10})]
)
@pytest.mark.parametrize("demand", [44, 50])
def test_a_unit_at_the_price_is_on_and_shares_although_off_is_as_good(name, rules, condition, demand):
    bids = [sell(name, 50, 10), sell("B", 50, 10), sell("G", 50, 40), buy("D", demand, 50)]
    result = mosim.clear(book_of(*bids, units=[{"unit": name, **condition}]), rules)
    assert (result.energy(name), result.energy("B")) == ([demand / 2], [demand / 2])
