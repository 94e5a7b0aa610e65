"""The chosen period's blocks in merit order, opened at the margin."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView

from mosim.analysis.merit_order import margin_of, merit_order
from mosim.analysis.tables import Field, block_table
from mosim.arrays import Ints
from mosim.faults import listed
from mosim.language import tr
from mosim.market.period_words import timed_label
from mosim.result import Result

from ...widgets.controls import button
from ..context import MarketContext
from .result_table import ResultTable, first_true

_COLUMNS = (
    "Unit",
    "Plant name",
    "Side",
    "Bid price",
    "Offered",
    "Accepted",
    "Reason",
    "Block",
    "Zone",
    "Company group",
    "Agent",
)


class MeritTable(ResultTable):
    """It lists the zones whose curves stand above it."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Merit order"), self._table)
        self._blocks: Ints = np.empty(0, dtype=np.int64)
        self._shown: object = None
        """The period, zones and block for which the view was last placed."""
        self.to_margin = button(tr("To the margin"), self._choose_margin)
        self.header.addWidget(self.to_margin)

    def depends_on(self, result: Result) -> object:
        return self.selection.period, self.selection.zone

    def _table(self, result: Result) -> list[Field]:
        zones = result.auction.zones
        period = self.selection.period_in(result)
        area = self.selection.area_in(result)
        self._blocks = merit_order(result, period, area)
        hour = timed_label(result.settings, period).lower()
        where = f", {listed((zones[zone] for zone in area), most=3)}" if len(zones) > 1 else ""
        self.heading.setText(tr("Merit order, {period}{zones}", period=hour, zones=where))
        by_title = {field.title: field for field in block_table(result, self._blocks)}
        return [by_title[title] for title in _COLUMNS if title in by_title]

    def choose(self, result: Result, row: int) -> None:
        # A row that was clicked stays under the pointer.
        self._shown = self._place(result, row)
        self.selection.choose_block(result, int(self._blocks[row]))

    def chosen_row(self, result: Result) -> int | None:
        return first_true(self._blocks == self.selection.block_in(result))

    def _place(self, result: Result, row: int) -> object:
        return self.selection.period, self.selection.area_in(result), int(self._blocks[row])

    def mark(self, result: Result) -> None:
        """Without a chosen block, the row at the margin is marked, though it is not chosen."""
        if not len(self._blocks):
            return
        row = self.chosen_row(result)
        row = margin_of(result, self._blocks) if row is None else row
        self.view.go_to_data(row)
        place = self._place(result, row)
        if place != self._shown:
            self._shown = place
            self._centre()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        # By then the header has its height.
        QTimer.singleShot(0, self, self._centre)

    def _centre(self) -> None:
        first_in_sight = self.model.index(self.view.currentIndex().row(), max(self.view.columnAt(0), 0))
        self.view.scrollTo(first_in_sight, QTableView.ScrollHint.PositionAtCenter)

    def _choose_margin(self) -> None:
        if self.result and len(self._blocks):
            self.selection.choose_block(self.result, int(self._blocks[margin_of(self.result, self._blocks)]))
            self.mark(self.result)
            self._centre()
