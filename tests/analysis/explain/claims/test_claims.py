"""Every claim of every explanation is checked against the book and the result.

A new kind of claim needs a checker, and a new sentence needs a book on which it is said.
"""

import ast
import inspect
import os
import random
from dataclasses import is_dataclass, replace
from itertools import count
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import pytest

import mosim
from mosim import language
from mosim.analysis import explain
from mosim.analysis.explain.claim import Claim, StepClaim
from mosim.analysis.explain.orders import OrderFate
from mosim.analysis.explain.verdict import VerdictClaim, verdict_lines
from mosim.clearing.effort import OutOfTime
from mosim.files.loading import read_book
from mosim_samples import SAMPLES
from tests.analysis.explain.claims.checking import CHECKERS
from tests.analysis.explain.claims.claimed_books import mixed_book
from tests.analysis.explain.claims.examining import Examiner
from tests.analysis.explain.claims.planted_cuts import three_limits, with_plain_cuts
from tests.analysis.explain.claims.rare_books import rare_books, rare_thresholds, swapping
from tests.books import SHARED, book_of, buy, case, needs_real_data, sell

BOOKS = int(os.environ.get("MOSIM_SEEDS", 72))
IS_LONG_RUN = "MOSIM_SEEDS" in os.environ


def kinds_of_claim(base=Claim):
    for kind in base.__subclasses__():
        if is_dataclass(kind) and not inspect.isabstract(kind):
            yield kind
        yield from kinds_of_claim(kind)


def test_every_kind_of_claim_is_frozen_and_has_a_checker():
    kinds = list(kinds_of_claim())
    assert sorted(kind.__name__ for kind in kinds) == sorted(CHECKERS)
    assert all(kind.__dataclass_params__.frozen for kind in kinds)


def cleared(book, **options):
    """Return None for a book whose limits conflict, which only an optimisation refuses."""
    try:
        return mosim.clear(book, **options)
    except mosim.InputError:
        assert book.settings.rule_set.optimises
        return None


def examine_random_books(met):
    for seed in range(BOOKS):
        book, rng = mixed_book(seed), random.Random(seed)
        is_stopped_early = seed % 7 == 0
        result = cleared(book, time_limit=0) if is_stopped_early else cleared(book)
        if result is None:
            continue
        examiner = Examiner(result, met)
        try:
            examiner.everything()
            # A chart of a step shows the blocks' labels too.
            for step in range(0, len(result.outcome.steps), 5):
                examiner.labels(examiner.frames(step))
            # An answer takes about a hundred clearings, and those of an optimisation are slower.
            if rng.random() < (0.06 if book.settings.rule_set.optimises else 0.3):
                block = rng.choice(examiner.day.blocks)
                examiner.threshold(block.unit, block)
        except AssertionError as error:
            error.add_note(f"seed {seed}")
            raise


def examine_rare_books(met):
    for book in rare_books():
        Examiner(mosim.clear(book), met).everything()
    for book, unit in rare_thresholds():
        examiner = Examiner(mosim.clear(book), met)
        examiner.threshold(examiner.day.named[unit], None)


