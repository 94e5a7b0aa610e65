"""What a lesson's file says."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..faults import refusal
from ..language import language
from .cells import Market
from .terms import Goal, LessonError, Term

Text = Mapping[str, str]
"""By language."""


def spoken(text: Text) -> str:
    """Return a text in the present language, or else in the one that it has."""
    return text.get(language()) or next(iter(text.values()))


@contextmanager
def at(path: Path, key: str) -> Iterator[None]:
    """Refuse the lesson over whatever makes no sense under a key of its file."""
    try:
        yield
    except LessonError as error:
        raise refusal(path.name, str(error), key) from None


@dataclass(frozen=True)
class Step:
    text: Text
    page: str
    """The window's page to show beside it, by its English title. Blank to stay."""
    hour: int
    """From 1, or 0 to stay."""


@dataclass(frozen=True, eq=False)
class Lesson:
    path: Path
    title: Text
    about: Text
    market: Market
    steps: tuple[Step, ...]
    task: Step
    hint: Text
    solution: Text
    goals: tuple[Goal, ...]
    may_change: tuple[Term, ...]
    most_changes: int
    """0 for no limit."""
    answer: tuple[tuple[Term, object], ...]
