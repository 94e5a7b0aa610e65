"""Each small book on which mosim was once wrong gives its right answer. Their times are in a benchmark."""

import json

import pytest
from click.testing import CliRunner

from mosim.cli.commands import mosim as commands
from tests.books import FAULTS

ENTRIES = json.loads((FAULTS / "clearing.json").read_text(encoding="utf-8"))
KNOWN_KEYS = {"book", "command", "why", "seconds", "expected", "never_says", "warning_names"}


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: entry["book"])
def test_the_right_answer(entry, monkeypatch):
    assert set(entry) <= KNOWN_KEYS
    monkeypatch.chdir(FAULTS)
    done = CliRunner().invoke(commands, entry["command"].split())
    assert done.exit_code == 0, done.output
    assert done.stdout
    for key, value in entry.get("expected", {}).items():
        assert json.loads(done.stdout)[key] == pytest.approx(value, abs=0.0051)
    for words in entry.get("never_says", ()):
        assert words not in done.output
    if "warning_names" in entry:
        # The book's own name has the word too.
        assert entry["warning_names"] in done.stderr.replace(entry["book"], "")
