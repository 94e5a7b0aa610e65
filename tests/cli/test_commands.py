"""The command line and the Python interface."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from mosim.clearing import run as running
from mosim.cli.commands import mosim
from mosim.faults import Fault, Place
from tests.books import CASES

PINSON = CASES / "pinson.xlsx"


def run(*arguments):
    return CliRunner().invoke(mosim, list(map(str, arguments)), catch_exceptions=False)


@pytest.fixture
def faulty(tmp_path):
    (tmp_path / "bad.csv").write_text(
        "Unit,Side,Period,Energy,Price\nA,sell,1,-1,5\nB,sel,1,1,5\n", encoding="utf-8"
    )
    return tmp_path / "bad.csv"


def test_clear_prints_the_prices_and_the_audit():
    done = run("clear", PINSON)
    assert done.exit_code == 0
    assert "37.50" in done.stdout
    assert done.stdout.split()[-2:] == ["Audit", "passed"]


def test_the_json_has_the_promised_keys():
    printed = json.loads(run("--language", "en", "clear", PINSON, "--json").stdout)
    assert {"rules", "prices", "volume", "units", "flows", "borders", "welfare", "congestion_rent"} <= set(
        printed
    )
    assert printed["units"]["G8"] == {
        "agent": "DirtyPower",
        "side": "sell",
        "zone": "ES",
        "energy": [55],
        "amount": 2062.5,
    }


@pytest.mark.parametrize(
    "command", [["check"], ["clear", "--json", "-o", "out.xlsx"], ["convert", "out.xlsx"]]
)
def test_bad_input_exits_2_with_every_reason_and_writes_nothing(command, faulty, monkeypatch):
    monkeypatch.chdir(faulty.parent)
    done = run(command[0], faulty, *command[1:])
    assert (done.exit_code, done.stdout) == (2, "")
    assert "bad.csv, D2: Energy is -1" in done.stderr
    assert "bad.csv, B3: Side: 'sel' is not one of: sell, buy" in done.stderr
    assert list(faulty.parent.iterdir()) == [faulty]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["clear", "missing.xlsx"], "There is no such file"),
        (["clear", CASES], "There is no OMIE day here"),
        (["clear", PINSON, "-o", "nowhere/out.xlsx"], "folder does not exist"),
        (["clear", PINSON, "-o", "out.csv"], "End the name with .xlsx"),
        (["clear", PINSON, "--time-limit", "nan"], "must be 0 or more"),
        (["clear", PINSON, "--neighbour-prices", "france.csv"], "the book has no Date"),
        (["convert", PINSON, PINSON], "That is the input itself"),
        (["claer"], "No such command"),
    ],
)
def test_refusal(arguments, message):
    done = run(*arguments)
    assert done.exit_code == 2
    assert message in done.stderr


def test_check_lists_warnings_and_exits_0():
    done = run("check", CASES / "minimum_income.xlsx")
    assert (done.exit_code, done.stdout.splitlines()[-1]) == (0, "minimum_income.xlsx: 0 errors, 2 warnings.")


def test_a_converted_book_clears_to_the_same_result(tmp_path):
    assert run("convert", CASES / "quarter_hours.xlsx", tmp_path / "b.xlsx").exit_code == 0
    assert (
        run("clear", tmp_path / "b.xlsx", "--json").stdout
        == run("clear", CASES / "quarter_hours.xlsx", "--json").stdout
    )


def test_a_failed_audit_is_shown_and_exits_1(monkeypatch):
    monkeypatch.setattr(running, "audit", lambda result: [Fault(Place(), "Out of balance.")])
    done = run("clear", PINSON)
    assert done.exit_code == 1
    assert "FAILED" in done.stdout
    assert "Out of balance." in done.stderr


def test_clearing_loads_neither_qt_nor_a_solver():
    code = (
        "import sys, mosim, mosim.cli.commands; "
        f"mosim.clear(mosim.load({str(PINSON)!r})); print(*sys.modules)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"PySide6", "pyqtgraph", "pyomo", "highspy", "scipy"} & set(loaded)
