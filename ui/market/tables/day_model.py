"""One unit's bids as a grid: a row for each period, and an energy and a price for each block."""

from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.arrays import Ints
from mosim.files.layout.naming import column_named
from mosim.language import tr, trn
from mosim.market.edits import grain, with_own_row, with_periods_named, with_rows_added
from mosim.market.period_words import period_label
from mosim.sheets.cells import CellError, as_text, folded, spellings
from mosim.sheets.table import Table

from ...tables.model import (
    ALIGNMENT,
    BACKGROUND,
    DISPLAY,
    EDIT,
    NO_PARENT,
    RIGHT,
    TOOLTIP,
    AnyIndex,
    editor_text,
)
from ...tables.pasting import Paste, fitted, refuse_other_measure, with_periods_down, without_measures
from ...tables.sheet_model import MarkedModel, complaint_about, shown_text
from ..context import MarketContext

_KEYS = ("energy", "price")
_NOT_SHOWN = ("indivisible", "stop", "minimum")
"""The terms of a block that have no place in the grid."""


def _bids_of(table: Table, unit: str, day: int, height: int) -> list[list[int]]:
    """Return the unit's rows in each period: by block number, then as they stand, so that none moves as it
    is typed. The grid's `height` may pass the periods of the `day`, and there it is empty.
    """
    rows, when = table.by_period((table["unit"] == unit) & bool(unit), day)
    bids: list[list[int]] = [[] for _ in range(height)]
    for index in np.lexsort((rows, table["block"][rows])):
        bids[when[index]].append(int(rows[index]))
    return bids


