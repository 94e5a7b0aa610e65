"""What became of each unit's complex conditions."""

import numpy as np

from ..market.arrays import UNLIMITED, WH, Floats, Index, Ints, objects
from ..market.steps import PassedOver, RampCut
from .explain.reasons import block_gains, final_cuts
from .result import Result
from .tables import Field, energy, euros, limit_in_mw, price, ratio


def income_status(result: Result, unit: Index) -> str:
    if not result.auction.units.has_minimum_income[unit]:
        return ""
    if result.settings.rules == "simple":
        return "not applied"
    if result.paradoxically_rejected[unit]:
        return "paradoxically rejected"
    sold = result.accounts.energy[unit].any()
    if result.outcome.withdrawn[unit]:
        return "withdrawn, with a scheduled stop" if sold else "withdrawn"
    return "met" if sold else "nothing accepted"


def condition_table(result: Result) -> list[Field]:
    """One row for each unit that has a condition."""
    units, blocks, accounts = result.auction.units, result.auction.blocks, result.accounts
    flagged = np.bincount(blocks.unit[blocks.indivisible], minlength=len(units))
    chosen = np.flatnonzero(result.auction.has_conditions)
    asks, sold = units.has_minimum_income[chosen], accounts.energy[chosen].sum(axis=1)
    fixed, variable, cuts = units.fixed[chosen], units.variable[chosen], final_cuts(result)

    def periods_cut(title: str, kind: type, applies: Ints) -> Field:
        places = {(cut.unit, cut.period) for cut in cuts if isinstance(cut, kind)}
        counts = np.bincount(np.array([unit for unit, _ in places], dtype=np.int64), minlength=len(units))
        return Field(title, np.where(applies[chosen] > 0, counts[chosen], np.nan), decimals=0)

    def ramp(title: str, limits: Ints) -> Field:
        return Field(title, limit_in_mw(result, limits[chosen]) / result.settings.period_minutes, "MW/min", 2)

    return [
        Field("Unit", units.name[chosen]),
        Field("Agent", units.agent[chosen]),
        Field("Minimum income", objects(income_status(result, unit) for unit in chosen)),
        energy(result, "Accepted", sold),
        euros("Income", accounts.amount[chosen].sum(axis=1)),
        euros(
            "Income asked",
            np.where(asks & (sold > 0) & ~result.outcome.withdrawn[chosen], fixed + variable * sold, np.nan),
        ),
        euros("Margin if readmitted", result.outcome.margin[chosen]),
        euros("Fixed term", np.where(asks, fixed, np.nan)),
        price("Variable term", np.where(asks, variable, np.nan)),
        periods_cut("Periods cut by a ramp", RampCut, units.has_ramp.astype(np.int64)),
        periods_cut("Indivisible blocks passed over", PassedOver, flagged),
        ramp("Ramp up", units.ramp_up),
        ramp("Ramp down", units.ramp_down),
        ramp("Start-up ramp", units.start_up),
        ramp("Shut-down ramp", units.shut_down),
    ]


def income_table(result: Result) -> list[Field]:
    """Each minimum income against the income, the best covered first.

    A withdrawn unit is shown with what its blocks in merit would earn and ask.
    """
    units, blocks, withdrawn = result.auction.units, result.auction.blocks, result.outcome.withdrawn
    in_merit = np.bincount(blocks.unit, blocks.energy / WH * (block_gains(result) >= 0), len(units))
    asked = units.fixed + units.variable * np.where(withdrawn, in_merit, result.accounts.energy.sum(axis=1))
    income = np.where(withdrawn, asked + result.outcome.margin, result.accounts.amount.sum(axis=1))
    chosen = np.flatnonzero(units.has_minimum_income)
    chosen = chosen[np.argsort(-np.nan_to_num(ratio(income, asked))[chosen], kind="stable")]
    return [
        Field("Unit", units.name[chosen]),
        Field("Minimum income", objects(income_status(result, unit) for unit in chosen)),
        euros("Income", income[chosen]),
        euros("Asked", asked[chosen]),
    ]


def ramp_limits(result: Result, unit: int) -> Floats:
    """Return the most MWh that a unit could have in each period, given its energy in the two beside it."""
    units, energies = result.auction.units, result.accounts.energy[unit] * WH
    before = np.append(units.initial[unit] if units.initial[unit] >= 0 else np.nan, energies[:-1])
    limits = []
    for beside, ordinary, special in (
        (before, units.ramp_up, units.start_up),
        (np.append(energies[1:], np.nan), units.ramp_down, units.shut_down),
    ):
        step = np.where(beside < max(units.minimum[unit], 1) - 0.5, special[unit], ordinary[unit])
        limits.append(np.where(step == UNLIMITED, np.nan, beside + step))
    return np.asarray(np.fmin(*limits) / WH)
