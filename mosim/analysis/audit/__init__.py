"""Check any result against the book as it was typed.

The audit shares no code with the clearing. It reads the sheets' cells again, in MWh, and trusts the
auction only to say which row, period and name each figure of the result belongs to.
"""

from ...market.faults import Fault
from ..result import Result
from .conditions import condition_findings
from .evidence import Evidence
from .money import money_findings
from .orders import order_findings
from .prices import price_findings
from .quantities import quantity_findings


def audit(result: Result) -> list[Fault]:
    """Return what is wrong with a result. Only a fall from the initial power is a warning."""
    evidence = Evidence(result)
    checks = (quantity_findings, price_findings, condition_findings, order_findings, money_findings)
    return [finding for check in checks for finding in check(evidence)]
