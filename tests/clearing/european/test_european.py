"""Welfare under uniform prices: one fact a test."""

import json
from dataclasses import replace

import numpy as np
import pytest
from benchmarks.mixed_books import mixed_book

import mosim
from mosim.analysis.explain.orders import explain_order
from mosim.analysis.orders import order_status, order_table
from mosim.audit import audit
from mosim.clearing.european.choices import Choices
from mosim.clearing.european.parts import parts_of
from mosim.market import schema
from mosim.progress import Enough
from mosim.sheets.table import Table
from mosim_samples import FOLDER, SAMPLES
from tests.books import CASES, SHARED, book_of, buy, case, errors, needs_real_data, order, sell

MARKET = (sell("A", 60, 10, "all"), sell("G", 200, 50, "all"), buy("D", 100, 99, "all"))


def clear(*bids, **sheets):
    result = mosim.clear(book_of(*bids, **sheets), "european")
    assert result.findings == ()
    return result


@pytest.mark.parametrize(("fixed", "energy"), [(900, 30), (901, 0)])
def test_a_scalable_order_must_cover_its_fixed_term_above_its_own_prices(fixed, energy):
    result = clear(
        *MARKET, sell("S", 30, 20), units=[{"unit": "S", "condition": "scalable", "fixed": fixed - 0.5}]
    )
    assert result.energy("S") == [energy]
    assert result.as_dict()["welfare"] == 9900 - 600 - 2000 + (0.5 if energy else 0)


def test_a_minimum_is_sold_at_a_loss_if_the_day_covers_it():
    result = clear(*MARKET, sell("S", 30, 60, 1, minimum=10), sell("S", 30, 20, 2))
    assert (result.energy("S"), result.prices()) == ([10, 30], [50, 50])


def test_a_condition_pulls_the_price_off_the_middle_of_its_range():
    result = clear(
        sell("A", 100, 10), sell("G", 100, 50), buy("D", 100, 99), units=[{"unit": "A", "variable": 42}]
    )
    assert (result.energy("A"), result.prices()) == ([100], [42])


def test_a_curtailable_order_is_at_the_money():
    result = clear(*MARKET, block_orders=[order("K1", "K", 80, 30, ratio=0.25)])
    assert (result.as_dict()["block_orders"], result.prices()) == ({"K1": 0.5}, [30])


def test_a_buying_order_is_rejected_if_it_would_raise_the_price_above_its_own():
    result = clear(
        sell("A", 120, 10),
        sell("G", 200, 50),
        buy("D", 100, 99),
        block_orders=[order("K1", "K", 30, 40, side="buy")],
    )
    assert (result.prices(), order_status(result, 0)) == ([10], "paradoxically rejected")


@pytest.mark.parametrize(
    ("parent", "child", "ratios"), [(55, 20, [1, 1]), (20, 55, [1, 0]), (95, 20, [0, 0])]
)
def test_a_child_may_cover_its_parents_loss_but_not_the_reverse(parent, child, ratios):
    orders = [order("K1", "K", 10, parent), order("K2", "K", 10, child, parent="K1")]
    assert clear(*MARKET, block_orders=orders).outcome.order_ratio.tolist() == ratios


def test_an_indivisible_block_is_a_block_order_of_one_period():
    assert [mosim.clear(case("indivisible"), "european").energy(unit) for unit in "ABC"] == [
        [100],
        [40],
        [10],
    ]


def test_a_ramp_forces_a_block_in_above_the_price():
    result = clear(*MARKET, sell("R", 100, 70), units=[{"unit": "R", "initial_power": 80, "ramp_down": 1}])
    assert (result.energy("R"), result.prices()) == ([20], [50])


def test_the_sample_shows_every_fate_of_an_order():
    result = mosim.clear(mosim.load(FOLDER / "european_orders.xlsx"))
    assert len({order_status(result, index) for index in range(len(result.auction.orders))}) == 5
    assert result.as_dict()["withdrawn"] == ["Coal"]


