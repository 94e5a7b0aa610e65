"""A mixed-integer programme that grows from a linear one, a column and a row at a time."""

import numpy as np

from ...arrays import Bools
from ..optimum.programme import Programme, sparse_matrix

Sum = list[tuple[int, float]]
"""Columns, each with its factor."""


class MixedProgramme:
    def __init__(self, linear: Programme) -> None:
        self._linear = linear
        self._columns: list[tuple[float, float, float, bool]] = []
        self._entries: list[tuple[int, int, float]] = []
        self._least: list[float] = []
        self.always = self.column(1, 1)
        """With `never`, a constant that can stand wherever a switch can."""
        self.never = self.column(0, 0)

    def column(self, lower: float, upper: float, cost: float = 0, is_whole: bool = False) -> int:
        self._columns.append((lower, upper, cost, is_whole))
        return len(self._linear.cost) + len(self._columns) - 1

    def switch(self, cost: float = 0) -> int:
        """Add a column that is 0 or 1."""
        return self.column(0, 1, cost, is_whole=True)

    def at_least(self, least: float, total: Sum) -> None:
        self._entries += [(len(self._least), column, factor) for column, factor in total]
        self._least.append(least)

    def implies(self, switch: int, *any_of: int) -> None:
        self.at_least(0, [(switch, -1), *((other, 1) for other in any_of)])

    def build(self) -> tuple[Programme, Bools]:
        """Return the programme, and which of its columns are whole."""
        lower, upper, cost, is_whole = np.array(self._columns, dtype=float).T
        wide = self._linear.with_columns(lower, upper, cost)
        entries = np.array(self._entries, dtype=float).reshape(-1, 3)
        rows = sparse_matrix(
            (len(self._least), len(wide.cost)), (entries[:, 0], entries[:, 1], entries[:, 2])
        )
        whole = np.append(np.zeros(len(self._linear.cost), dtype=bool), is_whole > 0)
        return wide.with_rows(rows, self._least, np.inf), whole
