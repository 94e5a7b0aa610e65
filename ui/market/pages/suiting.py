"""Leave out a tab or a table that has nothing to show."""

from collections.abc import Callable

from mosim.analysis.tables import Field
from mosim.result import Result

from ..context import MarketContext
from ..tables.result_table import TableMaker


def of_result(suits: Callable[[Result], object]) -> Callable[[MarketContext], bool]:
    """Return a tab's `suits`, which asks about the result on show. Without one, the tab is left out."""

    def ask(context: MarketContext) -> bool:
        result = context.results.result
        return result is not None and bool(suits(result))

    return ask


def if_any(table: Callable[[Result], list[Field]], otherwise: str) -> TableMaker:
    """Show a table only if it has rows."""

    def fields(result: Result) -> list[Field] | str:
        found = table(result)
        return found if len(found[0].values) else otherwise

    return fields
