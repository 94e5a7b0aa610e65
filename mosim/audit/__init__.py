"""Check any result against the book as it was typed.

The audit shares no code with the clearing. It reads the sheets' cells again, in MWh, and trusts the
auction only to say which row, period and name each figure of the result belongs to.

It asks two things. Does the result keep every limit? And is there a cause, in the book, for all that it
leaves out? Read it in this order:

1. What is known. `evidence` lays the result beside the cells, with a `..._evidence` module for each subject.
   `tolerances` says what counts as equal, and `findings` how a check reports.
2. What could be otherwise. `incomes` and `allowances` work out what the conditions ask. From them, `limits`
   finds the least and the most of each block, with `ceilings` for the Spanish rules. `flexibility` says who
   could then still move, and `links` how far that could travel. `context` holds all these together.
3. Does it keep every limit? `quantities`, `money`, and `conditions`, whose table leads to `minimums`,
   `ramps`, `withdrawals` and `orders`.
4. Has all that it leaves out a cause? `merit` (with `schedules`), `prices`, `price_rules` and `ties`.
5. Would an on/off choice be better the other way? `entry` tries one, for `readmissions` under a repair,
   `switches` where units are switched on and off, and `rejections` where no order may lose.
"""

from collections.abc import Iterable

from ..faults import Fault
from ..language import tr
from ..market.rule_sets import RULE_SETS
from ..result import Result
from .conditions import allowances_of, condition_findings, unchecked_findings
from .context import AuditContext
from .evidence import Evidence
from .findings import finding
from .merit import merit_findings
from .money import money_findings
from .price_rules import price_rule_findings
from .prices import price_findings
from .quantities import quantity_findings
from .readmissions import readmission_findings
from .rejections import rejection_findings
from .switches import switch_findings
from .ties import tie_findings
from .withdrawals import withdrawal_findings


def audit(result: Result) -> list[Fault]:
    """Return what is wrong with a result. A fall from the initial power and a kept ceiling are warnings."""
    rules = result.settings.rules
    if rules not in RULE_SETS:
        return [
            finding(tr("The audit cannot check this result: there is no rule set '{rules}'", rules=rules))
        ]

    evidence = Evidence(result)
    context = AuditContext(evidence, allowances_of(evidence.rule_set))
    found = [
        *unchecked_findings(evidence.rule_set),
        *quantity_findings(evidence),
        *condition_findings(context),
        *merit_findings(context),
        *price_findings(evidence),
        *withdrawal_findings(context),
    ]
    optimum = result.outcome.optimum
    is_proved = optimum is None or optimum.is_proved
    is_hurried = optimum is not None and optimum.is_hurried
    # A result that says it had no time for them makes no claim about its shares or its choice of price.
    if is_proved or not is_hurried:
        found += tie_findings(context)
        found += price_rule_findings(context)
    # Trying an on/off choice the other way says something only about a result that is otherwise sound.
    if not any(fault.is_error for fault in found):
        found += _on_off_findings(context, is_proved)
    found += money_findings(evidence)
    return found


def _on_off_findings(context: AuditContext, is_proved: bool) -> Iterable[Fault]:
    """No on/off choice may be plainly better the other way, unless an optimisation was stopped early."""
    rule_set = context.evidence.rule_set
    if rule_set.repairs:
        return readmission_findings(context)
    if rule_set.commits_units and is_proved:
        return switch_findings(context)
    if rule_set.forbids_losses and is_proved:
        return rejection_findings(context)
    return ()