class DayModel(MarkedModel):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context.shell, context.document, "bids")
        self.unit = ""
        self._width = 0
        self._bids: list[list[int]] = []

    def show_unit(self, unit: str) -> None:
        book = self.document.content
        bids = _bids_of(book.bids, unit, book.auction.periods, book.periods_to_fill) if unit else []
        width = (
            2 * max(min(max(map(len, bids), default=0) + 1, book.settings.max_blocks), *map(len, bids), 4)
            if unit
            else 0
        )
        resets = (width, len(bids)) != (self._width, len(self._bids))
        if resets:
            self.beginResetModel()
        self.table = book.bids
        self.unit = unit
        self._bids = bids
        self._width = width
        self.arrange()
        if resets:
            self.endResetModel()
        self.repaint()

    def arrange(self) -> None:
        self.order = np.arange(len(self._bids))

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self._bids)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return self._width

    def _row(self, period: int, column: int) -> int | None:
        bid = self._bids[period]
        return bid[column // 2] if column // 2 < len(bid) else None

    def cells(self, rows: Ints, column: int) -> list[object]:
        found = (self._row(period, column) for period in rows.tolist())
        return [
            None if row is None else self.table.cells(_KEYS[column % 2], slice(row, row + 1))[0]
            for row in found
        ]

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        key = _KEYS[index.column() % 2]
        if role in (DISPLAY, EDIT):
            (cell,) = self.cells(np.array([index.row()]), index.column())
            return editor_text(cell) if role == EDIT else shown_text(self.table.column(key), cell)
        if role in (BACKGROUND, TOOLTIP) and (row := self._row(index.row(), index.column())) is not None:
            return self.fault_data(row, key, role)
        return RIGHT if role == ALIGNMENT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return RIGHT if role == ALIGNMENT else None
        if orientation == Qt.Orientation.Vertical:
            return period_label(self.document.content.settings, section)
        return tr(
            "Block {block}\n{measure}",
            block=section // 2 + 1,
            measure=self.table.column(_KEYS[section % 2]).measure,
        )

    def grain(self, column: int) -> float:
        return grain(self.document.content, self.table, _KEYS[column % 2])

    def complaint(self, index: AnyIndex, typed: str) -> str:
        return complaint_about(self.table.column(_KEYS[index.column() % 2]), typed)

    def placed(self, paste: Paste) -> Paste:
        """The grid widens for more blocks, as far as the market allows them."""
        if turned := with_periods_down(paste, self.document.content.auction.periods):
            paste = turned
        elif len(paste.cells) <= len(_KEYS) and len(paste.columns) == self.rowCount():
            # An energy or a price for each period is a day that lies across, and no bid of a dozen blocks.
            return super().placed(paste)
        targets = [self.table.column(_KEYS[column % 2]) for column in paste.columns]
        paste = without_measures(paste, targets)
        # A report may have several rows of headers: the blocks, their energies and prices, and the measures.
        while self._has_header(paste):
            paste = paste.without_header(paste.remark or tr("The headers were left out."))
            paste = without_measures(paste, targets)
        most_blocks = self.document.content.settings.max_blocks
        return fitted(paste, self.rowCount(), max(2 * most_blocks, self.columnCount()))

    def _has_header(self, paste: Paste) -> bool:
        """Return whether the first row has headers. Those that do not suit their columns are refused."""
        headers = {
            column: header
            for column, cell in zip(paste.columns, paste.cells[0], strict=True)
            if (header := as_text(cell)) and not folded(header).startswith(tuple(spellings("Block")))
        }
        named = {column: column_named(self.table.sheet, header) for column, header in headers.items()}
        if not any(map(as_text, paste.cells[0])) or not all(named.values()):
            return False
        for column, own in named.items():
            target = self.table.column(_KEYS[column % 2])
            if own is None or own.column.key != target.key:
                raise CellError(
                    tr(
                        "Nothing was pasted: the column '{header}' would go under {column}.",
                        header=headers[column],
                        column=target.header,
                    )
                )
            refuse_other_measure(target, own, headers[column])
        return True

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        book = self.document.content
        day = book.auction.periods
        table, empty = self._written(book.bids, rows.tolist(), columns, cells)
        edited = book.with_table(table.without_rows(empty) if empty else table)
        if edited.auction.periods != day:
            # The unit's rows for all periods would follow the day, into cells that were not typed in.
            named = with_periods_named(book.bids, book.bids["unit"] == self.unit, day)
            table, empty = self._written(named, rows.tolist(), columns, cells)
            edited = book.with_table(table.without_rows(empty) if empty else table)
        self.document.edit(label, edited)
        if edited.auction.periods != day:
            self.say(
                tr(
                    "The day now ends with {last}. Other rows whose Period is 'all' follow it.",
                    last=period_label(book.settings, edited.auction.periods - 1).lower(),
                )
            )
        self._tell_of_lost_terms(table, empty)

    def _written(
        self, table: Table, periods: list[int], columns: list[int], cells: list[list[object]]
    ) -> tuple[Table, list[int]]:
        """Return the bids with these cells, and the rows that are left with neither energy nor price."""
        book = self.document.content
        day = book.auction.periods
        table = self._with_own_rows(table, day, periods, {column // 2 for column in columns})
        bids = _bids_of(table, self.unit, day, len(self._bids))
        side = book.auction.units.side[book.auction.units.index[self.unit]]
        new: list[dict[str, object]] = []
        for period in periods:
            for _ in range(len(bids[period]), max(columns) // 2 + 1):
                bids[period].append(len(table) + len(new))
                new.append({"unit": self.unit, "side": side, "period": period + 1})
        table = with_rows_added(table, new) if new else table
        for column, typed in zip(columns, cells, strict=True):
            where = [bids[period][column // 2] for period in periods]
            table = table.with_cells(_KEYS[column % 2], where, typed)
        stated = np.any([table.is_filled(key) | table.is_unread(key) for key in _KEYS], axis=0)
        empty = sorted({row for period in periods for row in bids[period] if not stated[row]})
        return table, empty

    def _with_own_rows(self, table: Table, day: int, periods: list[int], blocks: set[int]) -> Table:
        """Return the bids with a row of its own for each of these blocks in each of these periods."""
        for period in periods:
            bid = _bids_of(table, self.unit, day, len(self._bids))[period]
            # From the bottom up, since splitting a row moves those below it.
            for row in sorted({bid[block] for block in blocks if block < len(bid)}, reverse=True):
                table, _ = with_own_row(table, row, period + 1, day)
        return table

    def _tell_of_lost_terms(self, table: Table, removed: list[int]) -> None:
        has_terms = np.any([table.is_filled(key) for key in _NOT_SHOWN], axis=0)
        if count := int(has_terms[removed].sum()):
            self.say(
                trn(
                    count,
                    "A removed block was indivisible, or had a scheduled stop or a minimum. Undo brings it "
                    "back.",
                    "{count:,} removed blocks were indivisible, or had a scheduled stop or a minimum. Undo "
                    "brings them back.",
                )
            )
