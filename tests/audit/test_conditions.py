"""The audit refuses what it cannot check, and one entry teaches it a condition. All books are invented."""

from dataclasses import dataclass, replace

import numpy as np
import pytest

from mosim import clear
from mosim.audit import audit
from mosim.audit.conditions import CHECKS, at_most
from mosim.clearing.settlement import settle
from mosim.market.rule_sets import RULE_SETS, SPANISH
from mosim.market.steps import Cut, Kept, Lifted, Matched, Withdrawn
from tests.audit.planting import with_cells
from tests.books import book_of, buy, sell

WH = 1_000_000


@dataclass(frozen=True)
class ToyCondition:
    words: str


DAILY_MAXIMUM = ToyCondition("a daily maximum")


def labelled(result, rules):
    return replace(result, settings=replace(result.settings, rules=rules))


def messages(result, are_errors=True):
    return [finding.message for finding in audit(result) if finding.is_error == are_errors]


def test_an_unknown_rule_set_is_refused():
    bids = [sell("A", 50, 10), sell("B", 50, 20), buy("D", 80, 100)]
    book = book_of(*bids, units=[{"unit": "A", "fixed": 5000}, {"unit": "B", "fixed": 5000}])
    result = clear(book, "simple")
    assert sum("below its minimum income" in text for text in messages(labelled(result, "spanish"))) == 2
    assert messages(labelled(result, "nordic")) == [
        "The audit cannot check this result: there is no rule set 'nordic'."
    ]


@pytest.mark.parametrize("rule_set", RULE_SETS.values(), ids=RULE_SETS)
def test_every_condition_of_a_rule_set_has_a_check(rule_set):
    assert set(rule_set.conditions) <= set(CHECKS)


@pytest.fixture
def toy_rules(monkeypatch):
    """The Spanish rules with one more condition."""
    toy = replace(SPANISH, name="toy", conditions=(*SPANISH.conditions, DAILY_MAXIMUM))
    monkeypatch.setitem(RULE_SETS, toy.name, toy)


def test_a_condition_without_a_check_is_refused(toy_rules):
    result = clear(book_of(sell("A", 50, 10), buy("D", 30, 100)))
    assert messages(result) == []
    assert messages(labelled(result, "toy")) == [
        "The toy rules apply a daily maximum, which the audit cannot check."
    ]


@pytest.fixture
def judge(toy_rules, monkeypatch):
    """Return a function that audits a result under the toy rules, with these daily maximums by unit."""

    def findings_with(result, are_errors=True, **maximums):
        def most(evidence, energy):
            maximum = np.array([maximums.get(name, np.nan) for name in evidence.units.names])
            earlier = energy.cumsum(axis=1) - energy
            return maximum[:, None] - earlier

        words = "{unit} has {energy:g} MWh in {when}, but its daily maximum leaves {most:g}"
        monkeypatch.setitem(CHECKS, DAILY_MAXIMUM, at_most(most, words))
        return messages(labelled(result, "toy"), are_errors)

    return findings_with


def planted(result, **changes):
    outcome = replace(result.outcome, **changes)
    return replace(result, outcome=outcome, accounts=settle(result.auction, outcome, result.settings))


def two_hours(**flags):
    """A would sell 50 in each hour, and G the other 30."""
    return clear(
        book_of(sell("A", 50, 10, "1-2", **flags), sell("G", 100, 60, "1-2"), buy("D", 80, 100, "1-2"))
    )


def with_ceiling_in_hour_2(result, ceiling, steps=()):
    """Return the result in which A gets a ceiling in hour 2, and G sells the rest."""
    blocks = result.auction.blocks
    index = result.auction.units.index
    of_a, of_g = (blocks.of_unit(index[name])[1] for name in "AG")
    accepted = result.outcome.accepted.copy()
    available = result.outcome.available.copy()
    accepted[of_a] = available[of_a] = ceiling * WH
    accepted[of_g] = (80 - ceiling) * WH
    return planted(result, accepted=accepted, available=available, steps=steps)


def test_a_unit_above_its_allowance_is_reported_in_the_words_of_the_entry(judge):
    assert judge(two_hours(), A=100) == []
    assert judge(two_hours(), A=70) == ["A has 50 MWh in hour 2, but its daily maximum leaves 20."]


def test_an_allowance_is_the_cause_of_a_ceiling_that_is_no_lower(judge):
    result = with_ceiling_in_hour_2(two_hours(), 20)
    assert judge(result, A=70) == []
    assert "A's block at 10 in hour 2 is in merit" in judge(result, A=71)[0]
    assert "A's block at 10 in hour 2 is in merit" in judge(result)[0]


def test_only_a_ramp_s_ceiling_is_rounded_on_a_power_line(judge):
    result = with_ceiling_in_hour_2(two_hours(), 20)
    on_power_line = replace(result, settings=replace(result.settings, ramp_rule="power line"))
    assert judge(on_power_line, A=70) == []
    assert judge(on_power_line, A=70.05) != []


def test_an_indivisible_block_is_passed_over_if_its_allowance_has_no_room_for_it(judge):
    result = with_ceiling_in_hour_2(two_hours(indivisible="yes"), 0)
    assert judge(result, A=70) == []
    assert "A's block at 10 in hour 2 is in merit" in judge(result, A=100)[0]


def kept_in_hour_2(ceiling):
    """A could sell 50 in hour 1 and sells 30. So a maximum of 70 leaves 40, and may once have left 20."""
    bids = [sell("A", 50, 10, "1-2"), sell("G", 100, 60, "1-2"), buy("D", 30, 100, 1), buy("D", 80, 100, 2)]
    cut = Cut(unit=0, period=1, had=50 * WH, ceiling=ceiling * WH, cause="daily maximum")
    steps = (Matched(frozenset()), cut, Lifted(0, 1, cut), cut, Kept(0, 1, cut, came_round=True))
    return with_ceiling_in_hour_2(clear(book_of(*bids)), ceiling, steps)


def test_a_kept_ceiling_is_believed_if_some_energies_would_give_that_allowance(judge):
    assert judge(kept_in_hour_2(20), A=70) == []
    assert "held back by a ceiling" in judge(kept_in_hour_2(20), are_errors=False, A=70)[0]
    assert judge(kept_in_hour_2(19), A=70) != []
    assert judge(kept_in_hour_2(20)) != []


def needlessly_withdrawn(*other_bids):
    """Return a result without A, whose steps and margin fit, although A would cover its 1,000 EUR."""
    bids = [sell("A", 50, 10), sell("G", 100, 60), buy("D", 80, 100), *other_bids]
    book = book_of(*bids, units=[{"unit": "A", "fixed": 1000}])
    without_a = clear(with_cells(book, "units", "fixed", [0], 1e6)).outcome
    forged = replace(
        without_a,
        steps=(Withdrawn(0, 50 * WH, 500, 1000),),
        margin=np.where(without_a.withdrawn, 2000, np.nan),
        search=replace(without_a.search, tmi=2000, ended="exhausted"),
    )
    return planted(replace(clear(book), outcome=forged))


NO_CAUSE = "A is withdrawn for no cause: with it, every accepted unit's conditions would hold."


def test_a_unit_is_not_readmitted_above_its_allowance(judge):
    assert judge(needlessly_withdrawn(), A=50) == [NO_CAUSE]
    assert judge(needlessly_withdrawn(), A=49) == []


def test_a_unit_is_not_readmitted_if_one_with_an_allowance_would_share_the_margin(judge):
    result = needlessly_withdrawn(sell("H", 100, 60))
    assert judge(result) == [NO_CAUSE]
    assert judge(result, H=100) == []
