"""A lesson made ready to play: proved to be solvable, and with its figures worked out."""

import re
from dataclasses import dataclass
from functools import cached_property

from ..clearing.run import clear
from ..faults import InputError
from ..language import TextByLanguage, localised, tr
from ..market.rule_sets import SIMPLE
from ..progress import Progress, unwatched
from ..result import Result
from .cells import Market, named_cells, with_typed
from .figures import Solved, Value, value_of
from .lesson import Lesson, refusing_at
from .task import breach, judge, open_cells, solve, target
from .terms import OF_THE_ANSWER, WITHOUT_CONDITIONS, LessonError, Term, read_term

PLACEHOLDER = re.compile(r"\{([^{}]*)\}")
"""A term in curly brackets, as in "The price is {price(2)}"."""


@dataclass(frozen=True, eq=False)
class Script:
    """A lesson's texts in the present language, with their figures filled in."""

    lesson: Lesson
    steps: tuple[str, ...]
    task: str
    hint: str
    solution: str
    answer: Market
    """The market with the worked answer typed in."""


def prepare(lesson: Lesson, progress: Progress = unwatched) -> Script:
    """Refuse a lesson whose task is met as it stands or not by its answer, or that names unknown figures."""
    untouched = solve(lesson.market, progress)
    with refusing_at(lesson.path, "task.may_change"):
        open_cells(lesson)
    with refusing_at(lesson.path, "task.goals"):
        if judge(lesson, untouched).passed:
            raise LessonError(tr("The untouched market already meets every goal."))
    with refusing_at(lesson.path, "task.answer"):
        answer = _with_answer(lesson)
        answered = _solve_answer(lesson, answer, progress)
    filler = _TextFiller(lesson, untouched, answered, progress)
    steps = enumerate(lesson.steps, 1)
    return Script(
        lesson,
        steps=tuple(filler.filled(f"steps[{number}].text", step.text) for number, step in steps),
        task=filler.filled("task.text", lesson.task.text),
        hint=filler.filled("task.hint", lesson.hint),
        solution=filler.filled("task.solution", lesson.solution),
        answer=answer,
    )


def _with_answer(lesson: Lesson) -> Market:
    answer = lesson.market
    for term, typed in lesson.answer:
        answer = with_typed(answer, list(named_cells(lesson.market, term)), typed)
    return answer


def _solve_answer(lesson: Lesson, answer: Market, progress: Progress) -> Solved:
    """Return the worked answer's result, if it passes as a trainee's attempt would have to."""
    if reason := breach(lesson, answer):
        raise _wrong_answer(reason)
    try:
        solved = solve(answer, progress)
    except InputError as error:
        raise _wrong_answer(error.faults[0].message) from None
    if missed := [words for is_met, words in judge(lesson, solved).lines if not is_met]:
        raise _wrong_answer(" ".join(missed))
    return solved


def _wrong_answer(reason: str) -> LessonError:
    return LessonError(tr("The worked answer does not pass the task. {reason}", reason=reason))


@dataclass(frozen=True, eq=False)
class _TextFiller:
    """Puts figures in place of the terms in a lesson's texts."""

    lesson: Lesson
    untouched: Solved
    answered: Solved
    progress: Progress

    def filled(self, key: str, text: TextByLanguage) -> str:
        """Every language is filled in, so that a fault shows whichever one its author works in."""
        versions = {}
        for code, words in text.items():
            with refusing_at(self.lesson.path, f"{key}.{code}"):
                filled = PLACEHOLDER.sub(lambda found: str(self._value(read_term(found[1]))), words)
                if "{" in filled or "}" in filled:
                    raise LessonError(tr("A curly bracket lacks its partner."))
            versions[code] = filled
        return localised(versions)

    def _value(self, term: Term) -> Value:
        goals = self.lesson.goals
        if term.word == "goal" and len(term.numbers) == 1 and 1 <= term.numbers[0] <= len(goals):
            return target(goals[term.numbers[0] - 1], self.untouched)
        if term.case == WITHOUT_CONDITIONS:
            return value_of(term, self._simple_matching)
        return value_of(term, self.answered if term.case == OF_THE_ANSWER else self.untouched)

    @cached_property
    def _simple_matching(self) -> Result:
        if not isinstance(self.untouched, Result):
            raise LessonError(tr("A producer's study has no simple matching."))
        return clear(self.untouched.book, SIMPLE.name, progress=self.progress)
