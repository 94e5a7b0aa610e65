"""The blocks of an auction."""

from dataclasses import dataclass, fields

import numpy as np

from ..arrays import Bools, Floats, Index, Ints, ReadOnly, to_wh
from ..sheets.table import Table


@dataclass(frozen=True, eq=False)
class Blocks(ReadOnly):
    """One entry a block, by unit, then period, then merit. A unit's blocks in one period are its bid."""

    row: Ints
    """In the Bids sheet. A row that names several periods is a block in each."""
    unit: Ints
    period: Ints
    """Counted from 0."""
    position: Ints
    """In its bid, counted from 0."""
    number: Ints
    """As typed, or else the position counted from 1."""
    energy: Ints
    before: Ints
    """The energy of the earlier blocks of its bid."""
    price: Floats
    indivisible: Bools
    stop: Bools
    minimum: Ints

    def __len__(self) -> int:
        return len(self.row)

    def of_unit(self, unit: Index) -> Ints:
        """Return a unit's blocks."""
        first, end = np.searchsorted(self.unit, [int(unit), int(unit) + 1])
        return np.arange(first, end)

    def take(self, chosen: Ints) -> "Blocks":
        return Blocks(*(getattr(self, field.name)[chosen] for field in fields(self)))


def build_blocks(bids: Table, bid_units: Ints, sells: Bools, periods: int, hours: float) -> Blocks:
    usable = (bid_units >= 0) & bids.is_filled("energy") & bids.is_filled("price")
    row, period = bids.by_period(usable, periods)
    energies, prices = to_wh(bids.energy("energy", hours)), bids.measured("price")
    minimums = to_wh(bids.energy("minimum", hours))

    unit = bid_units[row]
    bid = unit * periods + period
    merit = np.unique(np.where(sells[unit], prices[row], -prices[row]), return_inverse=True)[1]
    key = bid * len(row) + merit
    order = np.argsort(key, kind="stable")
    if (np.diff(key[order]) == 0).any():
        # Equal prices in one bid: the number decides, then the flags and the size, never the row.
        ties = (minimums, -energies, ~bids["stop"], ~bids["indivisible"], bids["block"])
        order = np.lexsort((*(values[row] for values in ties), key))
    row, period, bid = row[order], period[order], bid[order]

    index = np.arange(len(row))
    first = np.maximum.accumulate(np.where(np.diff(bid, prepend=-1) != 0, index, 0))
    energy = energies[row]
    earlier = np.cumsum(energy) - energy
    typed = np.clip(bids["block"][row], 0, 1e9)
    return Blocks(
        row=row,
        unit=unit[order],
        period=period,
        position=index - first,
        number=np.where(np.isnan(typed), index - first + 1, typed).astype(np.int64),
        energy=energy,
        before=earlier - earlier[first],
        price=prices[row],
        indivisible=bids["indivisible"][row],
        stop=bids["stop"][row],
        minimum=minimums[row],
    )
