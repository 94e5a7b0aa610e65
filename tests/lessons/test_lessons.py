"""Every lesson is played: the untouched market fails, the worked answer passes, and the figures are right."""

import re
from dataclasses import replace

import pytest

import mosim
from mosim import bidding
from mosim.language import LANGUAGES, set_language
from mosim.lessons.cells import entries, with_typed
from mosim.lessons.folder import SHIPPED, read_lesson_folder
from mosim.lessons.script import PLACEHOLDER, prepare
from mosim.lessons.task import check, open_cells, solve
from mosim.market.book import Book
from mosim.market.edits import with_block_price, with_rows_added, without_units

SHELF = read_lesson_folder(SHIPPED)
LESSONS = {lesson.path.stem[3:]: lesson for lesson in SHELF.lessons}
every_lesson = pytest.mark.parametrize("name", LESSONS)

# The figures of each lesson's texts in turn, from its steps to its worked answer.
# The last lesson's are those of the exact optimum.
FIGURES = {
    "merit_order": [130, 10, 40, 55, 0, 2200, 40, 38, 38, 130 * 38, 130 * 55],
    "who_sets_the_price": [90, 30, 50, 40, 12, 48, 90, 48, 30, 60 * 48, 60 * 40],
    "ties": [50, 30, 60, 10, 20, 20, 50, 49.99, 10 * 50, 20 * 50],
    "surplus_and_welfare": [110, 60, 70 * 50, 40 * 60 + 50 * 48, 8300, 45, 70, 60, 8750, 45, 30, 8750, 45,
                            70 * 65 + 50 * 15, 40 * 45 + 50 * 33],
    "primal_and_dual": [9500, 45, 33, 0, 40 * 45 + 50 * 33 + 110 * 55, 9830, 9500, 33, 33, 60, 20, 10],
    "indivisible_block": [80, 60, 20, 50, 20, 60, 20, 12000 - 60 * 50, 12000 - 60 * 20],
    "ramps": [10, 30, 80, 110, 140, 10, 60, 140, 40, 110, 380 * 10, 700 + 310 * 60],
    "minimum_income": [2000, 30, 110, 50 * 30 + 60 * 50, 2000 + 110 * 30, 40, 90, 1000, 4500, 110, 1200, 4500,
                       4500],
    "scheduled_stop": [180 * 90, 15000 + 180 * 30, 0, 60, 40, 20, 120, 120 * 90],
    "paradoxical_rejection": [25, 50 * 25, 1500 + 50 * 20, 70, 60 * 50 - 1500, 50, 2500, 70, 50],
    "market_splitting": [100, 30, 10, 60, 30 * 50, 3000, 65, 10, 60, 65 * 50],
    "national_price": [20, 80, 120, 80, (120 * 20 + 80 * 80) / 200, 35, 20, 80, 40, 120 * 35, 120 * 44],
    "pay_as_bid": [55, 1700 / 110, 50, 0, 2000, 54, 50 * 42, 3800 / 110],
    "contracts": [100, 30, 70, 40, 50, 3000 + 40 * 20, 7000 - 40 * 20, 100, 5000],
    "market_power": [40, 3000, 130, 160, 9000, 89, 100 * 79 + 30 * 49, 160 * 89, 160 * 40],
    "negative_prices": [-50, -20, 55, 80, 140, -20, 5, 80, 70, 5],
    "block_orders": [50, 50, 30, 80, 55, 40, 30, 25, 30, 80, 25 * (30 + 80 - 100)],
    "uncertainty": [20, 40, 60, 40, 25, 0, 100, 1625, 1500 + 5**2 / 32, 125 - 5**2 / 32, 400, 38,
                    200 + 18**2 / 32, 650, 450 - 18**2 / 32],
}  # fmt: skip


def texts(lesson):
    return [*(step.text for step in lesson.steps), lesson.task.text, lesson.hint, lesson.solution]


