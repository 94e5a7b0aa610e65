"""A linear programme as arrays. `solver` solves it."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from ...arrays import Bools, Floats, Ints

Entries = tuple[ArrayLike, ArrayLike, ArrayLike]
"""Rows, columns and values of a matrix, which are broadcast together."""

TOLERANCE = 1e-7
"""How far HiGHS lets a solution break a limit."""


@dataclass(frozen=True, eq=False)
class Programme:
    """Minimise `cost @ x + offset`, with `row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`.

    Sellers of 50 MWh at 10 and at 30 EUR/MWh meet a demand of 70 MWh. The dual of that row is the price. At
    a price of 30, the first gains 20 EUR on each MWh:

    >>> market = Programme(
    ...     cost=np.array([10.0, 30.0]), lower=np.zeros(2), upper=np.full(2, 50.0),
    ...     matrix=sparse.csc_array([[1.0, 1.0]]), row_lower=np.array([70.0]), row_upper=np.array([70.0]),
    ... )
    >>> market.gains(np.array([30.0])).tolist()
    [20.0, 0.0]
    """

    cost: Floats
    lower: Floats
    upper: Floats
    matrix: sparse.csc_array
    row_lower: Floats
    row_upper: Floats
    offset: float = 0.0

    def gains(self, duals: Floats) -> Floats:
        """By column: what one more of it earns at these duals, less what it costs."""
        return np.asarray(self.matrix.T @ duals - self.cost)

    def column_sizes(self) -> Floats:
        """By column: the scale of its gain and of its rounding error. An order's is that of all its MWh."""
        return np.asarray(np.maximum(abs(self.matrix).sum(axis=0), 1))

    def rows_allow_zero(self) -> Bools:
        """By row: whether it holds with every column at zero, as a row without a column must."""
        return (self.row_lower <= TOLERANCE) & (self.row_upper >= -TOLERANCE)

    def only(self, kept: Bools, values: Floats) -> Self:
        """Return the programme over the kept columns, with the others at these values."""
        fixed = np.where(kept, 0, values)
        used = self.matrix @ fixed
        return type(self)(
            cost=self.cost[kept],
            lower=self.lower[kept],
            upper=self.upper[kept],
            matrix=self.matrix[:, kept],
            row_lower=self.row_lower - used,
            row_upper=self.row_upper - used,
            offset=self.offset + dot(self.cost, fixed),
        )

    def with_fixed(self, columns: Ints, values: Floats) -> Self:
        """Return the programme with these columns held at these values. Unlike in `only`, they stay in it."""
        lower, upper = self.lower.copy(), self.upper.copy()
        lower[columns] = values
        upper[columns] = values
        return replace(self, lower=lower, upper=upper)

    def with_columns(self, lower: Floats, upper: Floats, cost: Floats | float = 0) -> Self:
        """Return the programme with more columns, which are in none of its rows."""
        empty = sparse.csc_array((len(self.row_lower), len(lower)))
        return replace(
            self,
            cost=np.append(self.cost, np.broadcast_to(cost, len(lower))),
            lower=np.append(self.lower, lower),
            upper=np.append(self.upper, upper),
            matrix=sparse.csc_array(sparse.hstack([self.matrix, empty], format="csc")),
        )

    def with_rows(self, rows: sparse.sparray, lower: ArrayLike, upper: ArrayLike) -> Self:
        count = rows.shape[0]
        return replace(
            self,
            matrix=sparse.csc_array(sparse.vstack([self.matrix, rows], format="csc")),
            row_lower=np.append(self.row_lower, np.broadcast_to(lower, count)),
            row_upper=np.append(self.row_upper, np.broadcast_to(upper, count)),
        )


def dot(a: Floats, b: Floats) -> float:
    """Unlike `a @ b`, this wakes no BLAS threads, which cost far more than they save here."""
    return float((a * b).sum())


def sparse_matrix(shape: tuple[int, int], *entries: Entries) -> sparse.csc_array:
    """Return a matrix of these rows, columns and values. Entries in one place add up."""
    flat_entries = [[np.ravel(part) for part in np.broadcast_arrays(*entry)] for entry in entries]
    rows, columns, values = (np.concatenate(parts) for parts in zip(*flat_entries, strict=True))
    matrix = sparse.csc_array(
        (values.astype(float), (rows.astype(np.int32), columns.astype(np.int32))), shape=shape
    )
    matrix.eliminate_zeros()
    return matrix
