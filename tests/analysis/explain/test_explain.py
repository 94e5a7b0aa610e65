"""Worked explanations. tests/claims checks every claim on random books."""

import math

import pytest
from click.testing import CliRunner

import mosim
from mosim.analysis.comparison import Comparison
from mosim.analysis.concentration import concentration
from mosim.analysis.conditions import income_status
from mosim.analysis.coupling import price_area
from mosim.analysis.curves import stack
from mosim.analysis.explain.blocks import bid_blocks, explain_block
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.reasons import reason_labels
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.playback import Playback
from mosim.cli.commands import mosim as command
from mosim.market.steps import RampCut, Withdrawn
from tests.analysis.explain.claims.claimed_books import mixed_book
from tests.analysis.explain.claims.rare_books import order_above_the_cap, order_below_the_floor
from tests.books import CASES, book_of, buy, case, link, random_book, sell


def story(name, unit, period=0):
    result = mosim.clear(case(name))
    return " ".join(explain_block(result, bid_blocks(result, result.auction.units.index[unit], period)[0]))


@pytest.mark.parametrize(
    ("name", "unit", "period", "words"),
    [
        ("pinson", "G9", 0, "out of merit: 1.50 EUR/MWh above the price of 37.50"),
        ("tie_at_margin", "B", 0, "3 blocks at 20.00 EUR/MWh come to 11 MWh, and 7 MWh is needed"),
        ("ramp_down", "A", 1, "by its ramp down. It may fall to the 50 MWh of hour 3 by at most 60 MWh"),
        ("start_up_ramp", "A", 0, "by its start-up ramp. It may rise from the 0 MWh of the initial power"),
        ("indivisible", "B", 0, "80 MWh is indivisible, and only 50 MWh of it fitted"),
        ("minimum_income", "A", 0, "would have earned 1,500.00 EUR for 150 MWh, and asked 5,250.00 EUR"),
        ("minimum_income", "A", 0, "a margin of 3,750.00 EUR"),
        ("scheduled_stop", "C", 0, "kept as a scheduled stop"),
    ],
)
def test_the_explanation_has_the_numbers(name, unit, period, words):
    assert words in story(name, unit, period)


@pytest.mark.parametrize(
    ("name", "unit", "words"),
    [
        ("explain_refuses", "A", "Its ramp down from the initial power keeps it out"),
        ("pro_rata_words", "S2", "not pro rata, which would give it 5 MWh. The links decide them"),
        ("stop_words", "S3", "The blocks of S3 are rejected for the whole day. It asks"),
        ("in_merit_words", "A", "do not cross, and no buyer there bids more than 10.00 EUR/MWh"),
        ("off_words", "A", "cannot run at all: it offers 3 MWh, and its Min power needs 10 MWh"),
    ],
)
def test_the_command_gives_the_true_cause(name, unit, words):
    done = CliRunner().invoke(command, ["explain", str(CASES.parent / "faults" / f"{name}.xlsx"), unit])
    assert done.exit_code == 0
    assert words in done.stdout


def test_a_block_order_is_not_shown_as_a_scheduled_stop():
    result = mosim.clear(mosim.load(CASES.parent / "faults" / "stop_words.xlsx"))
    assert income_status(result, result.auction.units.index["S3"]) == "withdrawn"


def test_two_incomes_of_a_withdrawn_unit_are_told_apart():
    text = story("minimum_income", "A")
    assert "at that moment's prices (10.00 EUR/MWh on average)" in text
    assert "at or below the final prices (60.00 EUR/MWh on average)" in text


def test_a_passed_over_block_is_not_blamed_on_a_last_sell_price_that_it_would_have_raised():
    result = mosim.clear(book_of(sell("A", 10, 5), sell("B", 50, 20, indivisible="yes"), buy("D", 30, 99)))
    assert result.prices() == [5]
    assert reason_labels(result)[1] == "Passed over: the indivisible block does not fit whole"


def test_a_period_names_who_set_the_price_and_why_the_zones_split():
    text = " ".join(explain_period(mosim.clear(case("two_nodes_congested")), 0))
    assert "The price in N2 in hour 1 is 8.00 EUR/MWh. It is set by S2" in text
    assert "the link from N1 is full at 800.0 MW" in text


def across_a_link(capacity):
    bids = [sell("P", 100, 20), sell("B", 50, 40), buy("E", 70, 30)]
    units = [{"unit": "P", "zone": "PT"}]
    return mosim.clear(book_of(*bids, units=units, links=[link("PT", "ES", capacity)]))


def test_a_full_link_is_named_although_both_sides_have_one_price():
    result = across_a_link(40)
    assert result.prices("ES") == result.prices("PT") == [20]
    assert "The link from PT to ES is full at 40.0 MW" in " ".join(explain_period(result, 0))
    buyer, seller = (bid_blocks(result, result.auction.units.index[unit], 0)[0] for unit in "EP")
    assert reason_labels(result)[buyer] == "Cut: a full link keeps out supply at or below its price"
    assert "In PT, 60 MWh at or below its price is left unsold" in explain_block(result, buyer)[1]
    assert "on the curves of PT alone" in explain_block(result, seller)[1]


