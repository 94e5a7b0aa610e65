"""The pages on which the book's sheets are edited."""

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from mosim.faults import Place
from mosim.language import tr
from mosim.market.settings import SETTINGS, Settings

from ...shell.page import EditPage
from ...tables.settings_model import SettingsModel
from ...tables.settings_page import SettingsPage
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
        """A sheet without a `title` gets filters, and follows the selection."""
        super().__init__()
        self.context = context
        self.model = SheetModel(context.shell, context.document, key)
        self.view = SheetView(self.model)
        self.view.setObjectName(key)
        self.view.setAccessibleName(tr(self.model.table.sheet.title))
        self.filters = None if title else Filters(context, self.model)
        self._units_button: QPushButton | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        if self.filters:
            self._units_button = QPushButton(tr("Units and agents"))
            self.setLayout(column(row(self.filters, None, self._units_button), self.view))
            self.view.moved.connect(self._choose)
        else:
            self.setLayout(column(label(title, "heading"), label(about, "muted", wraps=True), self.view))
        context.document.opened.connect(lambda: self.view.fit_columns(again=True))

    def _choose(self, row: int) -> None:
        """Have the charts show the unit of a row, and its block if it is a bid."""
        selection = self.context.selection
        auction = self.context.document.book.auction
        unit = auction.units.index.get(self.model.table["unit"][row])
        if unit is None:
            return
        blocks = auction.blocks
        if self.model.key == "bids" and len(of_row := np.flatnonzero(blocks.row == row)):
            # A row for several periods has a block in each.
            nearest = of_row[np.abs(blocks.period[of_row] - selection.period).argmin()]
            selection.choose_bid(auction, unit, int(blocks.period[nearest]), int(blocks.number[nearest]))
        else:
            selection.choose_bid(auction, unit, selection.period)

    def _chosen_row(self) -> int | None:
        """Return the chosen block's row, or else the chosen unit's first in the period, or in the sheet."""
        chosen = self.context.selection
        if not chosen.unit:
            return None
        rows = np.flatnonzero(self.model.table["unit"] == chosen.unit)
        if not len(rows):
            return None
        if self.model.key == "bids":
            auction = self.context.document.book.auction
            blocks = auction.blocks
            in_bid = (blocks.unit == auction.units.index[chosen.unit]) & (blocks.period == chosen.period)
            is_chosen = in_bid & (blocks.number == chosen.block)
            rows = np.concatenate([blocks.row[is_chosen], blocks.row[in_bid], rows])
        return int(rows[0])

    def showEvent(self, event: QShowEvent) -> None:
        """Open on what was chosen in a chart."""
        if not self.filters:
            return
        menu = self.window().findChild(QMenu, "units menu")
        if menu and self._units_button:
            self._units_button.setMenu(menu)
        row = self._chosen_row()
        if row is not None:
            self.view.go_to_data(row)

    def reveal(self, place: Place) -> None:
        is_on_show = self.view.reveal(place.row, place.column)
        if not is_on_show and self.filters:
            self.filters.reset()
            self.view.reveal(place.row, place.column)


class DayEditor(QWidget):
    """The bids of one unit, which the user picks, as a grid of periods and blocks."""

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
            names = self._context.document.book.auction.units.name.tolist()
            refill(self.unit, names, self._context.selection.unit or None)
            self.model.show_unit(self.unit.currentText())


class BidsPage(EditPage):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self.sheet = SheetEditor(context, "bids")
        self.setLayout(column(self.sheet))

    def reveal(self, place: Place) -> None:
        self.sheet.reveal(place)


class BookSheetsPage(EditPage):
    def __init__(self, *editors: tuple[SheetEditor, int]) -> None:
        """Put sheets side by side. Each comes with its share of the width."""
        super().__init__()
        self._editors = {editor.model.key: editor for editor, _ in editors}
        self.setLayout(column(side_by_side(*editors)))

    def reveal(self, place: Place) -> None:
        self._editors[place.table].reveal(place)


def conditions_page(context: MarketContext) -> BookSheetsPage:
    return BookSheetsPage((SheetEditor(context, "units"), 1))


def network_page(context: MarketContext) -> BookSheetsPage:
    links = SheetEditor(
        context, "links", tr("Links"), tr("One direction a row. A blank capacity is no limit.")
    )
    borders = SheetEditor(
        context, "borders", tr("Borders"), tr("A neighbour's price and capacities, or a fixed exchange.")
    )
    return BookSheetsPage((links, 2), (borders, 3))


def orders_page(context: MarketContext) -> BookSheetsPage:
    orders = SheetEditor(
        context, "block_orders", tr("Block orders"), tr("Rows with one name are accepted together.")
    )
    contracts = SheetEditor(context, "contracts", tr("Contracts"), tr("Agreed outside the auction."))
    return BookSheetsPage((orders, 3), (contracts, 2))


class MarketSettingsPage(SettingsPage):
    """The settings, and under them the book's notes."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(SettingsModel(context.shell, context.document, "market", SETTINGS, Settings()))
        self._context = context
        self._notes = label(style="muted", wraps=True)
        self.body.addWidget(self._notes)
        self.body.addStretch()
        context.document.changed.connect(self._show_notes)
        self._show_notes()

    def showEvent(self, event: QShowEvent) -> None:
        """The table is only as high as its rows, so that the notes come right after it."""
        super().showEvent(event)
        rows = self.view.verticalHeader().length()
        header = self.view.horizontalHeader().sizeHint().height()
        frame = 2
        self.view.setFixedHeight(rows + header + frame)

    def _show_notes(self) -> None:
        self._notes.setText("\n".join(self._context.document.book.settings.notes))
        self._notes.setVisible(bool(self._notes.text()))
