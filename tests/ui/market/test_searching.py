"""A search stops after the window's time with its best result, and goes on when asked."""

import threading
from contextlib import suppress
from dataclasses import replace

import openpyxl
import pytest

import mosim
from mosim.analysis.unfinished import is_finished
from mosim.faults import Fault, Place, refusal
from mosim.market.what_if import WhatIf
from mosim.progress import Enough
from mosim_ui.market import searching
from tests.books import CASES
from tests.files.omie.omie_files import write_true_day

REAL_CLEAR = mosim.clear


def notice(user):
    return user.market.headline.search


def badge(user):
    return user.market.headline.badge.text()


def unproved(book):
    result = REAL_CLEAR(book)
    optimum = replace(result.outcome.optimum, is_proved=False, gap=100.0)
    return replace(result, outcome=replace(result.outcome, optimum=optimum))


@pytest.fixture
def solver(monkeypatch):
    """An optimiser that proves nothing in the window's time. `longer` is what it does with more."""

    class Solver:
        def __init__(self):
            self.limits = []
            self.short = unproved
            self.longer = lambda book, progress: REAL_CLEAR(book)

        def clear(self, book, time_limit, progress, **options):
            if not book.settings.rule_set.optimises:
                return REAL_CLEAR(book)
            self.limits.append(time_limit)
            return self.short(book) if time_limit <= searching.SECONDS else self.longer(book, progress)

    made = Solver()
    monkeypatch.setattr(mosim, "clear", made.clear)
    return made


def opens_under(user, rules):
    user.opens(CASES / "pinson.xlsx")
    user.chooses_setting("rules", rules)


def test_the_spanish_search_stops_and_goes_on(user, monkeypatch):
    monkeypatch.setattr(searching, "SECONDS", 0)
    user.opens(CASES / "minimum_income.xlsx")
    assert (user.result.outcome.search.ended, user.result.passed_audit) == ("time", True)
    assert "not proved" in badge(user)
    user.clicks(notice(user).go_on)
    assert user.result.as_dict() == mosim.clear(user.document.book).as_dict()
    assert (badge(user), notice(user).isVisible()) == ("Audit passed", False)


@pytest.mark.parametrize("rules", ["european", "welfare"])
def test_an_optimisation_stops_within_five_seconds_and_goes_on(user, solver, rules):
    opens_under(user, rules)
    assert max(solver.limits) <= 5
    assert ("not proved" in badge(user), notice(user).go_on.isVisible()) == (True, True)
    user.clicks(notice(user).go_on)
    assert (is_finished(user.result), badge(user), notice(user).isVisible()) == (True, "Audit passed", False)
    assert user.result.time_limit == 5


def test_going_on_can_be_stopped_and_never_ends_behind(user, solver):
    def falls_behind(book, progress):
        try:
            while not threading.Event().wait(0.01):
                progress("Searching", 0.5)
        except Enough:
            return unproved(WhatIf(out=("G1",)).applied_to(book))

    solver.longer = falls_behind
    opens_under(user, "european")
    shown = user.result.as_dict()
    user.action("Go on searching").trigger()
    assert (notice(user).stop.isVisible(), notice(user).go_on.isVisible()) == (True, False)
    assert badge(user) == "Valid; still searching"
    user.presses("Ctrl+P", waits=False)
    assert user.context.pinned.result.as_dict() == shown
    user.qtbot.waitUntil(lambda: solver.limits[-1] > 5)
    user.clicks(notice(user).stop)
    assert user.result.as_dict() == shown
    assert (notice(user).stop.isVisible(), notice(user).go_on.isVisible()) == (False, True)
    assert badge(user) == "Valid; not proved: gap 100 EUR"


def test_clearing_again_keeps_what_a_longer_search_proved(user, solver):
    opens_under(user, "european")
    user.clicks(notice(user).go_on)
    user.presses("F5")
    assert is_finished(user.result)


