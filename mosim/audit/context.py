"""The evidence, and what is worked out from it once for all the checks."""

from collections.abc import Sequence

from .allowances import Allowance, Allowances
from .evidence import Evidence
from .flexibility import Flexibility
from .incomes import Incomes
from .limits import block_limits


class AuditContext:
    def __init__(self, evidence: Evidence, allowances: Sequence[Allowance]) -> None:
        self.evidence = evidence
        self.incomes = Incomes(evidence)
        self.allowances = Allowances(evidence, allowances)
        self.limits = block_limits(evidence, self.allowances)
        self.flexibility = Flexibility(evidence, self.limits.more, self.limits.less)
