"""A book in the form that is cleared: whole Wh, numbered units and zones, one entry for each period."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from .arrays import Bools, Ints
from .blocks import Blocks, build_blocks
from .network import Network, build_network
from .settings import Settings, hours_in_day
from .table import Table
from .units import DEFAULT_ZONE, Units, build_units


@dataclass(frozen=True, eq=False)
class Auction:
    """Nothing in it depends on the order of the book's rows, except the `row` arrays that point to them."""

    periods: int
    zones: tuple[str, ...]
    units: Units
    blocks: Blocks
    network: Network
    bid_units: Ints
    """The unit of each row of Bids, or -1."""

    @cached_property
    def has_conditions(self) -> Bools:
        """By unit: whether it has a ramp, an income term or an indivisible block."""
        found = self.units.has_ramp | self.units.has_minimum_income | self.units.scalable
        found[self.blocks.unit[self.blocks.indivisible]] = True
        return found


def build_auction(tables: Mapping[str, Table], settings: Settings) -> Auction:
    """Return the auction of a book's readable rows. Validation reports the others."""
    if settings.date:
        periods = hours_in_day(settings.date) * 60 // settings.period_minutes
    else:
        timed = [table["period"] for table in tables.values() if "period" in table.values]
        periods = max(int(named.max(initial=1)) for named in timed)
    links, borders = tables["links"], tables["borders"]
    network_zones = {*links["source"], *links["target"], *borders["zone"]} - {""}
    units, zones, bid_units = build_units(tables, settings, network_zones)
    zones = zones or (DEFAULT_ZONE,)
    return Auction(
        periods,
        zones,
        units,
        build_blocks(tables["bids"], bid_units, units.sells, periods, settings.hours),
        build_network(links, borders, zones, periods, settings.hours),
        bid_units,
    )
