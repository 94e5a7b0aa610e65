"""A tree of price scenarios: which of them each decision can tell apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints


def _ranks(values: Floats) -> Ints:
    """Number the distinct entries or rows in rising order."""
    return np.unique(values, axis=0, return_inverse=True)[1].reshape(-1).astype(np.int64)


@dataclass(frozen=True, eq=False)
class Tree:
    names: tuple[str, ...]
    probability: Floats
    prices: Floats
    """By series, scenario and hour. The series are those of `sheets.SERIES`."""

    def __len__(self) -> int:
        return len(self.names)

    @property
    def hours(self) -> int:
        return int(self.prices.shape[2])

    @cached_property
    def path(self) -> Ints:
        """For each scenario, which of the distinct days of day-ahead prices it has."""
        return _ranks(self.prices[0])

    @cached_property
    def step(self) -> Ints:
        """By scenario and hour, the day-ahead price's rank. An offer knows that hour's price and no more."""
        return np.column_stack([_ranks(prices) for prices in self.prices[0].T])

    @cached_property
    def node(self) -> Ints:
        """By scenario and hour, what an AGC offer knows: all day-ahead prices, and that hour's AGC price."""
        return np.column_stack([_ranks(np.column_stack([self.path, agc])) for agc in self.prices[1].T])

    def mean(self) -> "Tree":
        return certain(np.einsum("k,skh->sh", self.probability, self.prices))


def certain(prices: Floats) -> Tree:
    """Return the tree of one scenario, from prices by series and hour."""
    return Tree(("certain",), np.ones(1), prices[:, None, :])
