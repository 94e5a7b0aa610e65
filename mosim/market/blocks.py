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
    """`bid_units` has the unit of each row, and `sells` is by unit."""
    is_usable = (bid_units >= 0) & bids.is_filled("energy") & bids.is_filled("price")
    row, period = bids.by_period(is_usable, periods)
    unit = bid_units[row]
    bid = unit * periods + period
    order = _merit_order(bids, row, bid, sells[unit], hours)
    row = row[order]

    bid_start = _start_of_run(bid[order])
    position = np.arange(len(row)) - bid_start
    energy = to_wh(bids.energy("energy", hours))[row]
    all_before = np.cumsum(energy) - energy
    # An absurd number is a fault, and must not overflow before it is reported.
    typed_number = np.clip(bids["block"][row], 0, 1e9)
    return Blocks(
        row=row,
        unit=unit[order],
        period=period[order],
        position=position,
        number=np.where(np.isnan(typed_number), position + 1, typed_number).astype(np.int64),
        energy=energy,
        before=all_before - all_before[bid_start],
        price=bids.measured("price")[row],
        indivisible=bids["indivisible"][row],
        stop=bids["stop"][row],
        minimum=to_wh(bids.energy("minimum", hours))[row],
    )


def _merit_order(bids: Table, row: Ints, bid: Ints, sells: Bools, hours: float) -> Ints:
    """Return the order of the blocks: by bid, and in it a seller's cheapest or a buyer's dearest first."""
    price = bids.measured("price")[row]
    _, merit = np.unique(np.where(sells, price, -price), return_inverse=True)
    # One whole number sorts much faster than two keys.
    key = bid * len(row) + merit
    order = np.argsort(key, kind="stable")
    if (np.diff(key[order]) != 0).all():
        return order
    # Equal prices in one bid: the number decides, then the flags and the size, never the row.
    weakest_first = (
        to_wh(bids.energy("minimum", hours)),
        -to_wh(bids.energy("energy", hours)),
        ~bids["stop"],
        ~bids["indivisible"],
        bids["block"],
    )
    return np.lexsort((*(values[row] for values in weakest_first), key))


def _start_of_run(values: Ints) -> Ints:
    """Return where each entry's run of equal values begins.

    >>> _start_of_run(np.array([4, 4, 7, 7, 7])).tolist()
    [0, 0, 2, 2, 2]
    """
    begins_run = np.diff(values, prepend=-1) != 0
    return np.maximum.accumulate(np.where(begins_run, np.arange(len(values)), 0))
