"""Demand a cause for each unit that the Spanish rules withdrew, and audit the margins and their sum."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..faults import Fault
from ..language import tr
from ..market.steps import Exchanged, Valid, Withdrawn
from .evidence import Evidence, findings
from .incomes import Incomes

_CENT = 5e-3


def withdrawal_findings(e: Evidence, incomes: Incomes) -> Iterator[Fault]:
    outcome = e.result.outcome
    is_out = ~incomes.is_in
    if not e.settings.rule_set.repairs or not is_out.any():
        return
    yield from findings(
        is_out & ~np.isin(incomes.units, _with_a_cause(e, incomes)),
        lambda row: tr(
            "{unit} is withdrawn, but no step shows it failing the minimum income that the book gives it",
            unit=e.names[incomes.units[row]],
        ),
    )
    found = margins(e, incomes, e.prices)
    yield from findings(
        is_out & ~np.isclose(outcome.margin[incomes.units], found, rtol=1e-9, atol=_CENT),
        lambda row: tr(
            "{unit} is withdrawn with a margin of {stated:,.2f} EUR, but its bid gives {found:,.2f}",
            unit=e.names[incomes.units[row]],
            stated=outcome.margin[incomes.units[row]],
            found=found[row],
        ),
    )
    tmi = np.maximum(found[is_out], 0).sum()
    stated = np.array([0 if not outcome.search or outcome.search.ended == "zero" else outcome.search.tmi])
    yield from findings(
        ~np.isclose(stated, tmi, rtol=1e-9, atol=_CENT),
        lambda _: tr(
            "The search ended at a TMI of {stated:,.2f} EUR, but the margins add up to {found:,.2f}",
            stated=stated[0],
            found=tmi,
        ),
    )


def margins(e: Evidence, incomes: Incomes, prices: Floats, gains_only: bool = False) -> Floats:
    """Return what each unit would earn with its blocks in merit, less what it would ask.

    With `gains_only`, blocks that would lose are left out, which gives the most at these prices or below.
    """
    blocks = incomes.blocks
    price = prices[e.zone[blocks], e.period[blocks]]
    per_mwh = np.where(e.bid_price[blocks] <= price, price - incomes.variable[incomes.row], 0)
    if gains_only:
        per_mwh = np.maximum(per_mwh, 0)
    return incomes.total(per_mwh * e.offered[blocks]) - incomes.fixed


def _with_a_cause(e: Evidence, incomes: Incomes) -> list[int]:
    """Return the units that failed by the book's own terms, and those that left for a lower TMI."""
    steps = e.result.outcome.steps
    failed = _truly_failed(e, incomes)
    tmis = [step.tmi for step in steps if isinstance(step, Valid)]
    did_improve = bool(failed) and len(tmis) > 1 and tmis[0] > 0 and (np.diff(tmis) <= _CENT).all()
    exchanged = [unit for step in steps if isinstance(step, Exchanged) for unit in step.withdrawn]
    return failed + exchanged if did_improve else failed


def _truly_failed(e: Evidence, incomes: Incomes) -> list[int]:
    """Return the units of those withdrawal steps whose figures the book bears out."""
    steps = [step for step in e.result.outcome.steps if isinstance(step, Withdrawn)]
    stated = {step.unit: (step.energy / 1e6, step.income, step.asked) for step in steps}
    energy, income, asked = np.array([stated.get(unit, (0, 0, 0)) for unit in incomes.units.tolist()]).T

    # No block sells below its price, so a unit's cheapest blocks give the least that it can have earned.
    order = np.lexsort((e.bid_price[incomes.blocks], incomes.row))
    blocks, row = incomes.blocks[order], incomes.row[order]
    offered = e.offered[blocks]
    before = offered.cumsum() - offered
    sold = np.clip(energy[row] - (before - before[np.searchsorted(row, row)]), 0, offered)
    least_income = np.bincount(row, sold * (e.bid_price[blocks] - e.price_slack), len(energy))

    was_offered = (energy > 0) & (energy <= incomes.total(e.offered[incomes.blocks]) + e.slack)
    is_by_the_book = np.isclose(asked, incomes.fixed + incomes.variable * energy, rtol=1e-9, atol=_CENT)
    falls_short = (least_income - _CENT <= income) & (income < asked)
    return list(incomes.units[was_offered & is_by_the_book & falls_short])
