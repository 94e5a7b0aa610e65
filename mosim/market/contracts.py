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
    seller = positions(table["seller"], unit_names.tolist())
    buyer = positions(table["buyer"], unit_names.tolist())
    is_bilateral = table["kind"] == "bilateral"
    energy = to_wh(table.energy("energy", hours))
    price = table.measured("price")
    is_stated = table.is_filled("kind") & table.is_filled("energy") & table.is_filled("price")
    row, period = table.by_period(is_stated & (seller >= 0) & (buyer >= 0), periods)

    # Sorted by all that they hold, so that the order of the rows changes no sum.
    order = np.lexsort((period, is_bilateral[row], seller[row], buyer[row], energy[row], price[row]))
    row = row[order]
    return Contracts(row, is_bilateral[row], seller[row], buyer[row], period[order], energy[row], price[row])
