"""The dialog in which the user says which column of somebody else's sheet is which."""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QFont, QShowEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from mosim.faults import listed
from mosim.files.book_reader import SHEET, UnknownLayout
from mosim.files.layout.flat import FLAT
from mosim.files.layout.header import read_heading
from mosim.files.layout.naming import Chosen, known_measure, stated_measure
from mosim.files.layout.proposal import likely_columns
from mosim.language import number, tr
from mosim.sheets.cells import as_text, folded
from mosim.sheets.schema import Column
from mosim.sheets.table import column_letter

from ..widgets.controls import combo, label, refill, tooltip
from ..widgets.layouts import column, row

_FIELDS = ("unit", "side", "period", "energy", "price", "block", "agent", "zone", "technology", "link")
_COLUMNS = [own for key in _FIELDS for own in FLAT.columns if own.key == key]
_ROWS_SHOWN = 40
_COLUMNS_SHOWN = 200


class ImportDialog(QDialog):
    def __init__(self, parent: QWidget, problem: UnknownLayout, preferences: QSettings) -> None:
        super().__init__(parent)
        self._grids = problem.previews
        self._preferences = preferences
        self.setWindowTitle(tr("Import {name}", name=self._grids[0].file))
        self.sheets = combo([grid.sheet or grid.file for grid in self._grids])
        self.preview = QTableWidget()
        self.preview.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.preview.setTabKeyNavigation(False)
        self.preview.setWordWrap(False)
        self.preview.setHorizontalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.preview.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.preview.horizontalHeader().setMaximumSectionSize(280)
        self.boxes = {own.key: combo(letters=26) for own in _COLUMNS}
        self.measures = {own.key: combo(own.measures) for own in _COLUMNS if own.measures}
        self.advice = label(wraps=True)
        self.advice.setStyleSheet("font-weight: 600")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(tr("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.go.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        cause = label(problem.faults[0].message.split(". ")[0].rstrip(".") + ".", "muted", wraps=True)
        about = label(tr("Say which column is which. mosim remembers it for sheets with these headers."))
        top = row(about, None, label(tr(SHEET)), self.sheets)
        self.setLayout(column(top, cause, self.preview, self._form(), self.advice, buttons, margin=14))
        self.resize(1080, 620)
        self.sheets.currentIndexChanged.connect(self._show_sheet)
        self._show_sheet()

    def showEvent(self, event: QShowEvent) -> None:
        """The preview can scroll to the columns in question only once it has its size."""
        super().showEvent(event)
        self._advise()

    def _form(self) -> QGridLayout:
        form = QGridLayout()
        form.setColumnMinimumWidth(3, 24)
        for index, own in enumerate(_COLUMNS):
            side, line = divmod(index, len(_COLUMNS) // 2)
            box = self.boxes[own.key]
            name = label(own.label)
            name.setBuddy(box)
            box.setToolTip(tooltip(tr(own.help)))
            box.activated.connect(lambda _, own=own: self._take_measure(own))
            box.currentIndexChanged.connect(self._advise)
            form.addWidget(name, line, 4 * side)
            form.addWidget(box, line, 4 * side + 1)
            form.setColumnStretch(4 * side + 1, 1)
            if own.measures:
                form.addWidget(self.measures[own.key], line, 4 * side + 2)
        return form

    def _show_sheet(self) -> None:
        self._grid = self._grids[self.sheets.currentIndex()]
        self._heading = read_heading(self._grid, FLAT, {})
        self._titles = [as_text(title) for title in self._heading.titles[:_COLUMNS_SHOWN]]
        self._fill_preview()
        remembered = self._remembered()
        items = [tr("(none)"), *(f"{column_letter(at)}: {title}" for at, title in enumerate(self._titles))]
        proposed: set[int] = set()
        for own in _COLUMNS:
            likely = [at for at in self._likely(own) if at not in proposed]
            index, measure = remembered.get(own.key, (likely[0] if len(likely) == 1 else -1, ""))
            proposed.add(index)
            refill(self.boxes[own.key], items, items[index + 1] if index < len(self._titles) else "")
            self._take_measure(own)
            if measure:
                self.measures[own.key].setCurrentText(measure)
        self._advise()
        self.boxes[next((own.key for own in self._missing()), "unit")].setFocus()

    def _fill_preview(self) -> None:
        rows = self._grid.rows[: self._heading.top + _ROWS_SHOWN]
        bold = QFont(self.font())
        bold.setBold(True)
        self.preview.clear()
        self.preview.setRowCount(len(rows))
        self.preview.setColumnCount(len(self._titles))
        for line, cells in enumerate(rows):
            for index, cell in enumerate(cells[:_COLUMNS_SHOWN]):
                item = QTableWidgetItem(number(cell, ".15g") if isinstance(cell, float) else as_text(cell))
                if isinstance(cell, float):
                    item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
                if line == self._heading.top:
                    item.setFont(bold)
                self.preview.setItem(line, index, item)

    def _likely(self, own: Column) -> list[int]:
        found = [at for at in likely_columns(own, self._heading) if at not in self._heading.periods]
        return [
            at
            for at in found
            if at < len(self._titles) and (own.required or own.key == "side" or self._heading.named[at])
        ]

    def _index(self, own: Column) -> int:
        return self.boxes[own.key].currentIndex() - 1

    def _take_measure(self, own: Column) -> None:
        if own.measures and (index := self._index(own)) >= 0:
            named = self._heading.named[index]
            stated = named.measure if named else stated_measure(own, self._titles[index])
            self.measures[own.key].setCurrentText(known_measure(own, stated) or own.measure)

    def _missing(self) -> list[Column]:
        across = {own.column.key for at in self._heading.periods if (own := self._heading.named[at])}
        given = across | ({"period"} if self._heading.periods else set())
        return [own for own in _COLUMNS if own.required and own.key not in given and self._index(own) < 0]

    def _advise(self) -> None:
        taken = {index: own for own in _COLUMNS if (index := self._index(own)) >= 0}
        headers = [
            f"{column_letter(at)}: {taken[at].label}" if at in taken else column_letter(at)
            for at in range(len(self._titles))
        ]
        self.preview.setHorizontalHeaderLabels(headers)
        self.preview.resizeColumnsToContents()
        text = ""
        missing = self._missing()
        if missing and len(likely := self._likely(missing[0])) > 1:
            names = listed(f"'{self._titles[at]}'" for at in likely)
            text = tr("{column} could be any of {names}. Which is it?", column=missing[0].label, names=names)
            self.preview.scrollTo(self.preview.model().index(0, likely[-1]))
        elif missing:
            text = tr("Choose a column for {columns}.", columns=listed(own.label for own in missing))
        elif len(taken) < sum(self._index(own) >= 0 for own in _COLUMNS):
            text = tr("One column is chosen twice.")
        self.advice.setText(text)
        self.go.setEnabled(not text)

    @property
    def _memory(self) -> str:
        """The 1 is the version of what is stored."""
        return "columns/1/" + hashlib.sha256("|".join(map(folded, self._titles)).encode()).hexdigest()[:24]

    def _remembered(self) -> dict[str, tuple[int, str]]:
        with suppress(ValueError, TypeError, AttributeError):
            stored = json.loads(str(self._preferences.value(self._memory, "{}")))
            return {key: (int(index), str(measure)) for key, (index, measure) in stored.items()}
        return {}

    def _measure(self, own: Column) -> str:
        return self.measures[own.key].currentText() if own.measures else ""

    def remember(self) -> None:
        choices = {own.key: (self._index(own), self._measure(own)) for own in _COLUMNS}
        self._preferences.setValue(self._memory, json.dumps(choices))

    def chosen(self) -> Chosen:
        chosen = {SHEET: self._grid.sheet}
        for own in _COLUMNS:
            name = f"{own.title} ({self._measure(own)})" if own.measures else own.title
            index = self._index(own)
            if index >= 0:
                title = self._titles[index]
                chosen[name] = title if title and self._titles.count(title) == 1 else column_letter(index)
            elif self._likely(own):
                chosen[name] = ""
        return chosen


def choose_columns(
    parent: QWidget, problem: UnknownLayout, preferences: QSettings, then: Callable[[Chosen], None]
) -> None:
    dialog = ImportDialog(parent, problem, preferences)
    dialog.accepted.connect(dialog.remember)
    dialog.accepted.connect(lambda: then(dialog.chosen()))
    dialog.finished.connect(dialog.deleteLater)
    dialog.open()
