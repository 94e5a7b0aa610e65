"""What a game is played on. All of it may be known to the teams: the secrets are drawn for each game."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..language import N_, language
from ..market.conditions import Condition
from ..market.rule_sets import RULE_SETS

DEMAND = "DEMAND"
"""The unit that buys."""

TECHNOLOGIES = {
    "nuclear": N_("Nuclear"),
    "hydro": N_("Hydro"),
    "wind": N_("Wind"),
    "coal": N_("Coal"),
    "combined cycle": N_("Combined cycle"),
    "turbine": N_("Peaking turbine"),
}

Text = Mapping[str, str]
"""By language."""


def spoken(text: Text) -> str:
    """Return a text in the present language, or else in the first that it has."""
    return text.get(language()) or next(iter(text.values()), "")


@dataclass(frozen=True)
class Plant:
    name: str
    technology: str
    power: float
    cost: float
    fixed_cost: float
    """EUR for a round in which it runs at all."""


@dataclass(frozen=True)
class Firm:
    name: str
    plants: tuple[Plant, ...]


@dataclass(frozen=True)
class Outlook:
    """What is announced of a round. Lists run over its hours."""

    news: Text
    demand: tuple[float, ...]
    wind: tuple[float, ...]
    """As a share of a wind farm's power."""
    outages: tuple[str, ...]
    settlement: str


@dataclass(frozen=True)
class Scenario:
    title: Text
    about: Text
    rules: str
    price_floor: float
    price_cap: float
    max_blocks: int
    cost_spread: float
    demand_error: float
    wind_error: float
    failure_chance: float
    demand_blocks: tuple[tuple[float, float], ...]
    """Shares of the demand, each with the most that it pays."""
    firms: tuple[Firm, ...]
    rounds: tuple[Outlook, ...]
    source: Mapping[str, Any]
    """As its file had it. A game keeps this, so that a change to the file does not reach it."""

    @property
    def periods(self) -> int:
        return len(self.rounds[0].demand)

    @property
    def has_minimum_income(self) -> bool:
        return RULE_SETS[self.rules].applies(Condition.MINIMUM_INCOME)
