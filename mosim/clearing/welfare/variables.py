"""The variables of the textbook model in Pyomo. Energies are in MWh, and periods count from 1.

energy[unit, period, block]         what an offer sells or buys, from 0 to its size
on[unit, period]                    0 or 1, for a seller that has a least output there
flow[source, target, period]        over one direction of a link
imports[zone, neighbour, period]    over a border, like exports
"""

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ...arrays import Floats, Ints
from ...market.auction import Auction
from ..optimum.pyomo_model import pyomo
from .data import ModelData

Expression = Any
"""One of Pyomo's, or a plain number. Pyomo has no type information."""


class Offer(NamedTuple):
    """A block, or several at one price."""

    key: tuple[str, int, int]
    """The unit, period and position of its first block."""
    zone: str
    period: int
    sign: int
    """1 for a seller and -1 for a buyer."""
    price: float
    energy: float
    block: int


class LeftOut(NamedTuple):
    """What the offers add that are sure to be accepted, and so have no variable."""

    net_supply: Floats
    """By zone and period."""
    welfare: float


def offers_of(auction: Auction, first_blocks: Ints, energies: Floats) -> list[Offer]:
    """Return an offer of each of these sizes, with the name, place and price of its first block."""
    units = auction.units
    blocks = auction.blocks.take(first_blocks)
    columns = (first_blocks, blocks.unit, blocks.period + 1, blocks.position + 1, blocks.price, energies)
    return [
        Offer(
            key=(units.name[unit], t, position),
            zone=auction.zones[units.zone[unit]],
            period=t,
            sign=1 if units.sells[unit] else -1,
            price=price,
            energy=energy,
            block=block,
        )
        for block, unit, t, position, price, energy in zip(*map(np.ndarray.tolist, columns), strict=True)
    ]


class ModelVariables:
    """A Pyomo model that has only its variables so far, and the sets that they run over."""

    def __init__(self, data: ModelData, offers: list[Offer], left_out: LeftOut) -> None:
        self.data = data
        self.offers = offers
        self.left_out = left_out
        self.auction = data.auction
        self.units = data.auction.units
        self.network = data.auction.network
        self.periods = range(1, self.auction.periods + 1)

        zones = self.auction.zones
        self.links = {
            (zones[source], zones[target], t): self.network.capacity[t - 1, source, target]
            for source, target in self.network.links
            for t in self.periods
        }
        """The capacity of each, in Wh."""
        self.borders = {
            (zones[zone], self.network.neighbours[border], t): (border, t - 1)
            for border, zone in enumerate(self.network.border_zone)
            for t in self.periods
        }
        """Where each is in the network's arrays."""
        self.bids: dict[tuple[int, int], list[Offer]] = defaultdict(list)
        """The offers of each unit with a condition, by unit and period."""
        for offer in offers:
            if data.special[offer.block]:
                self.bids[int(self.auction.blocks.unit[offer.block]), offer.period].append(offer)
        self.switched = [(unit, period + 1) for unit, period in np.argwhere(data.switches).tolist()]
        """Each unit and period that has a switch."""

        pyo = pyomo()
        sizes = {offer.key: (0, offer.energy) for offer in offers}
        self.model = pyo.ConcreteModel("welfare")
        self.model.energy = pyo.Var(list(sizes), bounds=sizes or None)
        self.model.on = pyo.Var([(self.units.name[unit], t) for unit, t in self.switched], within=pyo.Binary)
        self.model.flow = pyo.Var(list(self.links), within=pyo.NonNegativeReals)
        self.model.imports = pyo.Var(list(self.borders), within=pyo.NonNegativeReals)
        self.model.exports = pyo.Var(list(self.borders), within=pyo.NonNegativeReals)

    def bid(self, unit: int, t: int) -> list[Offer]:
        return self.bids.get((unit, t), [])

    def energy(self, offer: Offer) -> Expression:
        return self.model.energy[offer.key]

    def output(self, unit: int, t: int) -> Expression:
        return sum(self.energy(offer) for offer in self.bid(unit, t))

    def is_on(self, unit: int, t: int) -> Expression:
        """Return a unit's switch: 1 where it needs none, and 0 where it has no bid."""
        if t == 0:
            return 1 if self.data.ran_before[unit] else 0
        if self.data.switches[unit, t - 1]:
            return self.model.on[self.units.name[unit], t]
        return 1 if self.bid(unit, t) else 0

    def zero(self) -> Expression:
        """Return zero as a variable, for a limit that is broken whatever the other variables are."""
        if not hasattr(self.model, "nothing"):
            self.model.nothing = pyomo().Var(bounds=(0, 0))
        return self.model.nothing
