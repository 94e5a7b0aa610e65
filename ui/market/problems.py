"""The problems of the open book, with the audit's findings."""

from collections.abc import Sequence

from mosim.faults import Fault

from ..shell.problems import ProblemList
from .context import MarketContext


class MarketProblems(ProblemList):
    def __init__(self, context: MarketContext) -> None:
        self._context = context
        super().__init__(context.shell, context.document)

    def findings(self) -> Sequence[Fault]:
        result = self._context.results.result
        if result is None or self._context.clearing.is_stale:
            return ()
        return result.findings
