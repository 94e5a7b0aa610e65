"""Drop-down lists that narrow a sheet to an agent, unit, zone, technology or period."""

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from mosim.arrays import Bools, Ints, Objects, objects, positions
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
"""What units are filtered by, each with the first item of its list, which lets all pass."""


def _of_units(book: Book, what: str) -> Objects:
    """Return each unit's name, agent, zone or technology."""
    units = book.auction.units
    if what == "zone":
        return objects(book.auction.zones)[units.zone]
    return {"agent": units.agent, "unit": units.name, "technology": units.technology}[what]


def _items(book: Book, what: str) -> list[str]:
    if what == "period":
        every = tr("All hours" if book.settings.period_minutes == 60 else "All periods")
        return [every, *(period_label(book.settings, period) for period in range(book.auction.periods))]
    names = set(_of_units(book, what).tolist()) - {""}
    return [tr(_ALL[what]), *sorted(names)]


def _unit_of_rows(book: Book, table: Table) -> Ints:
    """Return the unit of each row, or -1."""
    if table is book.bids:
        # This is the long sheet, and the auction has worked it out already.
        return book.auction.bid_units
    return positions(table["unit"], book.auction.units.name.tolist())


class Filters(QWidget):
    def __init__(self, context: MarketContext, model: SheetModel) -> None:
        super().__init__()
        self._model = model
        self._context = context
        first_items = dict(_ALL)
        if "period" in model.table.values:
            first_items["period"] = N_("All hours")
        # Qt allows the width of an X for each letter, which is more than these words need.
        self.boxes = {what: combo(letters=len(tr(item)) - 3) for what, item in first_items.items()}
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
            refill(box, _items(book, what))
        if self._chosen() != before:
            self._apply()

    def _chosen(self) -> dict[str, str]:
        return {what: box.currentText() for what, box in self.boxes.items() if box.currentIndex() > 0}

    def reset(self) -> None:
        for box in self.boxes.values():
            with QSignalBlocker(box):
                box.setCurrentIndex(0)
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
        # A row without a unit has -1, which picks the last place. It passes only if every unit does.
        return np.append(passing, passing.all())[_unit_of_rows(book, table)]

    def _rows(self, table: Table) -> Bools:
        rows = self.unit_rows(self._context.document.book, table)
        if "period" in self._chosen():
            first, last = table["period"].T
            period = self.boxes["period"].currentIndex()
            is_for_all_periods = first == 0
            rows &= is_for_all_periods | ((first <= period) & (period <= last))
        return rows

    def _apply(self) -> None:
        is_filtering = bool(self._chosen()) or self.conditioned.isChecked()
        self._model.filter = self._rows if is_filtering else None
        self._model.rearrange()
