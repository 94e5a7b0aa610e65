"""What the search for the best result has shown about something that it left out."""

import math
from dataclasses import dataclass

from ...language import tr, trn
from ...result import Result
from .claim import Claim
from .words import eur


@dataclass(frozen=True)
class NoMoreWelfareWithIt(Claim):
    """An optimum allows equals, so it is not said that the welfare would be less."""

    def text(self) -> str:
        return tr("No result that includes it and keeps to the rules has more welfare than this one.")


@dataclass(frozen=True)
class NotProvedBest(Claim):
    gap: float
    """Infinite if the search has no bound yet."""

    def text(self) -> str:
        if math.isinf(self.gap):
            return tr("This result is not proved the best, so one that includes it may have more welfare.")
        return tr(
            "This result is not proved the best, so one that includes it may have up to {gap} more welfare.",
            gap=eur(self.gap),
        )


@dataclass(frozen=True)
class NoLowerTmiWithIt(Claim):
    tmi: float

    def text(self) -> str:
        return tr(
            "The search tried every combination of units. "
            "With it, none meets every income and has a TMI below this result's {tmi}.",
            tmi=eur(self.tmi),
        )


@dataclass(frozen=True)
class CombinationsLeft(Claim):
    tried: int

    def text(self) -> str:
        return trn(
            self.tried,
            "The search stopped after {count:,} combination of units, so a better one with it may exist.",
            "The search stopped after {count:,} combinations of units, so a better one with it may exist.",
        )


def search_claim(result: Result) -> Claim:
    optimum = result.outcome.optimum
    search = result.outcome.search
    if optimum:
        return NoMoreWelfareWithIt() if optimum.is_proved else NotProvedBest(optimum.gap)
    assert search
    if search.ended == "exhausted":
        return NoLowerTmiWithIt(search.tmi)
    return CombinationsLeft(search.combinations)
