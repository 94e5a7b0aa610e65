"""Audit the complex conditions that the rule set applies."""

from collections.abc import Iterator

import numpy as np

from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from .evidence import Evidence, findings
from .incomes import Incomes
from .limits import Limits


def condition_findings(e: Evidence, incomes: Incomes, limits: Limits) -> Iterator[Fault]:
    rule_set, withdrawn = e.settings.rule_set, e.result.outcome.withdrawn
    may_leave = np.zeros(len(e.names), dtype=bool)
    may_leave[incomes.units] = True
    yield from findings(
        withdrawn & ~may_leave,
        lambda u: tr("{unit} is withdrawn, but has no condition for that", unit=e.names[u]),
    )
    yield from findings(
        withdrawn[e.unit] & ~e.stop & (e.accepted > 0),
        lambda b: tr("{block} is accepted, although its unit is withdrawn", block=e.block(b)),
    )
    if rule_set.applies(Condition.INDIVISIBLE_BLOCKS):
        yield from _indivisibility(e, limits)
    yield from _incomes(e, incomes)
    if rule_set.applies(Condition.MINIMUM_VOLUMES):
        yield from _minimums(e)


def _indivisibility(e: Evidence, limits: Limits) -> Iterator[Fault]:
    is_cut = e.indivisible & (e.accepted < e.offered - e.slack)
    if e.settings.gives_priority_at_zero:
        # Where one zone trades alone at zero, flagged blocks that all fit come first.
        at_zero = e.sells & (e.bid_price == 0) & (e.price == 0) & (len(e.zones) == 1)
        room = np.bincount(e.period, (e.accepted - limits.most * e.indivisible) * at_zero, e.periods)
        is_cut &= at_zero & (room[e.period] >= 0) & (limits.up > e.slack)
    else:
        is_cut &= (e.accepted if e.settings.rule_set.forbids_losses else e.block_energy[e.unit, e.period]) > 0
    yield from findings(
        is_cut,
        lambda b: tr(
            "{block} is indivisible, but gets {accepted:g} of {offered:g} MWh",
            block=e.block(b),
            accepted=e.accepted[b],
            offered=e.offered[b],
        ),
    )


def _incomes(e: Evidence, incomes: Incomes) -> Iterator[Fault]:
    energy, income, by_terms, by_prices = incomes.account(e.accepted, e.prices)
    sells = incomes.is_in & (energy > 0)
    at_most = income + incomes.slack(energy)
    yield from findings(
        sells & (at_most < by_terms),
        lambda row: tr(
            "{unit} earns {income:,.2f} EUR, below its minimum income of {asked:,.2f}",
            unit=e.names[incomes.units[row]],
            income=income[row],
            asked=by_terms[row],
        ),
    )
    yield from findings(
        sells & (at_most < by_prices),
        lambda row: tr(
            "{unit} earns {income:,.2f} EUR, below the {asked:,.2f} that its own bid asks",
            unit=e.names[incomes.units[row]],
            income=income[row],
            asked=by_prices[row],
        ),
    )


def _minimums(e: Evidence) -> Iterator[Fault]:
    runs, is_welfare = e.block_energy > 0, e.settings.rule_set.commits_units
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
