"""Verdicts whose wording or rounding matters. Their truth on random books is checked in `claims`."""

import datetime as dt

from click.testing import CliRunner

import mosim
from mosim.analysis.explain.price_verdicts import price_verdict
from mosim.analysis.explain.threshold import threshold
from mosim.analysis.explain.verdict import verdict_lines
from mosim.analysis.explain.verdicts import unit_verdicts
from mosim.cli.commands import mosim as command
from tests.books import CASES, book_of, buy, sell


def verdict_on(unit, *bids, **sheets):
    result = mosim.clear(book_of(*bids, **sheets))
    (verdict,) = unit_verdicts(result, result.auction.units.index[unit])
    return [" ".join(line.split()) for line in verdict_lines(verdict)]


def test_a_shortfall_of_a_few_cents_is_not_rounded_away():
    bids = [sell("A", 10, 5), sell("G", 100, 40), buy("D", 50, 99)]
    assert verdict_on("A", *bids, units=[{"unit": "A", "fixed": 400.2}]) == [
        "A did not run: it asked more than it would earn.",
        "At the final prices",
        "Asks 400.20 EUR",
        "Would earn 400.00 EUR",
        "Short by 0.20 EUR",
    ]


def test_a_unit_that_would_earn_enough_is_not_said_to_ask_too_much():
    bids = [sell("Coal", 150, 5), sell("Hydro", 100, 10), sell("Gas", 200, 60), buy("Town", 200, 100)]
    assert verdict_on("Coal", *bids, units=[{"unit": "Coal", "variable": 35}]) == [
        "Coal did not run: it would earn enough at the final prices, but fell short when it was withdrawn.",
        "At the final prices",
        "Asks 5,250 EUR",
        "Would earn 9,000 EUR",
        "To spare 3,750 EUR",
        "Short when withdrawn 3,750 EUR",
    ]


def test_the_clock_follows_summer_time():
    book = book_of(sell("G", 10, 5, "1-23"), buy("D", 5, 9, "1-23"), settings={"date": dt.date(2025, 3, 30)})
    assert "in hour 3 (03:00)" in price_verdict(mosim.clear(book), 2, 0).text()


def test_a_search_leads_with_asking_less_although_a_higher_price_helps_too():
    bids = [sell("A", 100, 0), sell("G", 100, 60), buy("D", 50, 99)]
    answer = threshold(mosim.clear(book_of(*bids, units=[{"unit": "A", "variable": 5}])), 0, None)
    assert "it is a higher price that helps" in answer.text
    assert answer.verdict.text() == "A would be accepted with a variable term of 0.00 EUR/MWh."


def test_the_command_leads_with_the_verdict():
    done = CliRunner().invoke(command, ["explain", str(CASES / "pinson.xlsx"), "G9"])
    assert done.stdout.startswith("G9 sold nothing: it asked more than the price.\n  Asks  ")
    assert "taken?\nIn hour 1 (00:00), block 1 of G9 would be accepted at 37.50 EUR/MWh.\n" in done.stdout
