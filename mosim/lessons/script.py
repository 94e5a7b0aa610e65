"""A lesson made ready to play: proved to be solvable, and with its figures worked out."""

import re
from dataclasses import dataclass

from ..clearing.run import clear
from ..faults import InputError
from ..language import tr
from ..market.rule_sets import SIMPLE
from ..progress import Progress, unwatched
from ..result import Result
from .cells import Market, named_cells, with_typed
from .figures import Solved, Value, value_of
from .lesson import Lesson, Text, at, spoken
from .task import breach, judge, open_cells, solve, target
from .terms import LessonError, Term, read_term

PLACE = re.compile(r"\{([^{}]*)\}")


@dataclass(frozen=True, eq=False)
class Script:
    """The texts are in the present language."""

    lesson: Lesson
    steps: tuple[str, ...]
    task: str
    hint: str
    solution: str
    answer: Market


def prepare(lesson: Lesson, progress: Progress = unwatched) -> Script:
    """Refuse a lesson whose task is met as it stands or not by its answer, or that names unknown figures."""
    cases, path = {"": solve(lesson.market, progress)}, lesson.path
    with at(path, "task.may_change"):
        open_cells(lesson)
    with at(path, "task.goals"):
        if judge(lesson, cases[""]).passed:
            raise LessonError(tr("The untouched market already meets every goal."))
    with at(path, "task.answer"):
        answer, cases["answer"] = _answered(lesson, progress)

    def figure(term: Term) -> Value:
        if term.word == "goal" and len(term.numbers) == 1 and 1 <= term.numbers[0] <= len(lesson.goals):
            return target(lesson.goals[term.numbers[0] - 1], cases[""])
        if term.case not in cases:
            if not isinstance(untouched := cases[""], Result):
                raise LessonError(tr("A producer's study has no simple matching."))
            cases["simple"] = clear(untouched.book, SIMPLE.name, progress=progress)
        return value_of(term, cases[term.case])

    def filled(key: str, text: Text) -> str:
        """Every language is filled in, so that a fault shows whichever one its author works in."""
        versions = {}
        for code, words in text.items():
            with at(path, f"{key}.{code}"):
                versions[code] = PLACE.sub(lambda found: str(figure(read_term(found[1]))), words)
                if {"{", "}"} & set(versions[code]):
                    raise LessonError(tr("A curly bracket lacks its partner."))
        return spoken(versions)

    return Script(
        lesson,
        tuple(filled(f"steps[{count}].text", step.text) for count, step in enumerate(lesson.steps, 1)),
        filled("task.text", lesson.task.text),
        filled("task.hint", lesson.hint),
        filled("task.solution", lesson.solution),
        answer,
    )


def _answered(lesson: Lesson, progress: Progress) -> tuple[Market, Solved]:
    answer = lesson.market
    for term, typed in lesson.answer:
        answer = with_typed(answer, list(named_cells(lesson.market, term)), typed)
    reason = breach(lesson, answer)
    if not reason:
        try:
            solved = solve(answer, progress)
        except InputError as error:
            reason = error.faults[0].message
        else:
            reason = " ".join(words for is_met, words in judge(lesson, solved).lines if not is_met)
    if reason:
        raise LessonError(tr("The worked answer does not pass the task. {reason}", reason=reason))
    return answer, solved
