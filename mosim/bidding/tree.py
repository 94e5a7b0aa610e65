"""A tree of price scenarios, and which of them each decision can tell apart.

The three markets close one after another, and a decision may use only what is known by then:

    the day-ahead sale   knows that hour's day-ahead price, since it is read off an offer curve
    the AGC band         knows the whole day's day-ahead prices, and that hour's AGC price
    the output           knows everything

Scenarios that a decision cannot tell apart get the same number here, and so share one variable of the model.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints


def _ranks(values: Floats) -> Ints:
    """Number the distinct entries or rows in rising order."""
    _, ranks = np.unique(values, axis=0, return_inverse=True)
    return ranks.reshape(-1).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Tree:
    """Scenarios of the four price series, with their probabilities.

    A and B have the same day-ahead price in the first hour, so they sell the same in it. By the time of the
    AGC market the second hour's price has told them apart, so their bands may differ in both hours:

    >>> prices = np.zeros((4, 3, 2))
    >>> prices[0] = [[30, 40], [30, 50], [20, 50]]
    >>> tree = Tree(("A", "B", "C"), np.array([0.25, 0.25, 0.5]), prices)
    >>> tree.step.tolist()
    [[1, 0], [1, 1], [0, 1]]
    >>> tree.node.tolist()
    [[1, 1], [2, 2], [0, 0]]
    >>> tree.mean().day_ahead.tolist()
    [[25.0, 47.5]]
    """

    names: tuple[str, ...]
    probability: Floats
    prices: Floats
    """By series, scenario and hour. The series are those of `sheets.SERIES`."""

    def __len__(self) -> int:
        return len(self.names)

    @property
    def hours(self) -> int:
        return int(self.prices.shape[2])

    @property
    def day_ahead(self) -> Floats:
        """EUR/MWh by scenario and hour."""
        return np.asarray(self.prices[0])

    @property
    def agc(self) -> Floats:
        """EUR/MW by scenario and hour."""
        return np.asarray(self.prices[1])

    @property
    def slope(self) -> Floats:
        """By scenario and hour, how the balancing price moves with each MWh that the company sells there."""
        return np.asarray(self.prices[3])

    @cached_property
    def path(self) -> Ints:
        """For each scenario, which of the distinct days of day-ahead prices it has."""
        return _ranks(self.day_ahead)

    @cached_property
    def step(self) -> Ints:
        """By scenario and hour, the step of the offer curve that applies: the rank of the day-ahead price."""
        return np.column_stack([_ranks(prices) for prices in self.day_ahead.T])

    @cached_property
    def node(self) -> Ints:
        """By scenario and hour, the AGC decision that applies: one for each `path` and AGC price."""
        return np.column_stack([_ranks(np.column_stack([self.path, agc])) for agc in self.agc.T])

    def mean(self) -> "Tree":
        """Return the tree whose only scenario has the expected prices."""
        # s is the series, k the scenario and h the hour.
        return certain(np.einsum("k,skh->sh", self.probability, self.prices))


def certain(prices: Floats) -> Tree:
    """Return the tree of one scenario, from prices by series and hour."""
    return Tree(("certain",), np.ones(1), prices[:, None, :])
