"""Read the Scenarios sheet as a tree, and find its faults."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Ints, positions
from ..faults import Fault
from ..language import tr
from ..sheets.table import Table
from .constants import with_constants
from .sheets import SERIES
from .study import Study
from .tree import Tree

_LONGEST_DAY = 25


class _ScenarioHours(NamedTuple):
    """The sheet with its ranges of hours spelt out. The arrays have an entry for each hour of each row."""

    names: list[str]
    hours: int
    """The day's length."""
    row: Ints
    scenario: Ints
    """As a position in `names`."""
    hour: Ints


def _spell_out(table: Table) -> _ScenarioHours:
    is_named = table.is_filled("scenario")
    names = list(dict.fromkeys(table["scenario"][is_named]))
    last_hour = int(table["period"].max(initial=0))
    # If every row says "all", no row tells how long the day is.
    hours = min(last_hour, _LONGEST_DAY) if last_hour else 24
    row, hour = table.by_period(is_named, hours)
    return _ScenarioHours(names, hours, row, positions(table["scenario"][row], names), hour)


def read_tree(study: Study) -> Tree:
    """Weights are scaled to add up to 1, and a scenario of weight zero is left out."""
    table = study.scenarios
    given = _spell_out(table)
    prices = np.empty((len(SERIES), len(given.names), given.hours))
    prices[:, given.scenario, given.hour] = [table.measured(column.key)[given.row] for column in SERIES]
    # Any of a scenario's rows may hold its weight. `fmax` passes over the blank ones.
    weights = np.full(len(given.names), np.nan)
    np.fmax.at(weights, given.scenario, table["weight"][given.row])
    weights = np.nan_to_num(weights, nan=1)
    kept = np.flatnonzero(weights)
    prices = with_constants(study, table, prices[:, kept])
    return Tree(tuple(given.names[index] for index in kept), weights[kept] / weights.sum(), prices)


def scenario_faults(table: Table) -> Iterator[Fault]:
    yield from _partly_filled_columns(table)
    past_the_day = np.flatnonzero(table["period"][:, 1] > _LONGEST_DAY)
    for row in past_the_day:
        message = tr("A producer's periods are hours, and no day has more than 25.")
        yield Fault(table.place(row, "period"), message)
    if len(past_the_day) or table.is_unread("period").any():
        return
    given = _spell_out(table)
    for index, name in enumerate(given.names):
        is_own = given.scenario == index
        yield from _hour_faults(table, name, given.row[is_own], given.hour[is_own], given.hours)
        yield from _weight_faults(table, name, given.row[is_own])
    if table.is_filled("weight").any() and not (table["weight"] > 0).any():
        yield Fault(table.place(0, "weight"), tr("At least one scenario needs a weight above zero."))


def _partly_filled_columns(table: Table) -> Iterator[Fault]:
    for column in SERIES[1:]:
        is_typed = table.is_filled(column.key) | table.is_unread(column.key)
        if is_typed.any():
            message = tr("{column} is blank. Fill in the whole column, or none of it.", column=column.label)
            for row in np.flatnonzero(~is_typed & ~table.is_blank()):
                yield Fault(table.place(row, column.key), message)


def _hour_faults(table: Table, name: str, rows: Ints, hours: Ints, day_length: int) -> Iterator[Fault]:
    """A scenario must give each hour of the day once."""
    times_given = np.bincount(hours, minlength=day_length)
    if times_given.max() > 1:
        repeated = times_given.argmax()
        second_row = rows[hours == repeated][1]
        message = tr("Scenario {scenario} has hour {hour} twice.", scenario=name, hour=repeated + 1)
        yield Fault(table.place(second_row, "period"), message)
    if times_given.min() == 0:
        lacking = times_given.argmin()
        message = tr("Scenario {scenario} has no prices for hour {hour}.", scenario=name, hour=lacking + 1)
        yield Fault(table.place(rows[0], "period"), message)


def _weight_faults(table: Table, name: str, rows: Ints) -> Iterator[Fault]:
    weights = table["weight"]
    with_weight = rows[~np.isnan(weights[rows])]
    if len(with_weight):
        differing = with_weight[weights[with_weight] != weights[with_weight[0]]]
        if len(differing):
            message = tr("Scenario {scenario} has two different weights.", scenario=name)
            yield Fault(table.place(differing[0], "weight"), message)
    elif table.is_filled("weight").any():
        message = tr(
            "Scenario {scenario} has no weight. Give one to every scenario, or to none.", scenario=name
        )
        yield Fault(table.place(rows[0], "weight"), message)
