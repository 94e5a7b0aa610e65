"""The units of an auction and their conditions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import UNLIMITED, Bools, Floats, Ints, Objects, ReadOnly, objects, positions, to_wh
from ..sheets.table import Table
from .settings import Settings

DEFAULT_ZONE = "ES"


@dataclass(frozen=True, eq=False)
class Units(ReadOnly):
    """One entry a unit, in order of name. Powers and ramps are in Wh over one period."""

    name: Objects
    row: Ints
    """In the Units sheet, or -1."""
    side: Objects
    """"sell", "buy", or blank where the book does not say."""
    agent: Objects
    zone: Ints
    technology: Objects
    cost: Floats
    """NaN where not given."""
    maximum: Ints
    minimum: Ints
    initial: Ints
    """Negative where period 1 is free."""
    ramp_up: Ints
    ramp_down: Ints
    start_up: Ints
    shut_down: Ints
    fixed: Floats
    variable: Floats
    scalable: Bools
    rank: Ints
    """The place in a tie: earlier submission first, then the name."""

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def sells(self) -> Bools:
        return np.asarray(self.side != "buy")

    @cached_property
    def has_ramp(self) -> Bools:
        return np.asarray(
            np.min([self.ramp_up, self.ramp_down, self.start_up, self.shut_down], axis=0) < UNLIMITED
        )

    @cached_property
    def running_from(self) -> Ints:
        """The least energy at which a unit counts as running: its Min power, or else anything above zero."""
        return np.maximum(self.minimum, 1)

    @cached_property
    def has_start_ramps(self) -> Bools:
        """Whether it starts or stops at another rate than its ordinary ramps."""
        return np.asarray((self.start_up != self.ramp_up) | (self.shut_down != self.ramp_down))

    def least_output(self, lot: int) -> Ints:
        """Return the least that each unit runs at, where the rule set switches units on and off.

        That is its Min power. A unit with start ramps needs a lot at least, or it would count as stopped.
        """
        return np.where(self.has_start_ramps, np.maximum(self.minimum, lot), self.minimum)

    @cached_property
    def has_minimum_income(self) -> Bools:
        return ((self.fixed > 0) | (self.variable > 0)) & ~self.scalable

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.name)}


def build_units(
    tables: Mapping[str, Table], settings: Settings, other_zones: set[str]
) -> tuple[Units, tuple[str, ...], Ints]:
    """Return every unit named in the book, the zones in order of name, and the unit of each row of Bids."""
    sheet, bids, orders = tables["units"], tables["bids"], tables["block_orders"]
    names = sorted({*sheet["unit"].tolist(), *bids["unit"].tolist(), *orders["unit"].tolist()} - {""})
    units_of = {table.sheet.key: positions(table["unit"], names) for table in (orders, bids, sheet)}

    # Where a book contradicts itself, Units and then the first row count, and validation reports the rest.
    side = np.full(len(names), "", dtype=object)
    for table in (orders, bids, sheet):
        unit = units_of[table.sheet.key]
        stated = np.flatnonzero((unit >= 0) & table.is_filled("side"))[::-1]
        side[unit[stated]] = table["side"][stated]
    row = np.full(len(names), -1, dtype=np.int64)
    named = np.flatnonzero(units_of["units"] >= 0)[::-1]
    row[units_of["units"][named]] = named
    own = sheet.take(row)

    def ramp(key: str) -> Ints:
        return to_wh(own.measured(key) * settings.period_minutes * settings.hours, UNLIMITED)

    zone_names = np.where(own.is_filled("zone"), own["zone"], DEFAULT_ZONE)
    zones = tuple(sorted({*zone_names.tolist(), *other_zones}))
    units = Units(
        name=objects(names),
        row=row,
        side=side,
        agent=np.where(own.is_filled("agent"), own["agent"], objects(names)),
        zone=positions(zone_names, zones),
        technology=own["technology"],
        cost=own.measured("cost"),
        maximum=to_wh(own.energy("max_power", settings.hours), UNLIMITED),
        minimum=to_wh(own.energy("min_power", settings.hours)),
        initial=to_wh(own.energy("initial_power", settings.hours), -1),
        ramp_up=ramp("ramp_up"),
        ramp_down=ramp("ramp_down"),
        start_up=np.where(own.is_filled("start_up"), ramp("start_up"), ramp("ramp_up")),
        shut_down=np.where(own.is_filled("shut_down"), ramp("shut_down"), ramp("ramp_down")),
        fixed=np.nan_to_num(own.measured("fixed")),
        variable=np.nan_to_num(own.measured("variable")),
        scalable=own["condition"] == "scalable",
        rank=np.argsort(np.argsort(own["submitted"], kind="stable")),
    )
    return units, zones, units_of["bids"]
