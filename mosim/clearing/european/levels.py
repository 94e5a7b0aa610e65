"""The market as a mixed-integer programme that knows the level of each price.

Each period has a ladder of prices, taken from its bids. Each zone has a switch for each rung, which is on if
its price is above that rung. The rows say what equilibrium then demands: a sell block on a rung below the
price is accepted whole, an accepted indivisible block is not above the price, and so on.

Every row holds in every valid result, with the switches set by its true prices. So the optimum bounds them
all. The reverse is not claimed: a ramp can put a price between two rungs, so each solution is judged after.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from ...arrays import Floats, Ints
from .choices import Choices
from .mixed_programme import MixedProgramme, Sum

_RUNGS = 60
"""About the most in a period. Fewer rungs only weaken the bound."""


class Levels:
    """A column of the dispatch that sells or buys in one place is called an offer here, a border's too."""

    def __init__(self, choices: Choices, every_price: bool) -> None:
        """Unless `every_price`, the ladders have only the rungs that indivisible blocks and orders need."""
        self.choices = choices
        self.dispatch = dispatch = choices.dispatch
        self.periods = choices.auction.periods
        self.on, self.off = (
            replace(programme, upper=np.minimum(programme.upper, dispatch.most_energy))
            for programme in (dispatch.narrowed(choices.when_on), dispatch.narrowed(choices.when_off))
        )
        lower = np.minimum(self.on.lower, self.off.lower)
        upper = np.maximum(self.on.upper, self.off.upper)
        self.model = MixedProgramme(replace(self.on, lower=lower, upper=upper))
        self.is_on = [self.model.switch(cost) for cost in choices.fixed_cost.tolist()]
        """By choice."""

        # The offers come first among the columns, and each is in one balance.
        count = len(dispatch.offers) + len(dispatch.imports) + len(dispatch.exports)
        entry = dispatch.matrix[: dispatch.balances][:, :count].tocsc()
        self.zone, self.period = np.divmod(entry.indices, self.periods)
        self.sells = entry.data > 0
        self.price = dispatch.cost[:count] * entry.data
        self.is_ramped = np.zeros(count, dtype=bool)
        self.is_ramped[dispatch.offers] = dispatch.is_ramped
        self.is_indivisible = np.zeros(count, dtype=bool)
        self.is_indivisible[dispatch.column[choices.blocks]] = True
        self._moves = (lower < upper)[:count]

        self.rungs = [self._ladder(period, every_price) for period in range(self.periods)]
        self.above = [
            [self._switches(zone, period) for period in range(self.periods)]
            for zone in range(len(choices.auction.zones))
        ]
        """By zone, period and rung: the switch that is on if the price is above it."""
        self._ramp_rows = sparse.csr_array(dispatch.matrix[dispatch.ramp_rows])
        self._tight: dict[tuple[int, int], list[int]] = {}

        self._add_choices()
        self._add_links()
        for offer in np.flatnonzero(self._moves).tolist():
            self._add_merit(offer)

    def _ladder(self, period: int, every_price: bool) -> Floats:
        """Return the rungs. The first is at or above any price that the window allows below it."""
        low, high = self.dispatch.window[0][:, period].min(), self.dispatch.window[1][:, period].max()
        orders = self.choices.auction.orders
        here = self.period == period
        ordered = orders.price[orders.energy[:, period] > 0]
        prices = np.unique(np.concatenate([self.price[here], ordered, [low, high]]))
        prices = prices[(low <= prices) & (prices <= high) & np.isfinite(prices)]
        if not len(prices):
            return np.zeros(1)
        # To be at or above its own price, a block needs that rung and the one below.
        is_kept = np.isin(prices, np.append(self.price[here & self.is_indivisible], ordered))
        is_kept[:-1] |= is_kept[1:]
        is_kept[[0, -1]] = True
        if every_price:
            is_kept[:: 1 + len(prices) // _RUNGS] = True
        return np.asarray(prices[is_kept])

    def _switches(self, zone: int, period: int) -> list[int]:
        model, rungs = self.model, self.rungs[period].tolist()
        low, high = (end[zone, period] for end in self.dispatch.window)
        # Above every bid no buyer is served, so nothing is sold, and the top rung does as well for a price.
        if not self._has_price_taker(period):
            high = min(high, rungs[-1])
        switches = [
            model.always if rung < low else model.never if rung >= high else model.switch() for rung in rungs
        ]
        for lower, higher in pairwise(switches):
            model.implies(higher, lower)
        return switches

    def _has_price_taker(self, period: int) -> bool:
        """Return whether energy may be bought in this period at a price above every bid."""
        auction, network, orders = (
            self.choices.auction,
            self.choices.auction.network,
            self.choices.auction.orders,
        )
        return bool(
            (network.is_fixed[:, period] & (network.export_limit[:, period] > 0)).any()
            or (auction.contracted[:, period] < 0).any()
            or orders.energy[~auction.units.sells[orders.unit], period].any()
        )

    def merit(self, zone: int, period: int, price: float) -> tuple[int, int]:
        """Return a switch that is on if the zone's price reaches this one, and one on only if above it."""
        switches = [self.model.always, *self.above[zone][period], self.model.never]
        rung = int(np.searchsorted(self.rungs[period], price))
        return switches[rung], switches[rung + 1]

    def _add_choices(self) -> None:
        """A column's bounds are those of its choice's setting."""
        on, off, model = self.on, self.off, self.model
        for column in np.flatnonzero(self.choices.owner >= 0).tolist():
            is_on = self.is_on[self.choices.owner[column]]
            if on.upper[column] != off.upper[column]:
                model.at_least(
                    -off.upper[column], [(column, -1), (is_on, on.upper[column] - off.upper[column])]
                )
            if on.lower[column] != off.lower[column]:
                model.at_least(
                    off.lower[column], [(column, 1), (is_on, off.lower[column] - on.lower[column])]
                )
        for first, second in self.choices.needs.tolist():
            model.implies(self.is_on[first], self.is_on[second])

    def _add_links(self) -> None:
        """A zone is dearer than its neighbour only if the link towards it is full, and the way back empty."""
        links, model = self.choices.auction.network.links, self.model
        flows = dict(zip(links, self.dispatch.flows.reshape(-1, self.periods).tolist(), strict=True))
        for (source, target), columns in flows.items():
            for period, (flow, back) in enumerate(zip(columns, flows[target, source], strict=True)):
                capacity, capacity_back = self.on.upper[flow], self.on.upper[back]
                if not capacity and not capacity_back:
                    continue
                is_dearer = model.switch() if np.isfinite(self.choices.when_on.upper[flow]) else model.never
                model.at_least(0, [(flow, 1), (is_dearer, -capacity)])
                model.at_least(-capacity_back, [(back, -1), (is_dearer, -capacity_back)])
                for there, here in zip(self.above[target][period], self.above[source][period], strict=True):
                    model.implies(there, here, is_dearer)

    def _add_merit(self, offer: int) -> None:
        """An offer in merit is accepted whole, and one out of merit gets only its minimum."""
        model, owner = self.model, self.choices.owner[offer]
        least, size = self.on.lower[offer], self.on.upper[offer]
        reaches, exceeds = self.merit(self.zone[offer], self.period[offer], self.price[offer])
        if self.is_indivisible[offer]:
            model.implies(self.is_on[owner], reaches)
        elif not self.sells[offer]:
            model.at_least(-size, [(offer, -1), (exceeds, -size)])
            model.at_least(size, [(offer, 1), (reaches, size)])
        else:
            # It is excused by its unit being off, or by a ramp that stops the unit from rising.
            is_on = self.is_on[owner] if self.off.upper[offer] < size else model.always
            excuses = [(tight, size) for tight in self._stopped_by(offer, 1)]
            model.at_least(-size, [(offer, 1), (exceeds, -size), (is_on, -size), *excuses])
            if not self.is_ramped[offer]:
                model.at_least(-least, [(offer, -1), (reaches, size - least)])

    def add_ramped_out_of_merit(self) -> None:
        """A ramped block out of merit gets only its minimum, unless a ramp stops the unit from falling."""
        for offer in np.flatnonzero(self._moves & self.is_ramped & ~self.is_indivisible).tolist():
            least, size = self.on.lower[offer], self.on.upper[offer]
            reaches, _ = self.merit(self.zone[offer], self.period[offer], self.price[offer])
            excuses = [(switch, size - least) for switch in [reaches, *self._stopped_by(offer, -1)]]
            self.model.at_least(-least, [(offer, -1), *excuses])

    def _stopped_by(self, offer: int, direction: int) -> list[int]:
        """Return the switches of the ramps that may stop an offer from rising (1) or falling (-1)."""
        if not self.is_ramped[offer]:
            return []
        unit, period = self.dispatch.unit[offer], self.period[offer]
        row = int(np.searchsorted(self.dispatch.ramped, unit) * self.periods + period)
        # Rising here is a greater rise into this period, and a greater fall into the next.
        into_next = self._is_tight(row + 1, -direction) if period + 1 < self.periods else []
        return self._is_tight(row, direction) + into_next

    def _is_tight(self, row: int, direction: int) -> list[int]:
        """Return a switch that is on only if a ramp's row is at its upper (1) or lower (-1) end.

        There is none if the bids cannot take it there.
        """
        if (row, direction) not in self._tight:
            rows, on, off = self._ramp_rows, self.on, self.off
            columns = rows.indices[rows.indptr[row] : rows.indptr[row + 1]]
            factors = direction * rows.data[rows.indptr[row] : rows.indptr[row + 1]]
            at = self.dispatch.ramp_rows[row]
            other_end, end = sorted([direction * on.row_lower[at], direction * on.row_upper[at]])
            reach = factors * np.maximum(on.upper[columns], off.upper[columns])
            self._tight[row, direction] = []
            if reach[reach > 0].sum() >= end - 1e-6:
                tight = self.model.switch()
                lowest = max(other_end, reach[reach < 0].sum())
                change: Sum = list(zip(columns.tolist(), factors.tolist(), strict=True))
                self.model.at_least(lowest, [*change, (tight, lowest - end)])
                self._tight[row, direction] = [tight]
        return self._tight[row, direction]

    def at(self, is_on: np.ndarray, prices: Floats) -> tuple[Ints, Floats]:
        """Return the switches of the choices and the ladders, and their values in a valid result."""
        values = dict(zip(self.is_on, is_on.tolist(), strict=True))
        for by_period, own in zip(self.above, prices.reshape(-1, self.periods), strict=True):
            for switches, rungs, price in zip(by_period, self.rungs, own, strict=True):
                values.update(zip(switches, (price > rungs + 1e-6).tolist(), strict=True))
        values[self.model.always] = True
        values[self.model.never] = False
        return np.array(list(values)), np.array(list(values.values()), dtype=float)
