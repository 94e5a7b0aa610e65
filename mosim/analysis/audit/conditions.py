"""Audit the complex conditions that the rule set applies."""

from collections.abc import Iterator

import numpy as np

from ...market.arrays import Bools, Floats
from ...market.faults import Fault
from .evidence import ENERGY_SLACK, Evidence, findings

_RAMPS = ("ramp_up", "ramp_down", "start_up", "shut_down")


def _asks_income(e: Evidence) -> Bools:
    asks: Bools = ((e.units["fixed"] > 0) | (e.units["variable"] > 0)) & (e.units["condition"] != "scalable")
    return asks


def has_conditions(e: Evidence) -> Bools:
    """Return, by unit, whether a condition may keep it out although it is in merit."""
    conditioned = np.zeros(len(e.names), dtype=bool)
    if e.settings.rules != "simple":
        conditioned[e.unit[e.indivisible]] = True
        conditioned |= np.any([e.units.is_filled(key) for key in _RAMPS], axis=0)
        conditioned |= _asks_income(e) & e.result.outcome.withdrawn
    return conditioned


def condition_findings(e: Evidence) -> Iterator[Fault]:
    if e.settings.rules != "simple":
        yield from _indivisibility(e)
        yield from _ramps(e)
        yield from _minimum_income(e)


def _indivisibility(e: Evidence) -> Iterator[Fault]:
    yield from findings(
        e.indivisible & (e.energy[e.unit, e.period] > 0) & (e.accepted < e.offered - ENERGY_SLACK),
        lambda b: f"{e.block(b)} is indivisible, but gets {e.accepted[b]:g} of {e.offered[b]:g} MWh",
    )


def _ramps(e: Evidence) -> Iterator[Fault]:
    hours = e.settings.hours
    up, down, start, stop = (e.units.measured(key)[:, None] * 60 * hours**2 for key in _RAMPS)
    before = np.column_stack([e.units.measured("initial_power") * hours, e.energy[:, :-1]])
    least = np.nan_to_num(e.units.measured("min_power"))[:, None] * hours

    def limit(lower_end: Floats, ordinary: Floats, special: Floats) -> Floats:
        is_off = (lower_end == 0) | (lower_end < least - ENERGY_SLACK / 4)
        return np.where(is_off & ~np.isnan(special), special, ordinary) + ENERGY_SLACK

    def say(does: str, unit: int, period: int) -> str:
        change = f"from {before[unit, period]:g} to {e.energy[unit, period]:g} MWh"
        return f"{e.names[unit]} {does} {change} in {e.when(period)}, faster than its ramp allows"

    yield from findings(e.energy - before > limit(before, up, start), lambda u, t: say("rises", u, t))
    falls = before - e.energy > limit(e.energy, down, stop)
    yield from findings(falls[:, 1:], lambda u, t: say("falls", u, t + 1))
    yield from findings(
        falls[:, :1],
        lambda u, t: f"{say('falls', u, t)}. The rules cannot repair a fall from the initial power",
        is_error=False,
    )


def _minimum_income(e: Evidence) -> Iterator[Fault]:
    energy, withdrawn = e.energy.sum(axis=1), e.result.outcome.withdrawn
    income = e.by_unit(e.accepted * np.nan_to_num(e.price)).sum(axis=1)
    asked = np.nan_to_num(e.units.measured("fixed")) + np.nan_to_num(e.units.measured("variable")) * energy
    yield from findings(
        _asks_income(e) & ~withdrawn & (energy > 0) & (income < asked - 1e-4),
        lambda u: f"{e.names[u]} earns {income[u]:,.2f} EUR, below its minimum income of {asked[u]:,.2f}",
    )
    yield from findings(
        withdrawn & ~_asks_income(e), lambda u: f"{e.names[u]} is withdrawn, but asks no income"
    )
    yield from findings(
        withdrawn[e.unit] & ~e.stop & (e.accepted > 0),
        lambda b: f"{e.block(b)} is accepted, although its unit is withdrawn",
    )
