"""The block orders: what their sheet says, and what the result gave them."""

from typing import Any

import numpy as np

from ..arrays import Bools, Floats, Ints
from ..result import Result
from ..sheets.table import Table
from .bid_evidence import UnitEvidence
from .reading import WH_PER_MWH, rows_and_periods


class OrderEvidence:
    """Arrays have an entry for each order. Energies are in MWh, by order and period."""

    def __init__(self, result: Result, units: UnitEvidence) -> None:
        table = result.book.block_orders
        self.names: list[str] = result.auction.orders.name.tolist()
        by_name = {name: order for order, name in enumerate(self.names)}
        self.ratio: Floats = result.outcome.order_ratio
        self.accepted: Floats = result.outcome.order_energy / WH_PER_MWH

        self.offered: Floats = np.zeros_like(self.accepted)
        self.price: Floats = np.zeros(len(self.names))
        self.unit: Ints = np.zeros(len(self.names), dtype=np.int64)
        energies = table.energy("energy", result.settings.hours)
        prices = table.measured("price")
        for row, periods in rows_and_periods(table, "order"):
            order = by_name[table["order"][row]]
            self.offered[order, periods] = energies[row]
            self.price[order] = prices[row]
            self.unit[order] = units.by_name[table["unit"][row]]
        self.zone: Ints = units.zone[self.unit]
        self.sells: Bools = units.sells[self.unit]

        self.least_ratio: Floats = np.array(self._stated(table, "ratio", blank=1), dtype=float)
        parents = [by_name.get(name, -1) for name in self._stated(table, "parent", blank="")]
        self.parent: Ints = np.array(parents, dtype=np.int64)
        """-1 for an order without one."""
        self.parent_ratio: Floats = np.where(self.parent >= 0, self.ratio[self.parent], 1)
        self.rivals_ratio = _rivals_ratio(self._stated(table, "group", blank=""), self.ratio)
        """The ratios of the other orders of its exclusive group, added up."""
        self.most_ratio: Floats = np.minimum(1 - self.rivals_ratio, self.parent_ratio)
        """The largest ratio that its group and its parent leave it."""

    def _stated(self, table: Table, column: str, blank: object) -> list[Any]:
        """Return a cell for each order, from a column that may be filled in any of its rows."""
        rows = table.is_filled(column)
        cells = dict(zip(table["order"][rows].tolist(), table[column][rows].tolist(), strict=True))
        return [cells.get(name, blank) for name in self.names]

    @property
    def follows_price(self) -> Bools:
        """Whether it is free to move with the price: it may be accepted in part, and has its least ratio."""
        has_least_ratio = (self.ratio > 0) | (self.least_ratio == 0)
        return np.asarray((self.least_ratio < 1) & has_least_ratio)

    def gains(self, energy: Floats, prices: Floats) -> Floats:
        """Return what each order gains over the day with this energy, against its own price, in EUR."""
        above_own_price = np.nan_to_num(prices[self.zone]) - self.price[:, None]
        as_seller: Floats = (above_own_price * energy).sum(axis=1)
        return np.asarray(np.where(self.sells, as_seller, -as_seller))


def with_descendants(by_order: Floats, parent: Ints) -> Floats:
    """Add to each order's figure those of its children, and theirs.

    A parent that loses 50 is carried by a child that gains 20 and a grandchild that gains 40:

    >>> with_descendants(np.array([-50.0, 20, 40]), parent=np.array([-1, 0, 1])).tolist()
    [10.0, 60.0, 40.0]
    """
    totals = np.zeros(len(by_order))
    for order in np.flatnonzero(by_order).tolist():
        ancestor = order
        while ancestor >= 0:
            totals[ancestor] += by_order[order]
            ancestor = parent[ancestor]
    return totals


def _rivals_ratio(group_names: list[str], ratio: Floats) -> Floats:
    """Return, for each order, the sum of the ratios of the others in its group.

    >>> _rivals_ratio(["x", "x", ""], np.array([0.75, 0.25, 1])).tolist()
    [0.25, 0.75, 0.0]
    """
    groups = np.array(group_names, dtype=object)
    rivals = np.zeros(len(groups))
    for group in set(group_names) - {""}:
        members = groups == group
        rivals[members] = ratio[members].sum() - ratio[members]
    return rivals
