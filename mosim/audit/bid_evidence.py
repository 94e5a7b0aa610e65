"""The units and their blocks: what the Units and Bids sheets say, and what the result gave them."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Ints
from ..result import Result
from ..sheets.table import Table
from .reading import WH_PER_MWH, whole_wh

_BLANK_ZONE = "ES"
_Sizes = TypeVar("_Sizes", bound=NDArray[Any])


class UnitEvidence:
    """Arrays have an entry for each unit, in the order of the result."""

    def __init__(self, result: Result) -> None:
        book = result.book
        self.names: list[str] = result.auction.units.name.tolist()
        self.by_name = {name: unit for unit, name in enumerate(self.names)}

        row_by_name = {name: row for row, name in enumerate(book.units["unit"].tolist())}
        rows = np.array([row_by_name.get(name, -1) for name in self.names], dtype=np.int64)
        self.cells: Table = book.units.take(rows)
        """The Units sheet with a row for each unit, which is blank if the sheet does not list it."""

        self.of_bid_row: Ints = book.bids.positions("unit", self.names)
        """The unit of each row of Bids, or -1."""

        # A unit sells unless one of three sheets says that it buys.
        self.sells: Bools = self.cells["side"] != "buy"
        self.sells[self.of_bid_row[book.bids.positions("side", ["buy"]) == 0]] = False
        for name in book.block_orders["unit"][book.block_orders["side"] == "buy"]:
            self.sells[self.by_name[name]] = False

        zone_by_name = {name: zone for zone, name in enumerate(result.auction.zones)}
        zones = [zone_by_name[name or _BLANK_ZONE] for name in self.cells["zone"].tolist()]
        self.zone: Ints = np.array(zones, dtype=np.int64)
        self.is_withdrawn: Bools = result.outcome.withdrawn

    def __len__(self) -> int:
        return len(self.names)


class BlockEvidence:
    """Arrays have an entry for each block: by unit, then period, then merit. Energies are in MWh."""

    def __init__(self, result: Result, units: UnitEvidence) -> None:
        bids = result.book.bids
        hours = result.settings.hours
        self._unit_count = len(units)
        self._periods = result.auction.periods

        self.row: Ints = result.auction.blocks.row
        """In the Bids sheet. A row that names several periods is a block in each."""
        self.period: Ints = result.auction.blocks.period
        self.unit: Ints = units.of_bid_row[self.row]
        self.sells: Bools = units.sells[self.unit]
        self.zone: Ints = units.zone[self.unit]
        self.is_withdrawn: Bools = units.is_withdrawn[self.unit]
        """Whether its unit is."""

        self.offered: Floats = whole_wh(bids.energy("energy", hours))[self.row]
        self.price: Floats = bids.measured("price")[self.row]
        self.minimum: Floats = np.nan_to_num(bids.energy("minimum", hours))[self.row]
        self.is_indivisible: Bools = bids["indivisible"][self.row]
        self.is_stop: Bools = bids["stop"][self.row]
        """Whether it is part of a scheduled stop, and so stays when its unit is withdrawn."""
        self.accepted: Floats = result.outcome.accepted / WH_PER_MWH

    def __len__(self) -> int:
        return len(self.row)

    def by_unit(self, values: Floats) -> Floats:
        """Sum a figure of each block by unit and period."""
        bid = self.unit * self._periods + self.period
        sums = np.bincount(bid, values, self._unit_count * self._periods)
        return sums.reshape(-1, self._periods).astype(np.float64)

    def of_units(self, units: Ints) -> tuple[Ints, Ints]:
        """Return the blocks of these units, and for each block the place of its unit among them."""
        place = np.full(self._unit_count, -1)
        place[units] = np.arange(len(units))
        blocks = np.flatnonzero((place >= 0)[self.unit])
        return blocks, place[self.unit[blocks]]

    def cheapest_first(self, energy: Floats, room: Floats, blocks: Ints | slice = slice(None)) -> Floats:
        """Spread each bid's energy, given at each of its blocks, over their room in merit order."""
        bid = self.unit[blocks] * self._periods + self.period[blocks]
        # Counted in whole Wh, so that a sum over the whole day leaves no residue.
        sizes = np.rint(room * WH_PER_MWH).astype(np.int64)
        left = np.rint(energy * WH_PER_MWH) - earlier_in_group(bid, sizes)
        return np.asarray(np.clip(left, 0, sizes) / WH_PER_MWH)


def earlier_in_group(group: Ints, sizes: _Sizes) -> _Sizes:
    """Return, for each entry, the sum of the earlier sizes of its own group. The groups come in order.

    >>> earlier_in_group(np.array([0, 0, 0, 1, 1]), np.array([10, 20, 30, 5, 5])).tolist()
    [0, 10, 30, 0, 5]
    """
    earlier = sizes.cumsum() - sizes
    first_of_group = np.searchsorted(group, group)
    within_group: _Sizes = earlier - earlier[first_of_group]
    return within_group
