"""All the optima of a linear programme, which lie on one face of it."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from ...arrays import Bools, Floats
from .programme import Programme

_INDIFFERENT = 1e-7
"""In EUR/MWh."""


def optimal_face(programme: Programme, values: Floats, duals: Floats) -> Programme:
    """Return the programme cut down to its optima, given any one of them and any valid duals.

    By complementary slackness, a column that gains or loses at these duals stays where it is, and a row
    with a dual stays tight. The columns that can still move are tied.
    """
    gain = programme.matrix.T @ duals - programme.cost
    # An order's column is a ratio, so its gain and its rounding error are those of all its MWh.
    size = np.maximum(abs(programme.matrix).sum(axis=0), 1)
    stays = np.abs(gain) > _INDIFFERENT * size
    binds = np.abs(duals) > _INDIFFERENT
    used = programme.matrix @ values
    return replace(
        programme,
        lower=np.where(stays, values, programme.lower),
        upper=np.where(stays, values, programme.upper),
        row_lower=np.where(binds, used, programme.row_lower),
        row_upper=np.where(binds, used, programme.row_upper),
    )


def over_columns(programme: Programme, kept: Bools, values: Floats) -> Programme:
    """Return the limits on the kept columns, with the others at these values, and with no objective."""
    small = programme.only(kept, values)
    touched = np.diff(sparse.csr_array(small.matrix).indptr) > 0
    return Programme(
        np.zeros(len(small.cost)),
        small.lower,
        small.upper,
        sparse.csc_array(small.matrix[touched]),
        small.row_lower[touched],
        small.row_upper[touched],
    )
