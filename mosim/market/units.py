"""The units of an auction and their conditions."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import UNLIMITED, Bools, Floats, Ints, Objects, ReadOnly, first_rows, objects, positions, to_wh
from ..sheets.table import Table
from .conditions import LIMIT_COLUMNS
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
    plant: Objects
    """Its Plant name, or blank."""
    agent: Objects
    group: Objects
    """Its Company group, or else its agent. The units of one agent may be in several groups."""
    zone: Ints
    technology: Objects
    cost: Floats
    """NaN where not given."""
    maximum: Ints
    """Max power."""
    minimum: Ints
    """Min power."""
    initial: Ints
    """Negative where period 1 is free."""
    ramp_up: Ints
    ramp_down: Ints
    start_up: Ints
    shut_down: Ints
    """A blank start-up or shut-down ramp is the ordinary one."""
    has_limit: Bools
    """Whether it states a ramp, or any other limit on its energy."""
    fixed: Floats
    """The fixed term, in EUR."""
    variable: Floats
    """The variable term, in EUR/MWh."""
    scalable: Bools
    rank: Ints
    """The place in a tie: earlier submission first, then the name."""

    def __len__(self) -> int:
        return len(self.name)

    @cached_property
    def label(self) -> Objects:
        """How a unit is shown: "Aceca 3 (ACE3)", or its code alone."""
        return objects(
            f"{plant} ({name})" if plant and plant != name else name
            for plant, name in zip(self.plant, self.name, strict=True)
        )

    @cached_property
    def has_plant_names(self) -> bool:
        return bool(self.plant.astype(bool).any())

    @cached_property
    def has_groups(self) -> bool:
        """Whether any unit's group is other than its agent."""
        return bool((self.group != self.agent).any())

    @cached_property
    def sells(self) -> Bools:
        return np.asarray(self.side != "buy")

    @cached_property
    def has_ramp(self) -> Bools:
        slowest = np.min([self.ramp_up, self.ramp_down, self.start_up, self.shut_down], axis=0)
        return np.asarray(slowest < UNLIMITED)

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
    naming = [tables[key] for key in ("units", "bids", "block_orders")]
    names = sorted({name for table in naming for name in table.distinct("unit")[0]} - {""})
    unit_of_row = {table.sheet.key: table.positions("unit", names) for table in naming}

    # Where a book contradicts itself, Units and then the first row count, and validation reports the rest.
    side = np.full(len(names), "", dtype=object)
    for table in reversed(naming):
        stating = first_rows(unit_of_row[table.sheet.key], table.is_filled("side"), len(names))
        side[stating >= 0] = table["side"][stating[stating >= 0]]
    row = first_rows(unit_of_row["units"], tables["units"].is_filled("unit"), len(names))
    # One row for each unit, blank for those that Units does not list.
    own = tables["units"].take(row)

    def ramp(key: str) -> Ints:
        change_in_mw = own.measured(key) * settings.period_minutes
        return to_wh(change_in_mw * settings.hours, UNLIMITED)

    zone_names = np.where(own.is_filled("zone"), own["zone"], DEFAULT_ZONE)
    zones = tuple(sorted({*zone_names.tolist(), *other_zones}))
    agent = np.where(own.is_filled("agent"), own["agent"], objects(names))
    units = Units(
        name=objects(names),
        row=row,
        side=side,
        plant=own["plant"],
        agent=agent,
        group=np.where(own.is_filled("company_group"), own["company_group"], agent),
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
        has_limit=np.any([own.is_filled(key) for key in LIMIT_COLUMNS], axis=0),
        fixed=np.nan_to_num(own.measured("fixed")),
        variable=np.nan_to_num(own.measured("variable")),
        scalable=own["condition"] == "scalable",
        # Sorting the order of submission gives each unit its place in it. A blank time comes last.
        rank=np.argsort(np.argsort(own["submitted"], kind="stable")),
    )
    return units, zones, unit_of_row["bids"]
