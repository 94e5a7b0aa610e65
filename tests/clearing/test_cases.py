"""The worked cases give their answers through the command line."""

import json

import pytest
from click.testing import CliRunner

from mosim.cli.commands import mosim
from tests.books import CASES

RUNS = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


def assert_holds(expected, found, where=""):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(value, found[key], f"{where}/{key}")
    else:
        assert found == pytest.approx(expected, abs=0.0051), where


@pytest.mark.parametrize("run", RUNS, ids=lambda run: f"{run['book']} {run['options']}".strip())
def test_case_gives_its_answer(run):
    done = CliRunner().invoke(mosim, ["clear", str(CASES / run["book"]), "--json", *run["options"].split()])
    assert done.exit_code == 0, done.output
    assert_holds(run["expected"], json.loads(done.stdout))
