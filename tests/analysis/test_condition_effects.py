"""Simple matching against an optimised result, checked block by block in plain Python."""

import os
from collections import Counter, defaultdict

import numpy as np
import pytest

import mosim
from mosim.analysis.condition_effects import NEIGHBOUR, binding_conditions, making_up, simple_matching
from mosim.analysis.playback import Playback, has_steps, has_withdrawals
from mosim.arrays import WH
from tests.books import book_of, buy, order, random_book, sell, with_random_orders

SEEDS = range(int(os.environ.get("MOSIM_SEEDS", "20")))


def rows(effects):
    return list(zip(*(field.values.tolist() for field in effects.table), strict=True))


def optimised(seed, rules):
    book = with_random_orders(random_book(seed, most_periods=3), seed)
    try:
        return mosim.clear(book, rules)
    except mosim.InputError:
        return None  # Its limits conflict.


def energies(result):
    """Return the MWh of each row that the tables may have, by its name and then by period."""
    auction = result.auction
    found = defaultdict(lambda: np.zeros(auction.periods))
    blocks = auction.blocks
    for unit, period, accepted in zip(blocks.unit, blocks.period, result.outcome.accepted, strict=True):
        found[auction.units.name[unit]][period] += accepted / WH
    for name, unit, accepted in zip(
        auction.orders.name, auction.orders.unit, result.outcome.order_energy, strict=True
    ):
        found[f"{auction.units.name[unit]}: {name}"] += accepted / WH
    for neighbour, exports in zip(auction.network.neighbours, result.outcome.exchange, strict=True):
        found[f"Import from {neighbour}"] += np.maximum(-exports, 0) / WH
        found[f"Export to {neighbour}"] += np.maximum(exports, 0) / WH
    return found


def against_and_at_the_price(result, periods):
    """Return the units with a block that is treated against its price, and those with one at the price."""
    auction = result.auction
    blocks = auction.blocks
    against = set()
    undecided = set()
    for block, unit in enumerate(blocks.unit):
        if blocks.period[block] not in periods:
            continue
        price = result.outcome.prices[auction.units.zone[unit], blocks.period[block]]
        gain = (price - blocks.price[block]) * (1 if auction.units.sells[unit] else -1)
        if not abs(gain) > 0.006:
            undecided.add(auction.units.name[unit])
        elif abs(result.outcome.accepted[block] - (blocks.energy[block] if gain > 0 else 0)) > 25:
            against.add(auction.units.name[unit])
    return against, undecided


def orders_in_merit_and_without_a_price(result, periods):
    auction = result.auction
    orders = auction.orders
    in_merit = set()
    unpriced = set()
    for index, unit in enumerate(orders.unit if result.settings.rules == "european" else ()):
        name = f"{auction.units.name[unit]}: {orders.name[index]}"
        for period in (period for period in periods if orders.energy[index, period]):
            price = result.outcome.prices[auction.units.zone[unit], period]
            if np.isnan(price):
                unpriced.add(name)
            elif price > orders.price[index] if auction.units.sells[unit] else price < orders.price[index]:
                in_merit.add(name)
    return in_merit, unpriced


def check(result, period):
    periods = list(range(result.auction.periods)) if period is None else [period]
    simple = energies(mosim.clear(result.book, "simple", price_rule="midpoint"))
    final = energies(result)
    binding = rows(binding_conditions(result, period))
    plain = rows(making_up(result, period))

    for table in (binding, plain):
        assert [row[4] for row in table] == sorted((row[4] for row in table), reverse=True)
    moved = {name: np.abs(final[name] - simple[name])[periods].sum() for name in final}
    for name, _, *figures in binding + plain:
        expected = [simple[name][periods].sum(), final[name][periods].sum(), moved[name]]
        assert figures == pytest.approx(expected, abs=1e-4)
    listed = Counter(row[0] for row in binding + plain)
    assert all(listed[name] == 1 for name in moved if moved[name] > 1e-4)

    against, undecided = against_and_at_the_price(result, periods)
    orders = {name for name in final if ": " in name and final[name][periods].any()}
    in_merit, unpriced = orders_in_merit_and_without_a_price(result, periods)
    orders |= in_merit
    bound = {row[0] for row in binding}
    assert against | orders <= bound <= against | orders | undecided | unpriced
    units = result.auction.units
    has_minimums = set(units.name[result.auction.blocks.unit[result.auction.blocks.minimum > 0]])
    assert bound - orders - unpriced <= set(units.name[result.auction.has_conditions]) | has_minimums
    return [row[1] for row in binding]


