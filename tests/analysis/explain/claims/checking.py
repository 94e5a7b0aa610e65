"""The register of checkers, and figures as a sentence should show them.

A checker gets a claim and what it is about. It asserts what the sentence says, from the book and the result,
and returns words that the English sentence must have, so that a figure in the wrong place fails too.
"""

import math
from dataclasses import dataclass
from typing import Any

import pytest

from tests.analysis.explain.claims.cleared_day import Day, kind

CHECKERS = {}
"""By the name of the claim's class."""


@dataclass
class About:
    day: Day
    unit: Any = None
    block: Any = None
    order: Any = None
    period: int | None = None
    zones: frozenset = frozenset()
    """Those whose price is being explained."""
    step: int | None = None
    frames: Any = None
    """Gives the `Day` after a step."""
    search: Any = None
    """Of a threshold: its `seconds`, those `elapsed`, and its `clearings`, with None for a refused one."""
    told: tuple = ()
    """All the claims of the same explanation."""

    details: tuple = ()
    """Of a verdict: the paragraphs that unfold under it."""

    def also_told(self, name):
        return [claim for claim in self.told if kind(claim) == name]


def checks(name):
    def register(checker):
        assert name not in CHECKERS
        CHECKERS[name] = checker
        return checker

    return register


def near(value, within=1e-5):
    return pytest.approx(value, abs=within, rel=1e-9)


def mwh(wh):
    return f"{wh / 1e6:,.6f}".rstrip("0").rstrip(".") + " MWh"


def _on_paper(value, decimals):
    """A half goes away from zero."""
    steps = math.copysign(math.floor(round(abs(value) * 10**decimals, 4) + 0.5), value)
    return f"{steps / 10**decimals + 0.0:,.{decimals}f}"


def eur(amount):
    return f"{_on_paper(amount, 2)} EUR"


def megawatts(day, wh):
    return f"{_on_paper(wh / 1e6 / day.settings.hours, 1)} MW"


def ratio(value):
    return _on_paper(value, 3)


def to_the_cent(price):
    return f"{eur(price)}/MWh"


def per_mwh(price):
    whole, decimals = f"{price + 0.0:,.6f}".split(".")
    return f"{whole}.{decimals.rstrip('0'):0<2} EUR/MWh"


def when(day, period):
    if period < 0:
        return "the initial power"
    return f"{'hour' if day.settings.period_minutes == 60 else 'period'} {period + 1}"


def index_of(period):
    return -1 if period is None else period.index


def names(blocks):
    return tuple(sorted({block.unit.name for block in blocks}))
