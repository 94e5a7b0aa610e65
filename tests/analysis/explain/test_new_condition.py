"""A new condition of the Spanish repair is explained by the name of its cause, with no words of its own."""

import pytest

import mosim
from mosim.analysis.conditions import condition_table
from mosim.analysis.explain.blocks import bid_blocks, explain_block
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.playback import Playback
from mosim.market.steps import Kept, Lifted
from tests.analysis.explain.claims.planted_cuts import three_limits, with_plain_cuts
from tests.analysis.explain.claims.rare_books import rare_books

A_IS_CUT = "A is cut from 50 MWh to 15 MWh in hour 1 by its maximum energy."


@pytest.fixture(scope="module")
def result():
    return three_limits()


def block_of(result, unit, period):
    return int(bid_blocks(result, result.auction.units.index[unit], period)[0])


def test_the_block_names_its_limit(result):
    block = block_of(result, "A", 0)
    assert reason_labels(result)[block] == "Cut by its unit's maximum energy"
    assert explain_block(result, block)[1] == A_IS_CUT


def test_the_unit_names_its_limit(result):
    assert "Its maximum energy cuts it in hour 1." in explain_unit(result, result.auction.units.index["A"])


def test_the_step_names_its_limit(result):
    playback = Playback(result)
    told = {playback.title(step): playback.story(step) for step in range(len(playback.steps))}
    assert told["A: maximum energy, hour 1, to 15 MWh"] == A_IS_CUT


def test_the_period_tells_each_limit_apart(result):
    assert explain_period(result, 0)[1:] == [
        "Ramps keep out 35 MWh that is in merit, of C.",
        "Cuts for fuel limit keep out 35 MWh that is in merit, of B.",
        "Cuts for maximum energy keep out 35 MWh that is in merit, of A.",
    ]


def test_a_tie_tells_each_limit_apart(result):
    why = explain_block(result, block_of(result, "T", 1))[1]
    assert "Of the blocks of A, only what is left after the cut for maximum energy counts." in why
    assert "Of the blocks of C, only what a ramp leaves counts." in why


def test_the_condition_table_does_not_count_it_as_a_ramp(result):
    columns = {field.title: field.values.tolist() for field in condition_table(result)}
    assert columns["Unit"] == ["A", "B", "C"]
    assert columns["Periods cut by a ramp"] == [0, 0, 2]
    assert columns["Periods cut by another limit"] == [2, 2, 0]


def test_a_ceiling_that_is_lifted_or_kept_names_its_limit():
    met = set()
    for book in rare_books():
        if book.settings.rule_set.repairs:
            playback = Playback(with_plain_cuts(mosim.clear(book)))
            for index, step in enumerate(playback.steps):
                if isinstance(step, Lifted | Kept) and step.cut.cause == "maximum energy":
                    assert "by its maximum energy. The figures behind that cut" in playback.story(index)
                    met.add(type(step))
    assert met == {Lifted, Kept}
