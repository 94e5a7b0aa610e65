"""Audit the complex conditions that the rule set applies."""

from collections.abc import Iterator

import numpy as np

from ...language import tr
from ...market.arrays import Bools
from ...market.faults import Fault
from .evidence import Evidence, findings
from .ramps import ramp_findings


def _asks_income(e: Evidence) -> Bools:
    asks: Bools = ((e.units["fixed"] > 0) | (e.units["variable"] > 0)) & (e.units["condition"] != "scalable")
    return asks


def _has_minimums(e: Evidence) -> Bools:
    return np.asarray(e.by_unit(e.minimum * e.sells).any(axis=1))


def excuses(e: Evidence) -> tuple[Bools, Bools]:
    """Return, by block, whether a condition may keep it out while in merit, and force it in while not."""
    rules, nothing = e.settings.rules, np.zeros(len(e.unit), dtype=bool)
    keys = ("ramp_up", "ramp_down") + (("start_up", "shut_down") if rules != "european" else ())
    ramped = np.any([e.units.is_filled(key) for key in keys], axis=0)[e.unit]
    withdrawn, is_off = e.result.outcome.withdrawn[e.unit], e.block_energy[e.unit, e.period] == 0
    in_flagged_bid = e.by_unit(e.indivisible.astype(float))[e.unit, e.period] > 0
    at_minimum = e.accepted <= e.minimum + e.slack
    if rules == "spanish":
        return ramped | withdrawn | (
            in_flagged_bid & is_off & (e.settings.indivisibility == "whole")
        ), nothing
    if rules == "welfare":
        least = (np.nan_to_num(e.units.measured("min_power")) * e.settings.hours)[e.unit]
        switches = in_flagged_bid | (least > 0) | (e.by_unit(e.minimum)[e.unit, e.period] > 0)
        at_least = e.block_energy[e.unit, e.period] <= least + e.slack
        return ramped | (switches & is_off & e.sells), ramped | e.indivisible | at_minimum | at_least
    if rules == "european":
        return ramped | withdrawn | e.indivisible, ramped | (at_minimum & e.sells)
    return nothing, nothing


def condition_findings(e: Evidence) -> Iterator[Fault]:
    rules, withdrawn = e.settings.rules, e.result.outcome.withdrawn
    may_leave = _asks_income(e) & (rules in ("spanish", "european"))
    if rules == "european":
        may_leave |= _has_minimums(e) | (e.units["condition"] == "scalable")
    yield from findings(
        withdrawn & ~may_leave,
        lambda u: tr("{unit} is withdrawn, but has no condition for that", unit=e.names[u]),
    )
    yield from findings(
        withdrawn[e.unit] & ~e.stop & (e.accepted > 0),
        lambda b: tr("{block} is accepted, although its unit is withdrawn", block=e.block(b)),
    )
    if rules != "simple":
        yield from _indivisibility(e)
        yield from ramp_findings(e)
    if rules in ("spanish", "european"):
        yield from _incomes(e)
    if rules in ("welfare", "european"):
        yield from _minimums(e)


def _indivisibility(e: Evidence) -> Iterator[Fault]:
    is_cut = e.indivisible & (e.accepted < e.offered - e.slack)
    if e.settings.rules == "spanish" and e.settings.indivisibility == "priority at zero":
        # Where one zone trades alone at zero, flagged blocks that all fit come first.
        at_zero = e.sells & (e.bid_price == 0) & (e.price == 0) & (len(e.zones) == 1)
        room = np.bincount(e.period, (e.accepted - e.offered * e.indivisible) * at_zero, e.periods)
        is_cut &= at_zero & (room[e.period] >= 0) & ~excuses(e)[0]
    else:
        is_cut &= (e.accepted if e.settings.rules == "european" else e.block_energy[e.unit, e.period]) > 0
    yield from findings(
        is_cut,
        lambda b: tr(
            "{block} is indivisible, but gets {accepted:g} of {offered:g} MWh",
            block=e.block(b),
            accepted=e.accepted[b],
            offered=e.offered[b],
        ),
    )


def _incomes(e: Evidence) -> Iterator[Fault]:
    energy, is_in = e.block_energy.sum(axis=1), ~e.result.outcome.withdrawn
    income, fixed = (
        e.by_unit(e.accepted * np.nan_to_num(e.price)).sum(axis=1),
        np.nan_to_num(e.units.measured("fixed")),
    )
    asked = fixed + np.nan_to_num(e.units.measured("variable")) * energy
    # An optimised price is rounded to the tick after the conditions were met.
    slack = 1e-2 + e.price_slack * energy if e.settings.optimises else 1e-4
    yield from findings(
        _asks_income(e) & is_in & (energy > 0) & (income < asked - slack),
        lambda u: tr(
            "{unit} earns {income:,.2f} EUR, below its minimum income of {asked:,.2f}",
            unit=e.names[u],
            income=income[u],
            asked=asked[u],
        ),
    )
    if e.settings.rules == "european":
        scalable = e.units["condition"] == "scalable"
        own = e.by_unit(e.accepted * e.bid_price).sum(axis=1) + fixed * scalable
        yield from findings(
            ((scalable & (fixed > 0)) | _has_minimums(e)) & is_in & (energy > 0) & (income < own - slack),
            lambda u: tr(
                "{unit} earns {income:,.2f} EUR, below the {asked:,.2f} that its own bid asks",
                unit=e.names[u],
                income=income[u],
                asked=own[u],
            ),
        )


def _minimums(e: Evidence) -> Iterator[Fault]:
    runs, is_welfare = e.block_energy > 0, e.settings.rules == "welfare"
    binds = runs[e.unit, e.period] | ~e.sells if is_welfare else e.sells & ~e.result.outcome.withdrawn[e.unit]
    yield from findings(
        binds & (e.accepted < e.minimum - e.slack),
        lambda b: tr("{block} gets less than its Minimum", block=e.block(b)),
    )
    if is_welfare:
        least = e.units.measured("min_power")[:, None] * e.settings.hours
        bids = e.by_unit(np.ones(len(e.unit))) > 0
        yield from findings(
            np.where(e.unit_sells[:, None], runs, bids) & (e.block_energy < least - e.slack),
            lambda u, t: tr("{unit} is below its Min power in {when}", unit=e.names[u], when=e.when(t)),
        )
