"""Switches that may be on only where a ramp is tight.

A ramp overrules a block's merit only through its dual, and only a row at its limit has one. So a block that
is in merit and not whole, or out of merit and above its Minimum, has a tight ramp that stops it from moving.
"""

import numpy as np
from scipy import sparse

from ....arrays import Floats
from ...optimum.dispatch import Dispatch
from ...optimum.programme import Programme
from .mixed_programme import MixedProgramme, Sum

RISING = 1
FALLING = -1
_NEARLY = 1e-6
"""In MWh: bids that come this near to a ramp can make it tight."""


class TightRamps:
    """Adds each switch, with its row, when it is first asked for."""

    def __init__(self, dispatch: Dispatch, loosest: Programme, programme: MixedProgramme) -> None:
        """`loosest` has the bounds that hold in every setting."""
        self._dispatch = dispatch
        self._loosest = loosest
        self._programme = programme
        self._matrix = sparse.csr_array(dispatch.matrix[dispatch.ramp_rows])
        self._switches: dict[tuple[int, int], list[int]] = {}

    def stopping(self, offer: int, direction: int) -> list[int]:
        """Return the switches of the ramps that may stop a merit column from RISING, or from FALLING."""
        dispatch = self._dispatch
        columns = dispatch.merit_columns
        if not columns.is_ramped[offer]:
            return []
        periods = dispatch.auction.periods
        period = columns.period[offer]
        ramp = int(np.searchsorted(dispatch.ramped, columns.unit[offer]) * periods + period)
        # Rising here is a greater rise into this period, and a greater fall into the next.
        into_the_next = self._switch(ramp + 1, -direction) if period + 1 < periods else []
        return self._switch(ramp, direction) + into_the_next

    def _switch(self, ramp: int, direction: int) -> list[int]:
        if (ramp, direction) not in self._switches:
            self._switches[ramp, direction] = self._add_switch(ramp, direction)
        return self._switches[ramp, direction]

    def _add_switch(self, ramp: int, direction: int) -> list[int]:
        """Return a switch for one of the ramp rows, or none if the bids cannot take that to its limit."""
        loosest = self._loosest
        row = self._dispatch.ramp_rows[ramp]
        entries = slice(self._matrix.indptr[ramp], self._matrix.indptr[ramp + 1])
        columns = self._matrix.indices[entries]
        # The change is counted in the given direction, so that the limit in question is its upper one.
        factors: Floats = direction * self._matrix.data[entries]
        other_limit, limit = sorted([direction * loosest.row_lower[row], direction * loosest.row_upper[row]])

        when_whole = factors * loosest.upper[columns]
        most_change = when_whole[when_whole > 0].sum()
        if most_change < limit - _NEARLY:
            return []
        least_change = max(other_limit, when_whole[when_whole < 0].sum())
        # change >= least change + is tight * (limit - least change)
        is_tight = self._programme.switch()
        change: Sum = list(zip(columns.tolist(), factors.tolist(), strict=True))
        self._programme.at_least(least_change, [*change, (is_tight, least_change - limit)])
        return [is_tight]
