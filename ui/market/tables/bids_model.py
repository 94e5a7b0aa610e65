"""The sheet of bids, in the order in which a bid is typed, with each row's result beside it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mosim.analysis import bid_results
from mosim.arrays import Ints
from mosim.language import tr
from mosim.market.auction import count_periods
from mosim.result import Result
from mosim.sheets.schema import Column

from ...tables.model import ALIGNMENT, BACKGROUND, DISPLAY, EDIT, TOOLTIP, AnyIndex
from ...tables.pasting import Paste
from ...widgets.controls import tooltip
from ..context import MarketContext
from .periods_across import as_rows_of_bids
from .result_columns import (
    MARKET_PRICE,
    REASON,
    RESULT_KEYS,
    CurrentResult,
    Shown,
    account_of,
    result_columns,
    shown_figures,
    shown_reasons,
    without_results,
)
from .unit_sheet_model import UnitSheetModel

_TYPED_FIRST = ("unit", "side", "period", "energy", "price")
_RESULTS = range(len(_TYPED_FIRST), len(_TYPED_FIRST) + len(RESULT_KEYS))
_MOST_WITH_HINTS = 24
"""Rows. A longer sheet is its own example, and needs the width that the hints would take."""
_ANSWERED = frozenset({DISPLAY, EDIT, ALIGNMENT, BACKGROUND, TOOLTIP})
"""Qt asks every cell for several other roles, which are best turned away at once."""
_PAGE = 64
"""The results of so many rows are worked out at once, when the first of them comes into sight."""


class BidsModel(UnitSheetModel):
    def __init__(self, context: MarketContext) -> None:
        self._pages: dict[tuple[int, int], list[Shown]] = {}
        """By their number and their column."""
        self._pages_of: tuple[Result | None, Ints | None] = (None, None)
        """The result and the order of rows that they hold for."""
        self._current = CurrentResult(context, context)
        super().__init__(context, "bids")
        self._current.setParent(self)
        self._current.changed.connect(self.repaint)

    def columns_to_show(self) -> list[Column]:
        optional = [column for column in self.table.columns if column.key not in _TYPED_FIRST]
        optional.sort(key=lambda column: column.is_own)
        return [*map(self.table.column, _TYPED_FIRST), *result_columns(self.table), *optional]

    def is_read_only(self, column: int) -> bool:
        return column in _RESULTS

    def heading(self, column: int) -> str:
        if column in _RESULTS:
            return self._current.heading
        return tr("Bid") if column < _RESULTS.start else tr("Optional")

    def hint(self, column: int) -> str:
        if len(self.table) > _MOST_WITH_HINTS:
            return ""
        examples = {"period": f"1-{self._periods_in_a_day()}", "energy": "100", "price": "30"}
        key = self.columns[column].key
        if key in examples:
            return tr("e.g. {example}", example=examples[key])
        return {"unit": tr("a name"), "side": tr("sell or buy")}.get(key, "")

    def _periods_in_a_day(self) -> int:
        settings = self.context.document.book.settings
        return count_periods((), settings) if settings.date else round(24 / settings.hours)

    def _results(self, rows: Ints, column: int) -> list[Shown]:
        """Return the cells of a column of results, for rows on show."""
        result = self._current.of(self.table)
        if result is None:
            return [Shown()] * len(rows)
        groups = bid_results.of_rows(result, self.table_rows(rows))
        target = self.columns[column]
        if target.key == REASON:
            shown = shown_reasons(groups)
        else:
            spread = groups.prices() if target.key == MARKET_PRICE else groups.accepted()
            shown = shown_figures(result, target, spread)
        return shown + [Shown()] * (len(rows) - len(shown))

    def _result_text(self, row: int, column: int) -> str:
        result = self._current.of(self.table)
        if result is not self._pages_of[0] or self.order is not self._pages_of[1]:
            self._pages.clear()
            self._pages_of = (result, self.order)
        page, offset = divmod(row, _PAGE)
        if (page, column) not in self._pages:
            self._pages[page, column] = self._results(page * _PAGE + np.arange(_PAGE), column)
        return self._pages[page, column][offset].text

    def cells(self, rows: Ints, column: int) -> list[object]:
        if column not in _RESULTS:
            return super().cells(rows, column)
        return [shown.cell for shown in self._results(rows, column)]

    def sort_values(self, column: int) -> NDArray[Any]:
        """A row for several periods sorts by the lower of its two figures."""
        if column not in _RESULTS:
            return super().sort_values(column)
        result = self._current.of(self.table)
        if result is None:
            return np.zeros(len(self.table))
        groups = bid_results.of_rows(result, np.arange(len(self.table)))
        key = self.columns[column].key
        if key == REASON:
            return groups.reasons()
        return (groups.prices() if key == MARKET_PRICE else groups.accepted()).least

    def wide_texts(self, column: int) -> list[str]:
        """A column of results is ready for its first figures, so that it does not jump when they come."""
        if column not in _RESULTS:
            return super().wide_texts(column)
        return [tr("At the margin, accepted in part")] if self.columns[column].key == REASON else []

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role not in _ANSWERED:
            return None
        column = index.column()
        if column not in _RESULTS or role == ALIGNMENT:
            return super().data(index, role)
        if role in (DISPLAY, EDIT):
            return self._result_text(index.row(), column)
        if role == TOOLTIP and (result := self._current.of(self.table)) and index.row() < len(self.order):
            return tooltip(account_of(bid_results.of_rows(result, self.order[[index.row()]])))
        return self._current.fill if role == BACKGROUND else None

    def grain(self, column: int) -> float:
        return 0 if column in _RESULTS else super().grain(column)

    def placed(self, paste: Paste) -> Paste:
        across = as_rows_of_bids(paste.cells, self.context.document.book, self.columns, len(self.order))
        return across or super().placed(paste)

    def in_its_columns(self, paste: Paste) -> Paste:
        return without_results(super().in_its_columns(paste), _RESULTS)
