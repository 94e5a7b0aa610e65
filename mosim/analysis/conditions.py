"""What became of each unit's complex conditions."""

from dataclasses import replace

import numpy as np

from ..arrays import UNLIMITED, WH, Bools, Floats, Index, Ints, objects, ratio, to_wh
from ..language import N_, tr
from ..market import power_line
from ..market.ramps import Ramp, falls, rises
from ..market.steps import Cut, PassedOver, RampCut, cuts_in_force
from ..result import Result
from .explain.incomes import income_label, incomes
from .tables import Field, energy, euros, limit_in_mw, name_fields, price

_INCOME_TITLES = (
    "Income condition",
    "Income",
    "Would earn",
    "Income asked",
    "Margin if readmitted",
    "Fixed term",
    "Variable term",
)
_LIMIT_TITLES = (
    "Periods cut by a ramp",
    "Periods cut by another limit",
    "Indivisible blocks passed over",
    "Ramp up",
    "Ramp down",
    "Start-up ramp",
    "Shut-down ramp",
)
"""The two halves of the table of conditions, which the window shows apart."""


def income_status(result: Result, unit: Index) -> str:
    """Return what became of a unit's income condition in a few English words, or nothing if it has none."""
    label = income_label(result, unit)
    return label.status.value if label else ""


def condition_table(result: Result) -> list[Field]:
    """One row for each unit that has a condition."""
    units = result.auction.units
    blocks = result.auction.blocks
    accounts = result.accounts
    chosen = np.flatnonzero(result.auction.has_conditions)
    has_indivisible = np.bincount(blocks.unit[blocks.indivisible], minlength=len(units)) > 0
    asks = result.auction.asks_income[chosen]
    sold = accounts.energy[chosen].sum(axis=1)
    is_accepted = (sold > 0) & ~result.outcome.withdrawn[chosen]
    cuts = cuts_in_force(result.outcome.steps)

    def periods_cut(title: str, kind: type[Cut], applies: Bools) -> Field:
        places = {(cut.unit, cut.period) for cut in cuts if type(cut) is kind}
        counts = np.bincount(np.array([unit for unit, _ in places], dtype=np.int64), minlength=len(units))
        return Field(title, np.where(applies[chosen], counts[chosen], np.nan), decimals=0)

    def ramp(title: str, limits: Ints) -> Field:
        return Field(title, limit_in_mw(result, limits[chosen]) / result.settings.period_minutes, "MW/min", 2)

    other_cuts = []
    if any(type(cut) is Cut for cut in cuts):
        other_cuts.append(periods_cut(N_("Periods cut by another limit"), Cut, units.has_limit))

    return [
        Field(N_("Unit"), units.name[chosen]),
        Field(N_("Agent"), units.agent[chosen]),
        Field(N_("Income condition"), objects(tr(income_status(result, unit)) for unit in chosen)),
        energy(result, N_("Accepted"), sold),
        euros(N_("Income"), accounts.amount[chosen].sum(axis=1)),
        euros(N_("Income asked"), np.where(asks & is_accepted, incomes(result).asked[chosen], np.nan)),
        euros(N_("Margin if readmitted"), result.outcome.margin[chosen]),
        euros(N_("Fixed term"), np.where(asks, units.fixed[chosen], np.nan)),
        price(
            N_("Variable term"), np.where(units.has_minimum_income[chosen], units.variable[chosen], np.nan)
        ),
        periods_cut(N_("Periods cut by a ramp"), RampCut, units.has_ramp),
        *other_cuts,
        periods_cut(N_("Indivisible blocks passed over"), PassedOver, has_indivisible),
        ramp(N_("Ramp up"), units.ramp_up),
        ramp(N_("Ramp down"), units.ramp_down),
        ramp(N_("Start-up ramp"), units.start_up),
        ramp(N_("Shut-down ramp"), units.shut_down),
    ]


