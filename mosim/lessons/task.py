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
    groups: dict[object, dict[Cell, None]] = {}
    for term in lesson.may_change:
        for cell, entry in named_cells(lesson.market, term).items():
            groups.setdefault((cell.sheet, entry.row, cell.column), {})[cell] = None
    return [list(group) for group in groups.values()]


def label_of(market: Market, cells: list[Cell]) -> str:
    """Name the period and the block only where there are several."""
    first = cells[0]
    alike = [
        cell for cell in entries(market) if cell._replace(period=first.period, block=first.block) == first
    ]
    period = first.period if {cell.period for cell in alike} != {cell.period for cell in cells} else 0
    block = first.block if any(cell.block > 1 for cell in alike) else 0
    return subject(tr(column_of(market, first).title), first.names, period, block)


def breach(lesson: Lesson, attempt: Market) -> str:
    """Return how an attempt goes beyond the changes that the task allows, if it does."""
    before, after = entries(lesson.market), entries(attempt)
    if before.keys() != after.keys():
        return tr("Rows were added, removed or renamed. Undo that, or start again.")
    if settings_of(attempt) != settings_of(lesson.market):
        return tr("The settings are not those of the lesson. Undo that, or start again.")
    changed, groups = [cell for cell in before if before[cell].value != after[cell].value], open_cells(lesson)
    for cell in changed:
        if not any(cell in group for group in groups):
            name = label_of(lesson.market, [cell])
            return tr("{cell} is not yours to change in this task. Undo that, or start again.", cell=name)
    if 0 < lesson.most_changes < sum(any(cell in group for cell in changed) for group in groups):
        return trn(lesson.most_changes, "Change only one value.", "Change at most {count} values.")
    return ""


def target(goal: Goal, solved: Solved) -> Value:
    if isinstance(goal.right, Term):
        return value_of(goal.right, solved)
    return value_of(goal.left, solved)._replace(title="", amount=goal.right)


def judge(lesson: Lesson, solved: Solved) -> Verdict:
    lines = []
    for goal in lesson.goals:
        left, right = value_of(goal.left, solved), target(goal, solved)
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
    if reason := breach(lesson, attempt):
        return Verdict(((False, reason),))
    try:
        return judge(lesson, solve(attempt, progress))
    except InputError as error:
        return Verdict(tuple((False, fault.message) for fault in error.faults[:3]))
    except LessonError as error:
        return Verdict(((False, str(error)),))