def test_an_edit_ends_the_longer_search(user, solver):
    def never_ends(book, progress):
        while not threading.Event().wait(0.01):
            progress("Searching", 0.5)

    solver.longer = never_ends
    opens_under(user, "european")
    user.context.clearing.go_on()
    user.presses("Ctrl+Z")
    assert (user.result.settings.rules, notice(user).isVisible()) == ("spanish", False)


def test_with_no_result_in_time_the_search_can_go_on_too(user, solver, monkeypatch):
    def finds_nothing(book):
        raise refusal("", "No valid result was found within the time limit.")

    monkeypatch.setattr(searching, "SECONDS", 0)
    solver.short = finds_nothing
    opens_under(user, "european")
    assert notice(user).text.text() == "The search was stopped before it found a valid result."
    user.clicks(notice(user).go_on)
    assert (user.result.settings.rules, user.document.has_errors) == ("european", False)


def test_a_search_that_is_stopped_with_no_result_can_go_on_again(user, solver, monkeypatch):
    def finds_nothing(book, progress=None):
        with suppress(Enough):
            while progress and not threading.Event().wait(0.01):
                progress("Searching", 0.5)
        raise refusal("", "No valid result was found within the time limit.")

    monkeypatch.setattr(searching, "SECONDS", 0)
    solver.short = solver.longer = finds_nothing
    opens_under(user, "european")
    user.context.clearing.go_on()
    user.qtbot.waitUntil(lambda: solver.limits[-1] > 5)
    user.clicks(notice(user).stop)
    assert notice(user).go_on.isVisible()


def test_a_first_look_whose_search_is_cancelled_stays_and_is_marked(user, monkeypatch):
    def clear(book, search_iterations, progress, **options):
        while search_iterations and not threading.Event().wait(0.01):
            progress("Searching", 0.5)
        return REAL_CLEAR(book, search_iterations=0)

    monkeypatch.setattr(searching, "FIRST_LOOK_COMBINATIONS", 0)
    monkeypatch.setattr(mosim, "clear", clear)
    user.market.files.open(CASES / "minimum_income.xlsx")
    user.qtbot.waitUntil(lambda: user.context.clearing.is_provisional)
    user.presses("Shift+F5")
    assert (user.context.clearing.is_final, notice(user).go_on.isVisible()) == (True, True)
    assert "may not be the best" in user.result.warnings[-1].message


def test_an_export_has_the_result_on_show_and_says_that_it_is_not_proved(user, solver):
    opens_under(user, "european")
    clearings = len(solver.limits)
    user.picks_file(user.folder / "out.xlsx")
    user.presses("Ctrl+E")
    cells = [
        cell
        for sheet in openpyxl.load_workbook(user.folder / "out.xlsx")
        for row in sheet.values
        for cell in row
    ]
    assert (len(solver.limits), "Gap: not proved" in cells) == (clearings, True)
    assert "not proved" in user.window.statusBar().currentMessage()


def test_an_unfinished_search_is_only_a_possible_cause_of_a_miss(user, solver):
    user.opens(write_true_day(user.folder / "days" / "day"))
    user.chooses_setting("rules", "european")
    assert "Possible causes: the search was not finished" in user.market.headline.score.text.text()


def test_no_error_or_warning_hides_a_prominent_one(user, monkeypatch):
    faults = [
        Fault(Place(), "Minor.", is_error=False),
        Fault(Place(), "Incomes are dropped.", is_error=False, is_prominent=True),
        Fault(Place(), "A price is above the cap.", is_error=False, is_prominent=True),
    ]
    show_faults = user.document.show_faults
    monkeypatch.setattr(user.document, "show_faults", lambda _: show_faults(faults))
    user.opens("pinson")
    in_sight = user.market.problems.first
    assert in_sight.text() == "Incomes are dropped.\nA price is above the cap."
    faults.append(Fault(Place(), "An error."))
    user.presses("F5")
    assert in_sight.text() == "An error.\nIncomes are dropped.\nA price is above the cap."
    assert in_sight.height() >= 3 * in_sight.fontMetrics().height()
