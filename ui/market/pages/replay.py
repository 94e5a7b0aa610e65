"""Replay real days, and go from one of them to a what-if."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QTableView, QTextBrowser, QWidget

from mosim.analysis.accuracy import accuracy, day_table
from mosim.analysis.tables import Field
from mosim.faults import listed
from mosim.files.disk import is_same_file
from mosim.language import tr
from mosim.market.rule_sets import EUROPEAN
from mosim.result import Result
from mosim.studies.replay import Replayed, replay, replay_book
from mosim.studies.replay_report import export_replay

from ...tables.fields_model import FieldsModel
from ...tables.view import SheetView
from ...widgets import dialogs
from ...widgets.controls import ElidedLabel, button
from ...widgets.layouts import column, row, side_by_side, stacked, tabbed
from ..card import ResultCard
from ..charts.replay import NOT_REAL, ErrorChart, OfficialChart
from ..context import MarketContext
from ..notices import prices_source
from ..tables.result_table import ResultTable


def _differences(result: Result) -> list[Field] | str:
    if not result.book.published:
        return tr(NOT_REAL)
    differences = accuracy(result).differences
    if differences is None:
        return tr("The day's official programme, pdbf, was not found.")
    return (
        differences
        if len(differences[0].values)
        else tr("Every unit is within 0.1 MWh of the official programme.")
    )


def _scored_with(days: list[Replayed]) -> str:
    """Return a sentence on the French prices behind the list, which need not be the open day's."""
    files = [one.neighbour_file.name for one in days if one.neighbour_file]
    if not files:
        return tr("This list was scored without France's prices.")
    names = listed(sorted(set(files)))
    if len(files) == len(days):
        return tr("This list was scored with {files}.", files=names)
    return tr(
        "This list was scored with {files} on {count} of its {days} days.",
        files=names,
        count=len(files),
        days=len(days),
    )


