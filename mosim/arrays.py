"""Array types, and the whole-number unit in which energy is counted."""

from collections.abc import Iterable, Sequence
from dataclasses import fields
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Objects = NDArray[np.object_]
Index = int | np.integer[Any]

WH = 1_000_000
"""Watt-hours in a MWh. Energy is counted in whole Wh, so that 0.7 + 0.1 is exactly 0.8."""

UNLIMITED = 2**53
"""Stands for a blank ramp or capacity, in Wh."""

MAX_ENERGY = 1e7
"""The largest quantity accepted, in MWh. It keeps every sum of Wh within 64 bits."""


def to_wh(mwh: Floats, blank: int = 0) -> Ints:
    """Return energies in whole Wh, with `blank` in place of NaN.

    >>> to_wh(np.array([0.7 + 0.1, np.nan]), blank=-1).tolist()
    [800000, -1]
    """
    wh = np.rint(np.clip(mwh, -MAX_ENERGY, MAX_ENERGY) * WH)
    return np.where(np.isnan(wh), blank, wh).astype(np.int64)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide, with NaN where there is nothing to divide by.

    >>> ratio(np.array([6.0, 6.0]), np.array([3.0, 0.0])).tolist()
    [2.0, nan]
    """
    quotient = np.full(np.shape(top), np.nan)
    np.divide(top, bottom, out=quotient, where=bottom != 0)
    return quotient


def take_or(values: NDArray[Any], indices: Ints, default: object) -> NDArray[Any]:
    """Return the values at these indices, and the default where an index is -1.

    >>> take_or(np.array([10, 20]), np.array([1, -1, 0]), default=0).tolist()
    [20, 0, 10]
    """
    # Index -1 is the last item, so the default is put there.
    return np.asarray(np.append(values, np.array(default))[indices])


def first_rows(group: Ints, is_chosen: Bools, group_count: int) -> Ints:
    """Return each group's first chosen row, or -1. Rows of group -1 belong to none.

    >>> first_rows(np.array([1, 1, 0, 1]), np.array([False, True, False, True]), 2).tolist()
    [-1, 1]
    """
    last_to_first = np.flatnonzero(is_chosen & (group >= 0))[::-1]
    first = np.full(group_count, -1, dtype=np.int64)
    # Where a group is written several times, the last write stays.
    first[group[last_to_first]] = last_to_first
    return first


def objects(values: Iterable[object]) -> Objects:
    """Return a one-dimensional array of Python objects, whatever they are."""
    return np.fromiter(values, dtype=object)


def positions(names: Objects, known: Sequence[str]) -> Ints:
    """Return where each name stands in `known`, or -1.

    >>> positions(objects(["PT", "FR", "ES"]), ["ES", "PT"]).tolist()
    [1, -1, 0]
    """
    index_of = {name: index for index, name in enumerate(known)}
    indices = map(index_of.get, names.tolist(), repeat(-1))  # Faster than a comprehension.
    return np.fromiter(indices, dtype=np.int64, count=len(names))


class ReadOnly:
    """Base of frozen dataclasses whose arrays must not change either."""

    def __post_init__(self: Any) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
