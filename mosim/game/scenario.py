"""What a game is played on. All of it may be known to the teams: the secrets are drawn for each game."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..language import N_, TextByLanguage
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


@dataclass(frozen=True)
class Plant:
    name: str
    technology: str
    power: float
    """MW."""
    cost: float
    """EUR/MWh."""
    fixed_cost: float
    """EUR for a round in which it runs at all."""


@dataclass(frozen=True)
class Firm:
    name: str
    plants: tuple[Plant, ...]


@dataclass(frozen=True)
class Outlook:
    """What is announced of a round. Lists run over its hours."""

    news: TextByLanguage
    demand: tuple[float, ...]
    """The forecast, in MW."""
    wind: tuple[float, ...]
    """As a share of a wind farm's power."""
    outages: tuple[str, ...]
    """The plants that are known to be out for the round."""
    settlement: str


@dataclass(frozen=True)
class Scenario:
    title: TextByLanguage
    about: TextByLanguage
    rules: str
    price_floor: float
    price_cap: float
    max_blocks: int
    cost_spread: float
    """How far a plant's true costs may be from the scenario's, as a share of them."""
    demand_error: float
    """The standard deviation of the forecast's error, as a share of the demand."""
    wind_error: float
    """The same, as a share of a wind farm's power."""
    failure_chance: float
    """That a plant fails without notice in a round."""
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
