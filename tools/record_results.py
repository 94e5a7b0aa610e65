"""Record what the commands say about some books: python tools/record_results.py FOLDER BOOK...

Record before and after a change that should alter no result, and compare the two folders with `diff -r`.
"""

import argparse
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from click.testing import CliRunner
from python_calamine import CalamineWorkbook

from mosim.cli.commands import mosim

RULE_SETS = ("simple", "spanish", "welfare", "european")
LANGUAGES = ("en", "es")
TIME_LIMIT = 8
SMALL_FILE_BYTES = 30_000
"""A larger book is not exported, which takes far longer than clearing it."""


def run(*arguments: object) -> str:
    """Return a command's exit code and all that it said."""
    outcome = CliRunner().invoke(mosim, [str(argument) for argument in arguments], catch_exceptions=False)
    return f"exit {outcome.exit_code}\n{outcome.stdout}{outcome.stderr}"


def exported_cells(book: Path, language: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder) / "results.xlsx"
        said = run("--language", language, "clear", book, "-o", target)
        if not target.exists():
            return said
        with CalamineWorkbook.from_path(target) as workbook:
            sheets = {name: workbook.get_sheet_by_name(name).to_python() for name in workbook.sheet_names}
    return said + "\n".join(f"{name}: {row}" for name, rows in sheets.items() for row in rows)


def under_rules(book: Path, rules: str) -> str:
    started = time.monotonic()
    said = run("--language", "en", "clear", book, "--rules", rules, "--json", "--time-limit", TIME_LIMIT)
    if time.monotonic() - started >= TIME_LIMIT:
        # What a stopped search has found depends on the machine's speed.
        return "stopped by the time limit"
    return said


def record_book(folder: Path, book: Path) -> None:
    record = [run("--language", language, "check", book) for language in LANGUAGES]
    for rules in RULE_SETS:
        record += [f"== {rules}", under_rules(book, rules)]
    if book.stat().st_size < SMALL_FILE_BYTES:
        record += [exported_cells(book, language) for language in LANGUAGES]
    (folder / f"{book.parent.name}.{book.name}.txt").write_text("\n".join(record), encoding="utf-8")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("books", type=Path, nargs="+", metavar="book")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with ProcessPoolExecutor() as pool:
        list(pool.map(partial(record_book, options.folder), options.books))
