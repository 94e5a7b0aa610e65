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

    Sellers at 10, 30 and 30 EUR/MWh meet a demand of 70 MWh. At the price of 30, the last two are tied:

    >>> market = Programme(
    ...     cost=np.array([10.0, 30.0, 30.0]), lower=np.zeros(3), upper=np.full(3, 50.0),
    ...     matrix=sparse.csc_array(np.ones((1, 3))), row_lower=np.array([70.0]), row_upper=np.array([70.0]),
    ... )
    >>> face = optimal_face(market, values=np.array([50.0, 20.0, 0.0]), duals=np.array([30.0]))
    >>> face.lower.tolist(), face.upper.tolist()
    ([50.0, 0.0, 0.0], [50.0, 50.0, 50.0])
    """
    stays = np.abs(programme.gains(duals)) > _INDIFFERENT * programme.column_sizes()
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
    has_a_column = np.diff(sparse.csr_array(small.matrix).indptr) > 0
    return Programme(
        cost=np.zeros(len(small.cost)),
        lower=small.lower,
        upper=small.upper,
        matrix=sparse.csc_array(small.matrix[has_a_column]),
        row_lower=small.row_lower[has_a_column],
        row_upper=small.row_upper[has_a_column],
    )
