"""The block orders of an auction."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Objects, ReadOnly, objects, positions, to_wh
from ..sheets.table import Table


@dataclass(frozen=True, eq=False)
class Orders(ReadOnly):
    """One entry an order, in order of name. An order is accepted at one ratio in all its periods."""

    name: Objects
    row: Ints
    """Its first in the Block orders sheet."""
    unit: Ints
    price: Floats
    least_ratio: Floats
    group: Objects
    """Blank for none."""
    parent: Ints
    """-1 for none."""
    energy: Ints
    """By order and period, in Wh."""

    def __len__(self) -> int:
        return len(self.name)

    def families(self) -> Floats:
        """Return a matrix with 1 where the column's order is the row's order or descends from it."""
        family = np.eye(len(self))
        for order in range(len(self)):
            ancestor = self.parent[order]
            while ancestor >= 0 and not family[ancestor, order]:
                family[ancestor, order], ancestor = 1, self.parent[ancestor]
        return family


def build_orders(table: Table, unit_names: Objects, periods: int, hours: float) -> Orders:
    unit = positions(table["unit"], unit_names.tolist())
    usable = (unit >= 0) & table.is_filled("order") & table.is_filled("energy") & table.is_filled("price")
    names = sorted(set(table["order"][usable].tolist()))
    order = positions(table["order"], names)

    def first_stated(key: str) -> Ints:
        """A term that is given on one of an order's rows holds for all of them."""
        rows, found = (
            np.flatnonzero(usable & table.is_filled(key))[::-1],
            np.full(len(names), -1, dtype=np.int64),
        )
        found[order[rows]] = rows
        return found

    first, energy = first_stated("order"), np.zeros((len(names), periods), dtype=np.int64)
    row, period = table.by_period(usable, periods)
    np.add.at(energy, (order[row], period), to_wh(table.energy("energy", hours))[row])
    ratio, group, parent = (table.take(first_stated(key))[key] for key in ("ratio", "group", "parent"))
    price = table.measured("price")[first]
    return Orders(
        objects(names),
        first,
        unit[first],
        price,
        np.nan_to_num(ratio, nan=1),
        group,
        positions(parent, names),
        energy,
    )
