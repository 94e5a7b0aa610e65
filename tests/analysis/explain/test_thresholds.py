"""What would it have taken? Worked answers. test_claims.py bids the answers of random books."""

from dataclasses import replace
from itertools import count

import pytest
from click.testing import CliRunner

import mosim
from mosim import language
from mosim.analysis.explain import trials
from mosim.analysis.explain.findings import Estimate, TimeRanOut, Turn
from mosim.analysis.explain.threshold import threshold
from mosim.cli.commands import mosim as command
from mosim.files.loading import read_book
from mosim.market.edits import with_prices_shifted
from tests.books import CASES, SHARED, book_of, buy, case, needs_real_data, sell

FAULTS = CASES.parent / "faults"


def answer(book, unit, **options):
    result = mosim.clear(book)
    return threshold(result, result.auction.units.index[unit], None, **options)


def turns(found):
    """Return, by the kind of lever, the value that is accepted and the one that is not."""
    return {
        type(claim.lever).__name__: (claim.accepted_at, claim.rejected_at)
        for paragraph in found.paragraphs
        for claim in paragraph
        if isinstance(claim, Turn)
    }


def test_an_accepted_bid_is_searched_from_its_own_price_although_the_floor_fails_its_income():
    assert turns(answer(mosim.load(FAULTS / "threshold_never.xlsx"), "A")) == {
        "BlockPrice": (50, 50.01),
        "VariableTerm": (40, 40.01),
        "FixedTerm": (2800, 2801),
    }


def test_a_unit_that_sets_the_price_may_need_a_higher_one():
    found = answer(book_of(sell("A", 100, 2), buy("D", 80, 50), units=[{"unit": "A", "variable": 5}]), "A")
    assert turns(found)["BlockPrice"] == (5, 4.99)
    assert "it is a higher price that helps" in found.text


def test_a_narrow_range_between_two_strides_is_found():
    bids = [sell("A", 100, 2), sell("G", 100, 45.5), buy("D", 80, 50)]
    assert turns(answer(book_of(*bids, units=[{"unit": "A", "variable": 45}]), "A"))["BlockPrice"][0] == 45


def test_both_income_terms_are_searched():
    bids = [sell("A", 100, 20), sell("G", 100, 40), buy("D", 150, 99)]
    found = answer(book_of(*bids, units=[{"unit": "A", "fixed": 1500, "variable": 30}]), "A")
    # At 60, A sets the price for the last 50 MWh, and earns the 3,000 EUR that it then asks.
    assert turns(found) == {"BlockPrice": (60, 59.99), "VariableTerm": (25, 25.01), "FixedTerm": (1000, 1001)}


def test_terms_that_each_keep_a_unit_out_are_lowered_together():
    bids = [sell("A", 100, 20), sell("G", 100, 40), buy("D", 150, 99)]
    found = answer(book_of(*bids, units=[{"unit": "A", "fixed": 20000, "variable": 200}]), "A")
    assert (
        "Without its variable term, A would be accepted, for 100 MWh, with a fixed term of 4,000"
        in found.text
    )


def test_a_scalable_unit_gets_in_by_all_its_prices_together():
    bids = [sell("A", 50, 60, "1-2", minimum=50), sell("G", 100, 40, "1-2"), buy("D", 80, 99, "1-2")]
    units = [{"unit": "A", "condition": "scalable", "fixed": 100.5}]
    found = answer(book_of(*bids, units=units, settings={"rules": "european"}), "A")
    assert turns(found) == {"AllPrices": (-21.01, -21)}


@needs_real_data
def test_a_real_plant_gets_in_with_lower_prices():
    omie = SHARED / "omie"
    book = read_book(omie / "days" / "omie_20250621.zip", omie / "france_prices.csv")
    shifts = turns(answer(book, "ARCOS1"))["AllPrices"]
    sold = [sum(mosim.clear(with_prices_shifted(book, "ARCOS1", shift)).energy("ARCOS1")) for shift in shifts]
    assert sold == [pytest.approx(6721.9), 0]


def test_a_trial_that_cannot_be_cleared_is_reported_and_refuses_nothing():
    done = CliRunner().invoke(command, ["explain", str(FAULTS / "explain_refuses.xlsx"), "A"])
    assert done.exit_code == 0
    assert "could not be cleared with a variable term of 0.00 EUR/MWh" in done.stdout


def test_the_search_stops_when_its_time_is_up_and_says_how_far_it_got(monkeypatch):
    class Clock:
        """A second passes at every look."""

        monotonic = staticmethod(count().__next__)

    monkeypatch.setattr(trials, "time", Clock)
    ((turn, ending),) = answer(case("pinson"), "G9", seconds=5.5).paragraphs
    assert ending == TimeRanOut(5)
    assert turn.accepted_at <= 37.5 < turn.rejected_at


def test_the_search_can_be_cancelled_inside_a_clearing():
    calls = count()

    def cancel(doing, share):
        if next(calls) == 2:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        answer(case("pinson"), "G9", progress=cancel)


def test_an_answer_is_an_estimate_only_if_its_own_clearings_were_cut_short():
    result = mosim.clear(case("minimum_income"))
    hurried = replace(result, time_limit=0)
    assert [[Estimate()] in threshold(own, 0, None).paragraphs for own in (result, hurried)] == [False, True]


def test_a_withdrawn_unit_is_not_said_to_sell_nothing_while_its_stop_sells():
    bids = [sell("A", 40, 10, stop="yes"), sell("G", 100, 60), buy("D", 100, 99)]
    found = answer(book_of(*bids, units=[{"unit": "A", "variable": 200}]), "A")
    assert "its scheduled stop, which sells 40 MWh with a variable term of 60.01 EUR/MWh" in found.text
    assert "its scheduled stop, which sells 40 MWh with its prices as they are" in found.text
    language.set_language("es")
    assert "su parada programada, que vende 40 MWh" in found.text
    assert "nada" not in found.text.split()


def test_a_term_of_zero_that_switches_the_condition_off_is_said_to():
    """Without a condition, A's ramp down holds it in at a loss."""
    bids = [sell("A", 60, 50), sell("G", 100, 10), buy("D", 80, 99)]
    unit = {"unit": "A", "condition": "scalable", "fixed": 0.01, "initial_power": 60, "ramp_down": 1 / 6}
    found = answer(book_of(*bids, units=[unit], settings={"rules": "european"}), "A")
    assert turns(found)["FixedTerm"] == (0, 0.01)
    assert "But with a fixed term of 0.00 EUR its bid has no income condition at all" in found.text


def test_a_term_of_zero_beside_another_term_leaves_the_condition_on():
    bids = [sell("A", 100, 20), buy("D", 50, 99)]
    found = answer(book_of(*bids, units=[{"unit": "A", "fixed": 10, "variable": 20}]), "A")
    assert turns(found)["FixedTerm"] == (0, 1)
    assert "no income condition" not in found.text


def test_the_energy_of_a_trial_is_given_to_the_kwh():
    """At 90, A must sell 2,000.1444... MWh to cover its fixed term."""
    bids = [sell("A", 3000, 10), sell("G", 3000, 90), buy("D", 3000, 99)]
    book = book_of(*bids, units=[{"unit": "A", "fixed": 180013}], settings={"rules": "european"})
    assert "for 2,000.144 MWh, at 90.00 EUR/MWh" in answer(book, "A").text
