"""Every block has a reason, and the result's own numbers bear it out."""

import math

import numpy as np
import pytest
from books import CASES, SHARED, book_of, buy, case, needs_real_data, random_book, sell, with_random_orders
from click.testing import CliRunner

import mosim
from mosim.analysis.comparison import Comparison
from mosim.analysis.concentration import concentration
from mosim.analysis.explain.blocks import bid_blocks, explain_block
from mosim.analysis.explain.periods import explain_period
from mosim.analysis.explain.reasons import Reason, block_reasons, reason_labels
from mosim.analysis.explain.units import explain_unit
from mosim.analysis.playback import Playback
from mosim.cli.commands import mosim as command
from mosim.market.steps import RampCut, Withdrawn
from mosim_samples import SAMPLES


def check_reasons(result):
    """Return the reasons that occur, having checked each against the figures."""
    units, blocks, outcome = result.auction.units, result.auction.blocks, result.outcome
    reasons, sells = block_reasons(result), units.sells[blocks.unit]
    price = outcome.prices[units.zone[blocks.unit], blocks.period]
    gain, slack = np.where(sells, 1, -1) * (price - blocks.price), result.settings.price_tick / 2 + 1e-9
    whole, none = outcome.accepted == blocks.energy, outcome.accepted == 0
    withdrawn, has_flag = (
        outcome.withdrawn[blocks.unit],
        np.isin(blocks.unit, blocks.unit[blocks.indivisible]),
    )
    forced = (outcome.accepted > 0) & (gain < -slack)
    in_merit = np.where(blocks.price <= price, (price - units.variable[blocks.unit]) * blocks.energy / 1e6, 0)
    margin = (np.bincount(blocks.unit, in_merit, len(units)) - units.fixed)[blocks.unit]
    if outcome.optimum:
        margin = outcome.margin[blocks.unit]
    holds = {
        Reason.EMPTY: blocks.energy == 0,
        Reason.IN_MERIT: whole & (gain > 0),
        Reason.AT_MARGIN: whole & (np.abs(gain) <= slack),
        Reason.SHARED: ~whole & (np.abs(gain) <= slack),
        Reason.OUT_OF_MERIT: none & (gain < 0),
        Reason.SUPPLY_RAN_OUT: ~whole & ~sells & (gain > 0),
        Reason.NO_TRADE: none & np.isnan(price),
        Reason.RAMP: ~whole & units.has_ramp[blocks.unit] & ~(gain < -slack),
        Reason.PASSED_OVER: has_flag
        & (result.accounts.energy[blocks.unit, blocks.period] == 0)
        & ~(gain < 0),
        Reason.WITHDRAWN: none & withdrawn & (margin <= 1e-6),
        Reason.PARADOX: none & withdrawn & (margin > 0),
        Reason.STOP_KEPT: whole & withdrawn & blocks.stop,
        Reason.SWITCHED_OFF: none & (outcome.available == 0) & ~(gain < 0),
        Reason.AT_MINIMUM: forced & (outcome.accepted == outcome.least),
        Reason.HELD_BY_RAMP: ~whole & (gain > 0) & units.has_ramp[blocks.unit],
        Reason.FORCED_BY_RAMP: forced & units.has_ramp[blocks.unit],
    }
    for reason in map(Reason, set(reasons.tolist())):
        assert holds[reason][reasons == reason].all(), reason
    labels = reason_labels(result)
    assert all(labels)
    for block in np.flatnonzero(reasons == Reason.OUT_OF_MERIT)[::7]:
        assert labels[block] == f"Out of merit by {-gain[block]:,.2f} EUR/MWh"
    return set(reasons.tolist())


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_every_block_of_a_sample_has_a_true_reason(sample):
    assert check_reasons(mosim.clear(mosim.load(sample.path)))


@needs_real_data
def test_every_block_of_a_real_day_has_a_true_reason():
    result = mosim.clear(mosim.load(SHARED / "omie" / "days" / "omie_20250318.zip"))
    assert {Reason.SHARED, Reason.WITHDRAWN, Reason.RAMP, Reason.STOP_KEPT} <= check_reasons(result)


def test_random_books_have_true_reasons_of_every_kind_and_words_for_everything():
    seen = set()
    for seed in range(120):
        rules = "spanish" if seed < 70 else ("welfare", "european")[seed % 2]
        try:
            result = mosim.clear(
                with_random_orders(random_book(seed), seed),
                rules,
                price_rule=("last-sell", "midpoint")[seed % 2],
                time_limit=5,
            )
        except mosim.InputError:
            assert rules != "spanish"
            continue
        seen |= check_reasons(result)
        auction, playback = result.auction, Playback(result)
        texts = [explain_block(result, block) for block in range(len(auction.blocks))]
        texts += [explain_unit(result, unit) for unit in range(len(auction.units))]
        texts += [explain_period(result, period) for period in range(auction.periods)]
        texts += [[playback.title(index), playback.story(index)] for index in range(len(playback.steps))]
        assert not [text for text in texts if not all(text) or "nan" in " ".join(text).split()], seed
    assert seen == set(Reason)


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


def test_a_period_names_who_set_the_price_and_why_the_zones_split():
    text = " ".join(explain_period(mosim.clear(case("two_nodes_congested")), 0))
    assert "The price in N2 in hour 1 is 8.00 EUR/MWh. It is set by S2" in text
    assert "the link from N1 is full at 800.0 MW" in text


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