@pytest.mark.parametrize("stop", ["time limit", "cancel"])
def test_a_search_that_is_stopped_returns_a_valid_result_marked_as_not_proved(stop):
    def cancel(doing, share):
        if doing == "Searching":
            raise Enough

    options = {"time_limit": 0} if stop == "time limit" else {"progress": cancel}
    result = mosim.clear(mosim.load(SAMPLES[0].path), "european", **options)
    assert (result.passed_audit, result.as_dict()["proved"], result.as_dict()["gap"] > 0) == (
        True,
        False,
        True,
    )
    assert "Not proved" in result.warnings[-1].message


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ([order("K", "K", 1, 5), order("K", "K", 1, 6, 2)], "Block orders!F3: Order K has another Price"),
        (
            [order("K", "K", 1, 5, "1-2"), order("K", "K", 1, 5, 2)],
            "Block orders!D3: Order K names period 2 twice",
        ),
        ([order("K", "K", 1, 5, parent="J")], "Block orders!I2: There is no order J"),
        ([order("K", "K", 1, 5, parent="K")], "Block orders!I2: Order K descends from itself"),
    ],
)
def test_a_faulty_order_is_named(rows, error):
    assert errors(book_of(*MARKET, block_orders=rows))[0].startswith(error)


def test_the_audit_finds_orders_that_exclude_each_other_or_lose():
    result = mosim.clear(case("exclusive_group"), "european")
    wrong = replace(
        result.outcome,
        order_ratio=np.ones(2),
        order_energy=result.auction.orders.energy,
        prices=np.array([[15.0, 70]]),
    )
    said = " ".join(map(str, audit(replace(result, outcome=wrong))))
    assert "beside others of its exclusive group" in said
    assert "Order K1, with its children, loses" in said


@needs_real_data
@pytest.mark.parametrize(
    "name", ["minimum_income_01.xlsx", "minimum_income_08.xlsx", "scalable_01.xlsx", "scalable_09.xlsx"]
)
def test_a_hard_book_reaches_its_known_optimum(name):
    known = json.loads((SHARED / "hard_instances" / "expected.json").read_text(encoding="utf-8"))[name]
    figures = mosim.clear(mosim.load(SHARED / "hard_instances" / name)).as_dict()
    assert (figures["welfare"], figures["proved"], figures["audit"]["passed"]) == (
        pytest.approx(known["welfare"], abs=1),
        True,
        True,
    )


def test_an_order_with_a_period_without_trade_has_no_price_to_be_judged_by():
    result = clear(sell("A", 10, 30), buy("D", 10, 40), block_orders=[order("K", "S", 5, 10, "1-2")])
    assert (result.prices(), order_status(result, 0)) == ([35, None], "no price")
    assert "Nothing trades in at least one of its periods" in explain_order(result, 0)
    (gain,) = (field for field in order_table(result) if field.title == "Gain if accepted whole")
    assert np.isnan(gain.values[0])


def test_a_rejected_order_at_the_price_is_not_said_to_lose():
    result = clear(sell("A", 10, 30), buy("D", 5, 40), block_orders=[order("K", "S", 20, 30)])
    assert (result.prices(), order_status(result, 0)) == ([30], "at the money")
    assert explain_order(result, 0).endswith("neither gain nor lose.")


def test_a_fixed_exchange_that_needs_half_a_whole_order_is_refused_for_that():
    with pytest.raises(mosim.InputError, match="less of one than its minimum"):
        clear(
            block_orders=[order("K", "S", 10, 5)], borders=[{"zone": "ES", "neighbour": "FR", "exchange": 5}]
        )


def test_a_book_of_block_orders_alone_clears():
    result = clear(block_orders=[order("K", "S", 10, 5), order("L", "D", 10, 50, side="buy")])
    assert (result.prices(), result.energy("S"), result.as_dict()["welfare"]) == ([50], [10], 450)


def test_a_ramp_that_does_not_bind_its_units_block_orders_is_named():
    result = clear(*MARKET, block_orders=[order("K1", "G", 30, 5)], units=[{"unit": "G", "ramp_up": 0.1}])
    assert "do not apply a unit's ramps to its block orders: G" in result.warnings[0].message


def fault(name):
    return mosim.load(CASES.parent / "faults" / f"{name}.xlsx")


def test_any_block_may_keep_a_unit_within_its_fall_from_the_initial_output():
    result = mosim.clear(fault("european_proved"))
    assert (result.energy("A"), result.prices()) == ([10], [35])


def test_a_blocks_minimum_counts_towards_that_fall():
    unit = {"unit": "R", "initial_power": 70, "ramp_down": 1}
    result = clear(
        *MARKET, sell("R", 10, 55, 1), sell("R", 10, 60, 1, minimum=10), sell("R", 30, 5, 2), units=[unit]
    )
    assert result.energy("R") == [10, 30]


def test_a_tie_leaves_pro_rata_as_far_as_a_minimum_income_needs():
    result = mosim.clear(fault("european_tie"))
    assert (result.energy("M"), result.as_dict()["welfare"], result.findings) == ([10, 10], 1500, ())
    asks_less = result.book.with_table(result.book.units.with_cells("fixed", [0], [380]))
    assert mosim.clear(asks_less).energy("M") == [10, pytest.approx(8, abs=1e-4)]


