"""How much of its ramps each unit uses, and which of them bind."""

from dataclasses import dataclass

import numpy as np

from ...arrays import UNLIMITED, Bools, Ints
from ...language import tr
from ...market.ramps import Ramps, falls, rises
from ...result import Result
from ..caching import once_per_result
from ..tolerances import SOLVER_WH
from .claim import Claim, Paragraph, Period
from .words import mwh, per_mwh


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
        worth = tr("That limit has a shadow price of {price}.", price=per_mwh(self.shadow_price))
        return f"{binds} {worth}"


class RampsOneWay:
    """The ramps of one direction, on each unit's change into each period. Arrays are by unit and period."""

    def __init__(self, ramps: Ramps, lower: Ints, higher: Ints, is_free: Bools) -> None:
        """For a rise, `lower` is the energy before the change. For a fall, it is the energy after it."""
        self._ramps = ramps
        self._lower = lower
        self._higher = higher
        self.step: Ints = np.where(is_free, UNLIMITED, ramps.steps(lower))
        """The largest change that is allowed, in Wh."""
        self.binds: Bools = higher - lower >= self.step - SOLVER_WH

    def is_broken(self, into: int) -> Bools:
        """By unit: whether its change into a period is more than the ramp allows."""
        return self._higher[:, into] - self._lower[:, into] > self.step[:, into]

    def name(self, unit: int, into: int) -> str:
        """Return the English name of the ramp that limits a change into a period."""
        ramp = self._ramps.of(unit)
        # A blank start-up or shut-down ramp is the ordinary one, and goes by that name.
        if ramp.is_stopped(self._lower[unit, into]) and ramp.when_stopped != ramp.when_running:
            return self._ramps.stopped_name
        return self._ramps.running_name


class RampUse:
    """Each unit's energies against its ramps. The arrays are by unit and period, in Wh."""

    def __init__(self, result: Result) -> None:
        units = result.auction.units
        blocks = result.auction.blocks
        rule_set = result.settings.rule_set
        self._unit_names = units.name
        self._settings = result.settings
        self._optimum = result.outcome.optimum

        self.energy = np.zeros((len(units), result.auction.periods), dtype=np.int64)
        """Of its blocks. Ramps do not bind block orders."""
        np.add.at(self.energy, (blocks.unit, blocks.period), result.outcome.accepted)
        self.before: Ints = np.column_stack([units.initial, self.energy[:, :-1]])
        """The energy of the period before. Negative where there is no initial power."""

        rises_freely = self.before < 0
        falls_freely = rises_freely.copy()
        # A unit that is rejected for the day is not held to its initial power.
        falls_freely[result.outcome.withdrawn, 0] = True
        self.rise = RampsOneWay(rises(units, rule_set), self.before, self.energy, rises_freely)
        self.fall = RampsOneWay(falls(units, rule_set), self.energy, self.before, falls_freely)

        self.holds_back: Bools = self.rise.binds | _of_next_period(self.fall.binds)
        """Whether one more MWh there would break a ramp."""
        self.forces_in: Bools = self.fall.binds | _of_next_period(self.rise.binds)
        """Whether one MWh less would."""

    def holding_back(self, unit: int, period: int) -> Paragraph:
        return [*self._binding(unit, period, self.rise), *self._binding(unit, period + 1, self.fall)]

    def forcing_in(self, unit: int, period: int) -> Paragraph:
        return [*self._binding(unit, period, self.fall), *self._binding(unit, period + 1, self.rise)]

    def with_a_price(self, unit: int, period: int) -> Paragraph:
        """Return the ramps on both sides of a period that have a shadow price."""
        claims: Paragraph = []
        for into in (period, period + 1):
            for limit in (self.rise, self.fall):
                claims += [claim for claim in self._binding(unit, into, limit) if claim.shadow_price]
        return claims

    def _binding(self, unit: int, into: int, limit: RampsOneWay) -> list[RampBinds]:
        """Return the claim that a ramp binds in an optimised result, if it does."""
        periods = self.energy.shape[1]
        if into >= periods or not limit.binds[unit, into]:
            return []
        assert self._optimum
        is_rise = limit is self.rise
        worth_of_a_rise = float(self._optimum.ramp_prices[unit, into])
        return [
            RampBinds(
                unit=self._unit_names[unit],
                into=Period(into, self._settings.period_minutes, self._settings.date),
                ramp=limit.name(unit, into),
                rises=is_rise,
                step=int(limit.step[unit, into]),
                shadow_price=max(worth_of_a_rise if is_rise else -worth_of_a_rise, 0),
            )
        ]


@once_per_result
def ramp_use(result: Result) -> RampUse:
    return RampUse(result)


def _of_next_period(flags: Bools) -> Bools:
    return np.column_stack([flags[:, 1:], np.zeros(len(flags), dtype=bool)])
