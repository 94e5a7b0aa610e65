"""Rows that say how much a ramped unit sells at the least, on the ladders of `Levels`.

`Levels` excuses a block whenever a ramp is tight. That is exact for whole switches, but half a rise and half
a fall excuse everything, so the solver's bounds are weak. These rows need no such switches.

Call a unit's divisible blocks that are in merit in a period its wish. It sells at least the lowest of: its
wish in this period, and its wish in any other period plus the ramp from there. Those amounts keep the ramps
themselves. So a unit below them could rise to them and gain, which no equilibrium allows.
"""

from itertools import pairwise

import numpy as np

from ..optimum.dispatch import in_mwh
from .levels import Levels
from .mixed_programme import Sum

_MOST_PERIODS = 9
"""A slower unit, that this many periods can hold back, is left out. Its rows would be too many."""


def add_least_outputs(levels: Levels) -> None:
    for unit in levels.dispatch.ramped.tolist():
        _add_unit(levels, unit)


def _add_unit(levels: Levels, unit: int) -> None:
    model, units = levels.model, levels.choices.auction.units
    own = np.flatnonzero(levels.dispatch.unit == unit)
    up, down = in_mwh(np.array([units.ramp_up[unit], units.ramp_down[unit]])).tolist()
    choice = levels.choices.of_unit[unit]
    is_on = levels.is_on[choice] if choice >= 0 else model.always

    # By period: the wishes that it may have, from 0 up, and the switch that is on if it has the next.
    wishes, in_merit = [], []
    for period in range(levels.periods):
        offers = own[(levels.period[own] == period) & ~levels.is_indivisible[own]]
        wishes.append(np.append(0, levels.on.upper[offers].cumsum()))
        switches = [levels.merit(units.zone[unit], period, price)[1] for price in levels.price[offers]]
        in_merit.append([*switches, model.never])

    for period in range(levels.periods):
        most = wishes[period][-1]
        if units.initial[unit] >= 0:
            most = min(most, in_mwh(units.initial[[unit]])[0] + up * (period + 1))
        ramp_from = {other: up * (period - other) for other in range(period)} | {period: 0.0}
        ramp_from |= {other: down * (other - period) for other in range(period + 1, levels.periods)}
        ramp_from = {other: ramp for other, ramp in ramp_from.items() if ramp < most}
        if not 0 < len(ramp_from) <= _MOST_PERIODS:
            continue
        # Cut its output into slices, each of which it sells if the same few switches are all on.
        ends = np.concatenate([wishes[other] + ramp for other, ramp in ramp_from.items()])
        output: Sum = [(offer, 1) for offer in own[levels.period[own] == period].tolist()]
        for bottom, top in pairwise(np.unique(np.minimum(ends, most)).tolist()):
            middle = (bottom + top) / 2
            needed = [is_on] + [
                in_merit[other][np.searchsorted(wishes[other], middle - ramp) - 1]
                for other, ramp in ramp_from.items()
                if middle > ramp
            ]
            if model.never not in needed:
                is_sold = model.column(0, 1)
                model.at_least(1 - len(needed), [(is_sold, 1), *((switch, -1) for switch in needed)])
                output.append((is_sold, bottom - top))
        model.at_least(0, output)
