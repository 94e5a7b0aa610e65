"""A table of a result in a card. Its rows are periods, blocks, units or agents, and follow the selection."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from mosim.analysis.tables import Field, block_table
from mosim.arrays import Ints
from mosim.language import tr
from mosim.market.period_words import in_period
from mosim.result import Result

from ...tables.fields_model import FieldsModel
from ...tables.view import SheetView
from ...widgets.controls import label
from ..card import ResultCard
from ..context import MarketContext


class ResultTable(ResultCard):
    """The first column says what a row stands for. In place of fields, a text says why there are none."""

    def __init__(
        self, context: MarketContext, title: str, fields: Callable[[Result], Sequence[Field] | str]
    ) -> None:
        super().__init__(context, title)
        self._fields = fields
        self.model = FieldsModel()
        self.view = SheetView(self.model)
        self.view.verticalHeader().hide()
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
        self.note.setText(fields if isinstance(fields, str) else "")
        self.note.setVisible(isinstance(fields, str))
        self.view.setVisible(not isinstance(fields, str))
        self.model.show(() if isinstance(fields, str) else fields)
        if isinstance(fields, str):
            self.view.fit_columns(again=True)

    def _moved(self, row: int) -> None:
        if self.result:
            self.choose(self.result, row)

    def choose(self, result: Result, row: int) -> None:
        first = self.model.fields[0]
        if first.title == "Agent":
            self.selection.choose_agent(first.values[row])
        elif first.title == "Unit" and first.values[row] in result.auction.units.index:
            self.selection.choose_unit(result, result.auction.units.index[first.values[row]])
        elif first.title in ("Hour", "Period"):
            self.selection.choose_period(int(first.values[row]) - 1)

    def chosen_row(self, result: Result) -> int | None:
        if not self.model.fields:
            return None
        first = self.model.fields[0]
        wanted = {"Agent": self.selection.agent, "Unit": self.selection.unit}.get(
            first.title, self.selection.period + 1
        )
        return next(iter(np.flatnonzero(first.values == wanted).tolist()), None)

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
        self._blocks = found[np.lexsort((np.where(sells, blocks.price[found], -blocks.price[found]), ~sells))]
        self.heading.setText(tr("Blocks of {when}, in merit order", when=in_period(result.settings, period)))
        by_title = {field.title: field for field in block_table(result, self._blocks)}
        return [
            by_title[title]
            for title in (
                "Unit",
                "Side",
                "Zone",
                "Block",
                "Bid price",
                "Offered",
                "Accepted",
                "Agent",
                "Reason",
            )
        ]

    def choose(self, result: Result, row: int) -> None:
        self.selection.choose_block(result, int(self._blocks[row]))

    def chosen_row(self, result: Result) -> int | None:
        block = self.selection.block_in(result)
        found = (
            self._blocks == block if block is not None else self.model.fields[0].values == self.selection.unit
        )
        return next(iter(np.flatnonzero(found).tolist()), None)
