"""The market as a linear programme in MWh, once its on/off choices are made."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...arrays import UNLIMITED, WH, Bools, Floats, Ints, positions
from ...market.auction import Auction
from ...market.settings import Settings
from ..effort import Effort
from .programme import Entries, Programme, Solver, sparse_matrix
from .terms import Terms, price_window


def in_mwh(wh: Ints) -> Floats:
    return np.where(wh >= UNLIMITED, np.inf, wh / WH)


class Dispatch:
    """The layout of the programme, which minimises cost less value.

    Columns: the steps, each the ordinary blocks of one side, zone, period and price; the special blocks;
    imports; exports; flows; order ratios; what each ramped unit is let off in its fall from the initial
    output. Rows: balances; ramps; exclusive groups; links to a parent.
    """

    def __init__(self, auction: Auction, settings: Settings, special: Bools, ramped: Ints) -> None:
        self.auction, self.settings, self.special, self.ramped = auction, settings, special, ramped
        blocks, units, network, orders = auction.blocks, auction.units, auction.network, auction.orders
        periods, self.balances = auction.periods, len(auction.zones) * auction.periods
        place, sells = units.zone[blocks.unit] * periods + blocks.period, units.sells[blocks.unit]
        # Ordinary blocks of one price, place and side get one key, and each special block its own.
        key = (np.unique(blocks.price, return_inverse=True)[1] * self.balances + place) * 2 + sells
        key = np.where(special, key.max(initial=0) + 1 + np.arange(len(blocks)), key)
        _, self.first, self.column = np.unique(key, return_index=True, return_inverse=True)
        """`column` has each block's column, and `first` a block of each such column."""

        counts = [
            len(self.first),
            network.is_fixed.size,
            network.is_fixed.size,
            len(network.links) * periods,
            len(orders),
            len(ramped),
        ]
        self.offers, self.imports, self.exports, self.flows, self.ratios, self.let_offs = np.split(
            np.arange(sum(counts)), np.cumsum(counts)[:-1]
        )
        self.sign, self.place = np.where(sells[self.first], 1.0, -1.0), place[self.first]
        self.unit, self.price = blocks.unit[self.first], blocks.price[self.first]
        """Of each offer. A step that several units share has the unit of its `first` block."""
        self.is_step = ~special[self.first]
        order_sign = np.where(units.sells[orders.unit], 1.0, -1.0)
        border_cost = np.where(network.is_fixed, 0, np.nan_to_num(network.border_price)).ravel()
        order_cost = order_sign * orders.price * orders.energy.sum(axis=1) / WH
        self.cost = np.zeros(sum(counts))
        self.cost[self.offers] = self.sign * self.price
        self.cost[self.imports] = border_cost
        self.cost[self.exports] = -border_cost
        self.cost[self.ratios] = order_cost

        self.ramp_rows = self.balances + np.arange(len(ramped) * periods)
        self._ends = ends = np.array(network.links, dtype=np.int64).reshape(-1, 2)
        self._capacity = in_mwh(network.capacity[:, ends[:, 0], ends[:, 1]].T.ravel())
        order_entries, self._order_limits = self._order_rows()
        self.matrix = sparse_matrix(
            (self.balances + len(self.ramp_rows) + len(self._order_limits), sum(counts)),
            *self._balance_entries(order_sign),
            *self._ramp_entries(),
            *order_entries,
        )
        # The window needs only prices, so one block can stand for each step.
        energy = np.zeros(len(self.first), dtype=np.int64)
        np.add.at(energy, self.column, blocks.energy)
        steps = replace(auction, blocks=replace(blocks.take(self.first), energy=energy))
        self.window = price_window(steps, settings, special[self.first])
        self.is_ramped = np.isin(self.unit, ramped)

    def _balance_entries(self, order_sign: Floats) -> list[Entries]:
        """Each zone and period has a row, which adds up its net supply."""
        auction, periods = self.auction, self.auction.periods
        border_zone, orders = auction.network.border_zone, auction.orders

        def places(zones: Ints) -> Ints:
            return np.asarray(zones[:, None] * periods + np.arange(periods)).ravel()

        ordered = (order_sign[:, None] * orders.energy).ravel() / WH
        return [
            (self.place, self.offers, self.sign),
            (places(border_zone), self.imports, 1),
            (places(border_zone), self.exports, -1),
            (places(self._ends[:, 0]), self.flows, -1),
            (places(self._ends[:, 1]), self.flows, 1),
            (places(auction.units.zone[orders.unit]), np.repeat(self.ratios, periods), ordered),
        ]

    def _ramp_entries(self) -> list[Entries]:
        """A ramped unit's row is its output less that of the period before, so a block is in two rows."""
        blocks, periods = self.auction.blocks, self.auction.periods
        seat = np.full(len(self.auction.units), -1)
        seat[self.ramped] = np.arange(len(self.ramped))
        moving = np.flatnonzero(seat[blocks.unit] >= 0)
        row = self.balances + seat[blocks.unit[moving]] * periods + blocks.period[moving]
        has_next = blocks.period[moving] < periods - 1
        return [
            (row, self.column[moving], 1),
            (row[has_next] + 1, self.column[moving[has_next]], -1),
            (self.ramp_rows[::periods], self.let_offs, 1),
        ]

    def _order_rows(self) -> tuple[list[Entries], Floats]:
        """Return entries and upper limits: 1 for a group's ratios, and 0 for a child's less its parent's."""
        orders = self.auction.orders
        groups, children = sorted(set(orders.group.tolist()) - {""}), np.flatnonzero(orders.parent >= 0)
        group, first_group = positions(orders.group, groups), self.balances + len(self.ramp_rows)
        child_rows = first_group + len(groups) + np.arange(len(children))
        entries: list[Entries] = [
            (first_group + group[group >= 0], self.ratios[group >= 0], 1),
            (child_rows, self.ratios[children], 1),
            (child_rows, self.ratios[orders.parent[children]], -1),
        ]
        return entries, np.repeat([1.0, 0.0], [len(groups), len(children)])

    @cached_property
    def most_energy(self) -> float:
        """In MWh: more than an unlimited link or border need ever carry in one period."""
        auction, network = self.auction, self.auction.network
        borders = np.vstack([network.import_limit, network.export_limit])
        limited = np.where(borders < UNLIMITED, borders, 0).sum(axis=0)
        limited = limited + np.where(network.capacity < UNLIMITED, network.capacity, 0).sum(axis=(1, 2))
        offered = np.bincount(auction.blocks.period, auction.blocks.energy, auction.periods)
        offered = offered + auction.orders.energy.sum(axis=0) + np.abs(auction.contracted).sum(axis=0)
        return float((offered + limited).max()) / WH + 1

    def by_column(self, wh: Ints) -> Floats:
        return np.asarray(np.bincount(self.column, wh, len(self.offers)) / WH)

    def programme(self, terms: Terms) -> Programme:
        network, initial = self.auction.network, self.auction.units.initial[self.ramped]
        limits = in_mwh(np.concatenate([network.import_limit.ravel(), network.export_limit.ravel()]))
        fixed = np.where(np.tile(network.is_fixed.ravel(), 2), limits, 0)
        let_off = terms.let_off[self.ramped] / WH
        lower = np.concatenate(
            [self.by_column(terms.least), fixed, np.zeros(len(self.flows)), terms.least_ratio, 0 * let_off]
        )
        upper = np.concatenate(
            [self.by_column(terms.available), limits, self._capacity, terms.most_ratio, let_off]
        )
        falls, rises = -in_mwh(terms.fall[self.ramped]), in_mwh(terms.rise[self.ramped])
        # Period 1 has no period before it in the matrix, so the initial output moves its limits instead.
        falls[:, 0] = np.where(initial < 0, -np.inf, falls[:, 0] + initial / WH)
        rises[:, 0] = np.where(initial < 0, np.inf, rises[:, 0] + initial / WH)
        owed = -self.auction.contracted.ravel() / WH
        row_lower = np.concatenate([owed, falls.ravel(), np.full(len(self._order_limits), -np.inf)])
        return Programme(
            self.cost,
            lower,
            upper,
            self.matrix,
            row_lower,
            np.concatenate([owed, rises.ravel(), self._order_limits]),
        )

    def narrowed(self, programme: Programme) -> Programme:
        """Fix the offers whose price lies outside the window, unless a ramp may overrule it."""
        low, high = (end.ravel()[self.place] for end in self.window)
        below, above = (self.price < low) & ~self.is_ramped, (self.price > high) & ~self.is_ramped
        lower, upper = programme.lower.copy(), programme.upper.copy()
        taken, left = (
            self.offers[np.where(self.sign > 0, *pair)] for pair in ((below, above), (above, below))
        )
        lower[taken], upper[left] = upper[taken], lower[left]
        return replace(programme, lower=lower, upper=upper)

    def solve(self, programme: Programme, effort: Effort) -> Floats | None:
        """Return one optimum, or None if the limits conflict."""
        narrow = self.narrowed(programme)
        free, values = narrow.lower < narrow.upper, narrow.lower.copy()
        solver = Solver(narrow.only(free, values))
        if not solver.minimise(effort):
            return None
        values[free] = solver.values
        return values