def figures_shown(script, thousands):
    words = " ".join([*script.steps, script.task, script.hint, script.solution])
    found = re.findall("(-?[0-9][0-9.,]*)\u00a0", words)
    return [float(figure.replace(thousands, "").replace(",", ".")) for figure in found]


def test_all_the_lessons_are_there():
    assert not SHELF.refused
    assert list(LESSONS) == list(FIGURES)
    assert len(LESSONS) == 18


@every_lesson
def test_the_untouched_market_fails_and_the_worked_answer_passes(name):
    lesson = LESSONS[name]
    answer = prepare(lesson).answer
    assert not check(lesson, lesson.market).passed
    assert check(lesson, answer).passed
    for market in (lesson.market, answer):
        solved = solve(market)
        assert not solved.warnings
        assert isinstance(solved, bidding.Offers) or solved.passed_audit


@every_lesson
@pytest.mark.parametrize(("code", "thousands"), [("en", ","), ("es", ".")])
def test_each_figure_in_the_text_is_right(name, code, thousands):
    set_language(code)
    within = 0.05 if name == "uncertainty" else 0.005
    assert figures_shown(prepare(LESSONS[name]), thousands) == pytest.approx(FIGURES[name], abs=within)


@every_lesson
def test_every_text_is_in_both_languages_and_types_no_figure(name):
    lesson = LESSONS[name]
    for text in (lesson.title, lesson.about, *texts(lesson)):
        assert set(text) == set(LANGUAGES)
        assert text["en"] != text["es"]
        assert PLACEHOLDER.findall(text["en"]) == PLACEHOLDER.findall(text["es"])
        for words in text.values():
            assert not re.search("[0-9]", re.sub("(hour|hora) [0-9]", "", PLACEHOLDER.sub("", words)))


def test_the_figures_follow_the_market():
    lesson = LESSONS["merit_order"]
    dearer = with_typed(lesson.market, open_cells(lesson)[3], 61.5)
    assert mosim.clear(dearer).prices() == [61.5]
    assert "one price for all: 61.50\u00a0EUR/MWh" in prepare(replace(lesson, market=dearer)).steps[2]


@every_lesson
def test_an_answer_does_not_count_with_any_other_change(name):
    lesson = LESSONS[name]
    answer, allowed = prepare(lesson).answer, [cell for group in open_cells(lesson) for cell in group]
    closed = [
        c for c, entry in entries(answer).items() if c not in allowed and isinstance(entry.value, float)
    ]
    tricks = [with_typed(answer, [cell], entries(answer)[cell].value + 1) for cell in closed]
    first = answer.tables[0]
    tricks += [type(answer)(), answer.with_table(first.without_rows([0]))]
    tricks.append(answer.with_table(with_rows_added(first, [{"unit": "New"}])))
    tricks.append(answer.with_setting(*(("rules", "simple") if isinstance(answer, Book) else ("gap", 50))))
    for trick in tricks:
        verdict = check(lesson, trick)
        assert not verdict.passed
        assert "Undo that" in verdict.lines[0][1]


@every_lesson
def test_emptying_the_open_cells_does_not_pass(name):
    lesson = LESSONS[name]
    for cells in open_cells(lesson):
        for typed in ("", "nonsense"):
            assert not check(lesson, with_typed(lesson.market, cells, typed)).passed


def test_one_change_means_one():
    lesson = LESSONS["merit_order"]
    two = with_typed(prepare(lesson).answer, open_cells(lesson)[0], 1)
    assert check(lesson, two).lines == ((False, "Change only one value."),)
    assert not check(lesson, without_units(lesson.market, ["Metro"])).passed


def test_any_right_answer_passes_whatever_the_order_of_the_rows():
    lesson = LESSONS["merit_order"]
    diesel = lesson.market.auction.blocks.price.tolist().index(90)
    dragged = with_block_price(lesson.market, diesel, 30)
    assert check(lesson, dragged.with_table(dragged.bids.take(dragged.bids["price"].argsort()))).passed
