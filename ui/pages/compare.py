"""Pin a result and lay another beside it."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from mosim.analysis.comparison import Comparison, describe
from mosim.analysis.tables import Field
from mosim.files.disk import is_same_file
from mosim.files.loading import read_book
from mosim.files.reports.comparison import export_comparison
from mosim.language import tr
from mosim.progress import Progress
from mosim.result import Result

from .. import dialogs
from ..charts.comparison import GainsChart, PricesCompared
from ..desk import Desk
from ..searching import clear_in_time
from ..tables.panel import TablePanel
from ..widgets import Line, button, column, combo, row, side_by_side, stacked


class _ComparisonTable(TablePanel):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Present against pinned"), self._table)
        self.rows = combo([tr("The day"), tr("By agent"), tr("By unit"), tr("Prices")])
        self.header.addWidget(self.rows)
        self.rows.currentIndexChanged.connect(self.refresh)
        desk.pinned.changed.connect(self.refresh)

    def depends_on(self, result: Result) -> object:
        return self.desk.pinned.result, self.rows.currentIndex()

    def _table(self, result: Result) -> list[Field]:
        comparison = Comparison(self.desk.pinned.result or result, result)
        if self.rows.currentIndex() in (1, 2):
            return comparison.gain_table("Agent" if self.rows.currentIndex() == 1 else "Unit")
        return comparison.price_table() if self.rows.currentIndex() else comparison.day_table()


class ComparePage(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._about = desk, Line(style="muted")
        self.pin = button(tr("Pin this result"), desk.pin)
        self.export = button(tr("Export comparison…"), self._export)
        self.pin_file = button(tr("Pin another file…"), self._pin_file)
        bar = row(self.pin, self.pin_file, self.export)
        bar.addWidget(self._about, 1)
        charts = side_by_side((PricesCompared(desk, desk.pinned), 1), (GainsChart(desk, desk.pinned), 1))
        self.setLayout(column(bar, stacked((charts, 3), (_ComparisonTable(desk), 2))))
        for signal in (desk.pinned.changed, desk.results.changed, desk.auctioneer.status_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        pinned, is_ready = self._desk.pinned.result, self._desk.auctioneer.is_final
        self._about.setText(
            tr("Pinned: {result}", result=describe(pinned)) if pinned else tr("Nothing is pinned yet.")
        )
        self.pin.setEnabled(is_ready)
        self.export.setEnabled(is_ready and pinned is not None)

    def _pin_file(self) -> None:
        if path := dialogs.file_to_open(
            self, tr("Clear another file and pin it"), self._desk.folder, dialogs.BOOKS
        ):
            preferred_prices = self._desk.document.preferred_prices

            def read_and_clear(progress: Progress) -> Result:
                """As if it were opened, or a real day would differ from itself by France's prices."""
                book = read_book(path, progress=progress, preferred_prices=preferred_prices)
                return clear_in_time(book, progress)

            self._desk.files.queue(read_and_clear, self._desk.pinned.show)

    def _export(self) -> None:
        desk = self._desk
        assert desk.pinned.result and desk.results.result
        comparison = Comparison(desk.pinned.result, desk.results.result)
        path: Path | None = dialogs.file_to_write(
            self, tr("Export the comparison"), desk.folder / tr("comparison.xlsx"), tr("Workbook")
        )
        if path and is_same_file(path, desk.document.path):
            dialogs.tell(self, tr("That is the book itself. Give the comparison another name."))
        elif path:
            desk.files.queue(
                lambda progress: export_comparison(comparison, path, progress),
                lambda _: desk.said.emit(tr("Exported {path}", path=path)),
            )
