"""The controls above each tab of the Company page: whose figures these are, and which of its units."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QComboBox, QSizePolicy, QWidget

from mosim.analysis.companies import Company
from mosim.analysis.technologies import has_technologies
from mosim.analysis.unit_filter import Trading
from mosim.faults import InputError
from mosim.language import number, tr
from mosim.result import Result

from ..widgets import dialogs
from ..widgets.controls import button, combo, refill
from ..widgets.layouts import column, row
from ..widgets.wrapping_row import WrappingRow
from .commands.export import export_company
from .context import MarketContext
from .groups_note import GroupsNote
from .tables.filter_boxes import FilterBoxes

_NAME_LETTERS = 16
_TWO_LINES = 0.65
"""The share of its length that a text needs for two lines, since it breaks only between words."""


class CompanyBar(QWidget):
    def __init__(self, context: MarketContext, lists_units: bool = False) -> None:
        """With `lists_units`, a second line has the filters."""
        super().__init__()
        self._context = context
        self._selection = context.selection
        self._lists_units = lists_units
        self.boxes = FilterBoxes(context.selection)
        self.boxes.company.setMinimumContentsLength(_NAME_LETTERS)
        self.back = button(tr("← Ranking"), self._go_back)
        self.back.setToolTip(tr("Go back to the ranking of all companies"))
        self.export = button(tr("Export its report…"), self._export)
        self.trade = combo()
        self.trade.setSizeAdjustPolicy(self.trade.SizeAdjustPolicy.AdjustToContents)
        self.trade.setAccessibleName(tr("Filter by result"))
        self._note = GroupsNote(context)

        self.first_line = row(self.back, self.boxes.company)
        self.first_line.addStretch(1)
        self.first_line.addWidget(self.export)
        lines = column(self.first_line)
        if lists_units:
            filters = WrappingRow()
            filters.add(self.boxes.technology, self.trade, self.boxes.zone, self.boxes.conditioned)
            lines.addWidget(filters)
        lines.addWidget(self._note)
        self._lines = lines
        self.setLayout(lines)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

        self.trade.currentIndexChanged.connect(
            lambda index: self._selection.choose_trade(list(Trading)[index])
        )
        self._offered: tuple[object, ...] = ()
        context.results.changed.connect(self._refresh)
        self._selection.changed.connect(self._refresh)

    def _go_back(self) -> None:
        self._selection.choose_company(None)
        self._context.tab_wanted.emit("Agents")

    def _export(self) -> None:
        try:
            export_company(self._context, self._selection.company)
        except InputError as refusal:
            dialogs.tell_refusal(self, refusal)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def sizeHint(self) -> QSize:
        """The bar gets no taller than this, so it must allow for the note's lines at the present width."""
        hint = super().sizeHint()
        return QSize(hint.width(), max(hint.height(), self.heightForWidth(self.width())))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._place_note()
        self.updateGeometry()

    def _place_note(self) -> None:
        """The note takes the first line's spare room if it fits there in two lines, and else goes below."""
        controls = [own for own in (self.back, self.boxes.company, self.export) if not own.isHidden()]
        spare = self.width() - sum(own.sizeHint().width() + self.first_line.spacing() for own in controls)
        fits_beside = spare >= _TWO_LINES * self._note.line_width()
        is_beside = self.first_line.indexOf(self._note) >= 0
        if fits_beside and not is_beside:
            self._lines.removeWidget(self._note)
            self.first_line.insertWidget(self.first_line.indexOf(self.boxes.company) + 1, self._note, 100)
        elif is_beside and not fits_beside:
            self.first_line.removeWidget(self._note)
            self._lines.addWidget(self._note)

    def _refresh(self) -> None:
        result = self._context.results.result
        wanted = (result, self._selection.filter, self._selection.trade)
        if not self.isVisible() or wanted == self._offered:
            return
        self._offered = wanted
        company = self._selection.company_in(result) if result else None
        self.setEnabled(result is not None)
        self.back.setVisible(company is not None)
        self.export.setVisible(company is not None)
        self._note.set_wanted(self._shows_groups(company))
        self._place_note()
        if result is None:
            # The names of the book before must not stay.
            for box in self.findChildren(QComboBox):
                refill(box, [])
            return
        self.boxes.offer(result.auction)
        if self._lists_units:
            self._offer_filters(result)

    def _shows_groups(self, company: Company | None) -> bool:
        return company is None or company.is_group

    def _offer_filters(self, result: Result) -> None:
        """Leave out those that could tell no units apart, unless they are in force."""
        auction = result.auction
        wanted = self._selection.filter.within(auction)
        self.boxes.technology.setVisible(has_technologies(auction.units) or bool(wanted.technology))
        self.boxes.zone.setVisible(len(auction.zones) > 1 or bool(wanted.zone))
        self.boxes.conditioned.setVisible(bool(auction.has_conditions.any()) or wanted.with_conditions)
        passing = wanted.units(auction)
        items = {
            trade: f"{tr(trade.value)} ({number((passing & trade.units(result)).sum(), ',d')})"
            for trade in Trading
        }
        refill(self.trade, list(items.values()), items[self._selection.trade])


class UnitBar(CompanyBar):
    """It also lets the user pick one of the units that pass the filters."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self.unit = combo(letters=_NAME_LETTERS)
        self.unit.setAccessibleName(tr("Unit"))
        self.first_line.insertWidget(2, self.unit, 4)
        self._units: list[int] = []
        self.unit.currentIndexChanged.connect(self._choose)

    def _shows_groups(self, company: Company | None) -> bool:
        return False

    def _choose(self, index: int) -> None:
        if result := self._context.results.result:
            self._selection.choose_unit(result, self._units[index])

    def _refresh(self) -> None:
        super()._refresh()
        result = self._context.results.result
        if result is None or not self.isVisible():
            return
        self._units = self._selection.listed_in(result).tolist()
        shown = self._selection.shown_unit_in(result)
        # It may have been chosen on another page, from outside the filters.
        if shown is not None and shown not in self._units:
            self._units.insert(0, shown)
        labels = result.auction.units.label
        refill(self.unit, labels[self._units].tolist(), "" if shown is None else labels[shown])
