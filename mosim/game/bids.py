"""A firm's bid for one round."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from .scenario import Plant, Scenario

Limits = Mapping[str, Sequence[float]]
"""MW by plant and period."""


class Block(NamedTuple):
    unit: str
    period: int
    """Counted from 0."""
    energy: float
    price: float
    indivisible: bool = False
    stop: bool = False


@dataclass(frozen=True)
class Bid:
    blocks: tuple[Block, ...]
    """A unit's blocks in one period are in order of merit."""
    terms: Mapping[str, Sequence[float]]
    """By unit: the fixed and the variable term of its minimum income."""

    def within(self, limits: Limits) -> "Bid":
        """Return the bid cut to what the plants can give. The dearest blocks go first."""
        kept, used = [], Counter[tuple[str, int]]()
        for block in self.blocks:
            left = round(limits[block.unit][block.period] * 1e6) - used[block.unit, block.period]
            if (wh := min(round(block.energy * 1e6), left)) > 0:
                used[block.unit, block.period] += wh
                kept.append(block._replace(energy=wh / 1e6))
        return Bid(tuple(kept), self.terms)


def at_cost(scenario: Scenario, plants: Iterable[Plant], factor: float = 1) -> Bid:
    """Return each plant's whole power at a multiple of its cost. A fixed cost is asked as minimum income."""
    plants = list(plants)
    blocks = (
        Block(plant.name, period, plant.power, min(round(plant.cost * factor, 2), scenario.price_cap))
        for plant in plants
        for period in range(scenario.periods)
    )
    asking = [plant for plant in plants if plant.fixed_cost and scenario.has_minimum_income]
    return Bid(tuple(blocks), {plant.name: (plant.fixed_cost, plant.cost) for plant in asking})
