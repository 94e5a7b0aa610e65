"""The bound that any prices give: welfare is at most what everyone could make at them, each on its own.

This is weak duality, or the Lagrangian relaxation of all the dispatch's rows. For any duals y, and any x that
keeps the rows,

    welfare = -cost @ x = gains @ x - y @ (matrix @ x),    where gains = matrix.T @ y - cost.

The first term is greatest with each column at its most where it gains, and at its least where it loses. The
second is greatest with each row at the limit that its dual's sign points to. A column's bounds depend only on
its own choice, so the bound is a sum over the choices.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from ....arrays import Floats
from ..choices import ON, OPEN, Choices, State

_NO_GAIN = 1e-9
"""In EUR/MWh: a smaller gain is a rounding error."""


class BoundAtPrices(NamedTuple):
    bound: float
    adds: Floats
    """By choice: how much higher the bound is with it on than off."""


class DualBound:
    def __init__(self, choices: Choices) -> None:
        dispatch = choices.dispatch
        on = dispatch.narrowed(choices.when_on)
        off = dispatch.narrowed(choices.when_off)
        # The other columns have one value in every setting, which goes into the rows' limits and the offset.
        moves = (on.lower != on.upper) | (off.lower != off.upper) | (on.lower != off.lower)
        self._programme = on.only(moves, on.lower)
        self._transposed = sparse.csr_array(self._programme.matrix.T)
        self._fixed_cost = choices.fixed_cost
        self._account = choices.owner[moves] + 1
        """By column: 0 if it has no choice, or else one more than its choice."""

        def finite(bounds: Floats) -> Floats:
            """An unlimited link or border can carry no more than all that is offered."""
            return np.asarray(np.minimum(bounds[moves], dispatch.most_energy))

        self._range_when_on = finite(on.lower), finite(on.upper)
        self._range_when_off = finite(off.lower), finite(off.upper)

    def at(self, duals: Floats, state: State) -> BoundAtPrices:
        """Return the bound on all the settings of a state. `duals` is by row, and may be any."""
        programme = self._programme
        limits = np.where(duals > 0, programme.row_lower, programme.row_upper)
        # A dual that leans on a missing limit would make the bound infinite, and zero is as valid.
        duals = np.where(np.isfinite(limits), duals, 0)
        gains = self._transposed @ duals - programme.cost
        gains[np.abs(gains) < _NO_GAIN] = 0

        made_when_on = self._most_made(gains, *self._range_when_on)
        made_when_off = self._most_made(gains, *self._range_when_off)
        adds = (made_when_on - made_when_off)[1:] - self._fixed_cost

        has_dual = duals != 0
        with_all_off = made_when_off.sum() - duals[has_dual] @ limits[has_dual] - programme.offset
        by_those_on = adds[state == ON].sum()
        by_those_open = np.maximum(adds[state == OPEN], 0).sum()
        return BoundAtPrices(float(with_all_off + by_those_on + by_those_open), adds)

    def _most_made(self, gains: Floats, least: Floats, most: Floats) -> Floats:
        """Return, by account, what its columns make if each takes the end of its range that suits it."""
        made = gains * np.where(gains > 0, most, least)
        return np.asarray(np.bincount(self._account, made, len(self._fixed_cost) + 1))