@pytest.mark.parametrize("rules", ["european", "welfare"])
def test_the_tables_agree_with_a_count_block_by_block(rules):
    conditions = Counter()
    for result in filter(None, (optimised(seed, rules) for seed in SEEDS)):
        simple = mosim.clear(result.book, "simple", price_rule="midpoint")
        np.testing.assert_array_equal(simple_matching(result).outcome.prices, simple.outcome.prices)
        for period in (None, result.auction.periods - 1):
            conditions.update(check(result, period))
    assert len(conditions) >= 4, conditions


def european(*bids, **sheets):
    return mosim.clear(book_of(*bids, **sheets), "european")


def test_simple_matching_leaves_a_block_order_out_and_one_out_of_merit_is_not_listed():
    bids = (sell("Gas", 200, 60), buy("Town", 80, 100))
    result = european(*bids, block_orders=[order("Base", "Coal", 50, 35), order("Dear", "Oil", 10, 90)])
    assert rows(binding_conditions(result)) == [("Coal: Base", "Block order accepted", 0, 50, 50)]
    assert rows(making_up(result)) == [("Gas", "sell", 80, 30, 50)]


@pytest.mark.parametrize(
    ("orders", "condition"),
    [
        ([order("K1", "Nuke", 70, 20)], "Rejected although in merit"),
        ([order("K1", "Nuke", 70, 20, ratio=0.5)], "Accepted in part"),
        (
            [order("K1", "Nuke", 10, 20, group="X"), order("K2", "Nuke", 20, 20, group="X")],
            "Kept out by its group",
        ),
        ([order("K1", "Nuke", 10, 20, parent="K2"), order("K2", "Nuke", 30, 99)], "Kept out by its parent"),
    ],
)
def test_a_block_order_that_is_in_merit_and_not_taken_whole_is_listed(orders, condition):
    result = european(sell("Wind", 50, 5), sell("Gas", 100, 60), buy("Town", 100, 200), block_orders=orders)
    assert ("Nuke: K1", condition) in [row[:2] for row in rows(binding_conditions(result))]


def test_an_order_that_loses_over_the_day_binds_in_the_hour_that_would_pay_it():
    bids = (sell("Gas", 100, 60), sell("Wind", 100, 5, 2), buy("Town", 50, 200, "all"))
    result = european(*bids, block_orders=[order("K1", "Nuke", 10, 40, period) for period in (1, 2)])
    assert rows(binding_conditions(result, 0)) == [("Nuke: K1", "Rejected: no gain over the day", 0, 0, 0)]
    assert rows(binding_conditions(result, 1)) == []


def test_an_order_that_leaves_no_trade_binds_only_if_a_buyer_would_pay_it():
    orders = [order("Large", "Nuke", 70, 20), order("Dear", "Nuke", 10, 90)]
    result = european(buy("Town", 50, 60), block_orders=orders)
    assert rows(binding_conditions(result)) == [("Nuke: Large", "Rejected: a period has no price", 0, 0, 0)]


def test_only_a_repair_has_steps_and_its_end_speaks_of_withdrawn_units_only_if_there_are_any():
    bids = (sell("Coal", 100, 20), sell("Gas", 200, 50), buy("Town", 80, 100))

    def cleared(fixed, rules="spanish"):
        return mosim.clear(book_of(*bids, units=[{"unit": "Coal", "fixed": fixed}]), rules)

    results = [cleared(100), cleared(9000), cleared(3000), cleared(9000, "european"), cleared(9000, "simple")]
    assert [has_steps(result) for result in results] == [True, True, True, False, False]
    assert [has_withdrawals(result) for result in results] == [False, True, True, False, False]
    kept, fair, hard = (Playback(result).story(len(result.outcome.steps) - 1) for result in results[:3])
    assert kept == "Every accepted unit's conditions hold."
    assert fair.endswith("no withdrawn unit would earn more than it asks.")
    assert "more than it asks: by 2,000.00 EUR in all" in hard


