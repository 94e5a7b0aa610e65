"""What is to be optimised, and a plan for it with its true profit."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats
from ..language import N_
from .plants import Plants
from .settings import StudySettings
from .tree import Tree

MARKETS = (N_("Day-ahead"), N_("AGC"), N_("Balancing"), N_("Fixed costs"))


def mean_of_worst(profits: Floats, probability: Floats, tail: float) -> float:
    """Return the mean profit of the worst outcomes that together have the probability `tail`.

    The worst half here is the quarter at 100, and a quarter of the outcome at 300:

    >>> mean_of_worst(np.array([300.0, 100.0]), np.array([0.75, 0.25]), tail=0.5)
    200.0
    """
    worst_first = np.argsort(profits)
    cumulative = np.minimum(np.cumsum(probability[worst_first]), tail)
    within_tail = np.diff(cumulative, prepend=0)
    return float(within_tail @ profits[worst_first] / tail)


@dataclass(frozen=True, eq=False)
class Problem:
    """A study that has passed its checks, as arrays."""

    plants: Plants
    tree: Tree
    chosen: StudySettings

    @property
    def tail(self) -> float:
        """The probability of the worst outcomes, over which CVaR is the mean."""
        return 1 - self.chosen.confidence / 100


@dataclass(frozen=True, eq=False)
class Plan:
    """Every decision, by plant, scenario and hour."""

    problem: Problem
    offered: Floats
    """MWh sold day-ahead."""
    band: Floats
    """MW of AGC."""
    power: Floats
    """MW at the start of the day and at the end of each hour."""

    @property
    def energy(self) -> Floats:
        """MWh produced in each hour."""
        return (self.power[..., :-1] + self.power[..., 1:]) / 2

    @cached_property
    def by_market(self) -> Floats:
        """The profit by entry of `MARKETS` and by scenario, with the true price impact."""
        plants = self.problem.plants
        tree = self.problem.tree
        day_ahead, agc, intercept, slope = tree.prices
        cost = plants.cost[:, None, None]
        balancing_sale = self.energy - self.offered
        balancing_price = intercept + slope * balancing_sale.sum(axis=0)
        plants_and_hours = (0, 2)
        return np.array(
            [
                ((day_ahead - cost) * self.offered).sum(axis=plants_and_hours),
                (agc * self.band).sum(axis=plants_and_hours),
                ((balancing_price - cost) * balancing_sale).sum(axis=plants_and_hours),
                np.full(len(tree), -plants.fixed_cost.sum() * tree.hours),
            ]
        )

    @property
    def profits(self) -> Floats:
        """EUR by scenario."""
        return np.asarray(self.by_market.sum(axis=0))

    @property
    def expected_profit(self) -> float:
        return float(self.problem.tree.probability @ self.profits)

    @property
    def cvar(self) -> float:
        """The conditional value at risk, in EUR."""
        return mean_of_worst(self.profits, self.problem.tree.probability, self.problem.tail)

    @cached_property
    def objective(self) -> float:
        weight = self.problem.chosen.risk_weight
        return (1 - weight) * self.expected_profit + weight * self.cvar
