"""The words with which a lesson names a cell or a figure. They are matched, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass

from ..language import tr

_TERM = re.compile(r"(?:(answer|simple)\.)?(?:([^!()]+)!)?([^!()]+)(?:\(([^()]*)\))?")
_GOAL = re.compile(r"([^<>=]+)(<=|>=|<|>|=)([^<>=]+)")
_NUMBER = re.compile(r"-?[0-9]{1,12}(\.[0-9]+)?")
_COMPARISONS: dict[str, tuple[Callable[[float, float], bool], str]] = {
    "<": (operator.lt, "<\u00a0"),
    "<=": (operator.le, "≤\u00a0"),
    "=": (operator.eq, ""),
    ">=": (operator.ge, "≥\u00a0"),
    ">": (operator.gt, ">\u00a0"),
}


class LessonError(ValueError):
    """Something in a lesson makes no sense. Whoever catches it knows the place."""


@dataclass(frozen=True)
class Term:
    """`price(ES, 2)` is a figure of the result, and `Bids!Price(Gas, 2)` a cell of the market."""

    text: str
    case: str
    """"answer" for the worked answer, "simple" for the market without its conditions, or blank."""
    sheet: str
    word: str
    names: tuple[str, ...]
    numbers: tuple[int, ...]
    """The period, and for a cell then the block, each counted from 1."""


@dataclass(frozen=True)
class Goal:
    left: Term
    comparison: str
    right: Term | float

    @property
    def sign(self) -> str:
        return _COMPARISONS[self.comparison][1]

    def holds(self, left: float, right: float) -> bool:
        """Figures are compared to the cent. A missing one, such as the price of no trade, meets no goal."""
        return _COMPARISONS[self.comparison][0](round(left, 2), round(right, 2))


def read_term(text: str) -> Term:
    found = _TERM.fullmatch(text.strip())
    if not found:
        raise LessonError(
            tr("'{text}' is not a figure such as price(2) or a cell such as Bids!Price(Gas).", text=text)
        )
    parts = [part.strip() for part in (found[4] or "").split(",") if part.strip()]
    numbers = [part for part in parts if re.fullmatch("[0-9]{1,3}", part)]
    names = tuple(part.strip("'") for part in parts if part not in numbers)
    return Term(found[0], found[1] or "", found[2] or "", found[3].strip(), names, tuple(map(int, numbers)))


def read_goal(text: str) -> Goal:
    found = _GOAL.fullmatch(text)
    if not found:
        raise LessonError(tr("'{text}' is not a goal such as price < 40.", text=text))
    left, right = read_term(found[1]), found[3].strip()
    goal = Goal(left, found[2], float(right) if _NUMBER.fullmatch(right) else read_term(right))
    if left.case or (isinstance(goal.right, Term) and goal.right.case):
        raise LessonError(tr("A goal is about the trainee's market, so it takes no 'answer.' or 'simple.'."))
    return goal
