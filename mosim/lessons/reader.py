"""Read a lesson's TOML file."""

import tomllib
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..bidding import Study
from ..bidding.workbook import study_instead
from ..faults import InputError, refusal
from ..files.disk import decode, read_bytes
from ..files.formats.delimited import read_delimited
from ..files.layout.table_reader import read_table
from ..files.loading import read_book
from ..language import LANGUAGES, tr
from ..market.book import Book
from ..sheets.cells import folded
from .cells import Market
from .lesson import Lesson, Step, Text, at, spoken
from .terms import LessonError, read_goal, read_term

FORMAT = 1
_TASK_KEYS = ("text", "page", "hour", "hint", "solution", "goals", "may_change", "most_changes", "answer")


class _Section:
    """A table of the file, whose faults name their key."""

    def __init__(self, path: Path, place: str, values: object, keys: tuple[str, ...] | None) -> None:
        self.path, self._place = path, place
        if not isinstance(values, dict):
            raise refusal(path.name, tr("This must be a table of keys and values."), place)
        self.values: dict[str, Any] = values
        for key in values:
            if keys and key not in keys:
                raise self.fault(key, tr("There is no such key. Use: {keys}.", keys=", ".join(keys)))

    def place(self, key: str) -> str:
        return f"{self._place}.{key}" if self._place else key

    def fault(self, key: str, message: str) -> InputError:
        return refusal(self.path.name, message, self.place(key))

    def take(self, key: str, kind: type, default: object = None) -> Any:
        value = self.values.get(key, default)
        if value is None or (default is None and value in ("", [], {})):
            raise self.fault(key, tr("This is missing or empty."))
        if type(value) is not kind or (isinstance(value, int) and value < 0):
            messages = {
                str: tr("This must be a text in quotes."),
                int: tr("This must be a whole number, 0 or more."),
                list: tr("This must be a list."),
                dict: tr("This must be a table of keys and values."),
            }
            raise self.fault(key, messages[kind])
        return value

    def section(self, key: str, keys: tuple[str, ...] | None = None) -> "_Section":
        return _Section(self.path, self.place(key), self.take(key, dict), keys)

    def text(self, key: str) -> Text:
        """A plain string serves every language."""
        if isinstance(self.values.get(key), str):
            return {"en": self.take(key, str).strip()}
        versions = self.section(key, tuple(LANGUAGES))
        return {code: versions.take(code, str).strip() for code in versions.values}

    def step(self) -> Step:
        return Step(self.text("text"), self.take("page", str, ""), self.take("hour", int, 0))


def read_lesson(path: Path) -> Lesson:
    try:
        values = tomllib.loads(decode(read_bytes(path)))
    except (ValueError, RecursionError) as error:
        raise refusal(path.name, tr("This is not valid TOML: {cause}.", cause=str(error))) from None
    if _Section(path, "", values, None).take("format", int) != FORMAT:
        raise refusal(path.name, tr("This mosim reads lessons of format {format}.", format=FORMAT), "format")
    top = _Section(path, "", values, ("format", "title", "about", "workbook", "sheets", "steps", "task"))
    steps = tuple(
        _Section(path, f"steps[{count}]", step, _TASK_KEYS[:3]).step()
        for count, step in enumerate(top.take("steps", list), 1)
    )
    task = top.section("task", _TASK_KEYS)
    with at(path, "task.goals"):
        goals = tuple(read_goal(str(goal)) for goal in task.take("goals", list))
    with at(path, "task.may_change"):
        may_change = tuple(read_term(str(term)) for term in task.take("may_change", list))
    with at(path, "task.answer"):
        answer = tuple((read_term(term), value) for term, value in task.take("answer", dict).items())
        if not all(isinstance(value, str | int | float) for _, value in answer):
            raise LessonError(tr("Each cell takes one number or one text."))
    market = _workbook(top) if "workbook" in values else _sheets(top.section("sheets"))
    return Lesson(
        path=path,
        title=top.text("title"),
        about=top.text("about"),
        market=market.with_setting("name", spoken(top.text("title"))),
        steps=steps,
        task=task.step(),
        hint=task.text("hint"),
        solution=task.text("solution"),
        goals=goals,
        may_change=may_change,
        most_changes=task.take("most_changes", int, 0),
        answer=answer,
    )


def _workbook(top: _Section) -> Market:
    name = top.take("workbook", str)
    if "sheets" in top.values or any(mark in name for mark in "/\\:\0"):
        raise top.fault("workbook", tr("Name a file in the lesson's own folder, and give no sheets."))
    path = top.path.parent / name
    try:
        return replace(read_book(path), path=None)
    except InputError as error:
        return replace(study_instead(path, error), path=None)


def _sheets(sheets: _Section) -> Market:
    market: Market = Study() if "plants" in map(folded, sheets.values) else Book()
    known = {folded(table.sheet.title): table.sheet for table in market.tables}
    for title in sheets.values:
        if folded(title) not in known:
            titles = ", ".join(sheet.title for sheet in known.values())
            raise sheets.fault(title, tr("There is no such key. Use: {keys}.", keys=titles))
        grid = read_delimited(sheets.take(title, str).encode(), sheets.path.name)
        market = market.with_table(read_table(replace(grid, sheet=title), known[folded(title)]))
    return market