@pytest.mark.parametrize(("price", "child"), [(55, 0.5), (66, 0.8), (71, None)])
def test_tied_orders_leave_pro_rata_as_far_as_a_child_must_cover_its_parent(price, child):
    # Hour 2 needs the parent for its buyer, at a price that L sets. Child and Rival tie in their group.
    orders = [
        order("Parent", "K", 10, price, 2),
        order("Child", "K", 10, 30, 1, parent="Parent", group="X", ratio=0),
        order("Rival", "K", 10, 30, 1, group="X", ratio=0),
    ]
    hour_1 = [bid | {"period": 1} for bid in MARKET]
    result = clear(*hour_1, buy("D", 5, 999, 2), buy("L", 20, 50, 2), block_orders=orders)
    ratios = result.as_dict()["block_orders"]
    assert result.as_dict()["proved"]
    assert (ratios["Parent"], ratios["Child"]) == ((1, pytest.approx(child, abs=1e-4)) if child else (0, 0))


def test_hours_that_nothing_couples_are_parts_of_their_own():
    book = fault("european_hours")
    assert [len(part.members) for part in parts_of(Choices(book.auction, book.settings))] == [3] * 24


@pytest.mark.parametrize(("unit", "parts"), [({"ramp_up": 5}, 24), ({"ramp_up": 1}, 1), ({"fixed": 100}, 1)])
def test_an_income_or_a_ramp_that_can_bind_couples_the_hours_and_the_day_is_proved_all_the_same(unit, parts):
    book = fault("european_hours")
    book = book.with_table(Table.from_rows(schema.UNITS, [{"unit": "G", **unit}]))
    figures = mosim.clear(book).as_dict()
    assert len(parts_of(Choices(book.auction, book.settings))) == parts
    assert (figures["welfare"], figures["proved"]) == (336000, True)


def test_a_search_stopped_after_its_start_is_no_worse_than_the_spanish_rules():
    def stop(doing, share):
        if doing.startswith("Searching"):
            raise Enough

    book = mixed_book(1, ramps=0)
    spanish = mosim.clear(book, "spanish", price_rule="midpoint")
    stopped = mosim.clear(book, progress=stop, time_limit=600)
    assert stopped.accounts.day_welfare >= spanish.accounts.day_welfare - 0.01


def test_a_price_that_ramps_force_below_the_floor_is_named():
    result = mosim.clear(fault("price_below_floor"))
    (warning,) = (warning for warning in result.warnings if warning.is_prominent)
    assert "is -520.00 EUR/MWh, below the price floor of -500.00" in warning.message


def test_one_price_outside_the_limits_does_not_free_the_others():
    # R's ramp takes hour 2 under the floor. In PT, M meets an export, and only the cap limits its price.
    bids = [sell("R", 100, -500, 1), sell("R", 100, 20, 2), buy("D", 90, 40, 1), buy("D", 50, 60, 2)]
    export = {"zone": "PT", "neighbour": "FR", "exchange": 10, "period": 1}

    def asking(variable):
        units = [{"unit": "R", "ramp_down": 0}, {"unit": "M", "zone": "PT", "variable": variable}]
        return clear(*bids, sell("M", 10, 5), units=units, borders=[export])

    assert (asking(4000).prices("ES"), asking(4000).prices("PT")[0]) == ([40, -520], 4000)
    with pytest.raises(mosim.InputError, match="an order that would lose"):
        asking(4001)


def test_an_order_that_would_gain_is_not_cut_to_spare_another_its_loss():
    # Whole, K would take the price to 20, where M misses its income. Cut to half, it would gain at 50.
    bids = [sell("A", 50, 20), sell("M", 40, 5), sell("G", 200, 50), buy("D", 100, 99)]
    result = clear(
        *bids, units=[{"unit": "M", "fixed": 1900}], block_orders=[order("K", "K", 12, 15, ratio=0.5)]
    )
    assert (result.as_dict()["block_orders"], result.energy("M"), result.prices()) == ({"K": 0}, [40], [50])


@pytest.mark.parametrize("condition", ["scalable", "minimum income"])
def test_a_condition_whose_terms_are_zero_is_not_dropped_in_silence(condition):
    def warned(fixed):
        result = clear(*MARKET, units=[{"unit": "A", "condition": condition, "fixed": fixed}])
        return any("A's Condition has no effect" in warning.message for warning in result.warnings)

    assert (warned(0), warned(0.01)) == (True, False)
