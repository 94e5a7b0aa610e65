"""What is worked out once for a result is kept no longer than the result."""

import gc
import weakref
from dataclasses import replace

import pytest

import mosim
from mosim.analysis.caching import once_per_result
from mosim.analysis.conditions import condition_table
from mosim.analysis.explain.blocks import explain_block
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.threshold import threshold
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.orders import order_table
from mosim.analysis.playback import Playback
from mosim.analysis.tables import block_table
from mosim.market.rule_sets import RULE_SETS
from tests.books import book_of, buy, case, order, sell


def test_each_result_has_its_own_answer_worked_out_once():
    calls = []

    @once_per_result
    def count_calls(result):
        calls.append(result)
        return len(calls)

    first = mosim.clear(case("pinson"))
    second = replace(first)
    assert [count_calls(result) for result in (first, second, first)] == [1, 2, 1]


def explain_everything(result):
    auction = result.auction
    for block in range(len(auction.blocks)):
        explain_block(result, block)
    for unit in range(len(auction.units)):
        explain_unit(result, unit)
    for period in range(auction.periods):
        explain_period(result, period)
    playback = Playback(result)
    for step in range(len(playback.steps)):
        playback.story(step)
    for table in (block_table, condition_table, order_table):
        table(result)
    threshold(result, auction.units.index["G"], None)


@pytest.mark.parametrize("rules", RULE_SETS)
def test_an_explained_result_is_freed_without_the_cycle_collector(rules):
    book = book_of(
        sell("A", 50, 10, "1-2"),
        sell("G", 99, 50, "1-2"),
        buy("D", 80, 99, "1-2"),
        units=[{"unit": "A", "initial_power": 0, "ramp_up": 0.25, "variable": 5}],
        block_orders=[order("K1", "S", 5, 55), order("K2", "S", 5, 20, parent="K1")],
    )
    # The copy is one that the clearing has never seen, so only the analysis can hold it.
    result = replace(mosim.clear(book, rules))
    is_alive = weakref.ref(result)
    gc.disable()
    try:
        explain_everything(result)
        del result
        assert is_alive() is None
    finally:
        gc.enable()
