"""Judge an attempt at a lesson's task."""

from dataclasses import dataclass

from .. import bidding
from ..clearing.run import clear
from ..faults import InputError
from ..language import tr, trn
from ..market.book import Book
from ..progress import Progress, unwatched
from .cells import Cell, Market, column_of, entries, named_cells, settings_of, subject
from .figures import Solved, Value, value_of
from .lesson import Lesson
from .terms import Goal, LessonError, Term

_FAULTS_SHOWN = 3


@dataclass(frozen=True)
class Verdict:
    lines: tuple[tuple[bool, str], ...]
    """Each goal, or each reason why the attempt does not count, and whether it is in order."""

    @property
    def passed(self) -> bool:
        return all(is_met for is_met, _ in self.lines)


def solve(market: Market, progress: Progress = unwatched) -> Solved:
    if isinstance(market, Book):
        return clear(market, progress=progress)
    return bidding.optimise(market, progress=progress)


def open_cells(lesson: Lesson) -> list[list[Cell]]:
    """Return what the trainee may change. The periods of one typed cell go together."""
    groups: dict[object, list[Cell]] = {}
    for term in lesson.may_change:
        for cell, content in named_cells(lesson.market, term).items():
            group = groups.setdefault((cell.sheet, content.row, cell.column), [])
            if cell not in group:
                group.append(cell)
    return list(groups.values())


def label_of(market: Market, cells: list[Cell]) -> str:
    """Return the label of a group of cells. It names the period and the block only where there are others."""
    first = cells[0]
    alike = [
        cell
        for cell in entries(market)
        if (cell.sheet, cell.names, cell.column) == (first.sheet, first.names, first.column)
    ]
    has_other_periods = {cell.period for cell in alike} != {cell.period for cell in cells}
    has_several_blocks = any(cell.block > 1 for cell in alike)
    return subject(
        tr(column_of(market, first).title),
        first.names,
        period=first.period if has_other_periods else 0,
        block=first.block if has_several_blocks else 0,
    )


def breach(lesson: Lesson, attempt: Market) -> str:
    """Return how an attempt goes beyond the changes that the task allows, if it does."""
    before = entries(lesson.market)
    after = entries(attempt)
    if before.keys() != after.keys():
        return tr("Rows were added, removed or renamed. Undo that, or start again.")
    if settings_of(attempt) != settings_of(lesson.market):
        return tr("The settings are not those of the lesson. Undo that, or start again.")
    changed = [cell for cell in before if before[cell].value != after[cell].value]
    groups = open_cells(lesson)
    for cell in changed:
        if not any(cell in group for group in groups):
            name = label_of(lesson.market, [cell])
            return tr("{cell} is not yours to change in this task. Undo that, or start again.", cell=name)
    changed_groups = [group for group in groups if any(cell in group for cell in changed)]
    if lesson.most_changes and len(changed_groups) > lesson.most_changes:
        return trn(lesson.most_changes, "Change only one value.", "Change at most {count} values.")
    return ""


def target(goal: Goal, solved: Solved) -> Value:
    """Return the right side of a goal. A plain number takes the measure of the left side."""
    if isinstance(goal.right, Term):
        return value_of(goal.right, solved)
    return value_of(goal.left, solved)._replace(title="", amount=goal.right)


def judge(lesson: Lesson, solved: Solved) -> Verdict:
    """Say of each goal whether a result meets it."""
    lines = []
    for goal in lesson.goals:
        left = value_of(goal.left, solved)
        right = target(goal, solved)
        words = tr(
            "{figure}: {value}. Goal: {sign}{target}.",
            figure=left.title,
            value=str(left),
            sign=goal.sign,
            target=f"{right.title}, {right}" if right.title else str(right),
        )
        lines.append((goal.holds(left.amount, right.amount), words))
    return Verdict(tuple(lines))


def check(lesson: Lesson, attempt: Market, progress: Progress = unwatched) -> Verdict:
    """Judge a trainee's market. One that changes too much, or that has errors, fails with the reason."""
    if reason := breach(lesson, attempt):
        return Verdict(((False, reason),))
    try:
        return judge(lesson, solve(attempt, progress))
    except InputError as error:
        return Verdict(tuple((False, fault.message) for fault in error.faults[:_FAULTS_SHOWN]))
    except LessonError as error:
        return Verdict(((False, str(error)),))
