"""Read the Scenarios sheet as a tree, and find its faults."""

from collections.abc import Iterator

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


def _layout(table: Table) -> tuple[list[str], Ints, Ints, Ints, int]:
    """Return the names, each entry's row, scenario and hour, and the day's length."""
    named = table.is_filled("scenario")
    names = list(dict.fromkeys(table["scenario"][named]))
    hours = min(int(table["period"].max(initial=0)), _LONGEST_DAY) or 24
    rows, hour = table.by_period(named, hours)
    return names, rows, positions(table["scenario"][rows], names), hour, hours


def read_tree(study: Study) -> Tree:
    """Weights are normalised, and a scenario of weight zero is left out."""
    table = study.scenarios
    names, rows, scenario, hour, hours = _layout(table)
    prices = np.empty((len(SERIES), len(names), hours))
    prices[:, scenario, hour] = [table.measured(column.key)[rows] for column in SERIES]
    weights = np.full(len(names), np.nan)
    np.fmax.at(weights, scenario, table["weight"][rows])
    weights = np.nan_to_num(weights, nan=1)
    kept = np.flatnonzero(weights)
    prices = with_constants(study, table, prices[:, kept])
    return Tree(tuple(names[index] for index in kept), weights[kept] / weights.sum(), prices)


def scenario_faults(table: Table) -> Iterator[Fault]:
    for column in SERIES[1:]:
        filled = table.is_filled(column.key) | table.is_unread(column.key)
        for row in np.flatnonzero(~filled & ~table.is_blank() & filled.any()):
            message = tr("{column} is blank. Fill in the whole column, or none of it.", column=column.label)
            yield Fault(table.place(row, column.key), message)
    past_the_day = np.flatnonzero(table["period"][:, 1] > _LONGEST_DAY)
    for row in past_the_day:
        yield Fault(
            table.place(row, "period"), tr("A producer's periods are hours, and no day has more than 25.")
        )
    if len(past_the_day) or table.is_unread("period").any():
        return
    names, rows, scenario, hour, hours = _layout(table)
    weights = table["weight"]
    for index, name in enumerate(names):
        own, times = rows[scenario == index], np.bincount(hour[scenario == index], minlength=hours)
        if times.max() > 1:
            again = own[hour[scenario == index] == times.argmax()][1]
            yield Fault(
                table.place(again, "period"),
                tr("Scenario {scenario} has hour {hour} twice.", scenario=name, hour=times.argmax() + 1),
            )
        if times.min() == 0:
            message = tr(
                "Scenario {scenario} has no prices for hour {hour}.", scenario=name, hour=times.argmin() + 1
            )
            yield Fault(table.place(own[0], "period"), message)
        weighed = own[~np.isnan(weights[own])]
        if not len(weighed) and table.is_filled("weight").any():
            message = tr(
                "Scenario {scenario} has no weight. Give one to every scenario, or to none.", scenario=name
            )
            yield Fault(table.place(own[0], "weight"), message)
        for row in weighed[weights[weighed] != weights[weighed[:1]]][:1]:
            yield Fault(
                table.place(row, "weight"),
                tr("Scenario {scenario} has two different weights.", scenario=name),
            )
    if table.is_filled("weight").any() and not (weights > 0).any():
        yield Fault(table.place(0, "weight"), tr("At least one scenario needs a weight above zero."))
