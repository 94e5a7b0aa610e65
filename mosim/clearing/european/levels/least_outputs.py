"""Rows that say how much a ramped unit sells at the least, on the ladders of a `LevelModel`.

The model excuses a block whenever a ramp is tight. That is exact for whole switches, but half a rise and half
a fall excuse everything, so the solver's bounds are weak. These rows need no such switches.

Call a unit's divisible blocks that are in merit in a period its *wish*. It sells at least the lowest of: its
wish in this period, and its wish in any other period plus the ramps from there. Those amounts keep the ramps
themselves. So a unit below them could rise to them and gain, which no equilibrium allows.

With ramps of 30 MWh a period:

    wish             0    100    100    20
    sells at least   0     30     50    20

The wishes depend on the prices. So the output is cut into slices, each of which is sold if a few switches are
all on: one for each period that could hold it back, which says that the wish there is large enough.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ....arrays import Floats, Ints
from ...optimum.dispatch import in_mwh
from .mixed_programme import Sum
from .model import LevelModel

_MOST_PERIODS = 9
"""A slower unit, that more periods can hold back, is left out. Its rows would be too many."""


class _Wishes(NamedTuple):
    """What a unit may wish in one period."""

    amounts: Floats
    """In MWh: nothing, its first block, its first two, and so on."""
    is_more: list[int]
    """By amount: a switch that is on only if it wishes more than that."""

    def is_above(self, energy: float) -> int:
        """Return a switch that is on only if the wish is at least this energy, which is above zero."""
        return self.is_more[np.searchsorted(self.amounts, energy) - 1]


def add_least_outputs(model: LevelModel) -> None:
    for unit in model.dispatch.ramped.tolist():
        _add_unit(model, unit)


def _add_unit(model: LevelModel, unit: int) -> None:
    choices = model.choices
    periods = range(choices.auction.periods)
    choice = choices.of_unit[unit]
    is_on = model.is_on[choice] if choice >= 0 else model.programme.always
    initial = choices.auction.units.initial[unit]
    in_wh = [choices.rises.when_running[unit], choices.falls.when_running[unit], initial]
    rise, fall, initial_output = in_mwh(np.array(in_wh)).tolist()

    def ramps_between(period: int, other: int) -> float:
        """Return how far the unit may be above the other period in this one."""
        if other == period:
            return 0.0
        return float(rise * (period - other) if other < period else fall * (other - period))

    own = model.dispatch.offers_of(unit)
    bids = [own[model.offers.period[own] == period] for period in periods]
    wishes = [_wishes(model, bid) for bid in bids]
    for period in periods:
        most = wishes[period].amounts[-1]
        if initial >= 0:
            most = min(most, initial_output + ramps_between(period, -1))
        # A period from which the ramps reach the most in any case cannot hold this one back.
        holding_back = [
            (wishes[other], ramps) for other in periods if (ramps := ramps_between(period, other)) < most
        ]
        if 0 < len(holding_back) <= _MOST_PERIODS:
            _add_period(model, bids[period], is_on, most, holding_back)


def _wishes(model: LevelModel, bid: Ints) -> _Wishes:
    divisible = bid[~model.is_indivisible[bid]]
    is_in_merit = [model.merit_of(offer).exceeds for offer in divisible.tolist()]
    return _Wishes(
        amounts=np.append(0, model.when_on.upper[divisible].cumsum()),
        is_more=[*is_in_merit, model.programme.never],
    )


def _add_period(
    model: LevelModel, bid: Ints, is_on: int, most: float, holding_back: list[tuple[_Wishes, float]]
) -> None:
    """Add: output >= the sum of its slices that are sold. `holding_back` has wishes with their ramps."""
    programme = model.programme
    cuts = np.concatenate([wishes.amounts + ramps for wishes, ramps in holding_back])
    output_less_slices: Sum = [(offer, 1) for offer in bid.tolist()]
    for bottom, top in pairwise(np.unique(np.minimum(cuts, most)).tolist()):
        middle = (bottom + top) / 2
        wishes_enough = [wishes.is_above(middle - ramps) for wishes, ramps in holding_back if middle > ramps]
        needed = [is_on, *wishes_enough]
        if programme.never not in needed:
            # is sold >= 1 - the number of needed switches that are off
            is_sold = programme.column(0, 1)
            programme.at_least(1 - len(needed), [(is_sold, 1), *((switch, -1) for switch in needed)])
            output_less_slices.append((is_sold, bottom - top))
    programme.at_least(0, output_less_slices)
