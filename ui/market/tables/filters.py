"""Drop-down lists that narrow a sheet to a company, unit, zone, technology or period."""

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QApplication, QWidget

from mosim.analysis.unit_filter import UnitFilter
from mosim.arrays import Bools, Ints, positions
from mosim.language import tr
from mosim.market.auction import Auction
from mosim.market.book import Book
from mosim.market.period_words import period_label
from mosim.sheets.table import Table

from ...tables.sheet_model import SheetModel
from ...widgets.wrapping_row import WrappingRow
from ..context import MarketContext
from .filter_boxes import FilterBoxes, filter_box, offer_names


def _unit_of_rows(book: Book, table: Table) -> Ints:
    """Return the unit of each row, or -1."""
    if table is book.bids:
        # This is the long sheet, and the auction has worked it out already.
        return book.auction.bid_units
    return positions(table["unit"], book.auction.units.name.tolist())


class Filters(WrappingRow):
    """The shared filter, and two more that narrow this sheet alone to one unit or one period.

    To narrow to a unit or a period chooses it. The sheet then follows the choices made in other views.
    """

    def __init__(self, context: MarketContext, model: SheetModel) -> None:
        super().__init__()
        self._model = model
        self._context = context
        self._selection = context.selection
        self._unit = ""
        self._period: int | None = None
        self._listed_units: list[str] = []
        self._applied: tuple[UnitFilter, str, int | None] = (UnitFilter(), "", None)
        self._followed = (self._selection.unit, self._selection.period)

        self._shared = FilterBoxes(self._selection)
        self.conditioned = self._shared.conditioned
        self.boxes = {
            "company": self._shared.company,
            "unit": filter_box(tr("All units"), tr("Unit")),
            "zone": self._shared.zone,
            "technology": self._shared.technology,
        }
        self.boxes["unit"].currentIndexChanged.connect(self._narrow_to_unit)
        if "period" in model.table.values:
            self.boxes["period"] = filter_box(tr("All hours"), tr("Period"))
            self.boxes["period"].currentIndexChanged.connect(self._narrow_to_period)
        self.add(*self.boxes.values(), self.conditioned)

        context.document.opened.connect(self.reset)
        context.document.checked.connect(self._refresh)
        self._selection.filter_changed.connect(self._refresh)
        self._selection.changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def reset(self) -> None:
        """Show every row."""
        self._unit = ""
        self._period = None
        self._selection.choose(filter=UnitFilter())
        self._apply(UnitFilter())
        # A book that was just opened has not been checked yet, so its names cannot be offered.
        self.conditioned.setChecked(False)
        for box in self.boxes.values():
            with QSignalBlocker(box):
                box.setCurrentIndex(0)
        self._refresh()

    def _narrow_to_unit(self, index: int) -> None:
        self._unit = self._listed_units[index - 1] if index else ""
        self._refresh()
        auction = self._context.document.book.auction
        if self._unit in auction.units.index:
            self._selection.choose_bid(auction, auction.units.index[self._unit], self._selection.period)

    def _narrow_to_period(self, index: int) -> None:
        self._period = index - 1 if index else None
        self._refresh()
        if self._period is not None:
            self._selection.choose_period(self._period)

    def _follow(self) -> None:
        last_unit, last_period = self._followed
        unit = self._selection.unit
        period = self._selection.period
        self._followed = (unit, period)
        if self._is_being_edited():
            return
        if self._unit and unit and unit != last_unit:
            self._unit = unit
            self._refresh()
        if self._period is not None and period != last_period:
            self._period = period
            self._refresh()

    def _is_being_edited(self) -> bool:
        """A row that the user types or clicks is chosen too, and must not take the others out of sight."""
        view = self._model.parent()
        focus = QApplication.focusWidget()
        return isinstance(view, QWidget) and focus is not None and (view is focus or view.isAncestorOf(focus))

    def _refresh(self) -> None:
        book = self._context.clearing.checked_book
        if book is None:
            return
        auction = book.auction
        wanted = self._selection.filter.within(auction)
        passing = wanted.units(auction)
        if self._unit not in auction.units.name[passing]:
            self._unit = ""
        if self._period is not None and self._period >= auction.periods:
            self._period = None
        self._apply(wanted)
        if self.isVisible():
            self._shared.offer(auction)
            self._offer_units(auction, passing)
            self._offer_periods(book)

    def _offer_units(self, auction: Auction, passing: Bools) -> None:
        listed = np.flatnonzero(passing)
        labels = auction.units.label[listed]
        order = np.argsort(labels, kind="stable")
        self._listed_units = auction.units.name[listed[order]].tolist()
        place = self._listed_units.index(self._unit) if self._unit else None
        offer_names(self.boxes["unit"], tr("All units"), labels[order].tolist(), place)

    def _offer_periods(self, book: Book) -> None:
        if box := self.boxes.get("period"):
            every = tr("All hours" if book.settings.period_minutes == 60 else "All periods")
            labels = [period_label(book.settings, period) for period in range(book.auction.periods)]
            offer_names(box, every, labels, self._period)

    def _apply(self, wanted: UnitFilter) -> None:
        applied = (wanted, self._unit, self._period)
        if applied != self._applied:
            self._applied = applied
            self._model.filter = None if applied == (UnitFilter(), "", None) else self._rows
            self._model.rearrange()

    def unit_rows(self, book: Book, table: Table) -> Bools:
        """Return the rows of the units that pass the filters, in whichever period."""
        passing = self._selection.filter.units(book.auction)
        if self._unit:
            passing &= book.auction.units.name == self._unit
        # A row without a unit has -1, which picks the last place. It passes only if every unit does.
        return np.append(passing, passing.all())[_unit_of_rows(book, table)]

    def _rows(self, table: Table) -> Bools:
        rows = self.unit_rows(self._context.document.book, table)
        if self._period is not None:
            first, last = table["period"].T
            number = self._period + 1
            is_for_all_periods = first == 0
            rows &= is_for_all_periods | ((first <= number) & (number <= last))
        return rows
