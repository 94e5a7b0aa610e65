"""What the optimisers do when the time is up, when they are cancelled, and when the solver fails."""

import subprocess
import sys
import threading
from itertools import count

import highspy
import pytest
from benchmarks.mixed_books import mixed_book

import mosim
from mosim.clearing import effort
from mosim.clearing.european import run as european
from mosim.clearing.optimum import mixed_solver
from mosim.clearing.optimum.solver import Solver, SolverFailure
from mosim.clearing.welfare import run as welfare
from mosim.progress import Enough
from tests.books import FAULTS, book_of, buy, case, sell


def lumpy_hours(**sheets):
    """Three hours, in each of which two of three indivisible blocks fit."""
    lumps = [sell(f"A{n}", 70 - 10 * n, 10 + 5 * n, "1-3", indivisible="yes") for n in range(3)]
    return book_of(*lumps, sell("G", 300, 60, "1-3"), buy("D", 165, 100, "1-3"), **sheets)


BOOKS = {
    "apart": lumpy_hours(),
    "by levels": lumpy_hours(units=[{"unit": "A0", "fixed": 500}, {"unit": "G", "ramp_up": 1}]),
    "by branching": mosim.load(FAULTS / "stall_at_the_cap.xlsx"),
}


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_an_earlier_solve_with_another_thread_count_does_no_harm(rules):
    script = f"""
import highspy, mosim
highs = highspy.Highs()
highs.setOptionValue("output_flag", False)
highs.setOptionValue("threads", 2)
highs.minimize(highs.addVariable(1, 2))
print(mosim.clear(mosim.load({str(FAULTS / "european_hours.xlsx")!r}), {rules!r}).as_dict()["proved"])
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert done.stdout.strip() == "True", done.stderr


@pytest.mark.parametrize("rules", ["welfare", "european"])
def test_a_solver_that_fails_is_named_and_the_book_is_not_blamed(rules, monkeypatch):
    monkeypatch.setattr(highspy.Highs, "run", lambda highs: highspy.HighsStatus.kError)
    with pytest.raises(SolverFailure, match=r"The solver HiGHS failed .* No fault was found in the book"):
        mosim.clear(case("galiana_ramps"), rules)


@pytest.mark.parametrize("name", BOOKS)
def test_a_failure_at_any_solve_proves_nothing_false(name, monkeypatch):
    best, minimise = mosim.clear(BOOKS[name], "european").accounts.day_welfare, Solver.minimise
    for failing in range(0, 60, 7):
        calls = count()

        def failing_once(solver, effort, calls=calls, failing=failing):
            if next(calls) == failing:
                raise SolverFailure("on purpose")
            return minimise(solver, effort)

        monkeypatch.setattr(Solver, "minimise", failing_once)
        try:
            result = mosim.clear(BOOKS[name], "european")
        except SolverFailure:
            continue
        optimum = result.outcome.optimum
        assert result.accounts.day_welfare + optimum.gap >= best - 0.01
        assert optimum.is_proved or "the solver could not tell" in result.warnings[-1].message


@pytest.mark.parametrize("name", BOOKS)
def test_a_search_stopped_at_any_moment_gives_a_valid_result_and_a_true_gap(name):
    best, unproved = mosim.clear(BOOKS[name], "european").accounts.day_welfare, 0
    for moment in range(1, 100, 9):
        calls = count()

        def stop(doing, share, calls=calls, moment=moment):
            if next(calls) == moment:
                raise Enough

        result = mosim.clear(BOOKS[name], "european", progress=stop)
        optimum = result.outcome.optimum
        assert result.passed_audit, (moment, result.findings)
        assert best - 0.01 <= result.accounts.day_welfare + optimum.gap < 10 * best, moment
        unproved += not optimum.is_proved
    assert unproved


@pytest.mark.parametrize(("rules", "module"), [("welfare", welfare), ("european", european)])
def test_with_no_time_to_share_a_tie_the_result_is_still_valid_and_says_so(rules, module, monkeypatch):
    def out_of_time(*arguments):
        raise effort.OutOfTime

    monkeypatch.setattr(module, "priced", out_of_time)
    result = mosim.clear(case("galiana_ramps"), rules)
    assert (result.passed_audit, result.as_dict()["proved"]) == (True, False)
    assert "No time was left" in result.warnings[-1].message


def test_a_conflict_is_refused_unnamed_when_there_is_no_time_to_name_it(monkeypatch):
    def out_of_time(*arguments):
        raise effort.OutOfTime

    book = book_of(sell("A", 10, 5, "1-2"), borders=[{"zone": "ES", "neighbour": "FR", "exchange": 50}])
    monkeypatch.setattr("mosim.clearing.optimum.conflict.solve_mixed", out_of_time)
    for rules in ("welfare", "european"):
        with pytest.raises(mosim.InputError, match="To have those that conflict named, allow more time"):
            mosim.clear(book, rules)


def test_a_solver_that_does_not_look_for_a_cancel_is_left_behind(monkeypatch):
    class Cancelled(Exception):
        pass

    def cancel(doing, share):
        if doing.startswith("Optimising"):
            raise Cancelled

    release = threading.Event()
    monkeypatch.setattr(mixed_solver._SolverThread, "run", lambda run: release.wait(60))
    with pytest.raises(Cancelled):
        mosim.clear(BOOKS["by levels"], "welfare", progress=cancel)
    (left,) = (thread for thread in threading.enumerate() if thread.name == "solver")
    release.set()
    left.join()
    assert left.is_stopped


def test_a_spanish_repair_that_outlasts_its_time_limit_is_refused_for_that(monkeypatch):
    monkeypatch.setattr("mosim.clearing.spanish.run.FINISHING_SECONDS", 0)
    with pytest.raises(mosim.InputError, match="within the time limit"):
        mosim.clear(mixed_book(1, ramps=1, units=40), "spanish", time_limit=0)


def test_welfare_solves_hours_that_nothing_couples_one_by_one(monkeypatch):
    sizes = []

    def counting(programme, is_whole, *arguments, **options):
        sizes.append(int(is_whole.sum()))
        return mixed_solver.solve_mixed(programme, is_whole, *arguments, **options)

    monkeypatch.setattr("mosim.clearing.welfare.apart.solve_mixed", counting)
    figures = mosim.clear(BOOKS["apart"], "welfare").as_dict()
    assert sizes == [3, 3, 3]
    assert (figures["welfare"], figures["proved"]) == (3 * (16500 - 700 - 900 - 35 * 60), True)


def test_welfare_with_no_time_for_its_model_switches_everything_off_and_gives_a_true_gap(monkeypatch):
    best = mosim.clear(BOOKS["apart"], "welfare").accounts.day_welfare
    monkeypatch.setattr(welfare, "_SECONDS_AT_LEAST", 0)
    result = mosim.clear(BOOKS["apart"], "welfare", time_limit=0)
    figures = result.as_dict()
    assert (result.energy("G"), figures["proved"], result.passed_audit) == ([165] * 3, False, True)
    assert best <= figures["welfare"] + figures["gap"] < 2 * best
