"""The complex conditions that a book can state, and the cells that state each."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..arrays import Bools
from ..language import N_
from ..sheets.table import Table


def _above_zero(table: Table, column: str) -> Bools:
    return np.asarray(table[column] > 0)


def _is_scalable(table: Table, column: str) -> Bools:
    return np.asarray(table["condition"] == "scalable")


def _income_term(table: Table, column: str) -> Bools:
    return _above_zero(table, column) & ~_is_scalable(table, column)


def _scalable_term(table: Table, column: str) -> Bools:
    return _above_zero(table, column) & _is_scalable(table, column)


def _any_row(table: Table, column: str) -> Bools:
    return ~table.is_blank()


@dataclass(frozen=True)
class Cells:
    """A column in which a condition is stated."""

    sheet: str
    column: str
    states: Callable[[Table, str], Bools] = Table.is_filled
    """Returns the rows that state it."""
    side: str = ""
    """"sell" or "buy", if the column means this condition for one side only."""
    is_limit: bool = False


def _limit(column: str) -> Cells:
    """Return a column of Units that limits a unit's energy, and where a blank is no limit.

    From this alone, the unit counts as having a condition, and What if has a switch for it.
    """
    return Cells("units", column, is_limit=True)


class Condition(Enum):
    """Each has its English words, as they stand in "The simple rules do not apply ramps", and its cells.

    The weightiest comes first: those that can keep a unit out for the whole day, then those that can keep
    it out of a period, then those that only trim it. A scheduled stop merely softens a minimum income.
    """

    MINIMUM_INCOME = (
        N_("minimum income"),
        Cells("units", "variable", _income_term),
        Cells("units", "fixed", _income_term),
    )
    SCALABLE = N_("the scalable condition"), Cells("units", "condition", _is_scalable)
    SCALABLE_VARIABLE_TERM = (
        N_("a variable term in a scalable order"),
        Cells("units", "variable", _scalable_term),
    )
    BLOCK_ORDERS = N_("block orders"), Cells("block_orders", "order", _any_row)
    MINIMUM_VOLUMES = N_("minimum volumes"), Cells("bids", "minimum", _above_zero, side="sell")
    MINIMUM_OUTPUT = N_("minimum output"), Cells("units", "min_power", _above_zero, side="sell")
    MINIMUM_DEMAND = (
        N_("minimum demand"),
        Cells("units", "min_power", _above_zero, side="buy"),
        Cells("bids", "minimum", _above_zero, side="buy"),
    )
    INDIVISIBLE_BLOCKS = N_("indivisible blocks"), Cells("bids", "indivisible")
    RAMPS = N_("ramps"), _limit("ramp_up"), _limit("ramp_down")
    START_UP_RAMPS = N_("start-up and shut-down ramps"), _limit("start_up"), _limit("shut_down")
    RAMPS_ON_ORDERS = N_("a unit's ramps to its block orders"), Cells("units", "unit")
    SCHEDULED_STOPS = N_("scheduled stops"), Cells("bids", "stop")

    def __init__(self, words: str, *cells: Cells) -> None:
        self.words = words
        self.cells = cells
        self.limit_columns = tuple(one.column for one in cells if one.is_limit)


LIMIT_COLUMNS = tuple(column for condition in Condition for column in condition.limit_columns)
