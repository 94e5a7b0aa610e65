"""Check the income conditions: a unit that stays earns what it asks, and one that leaves has a cause."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats
from ..faults import Fault
from ..language import N_, tr
from ..market.steps import Exchanged, Valid, Withdrawn
from .bid_evidence import earlier_in_group
from .context import AuditContext
from .findings import finding, findings
from .incomes import IncomeAccount
from .reading import WH_PER_MWH
from .tolerances import CENT

_HALF_CENT = CENT / 2
_RELATIVE_ERROR = 1e-9
"""The share of a large sum of money by which binary arithmetic may miss it."""


def minimum_income_findings(context: AuditContext) -> Iterator[Fault]:
    """A unit that sells, and is not withdrawn, earns its fixed term plus its variable term for each MWh."""
    account = _account(context)
    words = N_("{unit} earns {income:,.2f} EUR, below its minimum income of {asked:,.2f}")
    return _shortfalls(context, account, account.asked_by_terms, words)


def own_price_findings(context: AuditContext) -> Iterator[Fault]:
    """A scalable order, or a seller held to minimum volumes, earns what its accepted blocks ask."""
    account = _account(context)
    words = N_("{unit} earns {income:,.2f} EUR, below the {asked:,.2f} that its own bid asks")
    return _shortfalls(context, account, account.asked_by_own_prices, words)


def _account(context: AuditContext) -> IncomeAccount:
    return context.incomes.account(context.evidence.blocks.accepted, context.evidence.prices)


def _shortfalls(context: AuditContext, account: IncomeAccount, asked: Floats, words: str) -> Iterator[Fault]:
    incomes = context.incomes
    is_judged = ~incomes.is_withdrawn & (account.energy > 0)
    falls_short = account.income + incomes.tolerance(account.energy) < asked
    yield from findings(
        is_judged & falls_short,
        lambda row: tr(words, unit=incomes.name(row), income=account.income[row], asked=asked[row]),
    )


def withdrawn_unit_findings(context: AuditContext) -> Iterator[Fault]:
    """Only a unit with an income condition may be withdrawn, and it then sells only its scheduled stop."""
    evidence = context.evidence
    units = evidence.units
    blocks = evidence.blocks
    has_condition = np.zeros(len(units), dtype=bool)
    has_condition[context.incomes.units] = True
    yield from findings(
        units.is_withdrawn & ~has_condition,
        lambda unit: tr("{unit} is withdrawn, but has no condition for that", unit=units.names[unit]),
    )
    yield from findings(
        blocks.is_withdrawn & ~blocks.is_stop & (blocks.accepted > 0),
        lambda block: tr(
            "{block} is accepted, although its unit is withdrawn", block=evidence.block_name(block)
        ),
    )


def withdrawal_findings(context: AuditContext) -> Iterator[Fault]:
    """Under a repair, the steps show why each unit was withdrawn, and its margin is that of its bid.

    A withdrawn unit's margin is what it would earn at the final prices above what it asks. The search
    lowers the sum of the positive margins, which the rules call the TMI. That sum must be right too.
    """
    evidence = context.evidence
    incomes = context.incomes
    if not evidence.rule_set.repairs or not incomes.is_withdrawn.any():
        return
    yield from findings(
        incomes.is_withdrawn & ~np.isin(incomes.units, _units_with_a_cause(context)),
        lambda row: tr(
            "{unit} is withdrawn, but no step shows it failing the minimum income that the book gives it",
            unit=incomes.name(row),
        ),
    )

    margins = incomes.margins(evidence.prices)
    stated_margins = evidence.outcome.margin[incomes.units]
    yield from findings(
        incomes.is_withdrawn & ~np.isclose(stated_margins, margins, _RELATIVE_ERROR, _HALF_CENT),
        lambda row: tr(
            "{unit} is withdrawn with a margin of {stated:,.2f} EUR, but its bid gives {found:,.2f}",
            unit=incomes.name(row),
            stated=stated_margins[row],
            found=margins[row],
        ),
    )

    tmi = np.maximum(margins[incomes.is_withdrawn], 0).sum()
    search = evidence.outcome.search
    stated_tmi = search.tmi if search and search.ended != "zero" else 0
    if not np.isclose(stated_tmi, tmi, _RELATIVE_ERROR, _HALF_CENT):
        yield finding(
            tr(
                "The search ended at a TMI of {stated:,.2f} EUR, but the margins add up to {found:,.2f}",
                stated=stated_tmi,
                found=tmi,
            )
        )


def _units_with_a_cause(context: AuditContext) -> list[int]:
    """Return the units that failed by the book's own terms, and those that left for a lower TMI."""
    steps = context.evidence.outcome.steps
    failed = _units_that_failed(context)
    tmis = [step.tmi for step in steps if isinstance(step, Valid)]
    had_cause_to_search = len(failed) > 0 and len(tmis) > 1 and tmis[0] > 0
    never_worsened = (np.diff(tmis) <= _HALF_CENT).all()
    if not (had_cause_to_search and never_worsened):
        return failed
    exchanged = [unit for step in steps if isinstance(step, Exchanged) for unit in step.withdrawn]
    return failed + exchanged


def _units_that_failed(context: AuditContext) -> list[int]:
    """Return the units of those withdrawal steps whose figures the book bears out."""
    evidence = context.evidence
    incomes = context.incomes
    stated = {
        step.unit: (step.energy / WH_PER_MWH, step.income, step.asked)
        for step in evidence.outcome.steps
        if isinstance(step, Withdrawn)
    }
    energy, income, asked = np.array([stated.get(unit, (0, 0, 0)) for unit in incomes.units.tolist()]).T

    offered = incomes.total(evidence.blocks.offered[incomes.blocks])
    was_offered = (energy > 0) & (energy <= offered + evidence.tolerance.energy)
    asked_its_terms = np.isclose(
        asked, incomes.fixed + incomes.variable * energy, _RELATIVE_ERROR, _HALF_CENT
    )
    is_possible_income = _least_income(context, energy) - _HALF_CENT <= income
    return list(incomes.units[was_offered & asked_its_terms & is_possible_income & (income < asked)])


def _least_income(context: AuditContext, energy: Floats) -> Floats:
    """Return the least that each unit can earn with this energy: its cheapest blocks at their own prices."""
    evidence = context.evidence
    incomes = context.incomes
    by_unit_and_price = np.lexsort((evidence.blocks.price[incomes.blocks], incomes.row))
    blocks = incomes.blocks[by_unit_and_price]
    row = incomes.row[by_unit_and_price]
    offered = evidence.blocks.offered[blocks]
    sold = np.clip(energy[row] - earlier_in_group(row, offered), 0, offered)
    least_price = evidence.blocks.price[blocks] - evidence.tolerance.price
    return np.bincount(row, sold * least_price, len(energy)).astype(np.float64)
