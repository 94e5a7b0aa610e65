"""The tables of the Company page: the ranking, a company's day, its units, and one unit's blocks."""

from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from mosim.analysis.earnings import ranking_table, trade_by_period
from mosim.analysis.tables import Field, block_table, unit_table
from mosim.analysis.unit_filter import UnitFilter
from mosim.arrays import Ints
from mosim.language import tr
from mosim.market.period_words import period_title
from mosim.result import Result

from ..context import MarketContext
from ..taken_out import taken_out_notice
from .result_table import ResultTable, first_true

_UNIT_COLUMNS = (
    "Unit",
    "Plant name",
    "Technology",
    "Offered",
    "Accepted",
    "Mean price",
    "Revenue",
    "Payment",
)
"""These come first, and then all the others."""
_BLOCK_COLUMNS = ("Block", "Bid price", "Market price", "Offered", "Accepted", "Reason", "Amount")
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def _filled(fields: Sequence[Field]) -> list[Field]:
    """Leave out the columns that are blank from top to bottom."""
    return [
        field
        for field in fields
        if (field.values != "" if field.decimals is None else ~np.isnan(field.values)).any()
    ]


class RankingTable(ResultTable):
    """To choose a company takes the table out of sight. So only a plain click or Enter does, and no arrow."""

    def __init__(self, context: MarketContext, as_groups: Callable[[], bool]) -> None:
        super().__init__(context, tr("Companies, by revenue plus payment"), self._table)
        self._as_groups = as_groups
        self.view.clicked.connect(self._open)
        self.view.installEventFilter(self)

    def depends_on(self, result: Result) -> object:
        return self._as_groups()

    def _table(self, result: Result) -> list[Field]:
        return _filled(ranking_table(result, self._as_groups()))

    def choose(self, result: Result, row: int) -> None:
        """Moving to a row chooses nothing."""

    def mark(self, result: Result) -> None:
        """The rows that the user has selected, to copy them, stay so."""

    def _open(self, index: QModelIndex) -> None:
        if self.result and index.isValid() and not QApplication.keyboardModifiers():
            super().choose(self.result, int(self.model.order[index.row()]))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER:
            if self.result and self.view.currentIndex().isValid():
                super().choose(self.result, int(self.model.order[self.view.currentIndex().row()]))
            return True
        return False


class CompanyDayTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Energy and money through the day"), self._table)

    def depends_on(self, result: Result) -> object:
        return self.selection.company

    def _table(self, result: Result) -> list[Field]:
        return trade_by_period(result, UnitFilter(self.selection.company).units(result.auction))


class UnitsTable(ResultTable):
    """The units that pass the filters, the largest first."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(
            context, tr("Each unit's day: sellers, then buyers, by accepted energy"), self._table
        )
        self.view.doubleClicked.connect(lambda: context.tab_wanted.emit("Units"))

    def depends_on(self, result: Result) -> object:
        return self.selection.filter, self.selection.trade

    def _table(self, result: Result) -> list[Field] | str:
        listed = self.selection.listed_in(result)
        if not len(listed):
            return tr("No unit passes the filters.")
        by_title = {field.title: field.take(listed) for field in unit_table(result)}
        first = [by_title.pop(title) for title in _UNIT_COLUMNS if title in by_title]
        figures_first = sorted(by_title.values(), key=lambda field: field.decimals is None)
        return _filled([*first, *figures_first])


class UnitBlocksTable(ResultTable):
    """One unit's blocks through the day."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Blocks"), self._table)
        self._blocks: Ints = np.empty(0, dtype=np.int64)

    def depends_on(self, result: Result) -> object:
        return self.selection.shown_unit_in(result)

    def _table(self, result: Result) -> list[Field] | str:
        auction = result.auction
        unit = self.selection.shown_unit_in(result)
        self._blocks = np.empty(0, dtype=np.int64) if unit is None else auction.blocks.of_unit(unit)
        if unit is None:
            return tr("No unit passes the filters.")
        if notice := taken_out_notice(self.context, result, unit):
            self._blocks = self._blocks[:0]
            return notice
        if not len(self._blocks):
            has_orders = unit in auction.orders.unit
            return tr("This unit has only block orders." if has_orders else "This unit has no bids.")
        self.heading.setText(tr("Each block, and the reason for its result"))
        by_title = {field.title: field for field in block_table(result, self._blocks)}
        return [by_title[title] for title in (period_title(result.settings), *_BLOCK_COLUMNS)]

    def choose(self, result: Result, row: int) -> None:
        self.selection.choose_block(result, int(self._blocks[row]))

    def chosen_row(self, result: Result) -> int | None:
        """Without a chosen block, it is the first of the chosen period."""
        block = self.selection.block_in(result)
        if block is not None:
            return first_true(self._blocks == block)
        return first_true(result.auction.blocks.period[self._blocks] == self.selection.period_in(result))
