"""Both optimisers against trying every choice, on seeded books that mix every condition.

MOSIM_SEEDS sets how many books are tried, and MOSIM_FIRST_SEED where they start.
"""

import os
from itertools import count, islice

import pytest

import mosim
from mosim.clearing.european import plan
from tests.books import book_of, errors
from tests.clearing.oracle.enumeration import European, Textbook
from tests.clearing.oracle.mixed_rows import mixed_rows

BOOKS = int(os.environ.get("MOSIM_SEEDS", "150"))
FIRST_SEED = int(os.environ.get("MOSIM_FIRST_SEED", "0"))
MOST_CHOICES = 7


def books_with_oracles(rules):
    for seed in count(FIRST_SEED):
        rows = mixed_rows(seed, rules)
        oracle = {"european": European, "welfare": Textbook}[rules](rows)
        if len(oracle.choices) <= MOST_CHOICES:
            book = book_of(*rows["bids"], settings={"period_minutes": rows["minutes"]}, **rows)
            if not errors(book):
                yield seed, book, oracle


def disagreement(book, rules, best):
    """Return what is wrong with mosim's result, if `best` is the most welfare that a valid one has."""
    try:
        result = mosim.clear(book, rules, time_limit=30)
    except mosim.InputError as refusal:
        is_infeasible = "No schedule can meet these" in str(refusal) or "would lose" in str(refusal)
        return None if best is None and is_infeasible else f"{best} is refused: {refusal}"
    figures = result.as_dict()
    if best is None or figures["welfare"] != pytest.approx(best, abs=0.02):
        return f"{figures['welfare']} is not {best}"
    if not figures["proved"]:
        return "not proved"
    return None if result.passed_audit else figures["audit"]["findings"]


def test_welfare_proves_the_best_of_all_choices():
    wrong = {
        seed: fault
        for seed, book, oracle in islice(books_with_oracles("welfare"), BOOKS)
        if (fault := disagreement(book, "welfare", oracle.best()))
    }
    assert wrong == {}


def test_european_proves_the_best_of_all_choices_by_either_search(monkeypatch):
    wrong = {}
    for seed, book, oracle in islice(books_with_oracles("european"), BOOKS):
        best = oracle.best()
        for by_levels in (False, True):
            monkeypatch.setattr(plan, "_is_mostly_by_period", lambda choices, answer=by_levels: answer)
            if fault := disagreement(book, "european", best):
                wrong[seed, by_levels] = fault
    assert wrong == {}
