"""What an explanation is made of.

A claim is one statement about a result. Its fields are the facts, and `text` puts them into words. Energies
are in Wh, prices in EUR/MWh and amounts in EUR. The tests have a checker for every kind of claim.
"""

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from ...arrays import Index
from ...market.period_words import clock_time, in_period, period_label
from ...market.settings import Settings
from ...result import Result


class Claim(ABC):
    @abstractmethod
    def text(self) -> str:
        """Return the claim in the present language."""


class StepClaim(Claim):
    """A claim that can stand for a step of the repair."""

    @abstractmethod
    def title(self) -> str:
        """Return it in a few words, for the list of steps."""


Paragraph = list[Claim]


def in_words(paragraphs: Iterable[Paragraph]) -> list[str]:
    return [" ".join(claim.text() for claim in paragraph) for paragraph in paragraphs if paragraph]


@dataclass(frozen=True)
class Period:
    """A period that can name itself, as in "hour 7"."""

    index: int
    """Counted from 0."""
    minutes: int
    date: dt.date | None
    """That of the book, because the clocks may change on it."""

    @classmethod
    def of(cls, result: Result, index: Index) -> "Period":
        return cls(int(index), result.settings.period_minutes, result.settings.date)

    def __str__(self) -> str:
        return in_period(Settings(period_minutes=self.minutes), self.index)

    def without_article(self) -> str:
        return period_label(Settings(period_minutes=self.minutes), self.index).lower()

    def with_clock(self) -> str:
        """Return "hour 20 (19:00)"."""
        settings = Settings(period_minutes=self.minutes, date=self.date)
        return f"{self} ({clock_time(settings, self.index)})"