def examine_a_new_condition(met):
    examiner = Examiner(three_limits(), met)
    examiner.everything()
    examiner.threshold(examiner.day.named["A"], examiner.day.blocks[0])

    books = [*rare_books(), *map(mixed_book, range(BOOKS // 2))]
    for book in books:
        if book.settings.rule_set.repairs:
            result = mosim.clear(book)
            planted = with_plain_cuts(result)
            if planted.outcome.steps != result.outcome.steps:
                Examiner(planted, met).everything()


def examine_a_wrong_result(met):
    result = mosim.clear(case("pinson"))
    wrong = replace(result, outcome=replace(result.outcome, prices=result.outcome.prices + 20))
    examiner = Examiner(wrong, met)
    examiner.day.remembered["is planted"] = True
    examiner.labels(examiner.day)
    examiner.blocks([block for block in examiner.day.blocks if block.sells and not block.got])


def examine_a_search_that_never_began(met):
    """As in the window, the thresholds of a quick result come from clearings with the whole search."""
    quick = mosim.clear(swapping(20), search_iterations=0)
    examiner = Examiner(replace(quick, search_iterations=3000), met)
    examiner.everything()
    for unit in "AB":
        examiner.threshold(examiner.day.named[unit], None)


def examine_unproved_results(met):
    """Where a real search stops depends on the machine, so a proof is taken away instead."""
    result = mosim.clear(case("block_order_paradox"), "european")
    for gap in (12.5, float("inf")):
        optimum = replace(result.outcome.optimum, is_proved=False, gap=gap)
        Examiner(replace(result, outcome=replace(result.outcome, optimum=optimum)), met).everything()


def examine_hurried_results(met, monkeypatch):
    """The time runs out just as the ties are to be shared."""
    with monkeypatch.context() as patch:
        patch.setattr("mosim.clearing.european.run.share_without_loss", mock.Mock(side_effect=OutOfTime))
        bids = [sell("A", 50, 10), sell("B", 50, 10), buy("D", 60, 99)]
        tied = book_of(
            *bids,
            units=[{"unit": "A", "variable": 5}, {"unit": "B", "variable": 5}],
            settings={"rules": "european"},
        )
        for book in (
            tied,
            *(mixed_book(seed).with_setting("rules", "european") for seed in range(BOOKS // 15)),
        ):
            if result := cleared(book):
                Examiner(result, met).everything()


def examine_hurried_thresholds(met, monkeypatch):
    examiner = Examiner(mosim.clear(case("minimum_income"), time_limit=0), met)
    examiner.threshold(examiner.day.named["A"], None)

    examiner = Examiner(mosim.clear(case("pinson")), met)
    for seconds in (0, 1.5, 3.5):
        with monkeypatch.context() as patch:
            # A second passes whenever a trial looks at the clock.
            clock = SimpleNamespace(monotonic=count().__next__)
            patch.setattr("mosim.analysis.explain.trials.time", clock)
            examiner.threshold(examiner.day.named["G9"], None, seconds=seconds)


def sentences_in_the_source():
    for file in Path(explain.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "N_", "trn"):
                # Of a singular and its plural, which state the same, the plural must be met.
                text = node.args[2 if node.func.id == "trn" else 0]
                either = (text.body, text.orelse) if isinstance(text, ast.IfExp) else (text,)
                yield from (part.value for part in either if isinstance(part, ast.Constant))


def sentences_said(claims, monkeypatch):
    """Say each claim in Spanish, and return the English texts that were looked up."""
    looked_up = set()

    class Watched(dict):
        def get(self, english, default):
            looked_up.add(english)
            return super().get(english, default)

    spanish = Watched(language.catalogue("es"))
    monkeypatch.setattr(language, "catalogue", lambda code: spanish)
    language.set_language("es")
    for claim in claims:
        assert "{" not in claim.text()
        if isinstance(claim, StepClaim):
            claim.title()
        if isinstance(claim, VerdictClaim):
            assert "{" not in "".join(verdict_lines(claim))
        if isinstance(claim, OrderFate):
            language.tr(claim.label)
    return looked_up


def test_every_claim_is_true_and_every_sentence_is_met(monkeypatch):
    met = set()
    examine_random_books(met)
    examine_rare_books(met)
    examine_a_new_condition(met)
    examine_a_wrong_result(met)
    examine_a_search_that_never_began(met)
    examine_unproved_results(met)
    examine_hurried_results(met, monkeypatch)
    examine_hurried_thresholds(met, monkeypatch)
    no_claims = {"Clearing again", "{count:,} errors", "{count:,} warnings"}
    never_said = set(sentences_in_the_source()) - sentences_said(met, monkeypatch) - no_claims
    assert not never_said, "\n".join(sorted(never_said))
    assert {type(claim) for claim in met} == set(kinds_of_claim())


def examine_a_large_day(result, most):
    """Check every label and period, and of the blocks, units and steps at most `most` of each sort."""
    examiner, rng = Examiner(result, set()), random.Random(0)
    day = examiner.day

    def some(things):
        return rng.sample(things, min(len(things), most))

    examiner.labels(day)
    examiner.periods()
    examiner.blocks(some(day.blocks))
    examiner.blocks(some([block for block in day.blocks if abs(block.gain) <= day.rounding]))
    examiner.blocks(some([block for block in day.blocks if block.left < block.energy or block.least]))
    examiner.units(some(day.units) + some([unit for unit in day.units if unit.withdrawn]))
    examiner.steps(some(range(len(result.outcome.steps))))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.stem)
def test_the_claims_about_a_sample_are_true(sample):
    examine_a_large_day(mosim.clear(mosim.load(sample.path)), 200 if IS_LONG_RUN else 8)


REAL_DAYS = sorted((SHARED / "omie" / "days").glob("*.zip"))


@needs_real_data
@pytest.mark.parametrize("path", REAL_DAYS if IS_LONG_RUN else REAL_DAYS[-1:], ids=lambda path: path.stem)
def test_the_claims_about_a_real_day_are_true(path):
    book = read_book(path, SHARED / "omie" / "france_prices.csv")
    examine_a_large_day(mosim.clear(book), 5)
