"""A book in the form that is cleared: whole Wh, numbered units and zones, one entry for each period."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Ints
from ..sheets.table import Table
from .blocks import Blocks, build_blocks
from .contracts import Contracts, build_contracts
from .network import Network, build_network
from .orders import Orders, build_orders
from .settings import Settings, hours_in_day
from .units import DEFAULT_ZONE, Units, build_units


@dataclass(frozen=True, eq=False)
class Auction:
    """Nothing in it depends on the order of the book's rows, except the `row` arrays that point to them."""

    periods: int
    zones: tuple[str, ...]
    units: Units
    blocks: Blocks
    network: Network
    orders: Orders
    contracts: Contracts
    bid_units: Ints
    """The unit of each row of Bids, or -1."""

    @cached_property
    def contracted(self) -> Ints:
        """By zone and period: the Wh that bilateral contracts put in, less what they take out."""
        contracts = self.contracts
        delivered = np.where(contracts.is_bilateral, contracts.energy, 0)
        net = np.zeros((len(self.zones), self.periods), dtype=np.int64)
        np.add.at(net, (self.units.zone[contracts.seller], contracts.period), delivered)
        np.subtract.at(net, (self.units.zone[contracts.buyer], contracts.period), delivered)
        return net

    def without_orders(self) -> "Auction":
        """Return the auction with block orders that offer nothing."""
        return replace(self, orders=replace(self.orders, energy=np.zeros_like(self.orders.energy)))

    @cached_property
    def has_bids(self) -> Bools:
        """By unit: whether it has any block."""
        return np.bincount(self.blocks.unit, minlength=len(self.units)) > 0

    @cached_property
    def asks_income(self) -> Bools:
        """By unit: whether it is accepted for the whole day or not at all, by its terms or its minimums."""
        units = self.units
        has_minimums = np.bincount(self.blocks.unit, self.blocks.minimum, len(units)) > 0
        has_scalable_term = units.scalable & (units.fixed > 0)
        return np.asarray(units.has_minimum_income | (units.sells & (has_minimums | has_scalable_term)))

    @cached_property
    def has_conditions(self) -> Bools:
        """By unit: whether it has a limit, a minimum, an income term or an indivisible block."""
        return self.has_limits | self.asks_income

    @cached_property
    def has_limits(self) -> Bools:
        """By unit: whether it has a ramp, a least output or an indivisible block."""
        found = self.units.has_limit | (self.units.minimum > 0)
        found[self.blocks.unit[self.blocks.indivisible]] = True
        return found


def count_periods(tables: Iterable[Table], settings: Settings) -> int:
    """Return the length of the day: by its date or, without one, by the last period named."""
    if settings.date:
        return hours_in_day(settings.date) * 60 // settings.period_minutes
    return max(int(table["period"].max(initial=1)) for table in tables if "period" in table.values)


def build_auction(tables: Mapping[str, Table], settings: Settings) -> Auction:
    """Return the auction of a book's readable rows. Validation reports the others."""
    periods = count_periods(tables.values(), settings)
    links = tables["links"]
    borders = tables["borders"]
    network_zones = {*links["source"], *links["target"], *borders["zone"]} - {""}
    units, zones, bid_units = build_units(tables, settings, network_zones)
    zones = zones or (DEFAULT_ZONE,)
    return Auction(
        periods,
        zones,
        units,
        build_blocks(tables["bids"], bid_units, units.sells, periods, settings.hours),
        build_network(links, borders, zones, periods, settings.hours),
        build_orders(tables["block_orders"], units.name, periods, settings.hours),
        build_contracts(tables["contracts"], units.name, periods, settings.hours),
        bid_units,
    )
