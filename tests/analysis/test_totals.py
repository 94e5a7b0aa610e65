"""The figures that are shown add up, agree with each other, and compare like with like."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import mosim
from mosim.analysis import designs, duality
from mosim.analysis.comparison import Comparison, describe
from mosim.analysis.concentration import concentration, concentration_table
from mosim.analysis.curves import stack
from mosim.analysis.summary import summary
from mosim.analysis.tables import agent_table
from mosim.language import number
from mosim.market.what_if import WhatIf
from mosim_samples import SAMPLES
from tests.books import book_of, buy, case, random_book, sell, with_random_contracts, with_random_orders


def columns(fields):
    return {field.title: field.values for field in fields}


def changes(pinned, present, title, by="Agent"):
    table = columns(Comparison(mosim.clear(pinned), mosim.clear(present)).gain_table(by))
    return {
        name: None if np.isnan(value) else value for name, value in zip(table[by], table[title], strict=True)
    }


def france(**terms):
    return [{"zone": "ES", "neighbour": "FR", **terms}]


@pytest.fixture(scope="module")
def results():
    """Of books with borders and contracts, and of some with block orders and fixed terms."""
    books = [with_random_contracts(random_book(seed, conditions=False), seed) for seed in range(45)]
    books += [
        with_random_orders(random_book(seed, most_periods=2), seed).with_setting("rules", "european")
        for seed in range(15)
    ]
    found = []
    for book in books:
        # Some random books cannot deliver their contracts, or keep their ramps.
        with suppress(mosim.InputError):
            found.append(mosim.clear(book, time_limit=5))
    assert len(found) > 40
    return found


def test_money_and_welfare_add_up_under_every_settlement(results):
    seen = set()
    for result in results:
        money = [field.values for field in designs.money_table(result)[1:]]
        *payments, total, revenue, rent = money
        assert sum(payments) == pytest.approx(total) == revenue + rent
        *parts, welfare = designs.surplus_table(result)[1:]
        assert sum(part.values for part in parts) == pytest.approx(welfare.values, abs=1e-6)
        seen |= {part.title for part in parts if part.values.any()}
    assert len(seen) == 7


def test_what_some_gain_in_money_the_others_lose(results):
    for result in results:
        if not len(result.auction.contracts):
            other = mosim.clear(WhatIf(demand=-30).applied_to(result.book), "simple", settlement="pay-as-bid")
        else:
            other = mosim.clear(result.book, "simple", settlement="national-price")
        table = columns(Comparison(result, other).gain_table("Agent"))
        for title in ("Amount change", "Amount base", "Net sales base"):
            assert table[title].sum() == pytest.approx(0, abs=1e-4)


def test_an_export_is_paid_for_by_the_neighbour_in_every_table(tmp_path):
    book = book_of(sell("A", 200, 10), buy("D", 100, 99), borders=france(price=40, exports=30, imports=0))
    result = mosim.clear(book)
    uniform = {title: values[0] for title, values in columns(designs.settlement_table(result)).items()}
    assert uniform == {
        "Settlement": "uniform",
        "Producer surplus": 0,
        "Consumer surplus": 8900,
        "Congestion rent": 0,
        "Sellers' revenue": 1300,
        "Buyers' payment": 1000,
        "Neighbours' net payment": 300,
        "Neighbours' surplus": 900,
        "Welfare": 9800,
    }
    figures = {figure.title: figure.value for figure in summary(result)}
    assert (figures["Net export to neighbours"], figures["Neighbours' surplus"]) == (30, 900)
    mosim.export(result, tmp_path / "results.xlsx")
    borders = openpyxl.load_workbook(tmp_path / "results.xlsx")["Borders"]
    assert [cell.value for cell in borders[2]] == [1, "ES", "FR", 30, 300, 10, 40, 30, 0]


def test_a_full_border_has_the_shadow_price_of_one_more_mwh_over_it():
    def result(capacity):
        borders = france(price=40, exports=capacity, imports=0)
        return mosim.clear(book_of(sell("A", 200, 10), buy("D", 100, 99), borders=borders), "welfare")

    table = columns(duality.shadow_price_table(result(30)))
    gain = result(31).accounts.day_welfare - result(30).accounts.day_welfare
    assert (table["Of"][-1], table["Shadow price"][-1]) == ("ES to FR", gain)


def test_an_unproved_result_is_pinned_as_such_and_gives_no_congestion_cost(tmp_path):
    proved = mosim.clear(case("two_nodes_congested"), "european")
    optimum = replace(proved.outcome.optimum, is_proved=False)
    unproved = replace(proved, outcome=replace(proved.outcome, optimum=optimum))
    assert ["not proved" in describe(result) for result in (proved, unproved)] == [False, True]
    costs = []
    for result in (proved, unproved):
        mosim.export(result, tmp_path / "results.xlsx")
        rows = openpyxl.load_workbook(tmp_path / "results.xlsx")["Summary"].values
        costs += [row[1] for row in rows if row[0] == "Congestion cost"]
    assert costs == [50, "needs a proved result"]


def test_pay_as_bid_leaves_no_rent_on_a_link():
    result = mosim.clear(case("two_nodes_congested"), settlement="pay-as-bid")
    assert np.nansum(columns(designs.link_table(result))["Congestion rent"]) == 0


def test_buyers_lose_money_when_more_demand_raises_the_price():
    pinned = book_of(sell("A", 100, 10), sell("B", 100, 50), buy("D", 100, 3000))
    present = WhatIf(demand=9).applied_to(pinned)
    assert changes(pinned, present, "Amount change") == {"A": 4000, "B": 450, "D": -4450}
    assert changes(pinned, present, "Surplus change") == {"A": 4000, "B": 0, "D": None}
    day = columns(Comparison(mosim.clear(pinned), mosim.clear(present)).day_table())
    assert day["The day"][day["Note"] != ""].tolist() == ["Consumer surplus (EUR)", "Welfare (EUR)"]


def test_a_seller_that_only_raises_its_bid_is_not_said_to_lose_surplus():
    others = (sell("B", 100, 50), buy("D", 150, 99))
    units = [{"unit": "A", "cost": 10}]
    pinned = book_of(sell("A", 100, 10), *others, units=units)
    present = book_of(sell("A", 100, 40), *others, units=units)
    assert changes(pinned, present, "Surplus change")["A"] is None
    assert changes(pinned, present, "Profit change") == {"A": 0, "B": None, "D": None}


def test_a_seller_that_sold_forward_gains_nothing_from_a_higher_price():
    forward = {"kind": "forward", "seller": "A", "buyer": "D", "period": 1, "energy": 100, "price": 30}

    def book(price):
        bids = (sell("A", 100, 10), sell("B", 100, price), buy("D", 150, 99))
        return book_of(*bids, contracts=[forward], units=[{"unit": "A", "cost": 10}])

    assert changes(book(50), book(70), "Amount change") == {"A": 0, "B": 1000, "D": -1000}
    assert changes(book(50), book(70), "Profit change")["A"] == 0
    assert columns(agent_table(mosim.clear(book(70))))["Net amount"][0] == 3000


def test_hours_are_compared_with_their_own_quarters():
    hours = mosim.clear(book_of(sell("A", 9, 10, 1), sell("A", 9, 20, 2), buy("D", 1, 99, "1-2")))
    offers = (sell("A", 9, period, period) for period in range(1, 9))
    quarters = mosim.clear(book_of(*offers, buy("D", 1, 99, "1-8"), settings={"period_minutes": 15}))
    assert Comparison(hours, quarters).prices(hours, "ES").tolist() == [10] * 4 + [20] * 4
    assert Comparison(quarters, hours).prices(quarters, "ES").tolist() == [2.5, 6.5]


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (138.515, "138.52"),
        (0.125, "0.13"),
        (-2.675, "-2.68"),
        (138.51499, "138.51"),
        (39_824_496.804_999_98, "39,824,496.81"),
        (-0.004, "0.00"),
        (float("inf"), "inf"),
    ],
)
def test_half_a_cent_is_shown_as_excel_shows_it(value, shown):
    assert number(value, ",.2f") == shown


@pytest.mark.parametrize(("tick", "bids", "price"), [(0.01, (138.03, 139), 138.52), (1, (30, 35), 33)])
def test_the_balance_s_shadow_price_is_the_market_price(tick, bids, price):
    book = book_of(sell("A", 10, bids[0]), buy("D", 10, bids[1]), settings={"price_tick": tick})
    result = mosim.clear(book, "welfare")
    table = columns(duality.shadow_price_table(result))
    assert table["Shadow price"].tolist() == result.prices() == [price]
    assert table["Before rounding"][0] == pytest.approx(sum(bids) / 2)


@pytest.mark.parametrize("sample", SAMPLES[1:], ids=lambda sample: sample.stem)
def test_the_primal_objective_is_the_day_s_welfare(sample):
    result = mosim.clear(mosim.load(sample.path), "european")
    assert duality.objective_table(result)[1].values[0] == pytest.approx(
        result.accounts.day_welfare, abs=0.005
    )


@pytest.mark.parametrize(
    ("border", "index", "is_pivotal"),
    [
        ({"price": 90, "imports": 0, "exports": 0}, 0.6, True),
        ({"price": 90, "imports": 39, "exports": 0}, 0.99, True),
        ({"price": 90, "imports": 40, "exports": 0}, 1, False),
        ({"exchange": -40}, 1, False),
        ({"exchange": 20}, 0.5, True),
    ],
)
def test_a_supplier_is_not_pivotal_if_imports_can_replace_it(border, index, is_pivotal):
    book = book_of(sell("A", 100, 10), sell("B", 60, 20), buy("D", 100, 99), borders=france(**border))
    found = concentration(mosim.clear(book))
    assert (found.residual_supply[0, 0], found.pivotal[0, 0]) == (pytest.approx(index), is_pivotal)


def test_imports_without_a_limit_leave_no_index_and_nobody_pivotal():
    book = book_of(sell("A", 100, 10), buy("D", 100, 99), borders=france(price=90, exports=0))
    table = columns(concentration_table(mosim.clear(book)))
    assert np.isnan(table["Lowest residual supply index"][0])
    assert table["Pivotal suppliers"][0] == ""


def test_a_fixed_exchange_stands_on_the_curve_as_a_price_taker():
    book = book_of(
        sell("A", 50, 10), buy("D", 40, 60), borders=[{"zone": "ES", "neighbour": "FR", "exchange": -15}]
    )
    supply = stack(mosim.clear(book), 0, [0], sells=True)
    assert (supply.price.tolist(), supply.is_price_taker.tolist()) == ([-500, 10], [True, False])
