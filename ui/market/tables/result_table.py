"""A table of a result in a card. Its rows are periods, blocks, units or agents, and follow the selection."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from mosim.analysis.tables import Field, block_table
from mosim.arrays import Bools, Ints
from mosim.language import tr
from mosim.market.period_words import in_period
from mosim.result import Result

from ...tables.fields_model import Fields
from ...tables.view import FieldsView
from ...widgets.controls import label
from ..card import ResultCard
from ..context import MarketContext
from ..row_subject import RowSubject, row_subject

TableMaker = Callable[[Result], Fields | str]
"""Returns the table of a result, or a text that says why there is none."""

_BLOCK_COLUMNS = ("Unit", "Side", "Zone", "Block", "Bid price", "Offered", "Accepted", "Agent", "Reason")


def _first_true(matches: Bools) -> int | None:
    found = np.flatnonzero(matches)
    return int(found[0]) if len(found) else None


class ResultTable(ResultCard):
    """A row stands for what `row_subject` says, unless a subclass has its own `choose` and `chosen_row`."""

    def __init__(self, context: MarketContext, title: str, fields: TableMaker) -> None:
        super().__init__(context, title)
        self._fields = fields
        self.view = FieldsView()
        self.model = self.view.sheet
        self.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.view.moved.connect(self._moved)
        self.view.clicked.connect(lambda index: self._moved(int(self.model.order[index.row()])))
        self.body.setSpacing(6)
        self.note = label(style="muted", wraps=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.body.addWidget(self.view, 1)
        self.body.addWidget(self.note, 1)

    def redraw(self, result: Result | None) -> None:
        fields = self._fields(result) if result else tr("Clear the market (F5) to see this table.")
        if isinstance(fields, str):
            self.note.setText(fields)
            self.note.show()
            self.view.hide()
            self.model.show(())
            self.view.fit_columns(again=True)
        else:
            self.note.clear()
            self.note.hide()
            self.view.show()
            self.model.show(fields)

    def _moved(self, row: int) -> None:
        if self.result:
            self.choose(self.result, row)

    def choose(self, result: Result, row: int) -> None:
        first_cell = self.model.fields[0].values[row]
        match row_subject(self.model.fields):
            case RowSubject.AGENT:
                self.selection.choose_agent(first_cell)
            case RowSubject.UNIT:
                self.selection.choose_unit_named(result, first_cell)
            case RowSubject.PERIOD:
                self.selection.choose_period(int(first_cell) - 1)

    def chosen_row(self, result: Result) -> int | None:
        subject = row_subject(self.model.fields)
        if subject is None:
            return None
        chosen = {
            RowSubject.AGENT: self.selection.agent,
            RowSubject.UNIT: self.selection.unit,
            RowSubject.PERIOD: self.selection.period + 1,
        }
        return _first_true(self.model.fields[0].values == chosen[subject])

    def mark(self, result: Result) -> None:
        self.view.go_to_data(self.chosen_row(result))


class PeriodBlocks(ResultTable):
    """The chosen period's blocks in merit order, sellers first."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Blocks"), self._table)
        self.view.horizontalHeader().setStretchLastSection(True)
        self._blocks: Ints = np.empty(0, dtype=np.int64)

    def depends_on(self, result: Result) -> object:
        return self.selection.period

    def _table(self, result: Result) -> list[Field]:
        blocks = result.auction.blocks
        period = self.selection.period_in(result)
        found = np.flatnonzero(blocks.period == period)
        sells = result.auction.units.sells[blocks.unit[found]]
        # The cheapest seller comes first, and the buyer who pays the most.
        merit = np.where(sells, blocks.price[found], -blocks.price[found])
        self._blocks = found[np.lexsort((merit, ~sells))]
        self.heading.setText(tr("Blocks of {when}, in merit order", when=in_period(result.settings, period)))
        by_title = {field.title: field for field in block_table(result, self._blocks)}
        return [by_title[title] for title in _BLOCK_COLUMNS]

    def choose(self, result: Result, row: int) -> None:
        self.selection.choose_block(result, int(self._blocks[row]))

    def chosen_row(self, result: Result) -> int | None:
        block = self.selection.block_in(result)
        if block is None:
            return super().chosen_row(result)
        return _first_true(self._blocks == block)
