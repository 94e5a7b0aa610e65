"""Check any result against the book as it was typed.

The audit shares no code with the clearing. It reads the sheets' cells again, in MWh, and trusts the
auction only to say which row, period and name each figure of the result belongs to.

It asks two things. Does the result keep every limit? And is there a cause, in the book, for all that it
leaves out? `limits` finds the causes, `leeway` what they leave free to move, and the checks after them
demand that no such move would be better.
"""

from ..faults import Fault
from ..result import Result
from .conditions import condition_findings
from .evidence import Evidence
from .incomes import Incomes
from .leeway import Leeway
from .limits import block_limits
from .merit import merit_findings
from .money import money_findings
from .orders import order_findings
from .prices import price_findings, price_rule_findings
from .quantities import quantity_findings
from .ramps import RampRooms, ramp_findings
from .readmissions import readmission_findings
from .rejections import Rejections
from .switches import Switches
from .ties import tie_findings
from .withdrawals import withdrawal_findings


def audit(result: Result) -> list[Fault]:
    """Return what is wrong with a result. A fall from the initial power and a kept ceiling are warnings."""
    e = Evidence(result)
    ramps = RampRooms(e)
    incomes = Incomes(e)
    limits = block_limits(e, ramps)
    leeway = Leeway(e, limits.up, limits.down)
    found = [
        *quantity_findings(e),
        *condition_findings(e, incomes, limits),
        *ramp_findings(e, ramps),
        *merit_findings(e, ramps, limits, leeway),
        *price_findings(e),
        *withdrawal_findings(e, incomes),
        *order_findings(e),
    ]
    rule_set, optimum = result.settings.rule_set, result.outcome.optimum
    # A result that says it had no time for them makes no claim about its shares or its choice of price.
    if optimum is None or optimum.is_proved or not optimum.is_hurried:
        found += tie_findings(e, incomes, limits, leeway)
        found += price_rule_findings(e, ramps, incomes, limits, leeway)
    # Trying an on/off choice the other way says something only about a result that is otherwise sound.
    if not any(finding.is_error for finding in found):
        is_proved = optimum is None or optimum.is_proved
        if rule_set.repairs:
            found += readmission_findings(e, ramps, incomes, limits, leeway)
        elif rule_set.commits_units and is_proved:
            found += Switches(e, ramps, leeway).findings()
        elif rule_set.forbids_losses and is_proved:
            found += Rejections(e, ramps, incomes, limits, leeway).findings()
    return [*found, *money_findings(e)]