class _Inputs(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Inputs from published results"))
        self.text = QTextBrowser()
        self.body.addWidget(self.text)

    def redraw(self, result: Result | None) -> None:
        self.text.setPlainText(
            "\n".join(result.settings.notes) if result and result.book.published else tr(NOT_REAL)
        )


class ReplayPage(QWidget):
    what_if_wanted = Signal()
    prices_wanted = Signal()
    day_wanted = Signal(object)
    """With a function that reads the day's book."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._replayed = list[Replayed]()
        self.prices_source = ElidedLabel(style="muted")
        self.choose = button(tr("Replay days…"), self.choose_days)
        self.france = button(tr("France's prices…"), self.prices_wanted.emit)
        self.export = button(tr("Export report…"), self._export)
        self.what_if = button(tr("What if on this day"), self.what_if_wanted.emit)
        self.days = SheetView(FieldsModel())
        self.days.verticalHeader().hide()
        self.days.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self._is_highlighting = False
        self.days.selectionModel().selectionChanged.connect(self._open_chosen_day)
        for signal in (context.document.opened, context.shell.files.busy_changed, self.days.sheet.modelReset):
            signal.connect(self._highlight_soon)
        bar = row(self.choose, self.france, self.export, self.what_if)
        bar.addWidget(self.prices_source, 1)
        self.list_source = ElidedLabel(style="muted")
        day_list = QWidget()
        day_list.setLayout(column(self.list_source, self.days))
        self._below = tabbed(
            {
                tr("Days"): day_list,
                tr("Units"): ResultTable(
                    context, tr("Differences from the official programme"), _differences
                ),
            }
        )
        charts = side_by_side(
            (OfficialChart(context, tr("Simulated and official prices")), 3),
            (ErrorChart(context, tr("Simulated less official")), 2),
        )
        self.setLayout(
            column(bar, stacked((charts, 1), (side_by_side((self._below, 3), (_Inputs(context), 2)), 1)))
        )
        context.document.changed.connect(self._name_the_prices)
        self._name_the_prices()
        self._show([])

    def take_over(self, other: "ReplayPage") -> None:
        """Go on with the days that another window has replayed."""
        self._list(other._replayed)
        self._below.setCurrentIndex(other._below.currentIndex())

    def follow_prices(self) -> None:
        """Score the listed days with another file of prices. The open day stays open."""
        self._name_the_prices()
        if self._replayed:
            self._replay([one.path for one in self._replayed], self._list)

    def _name_the_prices(self) -> None:
        document = self._context.document
        if document.book.published:
            text = prices_source(document.book) or tr("The open day has no file of France's prices.")
        elif document.preferred_prices:
            text = tr("Real days will be opened with {file}.", file=document.preferred_prices.name)
        else:
            text = tr("Without France's prices, some periods can differ.")
        self.prices_source.setText(text)

    def choose_days(self) -> None:
        if paths := dialogs.files_to_open(
            self,
            tr("Choose each day's zip or CAB file"),
            self._context.shell.folder,
            tr("OMIE days (*.zip CAB_*)"),
        ):
            self._replay(paths, self._show)

    def _replay(self, paths: list[Path], done: Callable[[list[Replayed]], None]) -> None:
        preferred = self._context.document.preferred_prices
        self._context.shell.files.queue(
            lambda progress: replay(paths, progress=progress, preferred_prices=preferred), done
        )

    def _list(self, replayed: list[Replayed]) -> None:
        self._replayed = replayed
        self._good = [one for one in replayed if one.accuracy]
        assert isinstance(self.days.sheet, FieldsModel)
        self.days.sheet.show(day_table([one.accuracy for one in replayed if one.accuracy]))
        self.days.fit_columns(again=True)
        self.list_source.setText(_scored_with(self._good))
        self.export.setEnabled(bool(replayed))
        self._below.setTabVisible(0, bool(self._good))

    def _open_row(self) -> int | None:
        """Return the open day's place in the list, if it is there."""
        book = self._context.document.book
        if not book.published:
            return None
        same_date = [
            index
            for index, one in enumerate(self._good)
            if one.accuracy and one.accuracy.date == book.settings.date
        ]
        # A day may have been opened by its folder.
        same_file = [
            index
            for index in same_date
            if is_same_file(self._good[index].path, book.path)
            or is_same_file(self._good[index].path.parent, book.path)
        ]
        return next(iter(same_file or same_date), None)

    def _highlight_soon(self) -> None:
        """The click that chose a row must end first."""
        QTimer.singleShot(0, self, self._highlight_open_day)

    def _highlight_open_day(self) -> None:
        if self._context.shell.files.is_busy:
            return  # The chosen day may be on its way.
        self._is_highlighting = True
        self.days.clearSelection()
        self.days.go_to_data(self._open_row())
        self._is_highlighting = False

    def _open_chosen_day(self) -> None:
        rows = self.days.selectionModel().selectedRows()
        if len(rows) == 1 and not self._is_highlighting:
            index = int(self.days.sheet.order[rows[0].row()])
            if index != self._open_row() or self._context.shell.files.is_busy:
                self._open_day(index)

    def _show(self, replayed: list[Replayed]) -> None:
        self._list(replayed)
        self._below.setCurrentIndex(0 if self._good else 1)
        if self._good:
            self._open_day(0)
        if failures := [
            tr("{file} was not replayed. {reason}", file=one.path.name, reason=one.error)
            for one in replayed
            if one.error
        ]:
            dialogs.tell(self, "\n\n".join(failures[:5]), "\n".join(failures[5:]))

    def _open_day(self, index: int) -> None:
        path = self._good[index].path
        preferred = self._context.document.preferred_prices
        self.day_wanted.emit(lambda progress: replay_book(path, None, EUROPEAN.name, progress, preferred))
        # The user may have chosen to keep the open book.
        self._highlight_soon()

    def _export(self) -> None:
        context = self._context
        replayed = self._replayed
        if path := dialogs.file_to_write(
            self, tr("Export the report"), context.shell.folder / tr("replay.xlsx"), tr("Workbook")
        ):
            inputs = [context.document.path, *(one.neighbour_file for one in replayed)]
            if any(is_same_file(path, own) for own in inputs):
                dialogs.tell(self, tr("That is one of the inputs. Give the report another name."))
                return
            context.shell.files.queue(
                lambda progress: export_replay(replayed, path, progress),
                lambda _: context.shell.said.emit(tr("Exported {path}", path=path)),
            )
