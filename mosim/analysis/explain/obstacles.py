"""Limits that keep a unit or an indivisible block out, whatever its price."""

from dataclasses import dataclass

import numpy as np

from ...arrays import UNLIMITED, Ints
from ...language import tr
from ...market.conditions import Condition
from ...market.ramps import falls, rises
from ...result import Result
from .claim import Claim, Paragraph, Period
from .cuts import period_or_initial
from .ramps import ramp_use
from .words import mwh


@dataclass(frozen=True)
class BelowMinPower(Claim):
    offered: int
    minimum: int

    def text(self) -> str:
        return tr(
            "But its unit cannot run at all: it offers {offered}, and its Min power needs {minimum}.",
            offered=mwh(self.offered),
            minimum=mwh(self.minimum),
        )


@dataclass(frozen=True)
class TooLargeToSell(Claim):
    period: Period
    least: int
    demand: int
    """A bound on what could be bought from its zone, at any price."""

    def text(self) -> str:
        return tr(
            "The least that it can sell in {when} is {least}, and at most {demand} could be bought from it.",
            when=str(self.period),
            least=mwh(self.least),
            demand=mwh(self.demand),
        )


@dataclass(frozen=True)
class RampFallsShort(Claim):
    """It holds for the energy that the unit has in the period beside."""

    period: Period
    least: int
    ramp: str
    against: Period | None
    """None for the initial power."""
    beside: int
    allowed: int

    def text(self) -> str:
        is_rise = self.against is None or self.against.index < self.period.index
        starts = is_rise and self.beside == 0
        return tr(
            "It cannot start in {when}: after the {energy} of {beside}, its {ramp} allows {allowed}, "
            "and it needs at least {least}."
            if starts
            else "With the {energy} of {beside}, its {ramp} allows {allowed} in {when}, "
            "and it needs at least {least}.",
            when=str(self.period),
            energy=mwh(self.beside),
            beside=period_or_initial(self.against),
            ramp=tr(self.ramp),
            allowed=mwh(self.allowed),
            least=mwh(self.least),
        )


@dataclass(frozen=True)
class CannotComeDown(Claim):
    period: Period
    initial: int
    least: int
    most: int
    is_own_offer: bool
    """Whether `most` is what it offers. If not, it is what could be bought."""

    def text(self) -> str:
        cause = tr(
            "Its ramp down from the initial power keeps it out: "
            "from {initial} it can fall only to {least} in {when}.",
            initial=mwh(self.initial),
            least=mwh(self.least),
            when=str(self.period),
        )
        limit = tr(
            "It offers only {energy} there."
            if self.is_own_offer
            else "At most {energy} could be bought from it there.",
            energy=mwh(self.most),
        )
        return f"{cause} {limit}"


def most_demand(result: Result, zone: int) -> Ints:
    """Return, by period, a bound on what a seller in a zone could sell: every buyer served, by it alone."""
    auction = result.auction
    network = auction.network
    units = auction.units
    blocks = auction.blocks
    orders = auction.orders
    demand = np.zeros((len(auction.zones), auction.periods), dtype=np.int64)
    in_blocks = np.where(units.sells[blocks.unit], 0, blocks.energy)
    np.add.at(demand, (units.zone[blocks.unit], blocks.period), in_blocks)
    if result.settings.rule_set.applies(Condition.BLOCK_ORDERS):
        in_orders = np.where(units.sells[orders.unit, None], 0, orders.energy)
        np.add.at(demand, units.zone[orders.unit], in_orders)
    np.add.at(demand, network.border_zone, network.export_limit)
    in_all_zones = demand.sum(axis=0)
    over_its_links = demand[zone] - auction.contracted[zone] + network.capacity[:, zone].sum(axis=1)
    return np.asarray(np.maximum(np.minimum(in_all_zones, over_its_links), 0))


def size_obstacles(result: Result, unit: int, period: int, least: int) -> Paragraph:
    demand = int(most_demand(result, int(result.auction.units.zone[unit]))[period])
    return [TooLargeToSell(Period.of(result, period), least, demand)] if demand < least else []


def ramp_obstacles(result: Result, unit: int, period: int, least: int) -> Paragraph:
    """Return the ramps that allow a unit less than `least`, as the periods beside stand."""
    ramps = ramp_use(result)
    # Each side has its ramp, the period that the change leads into, and the other period with its energy.
    sides = [(ramps.rise, period, period - 1, int(ramps.before[unit, period]))]
    if period + 1 < result.auction.periods:
        sides.append((ramps.fall, period + 1, period + 1, int(ramps.energy[unit, period + 1])))
    claims: Paragraph = []
    for limit, into, other, beside in sides:
        step = int(limit.step[unit, into])
        if step < UNLIMITED and beside + step < least:
            claims.append(
                RampFallsShort(
                    period=Period.of(result, period),
                    least=least,
                    ramp=limit.name(unit, into),
                    against=Period.of(result, other) if other >= 0 else None,
                    beside=beside,
                    allowed=beside + step,
                )
            )
    return claims


def whole_day_obstacles(result: Result, unit: int) -> Paragraph:
    """Return the first limit, if any, by which a unit cannot be accepted under the European rules."""
    auction = result.auction
    units = auction.units
    blocks = auction.blocks
    own = blocks.of_unit(unit)
    offered = np.bincount(blocks.period[own], blocks.energy[own], auction.periods).astype(np.int64)
    minimums = np.bincount(blocks.period[own], blocks.minimum[own], auction.periods).astype(np.int64)
    demand = most_demand(result, int(units.zone[unit]))
    initial = int(units.initial[unit])
    rise = rises(units, result.settings.rule_set).of(unit)
    fall = falls(units, result.settings.rule_set).of(unit)
    for period in range(auction.periods):
        least = initial - (period + 1) * fall.when_running
        most = int(min(offered[period], demand[period]))
        if least > most:
            is_own_offer = bool(most == offered[period])
            return [CannotComeDown(Period.of(result, period), initial, least, most, is_own_offer)]
        if minimums[period] > demand[period]:
            return size_obstacles(result, unit, period, int(minimums[period]))
    if initial >= 0 and rise.ceiling(initial) < minimums[0]:
        return ramp_obstacles(result, unit, 0, int(minimums[0]))[:1]
    return []