def if_readmitted(result: Result) -> list[Field]:
    """Return more columns for `condition_table`: what withdrawn units would earn and ask at these prices."""
    chosen = np.flatnonzero(result.auction.has_conditions)
    is_out = (result.auction.asks_income & result.outcome.withdrawn)[chosen]
    earned, asked = incomes(result)
    return [
        euros(N_("Would earn"), np.where(is_out, earned[chosen], np.nan)),
        euros(N_("Would ask"), np.where(is_out, asked[chosen], np.nan)),
    ]


def with_withdrawn_incomes(result: Result, conditions: list[Field]) -> list[Field]:
    """Return the table with the withdrawn units under Income asked too, beside what they would earn."""
    would_earn, would_ask = if_readmitted(result)
    place = [field.title for field in conditions].index("Income asked")
    asked = conditions[place]
    asked = replace(asked, values=np.where(np.isnan(would_ask.values), asked.values, would_ask.values))
    return [*conditions[:place], would_earn, asked, *conditions[place + 1 :]]


def _part_of_conditions(result: Result, chosen: Ints, left_out: tuple[str, ...]) -> list[Field]:
    """Return these units' rows of the table of conditions, without the columns that are blank for all."""
    rows = np.searchsorted(np.flatnonzero(result.auction.has_conditions), chosen)
    table = with_withdrawn_incomes(result, condition_table(result))
    _unit, _agent, *others = (field.take(rows) for field in table)
    *names, company = name_fields(result, chosen)
    kept = [field for field in others if field.title not in left_out]
    filled = [field for field in kept if field.decimals is None or not np.isnan(field.values).all()]
    return [*names, *filled, company]


def incomes_in_detail(result: Result) -> list[Field]:
    return _part_of_conditions(result, asking_units(result), left_out=_LIMIT_TITLES)


def limited_units(result: Result) -> Ints:
    """Return the units with a ramp or another limit, from the one that sells or buys the most."""
    chosen = np.flatnonzero(result.auction.has_limits)
    accepted = result.accounts.energy[chosen].sum(axis=1)
    return chosen[np.argsort(-accepted, kind="stable")]


def limit_table(result: Result) -> list[Field]:
    return _part_of_conditions(result, limited_units(result), left_out=_INCOME_TITLES)


def asking_units(result: Result) -> Ints:
    """Return the units that ask for an income, from the one whose income covers that best."""
    income, asked = incomes(result)
    chosen = np.flatnonzero(result.auction.asks_income)
    cover = np.nan_to_num(ratio(income, asked))
    return chosen[np.argsort(-cover[chosen], kind="stable")]


def income_table(result: Result) -> list[Field]:
    """Each income condition against the income."""
    units = result.auction.units
    income, asked = incomes(result)
    chosen = asking_units(result)
    return [
        Field(N_("Unit"), units.name[chosen]),
        Field(N_("Income condition"), objects(tr(income_status(result, unit)) for unit in chosen)),
        euros(N_("Income"), income[chosen]),
        euros(N_("Asked"), asked[chosen]),
    ]


def ramp_limits(result: Result, unit: int) -> Floats:
    """Return the most MWh that a unit could have in each period, given its energy in the two beside it."""
    if result.settings.uses_power_line:
        return _power_line_limits(result, unit)
    units = result.auction.units
    energies = to_wh(result.accounts.energy[unit]).tolist()
    rise = rises(units, result.settings.rule_set).of(unit)
    fall = falls(units, result.settings.rule_set).of(unit)
    by_rise = [_step_limit(rise, before) for before in [int(units.initial[unit]), *energies[:-1]]]
    by_fall = [_step_limit(fall, after) for after in [*energies[1:], -1]]
    return np.asarray(np.fmin(by_rise, by_fall) / WH)


def _step_limit(ramp: Ramp, beside: int) -> float:
    """Return NaN where there is no limit. A negative energy stands for none, as beyond the day's ends."""
    if beside < 0 or ramp.step(beside) == UNLIMITED:
        return np.nan
    return ramp.ceiling(beside)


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
