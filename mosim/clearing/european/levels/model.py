"""The dispatch with a switch for each choice, and the rows that make it agree with the ladders' prices.

These rows say only what equilibrium says, so they hold in every valid setting. Each is written above its code
as an inequality, in which a switch is 0 or 1. An offer here is any merit column, a border's too.
"""

from dataclasses import replace

import numpy as np

from ....arrays import Bools, Floats, Ints
from ...optimum.mixed_solver import HALF
from ...optimum.programme import Programme
from ..choices import Choices
from .ladders import Ladders, MeritSwitches
from .mixed_programme import MixedProgramme, Sum
from .tight_ramps import FALLING, RISING, TightRamps


class LevelModel:
    def __init__(self, choices: Choices, is_fine: bool) -> None:
        """`is_fine` asks for ladders with many rungs, which the incomes and the ramps need."""
        self.choices = choices
        self.dispatch = choices.dispatch
        self.offers = self.dispatch.merit_columns
        self.is_indivisible = np.zeros(len(self.offers), dtype=bool)
        """By offer."""
        self.is_indivisible[self.dispatch.column[choices.blocks]] = True

        self.when_on = self._narrow_and_finite(choices.when_on)
        self._when_off = self._narrow_and_finite(choices.when_off)
        loosest = replace(
            self.when_on,
            lower=np.minimum(self.when_on.lower, self._when_off.lower),
            upper=np.maximum(self.when_on.upper, self._when_off.upper),
        )
        self._can_move = (loosest.lower < loosest.upper)[: len(self.offers)]

        self.programme = MixedProgramme(loosest)
        self.is_on = [self.programme.switch(cost) for cost in choices.fixed_cost.tolist()]
        """By choice: its switch."""
        self.ladders = Ladders(choices, self.programme, is_fine)
        self._tight_ramps = TightRamps(self.dispatch, loosest, self.programme)
        self._add_choices()
        self._add_links()
        for offer in np.flatnonzero(self._can_move).tolist():
            self._add_merit(offer)

    def _narrow_and_finite(self, programme: Programme) -> Programme:
        """A bound becomes the factor of a switch, so it must be finite."""
        narrow = self.dispatch.narrowed(programme)
        return replace(narrow, upper=np.minimum(narrow.upper, self.dispatch.most_energy))

    def merit_of(self, offer: int) -> MeritSwitches:
        offers = self.offers
        return self.ladders.merit(offers.zone[offer], offers.period[offer], offers.price[offer])

    def _add_choices(self) -> None:
        """A column has the bounds for its choice's side, and a choice is on only with those that it needs."""
        on, off = self.when_on, self._when_off
        programme = self.programme
        for column in np.flatnonzero(self.choices.owner >= 0).tolist():
            is_on = self.is_on[self.choices.owner[column]]
            # column <= upper when off + is on * (upper when on - upper when off), and so for the lower
            if on.upper[column] != off.upper[column]:
                change = on.upper[column] - off.upper[column]
                programme.at_most(off.upper[column], [(column, 1), (is_on, -change)])
            if on.lower[column] != off.lower[column]:
                change = on.lower[column] - off.lower[column]
                programme.at_least(off.lower[column], [(column, 1), (is_on, -change)])
        for needing, needed in self.choices.needs.tolist():
            programme.implies(self.is_on[needing], self.is_on[needed])

    def _add_links(self) -> None:
        auction = self.choices.auction
        by_link = self.dispatch.flows.reshape(-1, auction.periods).tolist()
        flows = dict(zip(auction.network.links, by_link, strict=True))
        for source, target in flows:
            for period in range(auction.periods):
                flow = flows[source, target][period]
                flow_back = flows[target, source][period]
                self._add_link(source, target, period, flow, flow_back)

    def _add_link(self, source: int, target: int, period: int, flow: int, flow_back: int) -> None:
        """The target is dearer than the source only if the link to it is full, and the way back empty."""
        programme = self.programme
        capacity = self.when_on.upper[flow]
        capacity_back = self.when_on.upper[flow_back]
        if not capacity and not capacity_back:
            return
        can_be_full = np.isfinite(self.choices.when_on.upper[flow])
        is_dearer = programme.switch() if can_be_full else programme.never
        # flow >= capacity * is dearer
        programme.at_least(0, [(flow, 1), (is_dearer, -capacity)])
        # flow back <= capacity back * (1 - is dearer)
        programme.at_most(capacity_back, [(flow_back, 1), (is_dearer, capacity_back)])
        # If the target is above a rung, then so is the source, or else the target is dearer.
        above = self.ladders.above
        for target_is_above, source_is_above in zip(
            above[target][period], above[source][period], strict=True
        ):
            programme.implies(target_is_above, source_is_above, is_dearer)

    def _add_merit(self, offer: int) -> None:
        """An offer in merit is accepted whole, and one out of merit gets only its Minimum."""
        programme = self.programme
        owner = self.choices.owner[offer]
        size = self.when_on.upper[offer]
        reaches, exceeds = self.merit_of(offer)
        if self.is_indivisible[offer]:
            # It may be rejected in merit, but not accepted out of it.
            programme.implies(self.is_on[owner], reaches)
        elif self.offers.sign[offer] < 0:
            # size * (1 - reaches) <= bought <= size * (1 - exceeds)
            programme.at_most(size, [(offer, 1), (exceeds, size)])
            programme.at_least(size, [(offer, 1), (reaches, size)])
        else:
            # sold >= size * (exceeds + is on - 1 - the tight ramps that stop it from rising)
            can_be_withdrawn = self._when_off.upper[offer] < size
            is_on = self.is_on[owner] if can_be_withdrawn else programme.always
            excuses = [(is_tight, size) for is_tight in self._tight_ramps.stopping(offer, RISING)]
            programme.at_least(-size, [(offer, 1), (exceeds, -size), (is_on, -size), *excuses])
            if not self.offers.is_ramped[offer]:
                self._add_out_of_merit(offer)

    def add_ramped_out_of_merit(self) -> None:
        """Hold ramped blocks to their merit from above too. That takes many switches, so it is optional."""
        for offer in np.flatnonzero(self._can_move & self.offers.is_ramped & ~self.is_indivisible).tolist():
            self._add_out_of_merit(offer)

    def _add_out_of_merit(self, offer: int) -> None:
        """sold <= Minimum + (size - Minimum) * (reaches + the tight ramps that stop it from falling)"""
        least = self.when_on.lower[offer]
        room = self.when_on.upper[offer] - least
        excuses = [self.merit_of(offer).reaches, *self._tight_ramps.stopping(offer, FALLING)]
        self.programme.at_most(least, [(offer, 1), *((switch, -room) for switch in excuses)])

    def forbid(self, is_on: Bools) -> None:
        """At least one choice differs from this setting.

        the sum of (1 - switch) over those that are on + the sum of switch over those that are off >= 1
        """
        differences: Sum = list(zip(self.is_on, np.where(is_on, -1, 1).tolist(), strict=True))
        self.programme.at_least(1 - int(is_on.sum()), differences)

    def setting_in(self, solution: Floats) -> Bools:
        return np.asarray(solution[self.is_on] > HALF)

    def switches_at(self, is_on: Bools, duals: Floats) -> tuple[Ints, Floats]:
        """Return the switches of the choices and the ladders, and their values at this setting and duals."""
        prices = duals[: self.dispatch.balances].reshape(-1, self.choices.auction.periods)
        values = dict(zip(self.is_on, is_on.tolist(), strict=True)) | self.ladders.switches_at(prices)
        return np.array(list(values)), np.array(list(values.values()), dtype=float)
