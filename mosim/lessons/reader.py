"""Read a lesson's TOML file."""

from dataclasses import replace
from pathlib import Path

from ..bidding import Study
from ..bidding.workbook import study_instead
from ..faults import InputError
from ..files.formats.delimited import read_delimited
from ..files.formats.toml import TomlTable, read_toml
from ..files.layout.table_reader import read_table
from ..files.loading import read_book
from ..language import LANGUAGES, TextByLanguage, localised, tr
from ..market.book import Book
from ..sheets.cells import folded
from .cells import Market
from .lesson import Lesson, Step, refusing_at
from .terms import LessonError, Term, read_goal, read_term

FORMAT_VERSION = 1
_TOP_KEYS = ("format", "title", "about", "workbook", "sheets", "steps", "task")
_STEP_KEYS = ("text", "page", "hour")
_TASK_KEYS = (*_STEP_KEYS, "hint", "solution", "goals", "may_change", "most_changes", "answer")


def read_lesson(path: Path) -> Lesson:
    """Read a lesson without clearing its market. `script.prepare` finds the faults that need a result."""
    top = read_toml(path)
    if top.whole_number("format") != FORMAT_VERSION:
        top.refuse("format", tr("This mosim reads lessons of format {format}.", format=FORMAT_VERSION))
    top.allow_only(_TOP_KEYS)
    steps = []
    for table in top.tables("steps"):
        table.allow_only(_STEP_KEYS)
        steps.append(_step(table))
    task = top.table("task")
    task.allow_only(_TASK_KEYS)
    with refusing_at(path, "task.goals"):
        goals = tuple(read_goal(str(goal)) for goal in task.array("goals"))
    with refusing_at(path, "task.may_change"):
        may_change = tuple(read_term(str(term)) for term in task.array("may_change"))
    with refusing_at(path, "task.answer"):
        answer = _answer(task.table("answer"))
    if "workbook" in top.values:
        market = _market_in_workbook(top, path.parent)
    else:
        market = _market_in_sheets(top.table("sheets"))
    title = _text(top, "title")
    return Lesson(
        path=path,
        title=title,
        about=_text(top, "about"),
        market=market.with_setting("name", localised(title)),
        steps=tuple(steps),
        task=_step(task),
        hint=_text(task, "hint"),
        solution=_text(task, "solution"),
        goals=goals,
        may_change=may_change,
        most_changes=task.whole_number("most_changes", default=0),
        answer=answer,
    )


def _text(table: TomlTable, key: str) -> TextByLanguage:
    """Return one text for all languages, or one for each. None may be empty."""
    if isinstance(table.value(key), str):
        return {"en": table.string(key).strip()}
    versions = table.table(key)
    versions.allow_only(list(LANGUAGES))
    return {code: versions.string(code).strip() for code in versions.values}


def _step(table: TomlTable) -> Step:
    return Step(
        text=_text(table, "text"),
        page=table.string("page", default=""),
        hour=table.whole_number("hour", default=0),
    )


def _answer(table: TomlTable) -> tuple[tuple[Term, object], ...]:
    answer = tuple((read_term(cell), typed) for cell, typed in table.values.items())
    if not all(isinstance(typed, str | int | float) for _, typed in answer):
        raise LessonError(tr("Each cell takes one number or one text."))
    return answer


def _market_in_workbook(top: TomlTable, folder: Path) -> Market:
    name = top.string("workbook")
    if "sheets" in top.values or any(mark in name for mark in "/\\:\0"):
        top.refuse("workbook", tr("Name a file in the lesson's own folder, and give no sheets."))
    market: Market
    try:
        market = read_book(folder / name)
    except InputError as error:
        market = study_instead(folder / name, error)
    # Without a path, a trainee who saves does not write over the lecturer's workbook.
    return replace(market, path=None)


def _market_in_sheets(sheets: TomlTable) -> Market:
    """Return the market whose sheets the lesson holds as CSV text. One with Plants is a producer's study."""
    market: Market = Study() if "plants" in map(folded, sheets.values) else Book()
    known = {folded(table.sheet.title): table.sheet for table in market.tables}
    for title in sheets.values:
        if folded(title) not in known:
            titles = ", ".join(sheet.title for sheet in known.values())
            sheets.refuse(title, tr("There is no such key. Use: {keys}.", keys=titles))
        grid = read_delimited(sheets.string(title).encode(), sheets.file)
        market = market.with_table(read_table(replace(grid, sheet=title), known[folded(title)]))
    return market
