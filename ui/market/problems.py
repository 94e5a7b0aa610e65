"""The problems of the open book, with the audit's findings."""

from collections.abc import Sequence

from mosim.faults import Fault
from mosim.language import N_, tr
from mosim.sheets.table import Table

from ..shell.problems import ProblemList
from .context import MarketContext

_TAB_TITLES = {"bids": N_("All bids"), "units": N_("Conditions"), "market": N_("Settings")}
"""The sheets that the window shows under another name than the workbook's."""


class MarketProblems(ProblemList):
    def __init__(self, context: MarketContext) -> None:
        self._context = context
        super().__init__(context.shell, context.document)

    def table_title(self, table: Table) -> str:
        return tr(_TAB_TITLES.get(table.sheet.key, table.sheet.title))

    def findings(self) -> Sequence[Fault]:
        result = self._context.results.result
        if result is None or self._context.clearing.is_stale:
            return ()
        return result.findings
