"""The table from each complex condition to its check. The audit refuses a condition that is not in it.

A condition that limits a unit's energy in each period needs only a function here, and `at_most` with that
function in the table. `allowances.MostEnergy` says what the function gets and returns.
"""

from collections.abc import Callable, Iterator
from functools import partial

from ..faults import Fault
from ..language import tr
from ..market.conditions import Condition
from ..market.rule_sets import RuleSet
from .allowances import Allowance, MostEnergy, excess_findings, is_possible_cut
from .context import AuditContext
from .findings import finding
from .minimums import indivisibility_findings, min_power_findings, minimum_volume_findings
from .orders import order_findings
from .ramps import RAMP_ALLOWANCE, ramp_findings
from .withdrawals import minimum_income_findings, own_price_findings, withdrawn_unit_findings

Check = Callable[[AuditContext], Iterator[Fault]]


class ConditionCheck:
    """The checks that find a condition broken, and its allowance if it limits a unit period by period."""

    def __init__(self, *checks: Check, allowance: Allowance | None = None) -> None:
        self.checks = checks
        self.allowance = allowance


def at_most(most: MostEnergy, words: str) -> ConditionCheck:
    """Return all that the audit needs for a condition that a repair meets with plain `Cut` steps.

    `words` is the finding for a unit above its allowance, marked with `N_` and without a full stop. It may
    use {unit}, {when}, {energy:g} and {most:g}.
    """
    return ConditionCheck(
        lambda context: excess_findings(most, words, context.evidence),
        allowance=Allowance(most, could_have_made=partial(is_possible_cut, most)),
    )


CHECKS = {
    Condition.INDIVISIBLE_BLOCKS: ConditionCheck(indivisibility_findings),
    Condition.MINIMUM_INCOME: ConditionCheck(minimum_income_findings),
    Condition.SCHEDULED_STOPS: ConditionCheck(withdrawn_unit_findings),
    Condition.SCALABLE: ConditionCheck(own_price_findings),
    Condition.MINIMUM_VOLUMES: ConditionCheck(minimum_volume_findings, own_price_findings),
    Condition.MINIMUM_OUTPUT: ConditionCheck(min_power_findings),
    Condition.MINIMUM_DEMAND: ConditionCheck(minimum_volume_findings, min_power_findings),
    Condition.RAMPS: ConditionCheck(ramp_findings, allowance=RAMP_ALLOWANCE),
    Condition.START_UP_RAMPS: ConditionCheck(ramp_findings, allowance=RAMP_ALLOWANCE),
    Condition.BLOCK_ORDERS: ConditionCheck(order_findings),
}

_UNDER_ANY_RULES = (withdrawn_unit_findings, order_findings)
"""These also see to it that rules without the condition withdraw no unit, and accept no block order."""


def unchecked_findings(rule_set: RuleSet) -> Iterator[Fault]:
    """Every condition that the rule set applies must have a check."""
    for condition in rule_set.conditions:
        if condition not in CHECKS:
            yield finding(
                tr(
                    "The {rules} rules apply {condition}, which the audit cannot check",
                    rules=tr(rule_set.name),
                    condition=tr(condition.words),
                )
            )


def condition_findings(context: AuditContext) -> Iterator[Fault]:
    """Every condition that the rule set applies must hold. A check that several share is run once."""
    checks = [check for entry in _entries(context.evidence.rule_set) for check in entry.checks]
    for check in dict.fromkeys([*_UNDER_ANY_RULES, *checks]):
        yield from check(context)


def allowances_of(rule_set: RuleSet) -> list[Allowance]:
    """Return the allowances of its conditions, each once."""
    return list(dict.fromkeys(entry.allowance for entry in _entries(rule_set) if entry.allowance))


def _entries(rule_set: RuleSet) -> list[ConditionCheck]:
    return [entry for condition, entry in CHECKS.items() if rule_set.applies(condition)]
