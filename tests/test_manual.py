"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from mosim.cli.commands import mosim as commands

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def beside_the_samples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "sample_markets", tmp_path / "sample_markets")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("beside_the_samples")
def test_the_example_commands_run(tmp_path):
    """Real days are not shipped, so a replay is left out."""
    text = "\n".join(page.read_text(encoding="utf-8") for page in PAGES)
    for block in re.findall(r"^```\w*\n(.*?)^```", text, re.DOTALL | re.MULTILINE):
        for line in re.findall(r"^mosim (?!replay)(.*)", block, re.MULTILINE):
            done = CliRunner().invoke(commands, shlex.split(line, comments=True))
            assert done.exit_code == 0, f"mosim {line}: {done.output}"
    assert {"results.xlsx", "offers.xlsx", "my_game"} <= {file.name for file in tmp_path.iterdir()}


@pytest.mark.usefixtures("beside_the_samples")
def test_the_python_examples_run(tmp_path):
    for page in PAGES:
        for example in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
            exec(example, {})
    assert (tmp_path / "results.xlsx").is_file()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