def test_a_rejected_unit_binds_only_where_the_price_would_pay_its_blocks():
    units = [{"unit": name, "condition": "scalable", "fixed": 9000} for name in ("Coal", "Lignite", "Oil")]
    sellers = (sell("Coal", 100, 20), sell("Lignite", 50, 30), sell("Gas", 200, 50), sell("Oil", 50, 70))
    result = european(*sellers, buy("Town", 80, 100), units=units)
    assert rows(binding_conditions(result)) == [
        ("Coal", "Rejected: scalable order", 80, 0, 80),
        ("Lignite", "Rejected: scalable order", 0, 0, 0),
    ]


def test_a_unit_whose_condition_has_room_only_makes_up_for_others_as_does_a_neighbour():
    units = [{"unit": "Coal", "variable": 90}, {"unit": "Gas", "variable": 10, "ramp_up": 50}]
    borders = [{"zone": "ES", "neighbour": "FR", "price": 55, "imports": 100, "exports": 0}]
    bids = (sell("Coal", 100, 20), sell("Gas", 50, 50), buy("Town", 80, 100))
    result = european(*bids, units=units, borders=borders)
    assert rows(binding_conditions(result)) == [("Coal", "Rejected: minimum income", 80, 0, 80)]
    assert rows(making_up(result)) == [("Gas", "sell", 0, 50, 50), ("Import from FR", "sell", 0, 30, 30)]
    assert making_up(result).unit[1] == NEIGHBOUR


def test_a_minimum_volume_binds_in_a_tie_and_in_its_own_hour_alone():
    coal = (sell("Coal", 50, 30), sell("Coal", 50, 30, 2, minimum=40))
    result = mosim.clear(book_of(*coal, sell("Gas", 50, 30, "all"), buy("Town", 54, 100, "all")), "welfare")
    assert rows(binding_conditions(result, 0)) == []
    assert rows(binding_conditions(result, 1)) == [("Coal", "Held at its minimum volume", 27, 40, 13)]
    assert rows(making_up(result, 1)) == [("Gas", "sell", 27, 14, 13)]


def test_a_minimum_income_binds_where_it_moves_the_shares_of_a_tie():
    first = (sell("Coal", 10, 10), sell("Gas", 100, 30), buy("Town", 50, 100))
    second = (sell("Coal", 20, 10, 2), sell("Hydro", 50, 10, 2), buy("Town", 20, 100, 2))
    result = european(*first, *second, units=[{"unit": "Coal", "fixed": 380}])
    assert [row[:2] for row in rows(binding_conditions(result))] == [("Coal", "Minimum income just met")]
    assert [row[0] for row in rows(making_up(result))] == ["Hydro"]


def test_a_ramp_holds_back_in_one_hour_and_forces_in_in_the_other():
    bids = (sell("Coal", 300, 20, "all"), sell("Gas", 300, 60, "all"), buy("Town", 100, 100))
    result = european(*bids, buy("Town", 250, 100, 2), units=[{"unit": "Coal", "ramp_up": 1}])
    assert rows(binding_conditions(result, 0)) == [("Coal", "Forced in by a ramp", 100, 100, 0)]
    assert rows(binding_conditions(result, 1)) == [("Coal", "Held back by a ramp", 250, 160, 90)]


def test_the_prices_of_all_the_repairs_steps_are_those_of_its_frames():
    for seed in SEEDS:
        playback = Playback(mosim.clear(random_book(seed)))
        frames = [playback.frame(index).outcome.prices for index in range(len(playback.steps))]
        np.testing.assert_array_equal(playback.prices, frames)
