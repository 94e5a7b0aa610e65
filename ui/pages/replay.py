"""Replay real days, and go from one of them to a what-if."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTableView, QTextBrowser, QWidget

from mosim.analysis.accuracy import accuracy, day_table
from mosim.analysis.result import Result
from mosim.analysis.tables import Field
from mosim.files.disk import is_same_file
from mosim.files.replay import Replayed, replay, replay_book
from mosim.files.report.replay import export_replay
from mosim.language import tr

from .. import dialogs
from ..charts.replay import NOT_REAL, ErrorChart, OfficialChart
from ..desk import Desk
from ..panel import Panel
from ..tables.fields_model import FieldsModel
from ..tables.panel import TablePanel
from ..tables.view import SheetView
from ..widgets import Line, button, column, row, side_by_side, stacked, tabbed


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


class _Inputs(Panel):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk, tr("Inputs from published results"))
        self.text = QTextBrowser()
        self.body.addWidget(self.text)

    def redraw(self, result: Result | None) -> None:
        self.text.setPlainText(
            "\n".join(result.settings.notes) if result and result.book.published else tr(NOT_REAL)
        )


class ReplayPage(QWidget):
    what_if_wanted = Signal()
    day_wanted = Signal(object)
    """With a function that reads the day's book."""

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._replayed = desk, list[Replayed]()
        self._france: Path | None = None
        self._prices_name = Line(style="muted")
        self.choose, self.france = (
            button(tr("Replay days…"), self.choose_days),
            button(tr("France's prices…"), self._choose_prices),
        )
        self.export, self.what_if = (
            button(tr("Export report…"), self._export),
            button(tr("What if on this day"), self.what_if_wanted.emit),
        )
        self.days = SheetView(FieldsModel())
        self.days.verticalHeader().hide()
        self.days.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.days.moved.connect(self._open_day)
        bar = row(self.choose, self.france, self.export, self.what_if)
        bar.addWidget(self._prices_name, 1)
        self._below = tabbed(
            {
                tr("Days"): self.days,
                tr("Units"): TablePanel(desk, tr("Differences from the official programme"), _differences),
            }
        )
        charts = side_by_side(
            (OfficialChart(desk, tr("Simulated and official prices")), 3),
            (ErrorChart(desk, tr("Simulated less official")), 2),
        )
        self.setLayout(
            column(bar, stacked((charts, 1), (side_by_side((self._below, 3), (_Inputs(desk), 2)), 1)))
        )
        self._show([])

    def _choose_prices(self) -> None:
        if path := dialogs.file_to_open(
            self, tr("France's prices"), self._desk.folder, tr("Prices (*.csv *.xlsx)")
        ):
            self._france = path
            self._prices_name.setText(tr("France: {file}", file=path.name))
            if self._replayed:
                self._replay([one.path for one in self._replayed])

    def choose_days(self) -> None:
        if paths := dialogs.files_to_open(
            self, tr("Choose each day's zip or CAB file"), self._desk.folder, tr("OMIE days (*.zip CAB_*)")
        ):
            self._replay(paths)

    def _replay(self, paths: list[Path]) -> None:
        france = self._france
        self._desk.files.queue(lambda progress: replay(paths, france, progress=progress), self._show)

    def _show(self, replayed: list[Replayed]) -> None:
        self._replayed, self._good = replayed, [one for one in replayed if one.accuracy]
        assert isinstance(self.days.sheet, FieldsModel)
        self.days.sheet.show(day_table([one.accuracy for one in replayed if one.accuracy]))
        self.days.fit_columns(again=True)
        self.export.setEnabled(bool(replayed))
        self._below.setTabVisible(0, bool(self._good))
        self._below.setCurrentIndex(0 if self._good else 1)
        if not self._france:
            self._prices_name.setText(tr("Without France's prices, some periods can differ."))
        if self._good:
            self.days.go_to_data(0)
            self._open_day(0)
        if failures := [
            tr("{file} was not replayed. {reason}", file=one.path.name, reason=one.error)
            for one in replayed
            if one.error
        ]:
            dialogs.tell(self, "\n\n".join(failures[:5]), "\n".join(failures[5:]))

    def _open_day(self, index: int) -> None:
        path, france = self._good[index].path, self._france
        self.day_wanted.emit(lambda progress: replay_book(path, france, "european", progress))

    def _export(self) -> None:
        desk, replayed = self._desk, self._replayed
        if path := dialogs.file_to_write(
            self, tr("Export the report"), desk.folder / tr("replay.xlsx"), tr("Workbook")
        ):
            if is_same_file(path, self._france) or is_same_file(path, desk.document.path):
                dialogs.tell(self, tr("That is one of the inputs. Give the report another name."))
                return
            desk.files.queue(
                lambda progress: export_replay(replayed, path, progress),
                lambda _: desk.said.emit(tr("Exported {path}", path=path)),
            )
