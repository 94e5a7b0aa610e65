"""The words with which a lesson names a cell or a figure. They are matched, and never run as code."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass

from ..language import tr

OF_THE_ANSWER = "answer"
WITHOUT_CONDITIONS = "simple"
"""The two words that may stand before a term, as in `answer.price(ES, 2)`."""

_TERM = re.compile(
    r"""
    (?: (?P<case> answer|simple ) \. )?      # answer.
    (?: (?P<sheet> [^!()]+ ) ! )?            # Bids!
    (?P<word> [^!()]+ )                      # Price
    (?: \( (?P<arguments> [^()]* ) \) )?     # (Gas, 2)
    """,
    re.VERBOSE,
)
_GOAL = re.compile(r"(?P<left>[^<>=]+)(?P<comparison><=|>=|<|>|=)(?P<right>[^<>=]+)")
_PERIOD_OR_BLOCK = re.compile("[0-9]{1,3}")
_NUMBER = re.compile(r"-?[0-9]{1,12}(\.[0-9]+)?")
_COMPARISONS: dict[str, tuple[Callable[[float, float], bool], str]] = {
    "<": (operator.lt, "<\u00a0"),
    "<=": (operator.le, "≤\u00a0"),
    "=": (operator.eq, ""),
    ">=": (operator.ge, "≥\u00a0"),
    ">": (operator.gt, ">\u00a0"),
}
"""Each comparison's test, and the sign that the trainee sees."""


class LessonError(ValueError):
    """Something in a lesson makes no sense. Whoever catches it knows the place."""


@dataclass(frozen=True)
class Term:
    """`price(ES, 2)` is a figure of the result, and `Bids!Price(Gas, 2)` a cell of the market."""

    text: str
    case: str
    """"answer" for the worked answer, "simple" for the market without its conditions, or blank."""
    sheet: str
    """Blank for a figure."""
    word: str
    """The figure's name, or the title of the cell's column."""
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
        _, sign = _COMPARISONS[self.comparison]
        return sign

    def holds(self, left: float, right: float) -> bool:
        """Figures are compared to the cent. A missing one, such as the price of no trade, meets no goal."""
        compare, _ = _COMPARISONS[self.comparison]
        return compare(round(left, 2), round(right, 2))


def read_term(text: str) -> Term:
    """Split a term into its parts. A name that looks like a number goes in single quotes.

    >>> term = read_term("answer.Bids!Price(Gas, 2)")
    >>> term.case, term.sheet, term.word, term.names, term.numbers
    ('answer', 'Bids', 'Price', ('Gas',), (2,))
    """
    found = _TERM.fullmatch(text.strip())
    if not found:
        raise LessonError(
            tr("'{text}' is not a figure such as price(2) or a cell such as Bids!Price(Gas).", text=text)
        )
    parts = found.groupdict(default="")
    arguments = [argument.strip() for argument in parts["arguments"].split(",") if argument.strip()]
    numbers = [argument for argument in arguments if _PERIOD_OR_BLOCK.fullmatch(argument)]
    return Term(
        text=found[0],
        case=parts["case"],
        sheet=parts["sheet"],
        word=parts["word"].strip(),
        names=tuple(argument.strip("'") for argument in arguments if argument not in numbers),
        numbers=tuple(map(int, numbers)),
    )


def read_goal(text: str) -> Goal:
    """Read a comparison of a term with a number or with another term.

    >>> goal = read_goal("price(2) < 40")
    >>> goal.left.text, goal.comparison, goal.right
    ('price(2)', '<', 40.0)
    """
    found = _GOAL.fullmatch(text)
    if not found:
        raise LessonError(tr("'{text}' is not a goal such as price < 40.", text=text))
    left = read_term(found["left"])
    right_text = found["right"].strip()
    right = float(right_text) if _NUMBER.fullmatch(right_text) else read_term(right_text)
    if left.case or (isinstance(right, Term) and right.case):
        raise LessonError(tr("A goal is about the trainee's market, so it takes no 'answer.' or 'simple.'."))
    return Goal(left, found["comparison"], right)
