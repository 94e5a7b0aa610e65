"""A table of a result, to read, sort and copy."""

import heapq
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.analysis.tables import Field
from mosim.arrays import Ints

from .model import ALIGNMENT, DISPLAY, LEFT, NO_PARENT, RIGHT, AnyIndex, TableModel, on_two_lines, sort_order

Fields = Sequence[Field]


class FieldsModel(TableModel):
    def __init__(self) -> None:
        super().__init__()
        self.fields: Fields = ()
        self._wraps_headers = False

    def show(self, fields: Fields) -> None:
        """A table of the same shape is only repainted, so that the view keeps its place."""
        same_headers = [field.header for field in fields] == [field.header for field in self.fields]
        if fields and same_headers and len(fields[0].values) == len(self.order):
            self.fields = fields
            self.arrange()
            self.repaint()
        else:
            self.beginResetModel()
            self.fields = fields
            self.arrange()
            self.endResetModel()

    def arrange(self) -> None:
        if self.sorting and self.sorting.column < len(self.fields):
            self.order = sort_order(self.fields[self.sorting.column].values, self.sorting.descending)
        else:
            self.order = np.arange(len(self.fields[0].values) if self.fields else 0)

    def rowCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self.order)

    def columnCount(self, parent: AnyIndex = NO_PARENT) -> int:
        return len(self.fields)

    def cells(self, rows: Ints, column: int) -> list[object]:
        return list(self.fields[column].take(self.order[rows]).exact().tolist())

    def wide_texts(self, column: int) -> list[str]:
        field = self.fields[column]
        if field.decimals is None:
            # The order of a set differs from run to run, and so would the choice among equally long texts.
            return heapq.nlargest(20, map(str, dict.fromkeys(field.values.tolist())), key=len)
        known = field.values[np.isfinite(field.values.astype(float))]
        return [field.text(known.min()), field.text(known.max())] if len(known) else []

    def data(self, index: AnyIndex, role: int = DISPLAY) -> Any:
        if role == DISPLAY:
            field = self.fields[index.column()]
            value = field.values[self.order[index.row()]]
            if field.decimals is None:
                return value
            return "" if math.isnan(value) else field.text(value)
        if role == ALIGNMENT:
            return LEFT if self.fields[index.column()].decimals is None else RIGHT
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if role not in (DISPLAY, ALIGNMENT):
            return None
        if orientation != Qt.Orientation.Horizontal or section >= len(self.fields):
            return None
        field = self.fields[section]
        if role == ALIGNMENT:
            return LEFT if field.decimals is None else RIGHT
        label = on_two_lines(field.label) if self._wraps_headers else field.label
        return f"{label}\n{field.measure}" if field.measure else label

    def wrap_headers(self, wraps: bool) -> None:
        if wraps != self._wraps_headers:
            self._wraps_headers = wraps
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(self.fields) - 1, 0))
