"""The contracts of an auction."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, Floats, Ints, Objects, ReadOnly, positions, to_wh
from ..sheets.table import Table


@dataclass(frozen=True, eq=False)
class Contracts(ReadOnly):
    """One entry for each contract in each of its periods."""

    row: Ints
    is_bilateral: Bools
    """A bilateral contract is delivered over the links. A forward one only settles a difference."""
    seller: Ints
    buyer: Ints
    period: Ints
    energy: Ints
    price: Floats

    def __len__(self) -> int:
        return len(self.row)


def build_contracts(table: Table, unit_names: Objects, periods: int, hours: float) -> Contracts:
    seller, buyer = (positions(table[key], unit_names.tolist()) for key in ("seller", "buyer"))
    stated = table.is_filled("kind") & table.is_filled("energy") & table.is_filled("price")
    row, period = table.by_period(stated & (seller >= 0) & (buyer >= 0), periods)
    columns: tuple[np.ndarray, ...] = (
        table["kind"] == "bilateral",
        seller,
        buyer,
        to_wh(table.energy("energy", hours)),
        table.measured("price"),
    )
    order = np.lexsort((period, *(column[row] for column in columns)))
    is_bilateral, seller, buyer, energy, price = (column[row[order]] for column in columns)
    return Contracts(row[order], is_bilateral, seller, buyer, period[order], energy, price)
