"""Leave out a tab or a table that has nothing to show."""

from collections.abc import Callable, Mapping
from functools import partial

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


def _follow(context: MarketContext, suits: Callable[[Result], object], show: Callable[[bool], None]) -> None:
    """While there is no result, things stay as they are."""

    def ask() -> None:
        if result := context.results.result:
            show(bool(suits(result)))

    context.results.changed.connect(ask)
    ask()


def show_only_if(context: MarketContext, widget: QWidget, suits: Callable[[Result], object]) -> None:
    """`widget` must have its parent already, or it would be shown as a window."""
    _follow(context, suits, widget.setVisible)


def suiting_tabs(
    context: MarketContext, tabs: Mapping[str, tuple[QWidget, Callable[[Result], object]]]
) -> QTabWidget:
    """Return tabs within a page, each of which is there while it suits the result."""
    made = tabbed({title: widget for title, (widget, _) in tabs.items()})
    for index, (_, suits) in enumerate(tabs.values()):
        _follow(context, suits, partial(made.setTabVisible, index))
    return made


def always(result: Result) -> bool:
    return True