@pytest.mark.parametrize(("capacity", "zones"), [(40, [0]), (80, [0, 1])])
def test_zones_share_their_curves_only_while_the_link_has_room(capacity, zones):
    assert price_area(across_a_link(capacity), 0, 0, joined=True) == zones


def test_the_flow_is_told_apart_from_a_zones_own_bids():
    supply, demand = (stack(across_a_link(40), 0, [0], sells) for sells in (True, False))
    assert (supply.is_price_taker.tolist(), supply.accepted.tolist()) == ([True, False], [40, 0])
    assert not demand.is_price_taker.any()


def test_the_command_prints_the_windows_text():
    done = CliRunner().invoke(command, ["explain", str(CASES / "ramp_up.xlsx"), "A", "--period", "2"])
    assert story("ramp_up", "A", 1) in done.stdout.replace("\n", " ")
    assert "at 50.00 EUR/MWh, and not at 50.01" in done.stdout
    assert CliRunner().invoke(command, ["explain", str(CASES / "ramp_up.xlsx"), "Z"]).exit_code == 2


def test_playing_the_steps_leads_from_simple_matching_to_the_result():
    for seed in range(40):
        book = random_book(seed)
        result = mosim.clear(book)
        playback, steps = Playback(result), result.outcome.steps
        if not result.auction.blocks.indivisible.any():
            assert (
                playback.frame(0).outcome.accepted == mosim.clear(book, "simple").outcome.accepted
            ).all(), seed
        assert (playback.frame(len(steps) - 2).outcome.accepted == result.outcome.accepted).all(), seed
        for index, step in enumerate(steps):
            if isinstance(step, Withdrawn):
                assert math.isclose(
                    playback.frame(index).accounts.amount[step.unit].sum(), step.income, abs_tol=1e-6
                )
            elif isinstance(step, RampCut):
                assert playback.frame(index).accounts.energy[step.unit, step.period] <= step.ceiling / 1e6


def test_shares_hhi_and_pivotal_suppliers():
    found = concentration(
        mosim.clear(book_of(sell("A", 60, 1), sell("B", 30, 2), sell("C", 50, 3), buy("D", 100, 9)))
    )
    assert (found.day_shares.tolist(), found.day_hhi, found.pivotal[:, 0].tolist()) == (
        [60, 30, 10],
        4600,
        [True, False, True],
    )


def test_gains_and_losses_add_up_to_the_change_in_welfare():
    free, congested = mosim.clear(case("two_nodes_free")), mosim.clear(case("two_nodes_congested"))
    assert Comparison(free, congested).gain_table("Unit")[3].values.sum() == -50


def with_a_stop(second_hour):
    """A's cheap second hour fails its income, and its stop in the first sells at G's price."""
    bids = [sell("A", 40, 10, stop="yes"), sell("G", 100, 60), buy("D", 100, 99)]
    bids += [sell("A", 200, 10, 2), buy("D", 200, 99, 2), *second_hour]
    return mosim.clear(book_of(*bids, units=[{"unit": "A", "variable": 30}]))


def test_a_unit_whose_stop_keeps_all_that_is_in_merit_is_not_called_paradoxically_rejected():
    result = with_a_stop([])
    text = " ".join([*explain_unit(result, 0), *reason_labels(result), income_status(result, 0)])
    assert "a margin of 1,200.00 EUR, but all of this energy is in its scheduled stop" in text
    assert "paradox" not in text


def test_a_margin_is_said_to_count_the_stop_that_keeps_part_of_it():
    text = " ".join(explain_unit(with_a_stop([sell("G", 200, 60, 2)]), 0))
    assert "paradoxically rejected, with a margin of 7,200.00 EUR" in text
    assert "That margin counts 40 MWh of its scheduled stop" in text


def test_the_command_tells_a_withdrawn_units_story_once():
    done = CliRunner().invoke(command, ["explain", str(CASES / "minimum_income.xlsx"), "A", "--period", "1"])
    assert done.stdout.count("A is withdrawn for its minimum income") == 1
    assert "sells nothing.\nWithdrawn for its income condition: paradoxically rejected.\n" in done.stdout


@pytest.mark.parametrize(
    ("book", "price", "limit"),
    [
        (order_below_the_floor, -70, "below the floor of 0.00"),
        (order_above_the_cap, 440, "above the cap of 100.00"),
    ],
)
def test_a_price_that_a_block_order_takes_past_a_limit_is_not_blamed_on_ramps(book, price, limit):
    result = mosim.clear(book())
    assert result.prices()[0] == price
    assert explain_period(result, 0)[0].endswith(
        f"It lies {limit} EUR/MWh, which binds bids, but not the prices that block orders lead to."
    )


def test_a_buyer_with_no_condition_is_not_blamed_for_a_seller_s_own_income():
    """In the first hour of this book, U3 sells nothing to U1, which has no condition."""
    drawn = mosim.clear(mixed_book(220))
    first = bid_blocks(drawn, drawn.auction.units.index["U3"], 0)[0]
    assert "of theirs or of its own unit" in " ".join(explain_block(drawn, first))
