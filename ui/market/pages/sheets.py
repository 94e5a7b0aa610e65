"""The pages on which the book's sheets are edited."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QSizePolicy, QWidget

from mosim.faults import Place
from mosim.language import tr
from mosim.market.setting_words import choice_title
from mosim.market.settings import SETTING, SETTINGS, Settings

from ...shell.page import EditPage
from ...tables.settings_model import SettingsModel
from ...tables.settings_page import SettingsPage
from ...tables.sheet_model import SheetModel
from ...tables.view import SheetView
from ...widgets.controls import ElidedLabel, label
from ...widgets.layouts import column, holder, row, stacked
from ..charts.price_strip import UnderThePrices
from ..context import MarketContext
from ..tables.bids_model import BidsModel
from ..tables.conditions_model import ConditionsModel
from ..tables.day_model import FIRST_BLOCK, DayModel
from ..tables.filters import Filters
from ..unit_box import UnitBox

_TITLED = {choice for key in ("rules", "price_rule", "settlement") for choice in SETTING[key].choices}
"""The choices whose words in a workbook are no labels."""


class SheetEditor(QWidget):
    """One sheet, under its filters or under a line that says what it is for."""

    def __init__(self, context: MarketContext, model: SheetModel, title: str = "", about: str = "") -> None:
        """A sheet without a `title` gets filters, and follows the selection."""
        super().__init__()
        self.context = context
        self.model = model
        self.view = SheetView(model, frozen=0 if title else 1)
        self.view.setObjectName(model.key)
        self.view.setAccessibleName(tr(self.model.table.sheet.title))
        self.filters = None if title else Filters(context, self.model)
        self._units_button: QPushButton | None = None
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        if self.filters:
            self._units_button = QPushButton(tr("Units and agents"))
            bar = row(self.filters, None)
            bar.addWidget(self._units_button, alignment=Qt.AlignmentFlag.AlignTop)
            self.setLayout(column(bar, self.view))
            self.view.moved.connect(self._choose)
        else:
            caption = row(label(title, "heading"))
            caption.addWidget(ElidedLabel(about, "muted"), 1)
            self.setLayout(column(caption, self.view))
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
        self.unit = UnitBox(letters=24)
        self.view = SheetView(self.model, sortable=False, frozen=2)
        about = label(
            tr("Type beside the last block to add one. Clear a block's two cells to remove it."),
            "muted",
            wraps=True,
        )
        picker = row(label(tr("Unit")), self.unit)
        picker.addWidget(about, 1)
        self.setLayout(column(UnderThePrices(context, holder(column(picker, self.view)))))
        self.unit.activated.connect(self._choose_unit)
        self.view.moved.connect(
            lambda period, _: context.selection.choose(unit=self.model.unit, period=period)
        )
        context.document.changed.connect(self._refresh)
        context.selection.changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _choose_unit(self) -> None:
        self._context.selection.choose(unit=self.unit.code, block=None)

    def _refresh(self) -> None:
        if self.isVisible():
            self.unit.offer(self._context.document.book.auction, self._context.selection.unit)
            self.model.show_unit(self.unit.code)
            if not self.view.currentIndex().isValid() and self.model.unit:
                period = min(self._context.selection.period, self.model.rowCount() - 1)
                self.view.go_to(period, FIRST_BLOCK)


class BidsPage(EditPage):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._document = context.document
        self.sheet = SheetEditor(context, BidsModel(context))
        self.setLayout(column(UnderThePrices(context, self.sheet)))
        context.document.opened.connect(self._begin_in_the_first_cell)

    def showEvent(self, event: QShowEvent) -> None:
        self._begin_in_the_first_cell()

    def _begin_in_the_first_cell(self) -> None:
        """A market without bids is ready to be typed."""
        if self.isVisible() and not len(self._document.book.bids):
            self.sheet.view.go_to(0, 0)
            self.sheet.view.setFocus()

    def reveal(self, place: Place) -> None:
        self.sheet.reveal(place)


class BookSheetsPage(EditPage):
    def __init__(self, context: MarketContext, *editors: tuple[SheetEditor, int]) -> None:
        """Put sheets one above the other, where all their columns fit. Each has its share of the height."""
        super().__init__()
        self._editors = {editor.model.key: editor for editor, _ in editors}
        self.setLayout(column(UnderThePrices(context, stacked(*editors))))

    def reveal(self, place: Place) -> None:
        self._editors[place.table].reveal(place)


def conditions_page(context: MarketContext) -> BookSheetsPage:
    return BookSheetsPage(context, (SheetEditor(context, ConditionsModel(context)), 1))


def _titled_editor(context: MarketContext, key: str, about: str) -> SheetEditor:
    model = SheetModel(context.shell, context.document, key)
    return SheetEditor(context, model, tr(model.table.sheet.title), about)


def network_page(context: MarketContext) -> BookSheetsPage:
    links = _titled_editor(context, "links", tr("One direction a row. A blank capacity is no limit."))
    borders = _titled_editor(
        context, "borders", tr("A neighbour's price and capacities, or a fixed exchange.")
    )
    return BookSheetsPage(context, (links, 1), (borders, 1))


def orders_page(context: MarketContext) -> BookSheetsPage:
    orders = _titled_editor(context, "block_orders", tr("Rows with one name are accepted together."))
    contracts = _titled_editor(context, "contracts", tr("Agreed outside the auction."))
    return BookSheetsPage(context, (orders, 1), (contracts, 1))


class MarketSettingsModel(SettingsModel):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context.shell, context.document, "market", SETTINGS, Settings())

    def choice_words(self, choice: str) -> str:
        return choice_title(choice) if choice in _TITLED else tr(choice)


class MarketSettingsPage(SettingsPage):
    """The settings, and under them the book's notes."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(MarketSettingsModel(context))
        self._context = context
        self._notes = label(style="muted", wraps=True)
        self.body.addWidget(self._notes)
        context.document.changed.connect(self._show_notes)
        self._show_notes()

    def _show_notes(self) -> None:
        self._notes.setText("\n".join(self._context.document.book.settings.notes))
        self._notes.setVisible(bool(self._notes.text()))
