"""Leave out a tab or a table that has nothing to show."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QTabWidget, QWidget

from mosim.analysis.tables import Field
from mosim.result import Result

from ...widgets.layouts import tabbed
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


def show_only_if(context: MarketContext, widget: QWidget, suits: Callable[[Result], object]) -> None:
    """`widget` must have its parent already, or it would be shown as a window.

    While there is no result, it stays as it is.
    """

    def follow() -> None:
        if result := context.results.result:
            widget.setVisible(bool(suits(result)))

    context.results.changed.connect(follow)
    follow()


def suiting_tabs(
    context: MarketContext, tabs: Mapping[str, tuple[QWidget, Callable[[Result], object]]]
) -> QTabWidget:
    """Return tabs within a page, each of which is there while it suits the result."""
    made = tabbed({title: widget for title, (widget, _) in tabs.items()})

    def offer() -> None:
        result = context.results.result
        if result is None:
            return
        suiting = [bool(suits(result)) for _, suits in tabs.values()]
        # Qt forgets to lay the bar out again if it is also told of a tab that has not changed.
        changed = [index for index, suits in enumerate(suiting) if suits != made.isTabVisible(index)]
        for index in changed:
            made.setTabVisible(index, suiting[index])
        if changed and any(suiting):
            made.setCurrentIndex(suiting.index(True))
        made.tabBar().setVisible(sum(suiting) > 1)

    context.results.changed.connect(offer)
    offer()
    return made


def always(result: Result) -> bool:
    return True
