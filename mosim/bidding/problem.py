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


@dataclass(frozen=True, eq=False)
class Problem:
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
        return (self.power[..., :-1] + self.power[..., 1:]) / 2

    @cached_property
    def by_market(self) -> Floats:
        """The profit by entry of `MARKETS` and by scenario, with the true price impact."""
        plants, tree = self.problem.plants, self.problem.tree
        day_ahead, agc, intercept, slope = tree.prices
        cost, balancing = plants.cost[:, None, None], self.energy - self.offered
        return np.array(
            [
                ((day_ahead - cost) * self.offered).sum(axis=(0, 2)),
                (agc * self.band).sum(axis=(0, 2)),
                ((intercept + slope * balancing.sum(axis=0) - cost) * balancing).sum(axis=(0, 2)),
                np.full(len(tree), -plants.fixed_cost.sum() * tree.hours),
            ]
        )

    @property
    def profits(self) -> Floats:
        return np.asarray(self.by_market.sum(axis=0))

    @property
    def expected_profit(self) -> float:
        return float(self.problem.tree.probability @ self.profits)

    @property
    def cvar(self) -> float:
        order, tail = np.argsort(self.profits), self.problem.tail
        within = np.diff(np.minimum(np.cumsum(self.problem.tree.probability[order]), tail), prepend=0)
        return float(within @ self.profits[order] / tail)

    @cached_property
    def objective(self) -> float:
        weight = self.problem.chosen.risk_weight
        return (1 - weight) * self.expected_profit + weight * self.cvar
