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
    """Return energies in whole Wh, with `blank` in place of NaN."""
    wh = np.rint(np.clip(mwh, -MAX_ENERGY, MAX_ENERGY) * WH)
    return np.where(np.isnan(wh), blank, wh).astype(np.int64)


def ratio(top: Floats, bottom: Floats) -> Floats:
    """Divide, with NaN where there is nothing to divide by."""
    return np.asarray(np.divide(top, bottom, out=np.full(np.shape(top), np.nan), where=bottom != 0))


def objects(values: Iterable[object]) -> Objects:
    """Return a one-dimensional array of Python objects, whatever they are."""
    return np.fromiter(values, dtype=object)


def positions(names: Objects, known: Sequence[str]) -> Ints:
    """Return where each name stands in `known`, or -1."""
    find = {name: index for index, name in enumerate(known)}.get
    return np.fromiter(map(find, names.tolist(), repeat(-1)), dtype=np.int64, count=len(names))


class ReadOnly:
    """Base of frozen dataclasses whose arrays must not change either."""

    def __post_init__(self: Any) -> None:
        for field in fields(self):
            value = getattr(self, field.name)
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
