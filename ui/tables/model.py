"""What every table's model does: rows in an order of its own, and a few questions that the view asks."""

from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal

from mosim.arrays import Ints, positions
from mosim.language import number, tr
from mosim.sheets.cells import as_text, unmistakable, worked_out

from .pasting import Paste, fitted

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_LONGEST_LINE = 14
"""Letters of a header."""

LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
NO_PARENT = QModelIndex()

# Qt asks for seven roles of every cell it paints. Plain integers compare far faster than its enums.
DISPLAY = Role.DisplayRole.value
EDIT = Role.EditRole.value
TOOLTIP = Role.ToolTipRole.value
ALIGNMENT = Role.TextAlignmentRole.value
BACKGROUND = Role.BackgroundRole.value


class Sorting(NamedTuple):
    column: int
    descending: bool


def cell_text(cell: object) -> str:
    """Return a cell as it is typed in the present language."""
    return number(cell, ".15g") if isinstance(cell, float) else as_text(cell)


def editor_text(cell: object) -> str:
    """Return a cell as its editor opens it, in a form that is read back without a query."""
    return unmistakable(cell_text(cell)) if isinstance(cell, float) else cell_text(cell)


def on_two_lines(title: str) -> str:
    """Break a long title at the space nearest to its middle, to keep its column narrow."""
    spaces = [at for at, letter in enumerate(title) if letter == " "]
    if len(title) <= _LONGEST_LINE or not spaces:
        return title
    middle = min(spaces, key=lambda at: max(at, len(title) - at - 1))
    return f"{title[:middle]}\n{title[middle + 1 :]}"


def sort_order(values: NDArray[Any], descending: bool) -> Ints:
    """Return the order that sorts a column as Excel does: stable, ignoring case, with blanks last."""
    if values.dtype == object:
        distinct = sorted(set(values.tolist()), key=_numbers_before_texts)
        is_blank = (values == "") | np.equal(values, np.array(None))
        keys = np.where(is_blank, np.nan, positions(values, distinct))
    elif values.ndim > 1:
        # A range of periods sorts by its first.
        keys = values[:, 0].astype(float)
    else:
        keys = values.astype(float)
    # NaN sorts last, whatever its sign.
    return np.argsort(-keys if descending else keys, kind="stable")


def _numbers_before_texts(cell: object) -> tuple[bool, float, str]:
    if isinstance(cell, float):
        return False, cell, ""
    return True, 0, as_text(cell).casefold()


