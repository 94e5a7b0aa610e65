"""What a lesson's file says."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ..faults import refusal
from ..language import TextByLanguage
from .cells import Market
from .terms import Goal, LessonError, Term


@contextmanager
def refusing_at(path: Path, key: str) -> Iterator[None]:
    """Turn a `LessonError` into a refusal that names the lesson's file and this key of it."""
    try:
        yield
    except LessonError as error:
        raise refusal(path.name, str(error), key) from None


@dataclass(frozen=True)
class Step:
    text: TextByLanguage
    page: str
    """The window's page to show beside it, by its English title. Blank to stay."""
    hour: int
    """From 1, or 0 to stay."""


@dataclass(frozen=True, eq=False)
class Lesson:
    path: Path
    title: TextByLanguage
    about: TextByLanguage
    market: Market
    steps: tuple[Step, ...]
    task: Step
    hint: TextByLanguage
    solution: TextByLanguage
    goals: tuple[Goal, ...]
    may_change: tuple[Term, ...]
    """The cells that the trainee may change."""
    most_changes: int
    """0 for no limit."""
    answer: tuple[tuple[Term, object], ...]
    """The worked answer: cells, each with what to type into it."""
