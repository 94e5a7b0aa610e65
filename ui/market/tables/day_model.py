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
from mosim.sheets.schema import Column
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
"""The columns that each block has in the grid."""
_FEWEST_BLOCKS = 4
"""The grid has columns for at least so many."""
_NOT_SHOWN = ("indivisible", "stop", "minimum")
"""The terms of a block that have no place in the grid."""


def _key_of(column: int) -> str:
    return _KEYS[column % len(_KEYS)]


def _block_of(column: int) -> int:
    """Return the place in the bid, from 0, of the block that a column of the grid shows."""
    return column // len(_KEYS)


def _grid_width(bids: list[list[int]], max_blocks: int) -> int:
    """Return the columns for the longest bid, and for one block more if the market allows it."""
    longest = max(map(len, bids), default=0)
    blocks = longest + 1 if longest < max_blocks else longest
    return len(_KEYS) * max(blocks, _FEWEST_BLOCKS)


def _bids_of(table: Table, unit: str, day: int, height: int) -> list[list[int]]:
    """Return the unit's rows of the sheet in each period.

    They are in order of block number and then as they stand, so that none moves as it is typed. The grid's
    `height` may pass the periods of the `day`, and there it is empty.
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
        """For each period, the sheet's row of each block."""

    def show_unit(self, unit: str) -> None:
        book = self.document.content
        bids = _bids_of(book.bids, unit, book.auction.periods, book.periods_to_fill) if unit else []
        width = _grid_width(bids, book.settings.max_blocks) if unit else 0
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

    def _row_in_sheet(self, period: int, column: int) -> int | None:
        bid = self._bids[period]
        block = _block_of(column)
        return bid[block] if block < len(bid) else None

    def _cell(self, period: int, column: int) -> object:
        row = self._row_in_sheet(period, column)
        if row is None:
            return None
        (cell,) = self.table.cells(_key_of(column), slice(row, row + 1))
        return cell

    def _sheet_column(self, column: int) -> Column:
        return self.table.column(_key_of(column))

    def cells(self, rows: Ints, column: int) -> list[object]:
        return [self._cell(period, column) for period in rows.tolist()]

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role in (DISPLAY, EDIT):
            cell = self._cell(index.row(), index.column())
            return editor_text(cell) if role == EDIT else shown_text(self._sheet_column(index.column()), cell)
        if role in (BACKGROUND, TOOLTIP):
            row = self._row_in_sheet(index.row(), index.column())
            return None if row is None else self.fault_data(row, _key_of(index.column()), role)
        return RIGHT if role == ALIGNMENT else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role != DISPLAY:
            return RIGHT if role == ALIGNMENT else None
        if orientation == Qt.Orientation.Vertical:
            return period_label(self.document.content.settings, section)
        measure = self._sheet_column(section).measure
        return tr("Block {block}\n{measure}", block=_block_of(section) + 1, measure=measure)

    def grain(self, column: int) -> float:
        return grain(self.document.content, self.table, _key_of(column))

    def complaint(self, index: AnyIndex, typed: str) -> str:
        return complaint_about(self._sheet_column(index.column()), typed)

    def placed(self, paste: Paste) -> Paste:
        """The grid widens for more blocks, as far as the market allows them."""
        if turned := with_periods_down(paste, self.document.content.auction.periods):
            paste = turned
        elif len(paste.cells) <= len(_KEYS) and len(paste.columns) == self.rowCount():
            # An energy or a price for each period is a day that lies across, and no bid of a dozen blocks.
            return super().placed(paste)
        targets = [self._sheet_column(column) for column in paste.columns]
        paste = without_measures(paste, targets)
        # A report may have several rows of headers: the blocks, their energies and prices, and the measures.
        while self._has_header(paste):
            paste = paste.without_header(paste.remark or tr("The headers were left out."))
            paste = without_measures(paste, targets)
        most_blocks = self.document.content.settings.max_blocks
        return fitted(paste, self.rowCount(), max(len(_KEYS) * most_blocks, self.columnCount()))

    def _has_header(self, paste: Paste) -> bool:
        """Return whether the first row has headers. Those that do not suit their columns are refused."""
        first_row = dict(zip(paste.columns, map(as_text, paste.cells[0]), strict=True))
        if not any(first_row.values()):
            return False
        # "Block 2" is a header over any column.
        block_words = tuple(spellings("Block"))
        headers = {
            column: text
            for column, text in first_row.items()
            if text and not folded(text).startswith(block_words)
        }
        meanings = {column: column_named(self.table.sheet, header) for column, header in headers.items()}
        if not all(meanings.values()):
            return False
        for column, named in meanings.items():
            target = self._sheet_column(column)
            if named is None or named.column.key != target.key:
                raise CellError(
                    tr(
                        "Nothing was pasted: the column '{header}' would go under {column}.",
                        header=headers[column],
                        column=target.header,
                    )
                )
            refuse_other_measure(target, named, headers[column])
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
        table = self._with_own_rows(table, day, periods, set(map(_block_of, columns)))
        bids = _bids_of(table, self.unit, day, len(self._bids))
        side = book.auction.units.side[book.auction.units.index[self.unit]]
        new: list[dict[str, object]] = []
        for period in periods:
            while len(bids[period]) <= _block_of(max(columns)):
                bids[period].append(len(table) + len(new))
                new.append({"unit": self.unit, "side": side, "period": period + 1})
        table = with_rows_added(table, new) if new else table
        for column, typed in zip(columns, cells, strict=True):
            where = [bids[period][_block_of(column)] for period in periods]
            table = table.with_cells(_key_of(column), where, typed)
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
