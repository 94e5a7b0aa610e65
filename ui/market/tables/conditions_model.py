"""The Units sheet, with the conditions first, and with a row also for each unit that only has bids."""

from collections import Counter
from typing import Any

import numpy as np
from PySide6.QtCore import Qt

from mosim.arrays import Bools, Ints
from mosim.language import N_, tr
from mosim.market.conditions import LIMIT_COLUMNS
from mosim.market.edits import with_rows_added
from mosim.sheets.cells import as_name
from mosim.sheets.schema import Column
from mosim.sheets.table import Table

from ...tables.model import DISPLAY
from ..context import MarketContext
from .unit_sheet_model import UNIT, UnitSheetModel

_RAMPS = ("ramp_up", "ramp_down", "start_up", "shut_down")
_HEADINGS = {
    "": ("unit",),
    N_("Minimum income"): ("fixed", "variable", "condition"),
    N_("Ramps"): _RAMPS,
    N_("Limits on output"): (
        *(key for key in LIMIT_COLUMNS if key not in _RAMPS),
        "min_power",
        "initial_power",
        "max_power",
    ),
    N_("About the unit"): ("side", "agent", "company_group", "plant", "zone", "technology", "cost"),
    N_("Ties"): ("submitted",),
}
"""In the order in which they are shown, each with the keys of its columns."""
_HEADING_OF = {key: heading for heading, keys in _HEADINGS.items() for key in keys}
_MOST_IN_OWN_ORDER = 100

_RowName = tuple[str, int]
"""A row's unit, and how many rows above it have the same."""


def _row_names(table: Table) -> list[_RowName]:
    seen = Counter[str]()
    names = []
    for unit in table["unit"].tolist():
        names.append((unit, seen[unit]))
        seen[unit] += 1
    return names


def _has_only_a_name(table: Table) -> Bools:
    keys = [column.key for column in table.columns if column.key != "unit"]
    return np.asarray(~np.any([table.is_filled(key) | table.is_unread(key) for key in keys], axis=0))


class ConditionsModel(UnitSheetModel):
    """`table` is the book's Units, followed by a stand-in row for each unit that has bids and no row.

    A stand-in goes into the book only once something is typed in it.
    """

    def __init__(self, context: MarketContext) -> None:
        self._made_from: tuple[Table, object] | None = None
        """The Units and the names in Bids that `_with_stand_ins` was made from."""
        self._with_stand_ins = context.document.book.units
        self._edited: tuple[Table, Ints] | None = None
        """During an edit of this model's own: the table as edited, and the order of its rows."""
        self._is_stand_in = np.zeros(0, dtype=bool)
        """During such an edit, for each row of that table."""
        super().__init__(context, "units")

    @property
    def _listed(self) -> int:
        """How many rows the book's own sheet has."""
        return len(self.context.document.book.units)

    def table_to_show(self) -> Table:
        book = self.context.document.book
        units = book.units
        bidders = book.bids["unit"]
        if not self._made_from or self._made_from[0] is not units or self._made_from[1] is not bidders:
            self._made_from = (units, bidders)
            known = {"", *units["unit"].tolist()}
            unlisted = [name for name in dict.fromkeys(bidders.tolist()) if name not in known]
            stand_ins: list[dict[str, object]] = [{"unit": name} for name in unlisted]
            self._with_stand_ins = with_rows_added(units, stand_ins) if stand_ins else units
        return self._with_stand_ins

    def show_table(self, table: Table, order: Ints | None) -> None:
        """A stand-in moves within the table when it joins the book, or leaves it. On screen it stays put."""
        before, shown = self._edited or (self.table, self.order)
        old_names = _row_names(before)
        new_rows = {name: row for row, name in enumerate(_row_names(table))}
        if table.columns != before.columns or not (self._edited or new_rows.keys() == set(old_names)):
            self.beginResetModel()
            self.table = table
            self.arrange()
            self.endResetModel()
            return
        staying = [new_rows[old_names[row]] for row in shown.tolist() if old_names[row] in new_rows]
        joining = sorted(new_rows[name] for name in new_rows.keys() - set(old_names))
        super().show_table(table, np.array(staying + joining, dtype=np.int64))

    def columns_to_show(self) -> list[Column]:
        place = {key: index for index, key in enumerate(_HEADING_OF)}
        return sorted(self.table.columns, key=lambda column: place.get(column.key, len(place)))

    def unsorted_order(self) -> Ints:
        """On a real day, few of the thousands of units have conditions. They come first."""
        if len(self.table) <= _MOST_IN_OWN_ORDER:
            return super().unsorted_order()
        has_terms = np.any([self.table.is_filled(key) for key in ("fixed", "variable")], axis=0)
        has_limits = np.any([self.table.is_filled(key) for key in LIMIT_COLUMNS], axis=0)
        return np.lexsort((~has_limits, ~has_terms))

    def heading(self, column: int) -> str:
        heading = _HEADING_OF.get(self.columns[column].key, N_("Other columns"))
        return tr(heading) if heading else ""

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = DISPLAY) -> Any:
        if orientation == Qt.Orientation.Vertical and role == DISPLAY and section < len(self.order):
            row = self.order[section]
            # A stand-in is in no sheet, so it has no number.
            return str(self.context.document.book.units.row_number(row)) if row < self._listed else ""
        return super().headerData(section, orientation, role)

    def _stand_ins(self) -> Bools:
        return np.arange(len(self.table)) >= self._listed

    def write(self, label: str, rows: Ints, columns: list[int], cells: list[list[object]]) -> None:
        self._is_stand_in = self._stand_ins()
        in_sight = len(self.order)
        super().write(label, rows, columns, cells)
        name = as_name(cells[0][0])
        if name and columns == [UNIT] and rows.tolist() == [in_sight] and len(self.order) == in_sight:
            # The name typed in the row marked + had a stand-in. That is now its row, so the user goes there.
            self.row_wanted.emit(int(np.argmax(self.table["unit"][self.order] == name)))

    def insert_rows(self, rows: Ints) -> None:
        self._is_stand_in = np.insert(self._stand_ins(), self.row_of_insertion(rows), [False] * len(rows))
        super().insert_rows(rows)

    def delete_rows(self, rows: Ints) -> None:
        chosen = self.table_rows(rows)
        has_bids = not set(self.table["unit"][chosen]).isdisjoint(self.context.document.book.bids["unit"])
        listed = rows[: len(chosen)][chosen < self._listed]
        self._is_stand_in = np.delete(self._stand_ins(), self.table_rows(listed))
        super().delete_rows(listed)
        if has_bids:
            self.say(
                tr('A unit stays in this list while it has bids. To remove both, use "Units and agents".')
            )

    def commit(self, label: str, table: Table, order: Ints | None = None) -> None:
        """Leave out the stand-ins in which nothing was typed."""
        stand_ins = np.flatnonzero(self._is_stand_in)
        names = table["unit"][stand_ins]
        own_names = self.table["unit"][self._listed :]
        is_unused = _has_only_a_name(table)[stand_ins] & ((names == own_names) | (names == ""))
        unused = stand_ins[is_unused]
        units = table.without_rows(unused) if len(unused) else table
        if len(stand_ins) and units == self.context.document.book.units:
            return
        # A stand-in whose name was erased is still the same row.
        edited = table.with_cells("unit", unused, own_names[is_unused].tolist())
        self._edited = (edited, self.order if order is None else order)
        try:
            super().commit(label, units)
        finally:
            self._edited = None
