"""A firm's bid for one round."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..arrays import WH
from .scenario import Plant, Scenario

Limits = Mapping[str, Sequence[float]]
"""MW by plant and period."""


class Block(NamedTuple):
    unit: str
    period: int
    """Counted from 0."""
    energy: float
    """MWh."""
    price: float
    indivisible: bool = False
    stop: bool = False
    """Whether it is a block of a scheduled stop."""


@dataclass(frozen=True)
class Bid:
    blocks: tuple[Block, ...]
    """A unit's blocks in one period are in order of merit."""
    terms: Mapping[str, Sequence[float]]
    """By unit: the fixed and the variable term of its minimum income."""

    def within(self, limits: Limits) -> "Bid":
        """Return the bid cut to what the plants can give. The dearest blocks go first.

        >>> bid = Bid((Block("Wind", 0, energy=60, price=0), Block("Wind", 0, energy=30, price=20)), {})
        >>> [block.energy for block in bid.within({"Wind": [70]}).blocks]
        [60.0, 10.0]
        """
        kept = []
        # In whole Wh, so that rounding leaves no crumb of a block.
        used = Counter[tuple[str, int]]()
        for block in self.blocks:
            left = round(limits[block.unit][block.period] * WH) - used[block.unit, block.period]
            energy = min(round(block.energy * WH), left)
            if energy > 0:
                used[block.unit, block.period] += energy
                kept.append(block._replace(energy=energy / WH))
        return Bid(tuple(kept), self.terms)


def at_cost(scenario: Scenario, plants: Iterable[Plant], factor: float = 1) -> Bid:
    """Return each plant's whole power at a multiple of its cost. A fixed cost is asked as minimum income."""
    blocks = []
    terms = {}
    for plant in plants:
        price = min(round(plant.cost * factor, 2), scenario.price_cap)
        blocks += [Block(plant.name, period, plant.power, price) for period in range(scenario.periods)]
        if plant.fixed_cost and scenario.has_minimum_income:
            terms[plant.name] = (plant.fixed_cost, plant.cost)
    return Bid(tuple(blocks), terms)