class TableModel(QAbstractTableModel):
    """Sorting and filtering change only `order`. A row "on show" counts in that order, as Qt's rows do."""

    widest_column = 30
    """In heights of a line of text, for a sheet that is edited."""
    is_editable = False
    """A model that sets this has its own `write`."""

    headings_changed = Signal()
    row_wanted = Signal(int)
    """An edit has moved the row that the user is at, and the cursor is to follow it."""

    def __init__(self) -> None:
        super().__init__()
        self._outer_labels: list[object] = []
        self.order: Ints = np.empty(0, dtype=np.int64)
        """For each row on show, its row in the data."""
        self.sorting: Sorting | None = None

    def cells(self, rows: Ints, column: int) -> list[object]:
        """Return the values of these rows on show, in full."""
        raise NotImplementedError

    def arrange(self) -> None:
        """Work out `order` again."""
        raise NotImplementedError

    def wide_texts(self, column: int) -> list[str]:
        """Return the texts that a column is sized to: here, a sample."""
        rows = self.rowCount()
        at_the_top = range(min(rows, 24))
        spread_out = range(0, rows, rows // 6 + 1)
        return [self.data(self.index(row, column)) or "" for row in {*at_the_top, *spread_out}]

    def title(self, column: int) -> str:
        """Return a column's header without its measure."""
        header: str = self.headerData(column, Qt.Orientation.Horizontal, DISPLAY)
        return header.partition("\n")[0]

    def sought_cells(self, rows: Ints, column: int) -> list[object]:
        """Return the cells as Find sees them."""
        return self.cells(rows, column)

    def is_read_only(self, column: int) -> bool:
        return not self.is_editable

    def heading(self, column: int) -> str:
        """Return the words that stand above a column and its like, if the table has any."""
        return ""

    def headings(self) -> list[tuple[str, list[int]]]:
        """Return each heading with the columns under it, or nothing if there are none."""
        runs = [(text, list(columns)) for text, columns in groupby(range(self.columnCount()), self.heading)]
        return runs if any(text for text, _ in runs) else []

    def hint(self, column: int) -> str:
        """Return what the row marked + suggests for a column."""
        return ""

    def column_with_key(self, key: str) -> int:
        """Return where a sheet's column is shown, or else the first column."""
        return 0

    def choices(self, index: AnyIndex) -> tuple[str, ...]:
        """Return the words that a cell's editor offers."""
        return ()

    def grain(self, column: int) -> float:
        """Return the lot or tick of a column, or 0."""
        return 0

    def complaint(self, index: AnyIndex, typed: str) -> str:
        """Return why a text cannot stand in a cell, while it is being typed."""
        return ""

    def placed(self, paste: Paste) -> Paste:
        """Return a paste as this table takes it. If a cell would be lost or misread, raise `CellError`."""
        return fitted(paste, self.rowCount(), self.columnCount())

    def say(self, remark: str) -> None:
        """Tell the user what an edit did that is not plain to see."""

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        """Put cells, given column by column, into these rows on show, as one undo step."""

    def holds_numbers(self, column: int) -> bool:
        """Return whether a text that begins with = is a sum in this column. Among names it is a name."""
        return False

    def enter(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        """Write what the user typed or pasted, with its sums worked out. Read-only columns are spared."""
        entered = {
            column: list(map(worked_out, typed)) if self.holds_numbers(column) else typed
            for column, typed in zip(columns, cells, strict=True)
            if not self.is_read_only(column)
        }
        if entered:
            self.write(label, rows, list(entered), list(entered.values()))
        elif self.is_editable:
            self.say(tr("These cells can be read and copied, but not changed."))

    def setData(self, index: AnyIndex, value: Any, role: int = EDIT) -> bool:
        if str(value).strip() != self.data(index, EDIT):
            label = tr("Edit {column}", column=self.title(index.column()))
            self.enter(label, np.array([index.row()]), [index.column()], [[value]])
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.sorting = Sorting(column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.rearrange()

    def rearrange(self) -> None:
        self.beginResetModel()
        self.arrange()
        self.endResetModel()

    def repaint(self) -> None:
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            self.headings_changed.emit()
            # The rows' labels are no cells, and change too: the row marked + gets its number, for one.
            # Told of that, Qt lays the table out and paints it again. So it is told only if their width may
            # have changed, and otherwise the view repaints them with the headings.
            last_row = max(self.rowCount() - 2, 0)
            labels = [self.headerData(row, Qt.Orientation.Vertical, DISPLAY) for row in (0, last_row)]
            if labels != self._outer_labels:
                self._outer_labels = labels
                self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def find(self, text: str, after: AnyIndex) -> QModelIndex:
        """Return the next cell that contains a text, row by row, going round at the end."""
        rows = np.arange(len(self.order))
        width = self.columnCount()
        wanted = text.casefold()
        hits = np.zeros((len(rows), width), dtype=bool)
        for column in range(width):
            cells = self.sought_cells(rows, column)
            # Each distinct cell is turned into text once. NaN, a blank, does not equal itself.
            matching = {cell for cell in set(cells) if cell == cell and wanted in cell_text(cell).casefold()}
            if matching:
                hits[:, column] = [cell in matching for cell in cells]
        found = np.flatnonzero(hits)
        if not len(found):
            return QModelIndex()
        later = found[found > after.row() * width + after.column()]
        nearest = later[0] if len(later) else found[0]
        row, column = divmod(int(nearest), width)
        return self.index(row, column)
