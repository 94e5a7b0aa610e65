"""What became of each unit's complex conditions."""

import numpy as np

from ..arrays import UNLIMITED, WH, Floats, Index, Ints, objects, ratio
from ..language import N_, tr
from ..market import power_line
from ..market.conditions import Condition
from ..market.ramps import falls, rises
from ..market.steps import PassedOver, RampCut
from ..result import Result
from .explain.incomes import income_label, incomes
from .explain.reasons import final_cuts
from .tables import Field, energy, euros, limit_in_mw, price


def income_status(result: Result, unit: Index) -> str:
    """Return what became of a unit's income condition in a few English words, or nothing if it has none."""
    label = income_label(result, unit)
    return label.status.value if label else ""


def condition_table(result: Result) -> list[Field]:
    """One row for each unit that has a condition."""
    units, blocks, accounts = result.auction.units, result.auction.blocks, result.accounts
    flagged = np.bincount(blocks.unit[blocks.indivisible], minlength=len(units))
    chosen = np.flatnonzero(result.auction.has_conditions)
    asks, sold = result.auction.asks_income[chosen], accounts.energy[chosen].sum(axis=1)
    fixed, variable, cuts = units.fixed[chosen], units.variable[chosen], final_cuts(result)

    def periods_cut(title: str, kind: type, applies: Ints) -> Field:
        places = {(cut.unit, cut.period) for cut in cuts if isinstance(cut, kind)}
        counts = np.bincount(np.array([unit for unit, _ in places], dtype=np.int64), minlength=len(units))
        return Field(title, np.where(applies[chosen] > 0, counts[chosen], np.nan), decimals=0)

    def ramp(title: str, limits: Ints) -> Field:
        return Field(title, limit_in_mw(result, limits[chosen]) / result.settings.period_minutes, "MW/min", 2)

    return [
        Field(N_("Unit"), units.name[chosen]),
        Field(N_("Agent"), units.agent[chosen]),
        Field(N_("Income condition"), objects(tr(income_status(result, unit)) for unit in chosen)),
        energy(result, N_("Accepted"), sold),
        euros(N_("Income"), accounts.amount[chosen].sum(axis=1)),
        euros(
            N_("Income asked"),
            np.where(
                asks & (sold > 0) & ~result.outcome.withdrawn[chosen], incomes(result)[1][chosen], np.nan
            ),
        ),
        euros(N_("Margin if readmitted"), result.outcome.margin[chosen]),
        euros(N_("Fixed term"), np.where(asks, fixed, np.nan)),
        price(N_("Variable term"), np.where(units.has_minimum_income[chosen], variable, np.nan)),
        periods_cut(N_("Periods cut by a ramp"), RampCut, units.has_ramp.astype(np.int64)),
        periods_cut(N_("Indivisible blocks passed over"), PassedOver, flagged),
        ramp(N_("Ramp up"), units.ramp_up),
        ramp(N_("Ramp down"), units.ramp_down),
        ramp(N_("Start-up ramp"), units.start_up),
        ramp(N_("Shut-down ramp"), units.shut_down),
    ]


def income_table(result: Result) -> list[Field]:
    """Each income condition against the income, the best covered first."""
    units, (income, asked) = result.auction.units, incomes(result)
    chosen = np.flatnonzero(result.auction.asks_income)
    chosen = chosen[np.argsort(-np.nan_to_num(ratio(income, asked))[chosen], kind="stable")]
    return [
        Field(N_("Unit"), units.name[chosen]),
        Field(N_("Income condition"), objects(tr(income_status(result, unit)) for unit in chosen)),
        euros(N_("Income"), income[chosen]),
        euros(N_("Asked"), asked[chosen]),
    ]


def ramp_limits(result: Result, unit: int) -> Floats:
    """Return the most MWh that a unit could have in each period, given its energy in the two beside it."""
    units, energies = result.auction.units, result.accounts.energy[unit] * WH
    if result.settings.uses_power_line:
        return _power_line_limits(result, unit)
    before = np.append(units.initial[unit] if units.initial[unit] >= 0 else np.nan, energies[:-1])
    limits = []
    for beside, ordinary, special in (
        (before, units.ramp_up, units.start_up),
        (np.append(energies[1:], np.nan), units.ramp_down, units.shut_down),
    ):
        step = np.where(
            beside < max(units.minimum[unit], 1) - 0.5,
            (special if result.settings.rule_set.applies(Condition.START_UP_RAMPS) else ordinary)[unit],
            ordinary[unit],
        )
        limits.append(np.where(step == UNLIMITED, np.nan, beside + step))
    return np.asarray(np.fmin(*limits) / WH)


def _power_line_limits(result: Result, unit: int) -> Floats:
    units = result.auction.units
    energies = np.rint(result.accounts.energy[unit] * WH).tolist()
    min_power = int(units.running_from[unit])
    max_power = int(units.maximum[unit])
    rise = rises(units, result.settings.rule_set).of(unit)
    fall = falls(units, result.settings.rule_set).of(unit)
    forward = power_line.ceilings(rise, energies, int(units.initial[unit]), min_power, max_power)
    backward = power_line.ceilings(fall, energies[::-1], -1, min_power, max_power)
    return np.asarray(np.fmin(forward, backward[::-1]) / WH)
