"""What every table's model does: rows in an order of its own, and a few questions that the view asks."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from mosim.arrays import Ints, positions
from mosim.language import number, tr
from mosim.sheets.cells import as_text, unmistakable

from .pasting import Paste, fitted

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
NO_PARENT = QModelIndex()

# Qt asks for seven roles of every cell it paints. Plain integers compare far faster than its enums.
DISPLAY = Role.DisplayRole.value
EDIT = Role.EditRole.value
TOOLTIP = Role.ToolTipRole.value
ALIGNMENT = Role.TextAlignmentRole.value
BACKGROUND = Role.BackgroundRole.value


def cell_text(cell: object) -> str:
    """Return a cell as it is typed in the present language."""
    return number(cell, ".15g") if isinstance(cell, float) else as_text(cell)


def editor_text(cell: object) -> str:
    """Return a cell as its editor opens it, in a form that is read back without a query."""
    return unmistakable(cell_text(cell)) if isinstance(cell, float) else cell_text(cell)


def sort_order(values: NDArray[Any], descending: bool) -> Ints:
    """Return the order that sorts a column as Excel does: stable, ignoring case, with blanks last."""
    if values.dtype == object:
        distinct = sorted(
            set(values.tolist()),
            key=lambda v: (0, v, "") if isinstance(v, float) else (1, 0, as_text(v).casefold()),
        )
        keys = np.where(
            (values == "") | np.equal(values, np.array(None)), np.nan, positions(values, distinct)
        )
    else:
        keys = (values[:, 0] if values.ndim > 1 else values).astype(float)
    return np.argsort(-keys if descending else keys, kind="stable")


class TableModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.order: Ints = np.empty(0, dtype=np.int64)
        """For each row on show, its row in the data."""
        self.sorting: tuple[int, bool] | None = None

    def cells(self, rows: Ints, column: int) -> list[object]:
        """Return the values of these rows on show, in full."""
        raise NotImplementedError

    def arrange(self) -> None:
        """Work out `order` again."""
        raise NotImplementedError

    def wide_texts(self, column: int) -> list[str]:
        """Return the texts that a column is sized to: here, a sample."""
        rows = self.rowCount()
        sample = {*range(min(rows, 24)), *range(0, rows, rows // 6 + 1)}
        return [self.data(self.index(row, column)) or "" for row in sample]

    def choices(self, index: AnyIndex) -> tuple[str, ...]:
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

    def setData(self, index: AnyIndex, value: Any, role: int = EDIT) -> bool:
        if str(value).strip() != self.data(index, EDIT):
            title = self.headerData(index.column(), Qt.Orientation.Horizontal, DISPLAY).split("\n")[0]
            self.write(
                tr("Edit {column}", column=title), np.array([index.row()]), [index.column()], [[value]]
            )
        return True

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.sorting = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.rearrange()

    def rearrange(self) -> None:
        self.beginResetModel()
        self.arrange()
        self.endResetModel()

    def repaint(self) -> None:
        if self.rowCount() and self.columnCount():
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self.columnCount() - 1))
            # The rows' labels are no cells, and change too: the row marked + gets its number, for one.
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def find(self, text: str, after: AnyIndex) -> QModelIndex:
        """Return the next cell that contains a text, row by row, going round at the end."""
        rows = np.arange(len(self.order))
        width = self.columnCount()
        wanted = text.casefold()
        hits = np.zeros((len(rows), width), dtype=bool)
        for column in range(width):
            cells = self.cells(rows, column)
            matching = {cell for cell in set(cells) if cell == cell and wanted in cell_text(cell).casefold()}
            if matching:
                hits[:, column] = [cell in matching for cell in cells]
        found = np.flatnonzero(hits)
        if not len(found):
            return QModelIndex()
        later = found[found > after.row() * width + after.column()]
        return self.index(*divmod(int(later[0] if len(later) else found[0]), width))
