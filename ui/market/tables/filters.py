"""Drop-down lists that narrow a sheet to an agent, unit, zone, technology or period."""

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from mosim.arrays import Bools, Objects, objects, positions
from mosim.language import N_, tr
from mosim.market.book import Book
from mosim.market.period_words import period_label
from mosim.sheets.table import Table

from ...tables.sheet_model import SheetModel
from ...widgets.controls import combo, refill
from ...widgets.layouts import row
from ..context import MarketContext

_ALL = {
    "agent": N_("All agents"),
    "unit": N_("All units"),
    "zone": N_("All zones"),
    "technology": N_("All technologies"),
}


def _of_units(book: Book, what: str) -> Objects:
    units = book.auction.units
    by_unit = {"agent": units.agent, "unit": units.name, "technology": units.technology}
    return by_unit[what] if what in by_unit else objects(book.auction.zones)[units.zone]


class Filters(QWidget):
    def __init__(self, context: MarketContext, model: SheetModel) -> None:
        super().__init__()
        self._model = model
        self._context = context
        kinds = [*_ALL, "period"] if "period" in model.table.values else list(_ALL)
        self.boxes: dict[str, QComboBox] = {
            what: combo(letters=len(tr(_ALL.get(what, "All hours"))) - 3) for what in kinds
        }
        self.conditioned = QCheckBox(tr("With conditions"))
        self.conditioned.clicked.connect(self._apply)
        self.setLayout(row(*self.boxes.values(), self.conditioned))
        for what, box in self.boxes.items():
            box.setAccessibleName(tr("Filter by {column}", column=tr(what.capitalize()).lower()))
            box.currentIndexChanged.connect(self._apply)
        self._context.document.opened.connect(self.reset)
        self._context.document.checked.connect(self._offer)

    def showEvent(self, event: QShowEvent) -> None:
        self._offer()

    def _offer(self) -> None:
        book = self._context.clearing.checked_book
        if book is None or not self.isVisible():
            return
        before = self._chosen()
        for what, box in self.boxes.items():
            if what == "period":
                every = tr("All hours" if book.settings.period_minutes == 60 else "All periods")
                refill(
                    box,
                    [every, *(period_label(book.settings, p) for p in range(book.auction.periods))],
                )
            else:
                refill(box, [tr(_ALL[what]), *sorted(set(_of_units(book, what).tolist()) - {""})])
        if self._chosen() != before:
            self._apply()

    def _chosen(self) -> dict[str, str]:
        return {what: box.currentText() for what, box in self.boxes.items() if box.currentIndex() > 0}

    def reset(self) -> None:
        for box in self.boxes.values():
            box.blockSignals(True)
            box.setCurrentIndex(0)
            box.blockSignals(False)
        self.conditioned.setChecked(False)
        self._apply()

    def unit_rows(self, book: Book, table: Table) -> Bools:
        """Return the rows of the units that pass the filters, in whichever period."""
        passing = np.ones(len(book.auction.units), dtype=bool)
        if self.conditioned.isChecked():
            passing = book.auction.has_conditions.copy()
        for what, name in self._chosen().items():
            if what != "period":
                passing &= _of_units(book, what) == name
        return np.append(passing, passing.all())[positions(table["unit"], book.auction.units.name.tolist())]

    def _rows(self, table: Table) -> Bools:
        rows = self.unit_rows(self._context.document.book, table)
        if "period" in self._chosen():
            (first, last) = table["period"].T
            period = self.boxes["period"].currentIndex()
            rows &= (first == 0) | ((first <= period) & (period <= last))
        return rows

    def _apply(self) -> None:
        self._model.filter = self._rows if self._chosen() or self.conditioned.isChecked() else None
        self._model.rearrange()
