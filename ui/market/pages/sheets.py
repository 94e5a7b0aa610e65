"""The pages on which the book's sheets are edited."""

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QTabWidget, QWidget

from mosim.faults import Place
from mosim.language import tr
from mosim.market.settings import SETTINGS, Settings
from mosim.sheets.cells import as_text
from mosim.sheets.settings import setting_named

from ...shell.page import EditPage
from ...tables.settings_model import VALUE, SettingsModel
from ...tables.sheet_model import SheetModel
from ...tables.view import SheetView
from ...widgets.controls import combo, label, refill
from ...widgets.layouts import column, row, side_by_side
from ..context import MarketContext
from ..tables.day_model import DayModel
from ..tables.filters import Filters


class SheetEditor(QWidget):
    """One sheet, under its filters or under a line that says what it is for."""

    def __init__(self, context: MarketContext, key: str, title: str = "", about: str = "") -> None:
        super().__init__()
        self.context = context
        self.model = SheetModel(context.shell, context.document, key)
        self.view = SheetView(self.model)
        self.view.setObjectName(key)
        self.view.setAccessibleName(tr(self.model.table.sheet.title))
        self.filters = None if title else Filters(context, self.model)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        if self.filters:
            self._units = QPushButton(tr("Units and agents"))
            self.setLayout(column(row(self.filters, None, self._units), self.view))
            self.view.moved.connect(self._choose)
        else:
            self.setLayout(column(label(title, "heading"), label(about, "muted", wraps=True), self.view))
        context.document.opened.connect(lambda: self.view.fit_columns(again=True))

    def _choose(self, row: int) -> None:
        table = self.model.table
        auction = self.context.document.book.auction
        unit = auction.units.index.get(table["unit"][row])
        if unit is None:
            return
        period = self.context.selection.period
        block = None
        if table.sheet.key == "bids":
            own = np.flatnonzero(auction.blocks.row == row)
            if len(own):
                nearest = own[np.abs(auction.blocks.period[own] - period).argmin()]
                period = int(auction.blocks.period[nearest])
                block = int(auction.blocks.number[nearest])
        name = auction.units.name[unit]
        agent = auction.units.agent[unit]
        zone = auction.zones[auction.units.zone[unit]]
        self.context.selection.choose(unit=name, agent=agent, zone=zone, period=period, block=block)

    def showEvent(self, event: QShowEvent) -> None:
        """Open on what was chosen in a chart."""
        if not self.filters:
            return
        if menu := self.window().findChild(QMenu, "units menu"):
            self._units.setMenu(menu)
        chosen = self.context.selection
        table = self.model.table
        auction = self.context.document.book.auction
        rows = np.flatnonzero(table["unit"] == chosen.unit) if chosen.unit else np.empty(0, dtype=np.int64)
        if len(rows) and table.sheet.key == "bids":
            blocks = auction.blocks
            own = (blocks.unit == auction.units.index[chosen.unit]) & (blocks.period == chosen.period)
            rows = np.concatenate([blocks.row[own & (blocks.number == chosen.block)], blocks.row[own], rows])
        if len(rows):
            self.view.go_to_data(int(rows[0]))

    def reveal(self, place: Place) -> None:
        keys = [column.key for column in self.model.columns]
        index = keys.index(place.column) if place.column in keys else 0
        if not self.view.go_to_data(place.row, index) and self.filters:
            self.filters.reset()
            self.view.go_to_data(place.row, index)
        self.view.setFocus()


class DayEditor(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self.model = DayModel(context)
        self.unit = combo(letters=18)
        self.view = SheetView(self.model, sortable=False)
        self.unit.setAccessibleName(tr("Unit"))
        about = label(
            tr("Type beside the last block to add one. Clear a block's two cells to remove it."), "muted"
        )
        self.setLayout(column(row(label(tr("Unit")), self.unit, about, None), self.view))
        self.unit.textActivated.connect(lambda name: context.selection.choose(unit=name, block=None))
        self.view.moved.connect(
            lambda period, _: context.selection.choose(unit=self.model.unit, period=period)
        )
        context.document.changed.connect(self._refresh)
        context.selection.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible():
            refill(
                self.unit,
                self._context.document.book.auction.units.name.tolist(),
                self._context.selection.unit or None,
            )
            self.model.show_unit(self.unit.currentText())


class BidsPage(EditPage):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self.sheet = SheetEditor(context, "bids")
        self.day = DayEditor(context)
        self.tabs = QTabWidget()
        self.tabs.addTab(self.sheet, tr("All bids"))
        self.tabs.addTab(self.day, tr("One unit's day"))
        self.setLayout(column(self.tabs))

    def reveal(self, place: Place) -> None:
        self.tabs.setCurrentIndex(0)
        self.sheet.reveal(place)


class SheetsPage(EditPage):
    def __init__(self, *editors: tuple[SheetEditor, int]) -> None:
        super().__init__()
        self._editors = {editor.model.key: editor for editor, _ in editors}
        self.setLayout(column(side_by_side(*editors)))

    def reveal(self, place: Place) -> None:
        self._editors[place.table].reveal(place)


def conditions_page(context: MarketContext) -> SheetsPage:
    return SheetsPage((SheetEditor(context, "units"), 1))


def network_page(context: MarketContext) -> SheetsPage:
    links = SheetEditor(
        context, "links", tr("Links"), tr("One direction a row. A blank capacity is no limit.")
    )
    borders = SheetEditor(
        context, "borders", tr("Borders"), tr("A neighbour's price and capacities, or a fixed exchange.")
    )
    return SheetsPage((links, 2), (borders, 3))


def orders_page(context: MarketContext) -> SheetsPage:
    orders = SheetEditor(
        context, "block_orders", tr("Block orders"), tr("Rows with one name are accepted together.")
    )
    contracts = SheetEditor(context, "contracts", tr("Contracts"), tr("Agreed outside the auction."))
    return SheetsPage((orders, 3), (contracts, 2))


class SettingsPage(EditPage):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._notes = label(style="muted", wraps=True)
        model = SettingsModel(context.shell, context.document, "market", SETTINGS, Settings())
        self.view = SheetView(model, sortable=False)
        self.view.verticalHeader().hide()
        self.view.horizontalHeader().setStretchLastSection(True)
        self.setLayout(column(self.view, self._notes, None))
        context.document.changed.connect(self._show_notes)
        self._show_notes()

    def showEvent(self, event: QShowEvent) -> None:
        self.view.fit_columns()
        self.view.setColumnWidth(VALUE, 260)
        self.view.setFixedHeight(
            self.view.verticalHeader().length() + self.view.horizontalHeader().sizeHint().height() + 2
        )

    def _show_notes(self) -> None:
        self._notes.setText("\n".join(self._context.document.book.settings.notes))
        self._notes.setVisible(bool(self._notes.text()))

    def reveal(self, place: Place) -> None:
        names = self._context.document.book.market["setting"]
        if 0 <= place.row < len(names) and (setting := setting_named(as_text(names[place.row]), SETTINGS)):
            self.view.go_to(SETTINGS.index(setting), VALUE)
        self.view.setFocus()
