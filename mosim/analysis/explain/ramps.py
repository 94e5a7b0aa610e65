"""Which ramps bind in an optimised result."""

from dataclasses import dataclass

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints
from ...language import N_, tr
from ...market.conditions import Condition
from ...result import Result
from .claim import Claim, Paragraph, Period
from .words import mwh, per_mwh

SOLVER_WH = 25
"""The solver's energies are rounded block by block, so a sum of them may be off by this much."""


@dataclass(frozen=True)
class RampBinds(Claim):
    unit: str
    into: Period
    ramp: str
    rises: bool
    step: int
    shadow_price: float

    def text(self) -> str:
        binds = tr(
            "{unit} rises into {when} by {step}, all that its {ramp} allows."
            if self.rises
            else "{unit} falls into {when} by {step}, all that its {ramp} allows.",
            unit=self.unit,
            when=str(self.into),
            step=mwh(self.step),
            ramp=tr(self.ramp),
        )
        if not self.shadow_price:
            return binds
        return f"{binds} {tr('That limit has a shadow price of {price}.', price=per_mwh(self.shadow_price))}"


class RampUse:
    """Each unit's change into each period, against its limits. The arrays are by unit and period, in Wh."""

    def __init__(self, result: Result) -> None:
        self._result = result
        auction, units, blocks = result.auction, result.auction.units, result.auction.blocks
        self.energy = np.zeros((len(units), auction.periods), dtype=np.int64)
        """Of its blocks. Ramps do not bind block orders."""
        np.add.at(self.energy, (blocks.unit, blocks.period), result.outcome.accepted)
        self.before: Ints = np.column_stack([units.initial, self.energy[:, :-1]])
        """Negative where the first period is free."""

        running_from = np.maximum(units.minimum, 1)[:, None]
        has_start_ramps = result.settings.rule_set.applies(Condition.START_UP_RAMPS)
        self._starts = (self.before < running_from) & has_start_ramps
        self._stops = (self.energy < running_from) & has_start_ramps
        self.most_rise: Ints = np.where(self._starts, units.start_up[:, None], units.ramp_up[:, None])
        self.most_fall: Ints = np.where(self._stops, units.shut_down[:, None], units.ramp_down[:, None])
        self.most_rise[self.before < 0] = UNLIMITED
        self.most_fall[self.before < 0] = UNLIMITED
        # A unit that is rejected for the day is not held to its initial power.
        self.most_fall[result.outcome.withdrawn, 0] = UNLIMITED

        self._rise_binds = self.energy - self.before >= self.most_rise - SOLVER_WH
        self._fall_binds = self.before - self.energy >= self.most_fall - SOLVER_WH
        self.holds_back: Bools = self._rise_binds | _of_next_period(self._fall_binds)
        self.forces_in: Bools = self._fall_binds | _of_next_period(self._rise_binds)

    def name(self, unit: int, period: int, rises: bool) -> str:
        """Return the English name of the ramp that limits a change into a period."""
        units = self._result.auction.units
        # A blank start-up or shut-down ramp is the ordinary one, and goes by that name.
        if rises:
            is_own = self._starts[unit, period] and units.start_up[unit] != units.ramp_up[unit]
            return N_("start-up ramp") if is_own else N_("ramp up")
        is_own = self._stops[unit, period] and units.shut_down[unit] != units.ramp_down[unit]
        return N_("shut-down ramp") if is_own else N_("ramp down")

    def holding_back(self, unit: int, period: int) -> Paragraph:
        return [*self._binding(unit, period, rises=True), *self._binding(unit, period + 1, rises=False)]

    def forcing_in(self, unit: int, period: int) -> Paragraph:
        return [*self._binding(unit, period, rises=False), *self._binding(unit, period + 1, rises=True)]

    def with_a_price(self, unit: int, period: int) -> Paragraph:
        """Return the ramps on both sides of a period that have a shadow price."""
        return [
            claim
            for into in (period, period + 1)
            for rises in (True, False)
            for claim in self._binding(unit, into, rises)
            if claim.shadow_price
        ]

    def _binding(self, unit: int, into: int, rises: bool) -> list[RampBinds]:
        result = self._result
        binds, most = (self._rise_binds, self.most_rise) if rises else (self._fall_binds, self.most_fall)
        if into >= result.auction.periods or not binds[unit, into]:
            return []
        assert result.outcome.optimum
        worth_of_a_rise = float(result.outcome.optimum.ramp_prices[unit, into])
        return [
            RampBinds(
                unit=result.auction.units.name[unit],
                into=Period.of(result, into),
                ramp=self.name(unit, into, rises),
                rises=rises,
                step=int(most[unit, into]),
                shadow_price=max(worth_of_a_rise if rises else -worth_of_a_rise, 0),
            )
        ]


def _of_next_period(flags: Bools) -> Bools:
    return np.column_stack([flags[:, 1:], np.zeros(len(flags), dtype=bool)])
