"""The textbook model in Pyomo, one function for each family of constraints. Energies are in MWh.

Its variables are `energy` for each offer, `on` for each seller and period with a least output, `flow` for
each direction of a link, and `imports` and `exports` for each border.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...arrays import UNLIMITED, WH
from ..optimum.solver import pyomo
from .data import Data

Model = Any


class Offer(NamedTuple):
    """A block, or several at one price. `sign` is 1 for a seller and -1 for a buyer."""

    key: tuple[str, int, int]
    zone: str
    period: int
    sign: float
    price: float
    energy: float
    block: int


class Welfare:
    """Builds the model.

    `settled` is the net supply, by zone and period, and the welfare of offers left out. `check` is called
    now and then, and stops the work by raising.
    """

    def __init__(
        self,
        data: Data,
        offers: list[Offer],
        settled: tuple[np.ndarray, float],
        check: Callable[[], None] = lambda: None,
    ) -> None:
        self.data, self.offers, self.settled, self.pyo = data, offers, settled, pyomo()
        self.auction, self.units, self.network = data.auction, data.auction.units, data.auction.network
        self.model = model = self.pyo.ConcreteModel("welfare")
        self.periods = range(1, self.auction.periods + 1)
        zones, network = self.auction.zones, self.network
        self.links = {
            (zones[a], zones[b], t): network.capacity[t - 1, a, b]
            for a, b in network.links
            for t in self.periods
        }
        self.borders = {
            (zones[zone], network.neighbours[border], t): (border, t - 1)
            for border, zone in enumerate(network.border_zone)
            for t in self.periods
        }
        self.bids: dict[tuple[int, int], list[Offer]] = defaultdict(list)
        for offer in offers:
            if data.special[offer.block]:
                self.bids[int(self.auction.blocks.unit[offer.block]), offer.period].append(offer)
        self.switched = [(unit, period + 1) for unit, period in np.argwhere(data.switches).tolist()]

        self.block_limits()
        model.on = self.pyo.Var(
            [(self.units.name[unit], t) for unit, t in self.switched], within=self.pyo.Binary
        )
        for name, keys in (("flow", self.links), ("imports", self.borders), ("exports", self.borders)):
            model.add_component(name, self.pyo.Var(list(keys), within=self.pyo.NonNegativeReals))
        model.welfare = self.pyo.Objective(expr=self.declared_welfare(), sense=self.pyo.maximize)
        for family in (
            self.balance,
            self.link_limit,
            self.import_limit,
            self.export_limit,
            self.minimum_output,
            self.maximum_output,
            self.indivisible_block,
            self.block_minimum,
            self.minimum_demand,
            self.ramp_up,
            self.ramp_down,
        ):
            check()
            rows = family()
            check()
            model.add_component(family.__name__, self.pyo.Constraint(list(rows), rule=rows))

    def output(self, unit: int, t: int) -> Any:
        return sum(self.model.energy[offer.key] for offer in self.bids.get((unit, t), ()))

    def is_on(self, unit: int, t: int) -> Any:
        """Return a unit's switch: 1 where it needs none, and 0 where it has no bid."""
        if t == 0:
            return int(self.data.ran_before[unit])
        return (
            self.model.on[self.units.name[unit], t]
            if self.data.switches[unit, t - 1]
            else int((unit, t) in self.bids)
        )

    def block_limits(self) -> None:
        sizes = {offer.key: (0, offer.energy) for offer in self.offers}
        self.model.energy = self.pyo.Var(list(sizes), bounds=sizes or None)

    def declared_welfare(self) -> Any:
        """What buyers bid for their energy, less what sellers ask for theirs."""
        model, prices = (
            self.model,
            np.where(self.network.is_fixed, 0, np.nan_to_num(self.network.border_price)),
        )
        bids = self.pyo.quicksum(-offer.sign * offer.price * model.energy[offer.key] for offer in self.offers)
        trade = sum(
            float(prices[at]) * (model.exports[key] - model.imports[key]) for key, at in self.borders.items()
        )
        return bids + trade + self.settled[1]

    def balance(self) -> dict[Any, Any]:
        """In each zone and period, supply equals demand. Its dual is the price."""
        model, terms = self.model, defaultdict[tuple[str, int], list[Any]](list)
        for offer in self.offers:
            terms[offer.zone, offer.period].append(offer.sign * model.energy[offer.key])
        for source, target, t in self.links:
            terms[source, t].append(-model.flow[source, target, t])
            terms[target, t].append(model.flow[source, target, t])
        for zone, neighbour, t in self.borders:
            terms[zone, t].append(model.imports[zone, neighbour, t] - model.exports[zone, neighbour, t])
        owed = -(self.auction.contracted / WH + self.settled[0])
        return {
            (zone, t): (self.pyo.quicksum(terms[zone, t]), float(owed[z, t - 1]))
            for z, zone in enumerate(self.auction.zones)
            for t in self.periods
            if terms[zone, t]
        }

    def link_limit(self) -> dict[Any, Any]:
        return {
            key: self.model.flow[key] <= int(limit) / WH
            for key, limit in self.links.items()
            if limit < UNLIMITED
        }

    def _border_limit(self, trade: Any, limits: np.ndarray) -> dict[Any, Any]:
        """A fixed exchange is met exactly."""
        return {
            key: (
                int(limits[at]) / WH if self.network.is_fixed[at] else None,
                trade[key],
                int(limits[at]) / WH,
            )
            for key, at in self.borders.items()
            if limits[at] < UNLIMITED
        }

    def import_limit(self) -> dict[Any, Any]:
        return self._border_limit(self.model.imports, self.network.import_limit)

    def export_limit(self) -> dict[Any, Any]:
        return self._border_limit(self.model.exports, self.network.export_limit)

    def minimum_output(self) -> dict[Any, Any]:
        """A unit that is on produces at least its minimum."""
        least = self.data.least_output
        return {
            (self.units.name[u], t): self.output(u, t) >= int(least[u]) / WH * self.is_on(u, t)
            for u, t in self.switched
            if least[u]
        }

    def maximum_output(self) -> dict[Any, Any]:
        """A unit that is off produces nothing."""
        return {
            o.key: self.model.energy[o.key] <= o.energy * self.is_on(u, t)
            for u, t in self.switched
            for o in self.bids[u, t]
        }

    def indivisible_block(self) -> dict[Any, Any]:
        flagged = (
            (u, t, o)
            for u, t in self.switched
            for o in self.bids[u, t]
            if self.auction.blocks.indivisible[o.block]
        )
        return {o.key: self.model.energy[o.key] >= o.energy * self.is_on(u, t) for u, t, o in flagged}

    def block_minimum(self) -> dict[Any, Any]:
        """A block gets its Minimum if its seller is on, and always if it is a buyer's."""
        least = self.auction.blocks.minimum
        return {
            o.key: self.model.energy[o.key] >= int(least[o.block]) / WH * self.is_on(u, t)
            for (u, t), bid in self.bids.items()
            for o in bid
            if least[o.block]
        }

    def minimum_demand(self) -> dict[Any, Any]:
        units = self.units
        return {
            (units.name[u], t): self.output(u, t) >= int(units.minimum[u]) / WH
            for u, t in self.bids
            if units.minimum[u] and not units.sells[u]
        }

    def _ramp(self, sign: int, running: np.ndarray, stopped: np.ndarray) -> dict[Any, Any]:
        rows = {}
        for u in self.data.ramped.tolist():
            initial = int(self.units.initial[u]) / WH
            # A blank rate is one that the unit's bids can never reach.
            most = max(
                initial, *(sum(offer.energy for offer in self.bids.get((u, t), ())) for t in self.periods)
            )
            when_running, when_stopped = (min(int(rate[u]) / WH, most) for rate in (running, stopped))
            for t in self.periods if min(when_running, when_stopped) < most else ():
                if t > 1 or initial >= 0:
                    change = sign * (self.output(u, t) - (self.output(u, t - 1) if t > 1 else initial))
                    is_on = self.is_on(u, t - 1 if sign > 0 else t) if when_running != when_stopped else 1
                    row = change <= when_stopped + (when_running - when_stopped) * is_on
                    if row is not True:
                        rows[self.units.name[u], t] = (None, self._nothing(), -1) if row is False else row
        return rows

    def _nothing(self) -> Any:
        """Return zero as an expression, for a limit that is broken whatever the variables are."""
        if not hasattr(self.model, "nothing"):
            self.model.nothing = self.pyo.Var(bounds=(0, 0))
        return self.model.nothing

    def ramp_up(self) -> dict[Any, Any]:
        """Output rises by at most the ramp, or by the start-up ramp if the unit was off."""
        return self._ramp(1, self.units.ramp_up, self.units.start_up)

    def ramp_down(self) -> dict[Any, Any]:
        """Output falls by at most the ramp, or by the shut-down ramp if the unit goes off."""
        return self._ramp(-1, self.units.ramp_down, self.units.shut_down)


def whole_model(data: Data) -> Model:
    """Return the model with a variable for every block, as people read it."""
    auction, blocks, units = data.auction, data.auction.blocks, data.auction.units
    columns = (blocks.unit, blocks.period + 1, blocks.position + 1, blocks.price, blocks.energy / WH)
    offers = [
        Offer(
            (units.name[u], t, number),
            auction.zones[units.zone[u]],
            t,
            1 if units.sells[u] else -1,
            price,
            energy,
            block,
        )
        for block, (u, t, number, price, energy) in enumerate(
            zip(*(column.tolist() for column in columns), strict=True)
        )
    ]
    return Welfare(data, offers, (np.zeros(auction.contracted.shape), 0.0)).model
