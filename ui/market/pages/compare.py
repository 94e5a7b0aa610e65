"""Pin a result and lay another beside it."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from mosim.analysis.comparison import Comparison, describe
from mosim.analysis.tables import Field
from mosim.files.disk import is_same_file
from mosim.files.loading import read_book
from mosim.files.reports.comparison import export_comparison
from mosim.language import N_, tr
from mosim.progress import Progress
from mosim.result import Result

from ...shell.page import Page, Tab
from ...widgets import dialogs
from ...widgets.controls import ElidedLabel, button, combo
from ...widgets.layouts import column, row, side_by_side, stacked
from ..charts.comparison import ComparedPriceChart, GainsChart
from ..context import MarketContext
from ..searching import clear_in_time
from ..tables.result_table import ResultTable
from .replay import ReplayPage

_TABLES: dict[str, Callable[[Comparison], list[Field]]] = {
    N_("The day"): Comparison.day_table,
    N_("By agent"): lambda comparison: comparison.gain_table("Agent"),
    N_("By unit"): lambda comparison: comparison.gain_table("Unit"),
    N_("Prices"): Comparison.price_table,
}


class _ComparisonTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Present against pinned"), self._table)
        self.rows = combo(map(tr, _TABLES))
        self.header.addWidget(self.rows)
        self.rows.currentIndexChanged.connect(self.refresh)
        context.pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self.context.pinned.result, self.rows.currentIndex()

    def _table(self, result: Result) -> list[Field] | str:
        pinned = self.context.pinned.result
        if pinned is None:
            return tr("Nothing is pinned yet.")
        comparison = Comparison(pinned, result)
        table = list(_TABLES.values())[self.rows.currentIndex()]
        return table(comparison)


class ComparePage(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._about = ElidedLabel(style="muted")
        self.pin = button(tr("Pin this result"), context.pin)
        self.export = button(tr("Export comparison…"), self._export)
        self.pin_file = button(tr("Pin another file…"), self._pin_file)
        bar = row(self.pin, self.pin_file, self.export)
        bar.addWidget(self._about, 1)
        prices = ComparedPriceChart(context, context.pinned)
        gains = GainsChart(context, context.pinned)
        charts = side_by_side((prices, 1), (gains, 1))
        self.setLayout(column(bar, stacked((charts, 3), (_ComparisonTable(context), 2))))
        for signal in (context.pinned.changed, context.results.changed, context.clearing.status_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        pinned = self._context.pinned.result
        is_ready = self._context.clearing.is_final
        self._about.setText(
            tr("Pinned: {result}", result=describe(pinned)) if pinned else tr("Nothing is pinned yet.")
        )
        self.pin.setEnabled(is_ready)
        self.export.setEnabled(is_ready and pinned is not None)

    def _pin_file(self) -> None:
        shell = self._context.shell
        path = dialogs.file_to_open(self, tr("Clear another file and pin it"), shell.folder, dialogs.BOOKS)
        if path is None:
            return
        preferred_prices = self._context.document.preferred_prices

        def read_and_clear(progress: Progress) -> Result:
            """As if it were opened, or a real day would differ from itself by France's prices."""
            book = read_book(path, progress=progress, preferred_prices=preferred_prices)
            return clear_in_time(book, progress)

        shell.files.queue(read_and_clear, self._context.pinned.show)

    def _export(self) -> None:
        context = self._context
        assert context.pinned.result and context.results.result
        comparison = Comparison(context.pinned.result, context.results.result)
        suggested = context.shell.folder / tr("comparison.xlsx")
        path = dialogs.file_to_write(self, tr("Export the comparison"), suggested, tr("Workbook"))
        if path and is_same_file(path, context.document.path):
            dialogs.tell(self, tr("That is the book itself. Give the comparison another name."))
        elif path:
            context.shell.files.queue(
                lambda progress: export_comparison(comparison, path, progress),
                lambda _: context.shell.said.emit(tr("Exported {path}", path=path)),
            )


COMPARE = Page(
    N_("Compare"),
    (
        Tab("Compare", ComparePage, N_("With a pinned result"), "window.md#compare"),
        Tab("Replay", ReplayPage, N_("Many days"), "omie.md#replay"),
    ),
    N_("What if?"),
)
