"""A mixed-integer programme that grows from a linear one, a column and a row at a time."""

from typing import NamedTuple

import numpy as np

from ....arrays import Bools
from ...optimum.programme import Programme, sparse_matrix

Sum = list[tuple[int, float]]
"""Columns, each with its factor. [(a, 1), (b, -5)] stands for a - 5 * b."""


def times(factor: float, total: Sum) -> Sum:
    return [(column, factor * own) for column, own in total]


class _NewColumn(NamedTuple):
    lower: float
    upper: float
    cost: float
    is_whole: bool


class MixedProgramme:
    """The linear programme's columns keep their numbers, and the new ones follow."""

    def __init__(self, linear: Programme) -> None:
        self._linear = linear
        self._columns: list[_NewColumn] = []
        self._entries: list[tuple[int, int, float]] = []
        """Of the new rows: row, column and factor."""
        self._least: list[float] = []
        self.always = self.column(1, 1)
        """With `never`, a constant that can stand wherever a switch can."""
        self.never = self.column(0, 0)

    def column(self, lower: float, upper: float, cost: float = 0, is_whole: bool = False) -> int:
        """Add a column, and return its number."""
        self._columns.append(_NewColumn(lower, upper, cost, is_whole))
        return len(self._linear.cost) + len(self._columns) - 1

    def switch(self, cost: float = 0) -> int:
        """Add a column that is 0 or 1."""
        return self.column(0, 1, cost, is_whole=True)

    def at_least(self, least: float, total: Sum) -> None:
        """Add the row: total >= least."""
        row = len(self._least)
        self._entries += [(row, column, factor) for column, factor in total]
        self._least.append(least)

    def at_most(self, most: float, total: Sum) -> None:
        """Add the row: total <= most."""
        self.at_least(-most, times(-1, total))

    def implies(self, switch: int, *any_of: int) -> None:
        """Add the row that if this switch is on, so is one of the others."""
        self.at_least(0, [(switch, -1), *((other, 1) for other in any_of)])

    def build(self) -> tuple[Programme, Bools]:
        """Return the programme, and which of its columns are whole."""
        lower, upper, cost, new_is_whole = np.array(self._columns, dtype=float).T
        wide = self._linear.with_columns(lower, upper, cost)
        rows, columns, factors = np.array(self._entries, dtype=float).reshape(-1, 3).T
        new_rows = sparse_matrix((len(self._least), len(wide.cost)), (rows, columns, factors))
        is_whole = np.append(np.zeros(len(self._linear.cost), dtype=bool), new_is_whole > 0)
        return wide.with_rows(new_rows, self._least, np.inf), is_whole
