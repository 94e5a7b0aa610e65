"""The highest and the lowest prices that the settings of a state can have.

More supply never raises a price. So no price is above the one at which the least possible supply clears, and
none is below the one for the most possible supply. Only the units' choices are followed here. Whatever else
is not simply in merit or out of it counts in the way that is safe:

                          least supply          most supply
    a unit that is open   off                   on
    a ramped block        its Minimum           whole, at any price
    an indivisible block  nothing               whole, at any price
    block orders          all that buy, whole   all that sell, whole

Prices are levels of the `grid`. A member is a unit that is a choice, and has that choice's number.
"""

import numpy as np

from ....arrays import UNLIMITED, Bools, Floats, Ints
from ....market.auction import Auction
from ..choices import Choices
from .grid import PriceGrid

_ANY_FLOW = 1e17
"""In Wh: more than any curve reaches."""


class ReachablePrices:
    def __init__(self, choices: Choices, grid: PriceGrid) -> None:
        auction = choices.auction
        columns = grid.columns
        members = len(choices.units)
        self._zones = len(auction.zones)
        self._zone = auction.units.zone[choices.units]
        """By member."""
        self._periods = np.arange(auction.periods)

        on = grid.steps(choices.when_on)
        off = grid.steps(choices.when_off)
        owner = choices.owner[: len(columns)]
        is_indivisible = owner >= members
        is_ramped = columns.is_ramped

        # By zone, with every member off.
        bought, sold = _in_orders(auction)
        in_merit = np.where(is_ramped, 0, off.step)
        self._least = grid.curves(columns.zone, self._zones, off.start, in_merit)
        self._least += (auction.contracted - bought)[:, :, None]
        of_ramped = np.where(is_ramped, off.step, 0)
        of_indivisible = np.where(is_indivisible, on.start + on.step, 0)
        self._most = grid.curves(columns.zone, self._zones, off.start + of_ramped + of_indivisible, in_merit)
        self._most += (auction.contracted + sold)[:, :, None]

        # By member: what it adds to its zone by being on. Its scheduled stop is there already.
        member = np.where(is_indivisible, -1, owner)
        added = on.step - off.step
        added_in_merit = np.where(is_ramped, 0, added)
        added_by_ramped = np.where(is_ramped, added, 0)
        self._adds_least = grid.curves(member, members, on.start, added_in_merit)
        self._adds_most = grid.curves(member, members, on.start + added_by_ramped, added_in_merit)

        # By zone and period: its net export with all its links full outwards, and with all full inwards.
        capacity = np.where(auction.network.capacity == UNLIMITED, _ANY_FLOW, auction.network.capacity)
        self._most_export = capacity.sum(axis=2).T
        self._least_export = -capacity.sum(axis=1).T

    def highest(self, is_on: Bools, candidates: Ints) -> Ints:
        """Return the highest level of a member's zone, by member and period. `is_on` is by member.

        The members are first those that are on, and then the candidates, each as if it alone were on too.
        """
        supply = self._with_members(self._least, self._adds_least, is_on)
        by_zone = self._clearing_levels(supply, highest=True)
        of_those_on = by_zone[self._zone[is_on]]
        if not len(candidates):
            return of_those_on
        return np.concatenate([of_those_on, self._highest_with_each(supply, candidates, by_zone)])

    def lowest(self, may_be_on: Bools) -> Ints:
        """Return the lowest level by zone and period. `may_be_on` is by member."""
        supply = self._with_members(self._most, self._adds_most, may_be_on)
        return self._clearing_levels(supply, highest=False)

    def _with_members(self, with_all_off: Floats, adds: Floats, is_added: Bools) -> Floats:
        supply = with_all_off.copy()
        for member in np.flatnonzero(is_added).tolist():
            supply[self._zone[member]] += adds[member]
        return supply

    def _clearing_levels(self, supply: Floats, highest: bool) -> Ints:
        """Return the highest or lowest level at which each zone can clear: exactly for up to two zones.

        A zone is dearest when it exports all that its links can take, and cheapest when it imports all. Two
        zones share a price, unless that lies beyond those ends.
        """
        dearest = _crossing(supply, self._most_export, highest)
        cheapest = _crossing(supply, self._least_export, highest)
        if self._zones > 2:
            return dearest if highest else cheapest
        shared = _crossing(supply.sum(axis=0), np.zeros(1), highest)
        return np.clip(shared, cheapest, dearest)

    def _highest_with_each(self, supply: Floats, members: Ints, without: Ints) -> Ints:
        """Do as `_clearing_levels` for each member's zone, with that member added to the supply.

        Adding whole curves for every member would take most of the search's time. So the crossings are found
        by bisection, which reads only a few levels. None is above the level `without` the member.
        """
        zone = self._zone[members]
        # The curves are those of the zones, and then that of all zones together.
        curves = np.concatenate([supply, supply.sum(axis=0)[None]])
        if self._zones != 2:
            (dearest,) = self._bisect(curves, zone[None], self._most_export[zone][None], members, without)
            return np.asarray(dearest)
        together = np.full(len(zone), self._zones)
        no_export = np.zeros((len(zone), len(self._periods)))
        dearest, cheapest, shared = self._bisect(
            curves,
            curve=np.stack([zone, zone, together]),
            export=np.stack([self._most_export[zone], self._least_export[zone], no_export]),
            members=members,
            without=without,
        )
        return np.asarray(np.clip(shared, cheapest, dearest))

    def _bisect(self, curves: Floats, curve: Ints, export: Floats, members: Ints, without: Ints) -> Ints:
        """Return the first level at which a curve, plus what a member adds, exceeds an export.

        `curve` is by crossing and member. `export` and the result are by crossing, member and period.
        """
        _, periods, levels = curves.shape
        # Where level 0 is in the flattened arrays, which are much quicker to read.
        in_curves = (curve[:, :, None] * periods + self._periods) * levels
        in_adds = (members[:, None] * periods + self._periods) * levels
        last = without[self._zone[members]]

        level = np.zeros(in_curves.shape, dtype=np.int64)
        for power in reversed(range(int(last.max()).bit_length())):
            # Go on by a stride if the supply still fits at its last level. The strides halve.
            stride = 2**power
            probe = np.minimum(level + (stride - 1), last)
            supply = curves.take(in_curves + probe) + self._adds_least.take(in_adds + probe)
            level += (supply <= export) * stride
        return np.asarray(np.minimum(level, last))


def _crossing(supply: Floats, export: Floats, highest: bool) -> Ints:
    """Return the highest or the lowest level at which a net supply can equal an export.

    The two differ where a curve is flat at the export:

    >>> supply = np.array([-120.0, -20.0, 0.0, 160.0, 160.0])
    >>> [int(_crossing(supply, np.array(0.0), highest)) for highest in (False, True)]
    [2, 3]
    """
    export = export[..., None]
    is_passed = supply <= export if highest else supply < export
    top_level = supply.shape[-1] - 1
    return np.asarray(np.minimum(is_passed.sum(axis=-1), top_level))


def _in_orders(auction: Auction) -> tuple[Floats, Floats]:
    """Return the Wh that block orders could buy, and those that they could sell, by zone and period."""
    orders = auction.orders
    zone = auction.units.zone[orders.unit]
    sells = auction.units.sells[orders.unit]
    bought = np.zeros((len(auction.zones), auction.periods))
    sold = np.zeros_like(bought)
    np.add.at(bought, zone[~sells], orders.energy[~sells])
    np.add.at(sold, zone[sells], orders.energy[sells])
    return bought, sold
