"""Read a book's cells and a result's energies in MWh, which is what the audit counts in."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..sheets.table import Table

WH_PER_MWH = 1e6


def whole_wh(energy: Floats) -> Floats:
    """Round energies in MWh to whole Wh, as a clearing does with those of the book.

    >>> whole_wh(np.array([1 / 3])).tolist()
    [0.333333]
    """
    return np.asarray(np.rint(energy * WH_PER_MWH) / WH_PER_MWH)


def limits_in(table: Table, column: str, hours: float) -> Floats:
    """Return a column of limits in MWh over one period. A blank limit is infinite."""
    return np.nan_to_num(whole_wh(table.energy(column, hours)), nan=np.inf)


def rows_and_periods(table: Table, name_column: str) -> Iterator[tuple[int, slice]]:
    """Yield each row that has a name, with the periods that it covers. A blank Period is the whole day."""
    names = table[name_column].tolist()
    for row, (first, last) in enumerate(table["period"].tolist()):
        if names[row]:
            yield row, slice(first - 1, last) if first else slice(None)
