"""One sheet of a book, as the user typed it. A table never changes: an edit returns a new one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ..arrays import Bools, Floats, Index, Ints, Objects
from ..faults import Fault, Place, line_cell
from ..language import tr
from .columns import blank_values, column_cells, read_column
from .schema import OWN, Column, Kind, Sheet


def column_letter(index: int) -> str:
    """Return Excel's name for a column, counted from 0."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


@dataclass(frozen=True, eq=False)
class Origin:
    """Where a table's rows stood in the file that it was read from."""

    file: str
    sheet: str
    rows: Ints
    letters: Mapping[str, str] | None
    """Each column's letter. None for a file of lines."""
    across: Mapping[str, Objects] = field(default_factory=dict)
    """Where the periods ran across the sheet: for each column that did, the letter of each row's cell."""
    remarks: tuple[Fault, ...] = ()
    """Warnings on how the sheet was read."""

    def where(self, kept: Bools | Ints) -> Self:
        across = {key: letters[kept] for key, letters in self.across.items()}
        return replace(self, rows=self.rows[kept], across=across)


@dataclass(frozen=True, eq=False)
class Table:
    sheet: Sheet
    columns: tuple[Column, ...]
    """In the user's order and measures, with the user's own columns among them."""
    values: Mapping[str, NDArray[Any]]
    unread: Mapping[str, Objects] = field(default_factory=dict)
    """For each column with unreadable cells: an `Unreadable` at those rows, None at the others."""
    origin: Origin | None = None

    def __post_init__(self) -> None:
        for array in self.values.values():
            array.flags.writeable = False

    @classmethod
    def from_arrays(cls, sheet: Sheet, origin: Origin | None = None, **arrays: NDArray[Any]) -> Self:
        """Return a table of ready values. The columns left out are blank."""
        rows = len(next(iter(arrays.values()), ()))
        values = {
            column.key: arrays[column.key] if column.key in arrays else blank_values(column, rows)
            for column in sheet.columns
        }
        return cls(sheet, sheet.columns, values, origin=origin)

    @classmethod
    def from_cells(
        cls,
        sheet: Sheet,
        typed: Sequence[tuple[Column, Sequence[object]]],
        origin: Origin | None = None,
        point_if_unsure: bool = False,
    ) -> Self:
        """Return a table of typed cells. The sheet's other columns follow, blank."""
        rows = len(typed[0][1]) if typed else 0
        read = {column.key: read_column(column, cells, point_if_unsure) for column, cells in typed}
        absent = [column for column in sheet.columns if column.key not in read]
        values = {key: array for key, (array, _) in read.items()}
        values |= {column.key: blank_values(column, rows) for column in absent}
        unread = {key: array for key, (_, array) in read.items() if array is not None}
        return cls(sheet, (*(column for column, _ in typed), *absent), values, unread, origin)

    @classmethod
    def from_rows(cls, sheet: Sheet, rows: Iterable[Mapping[str, object]]) -> Self:
        """Return a table of rows, each a mapping from column keys to typed cells."""
        rows = list(rows)
        return cls.from_cells(sheet, [(c, [row.get(c.key) for row in rows]) for c in sheet.columns])

    def __len__(self) -> int:
        return len(self.values[self.columns[0].key])

    def __getitem__(self, key: str) -> NDArray[Any]:
        return self.values[key]

    def __eq__(self, other: object) -> bool:
        """Tables are equal when they hold the same, wherever they came from."""
        return (
            isinstance(other, Table)
            and self.columns == other.columns
            and all(self.cells(key).tolist() == other.cells(key).tolist() for key in self.values)
        )

    def column(self, key: str) -> Column:
        return next(column for column in self.columns if column.key == key)

    def measured(self, key: str) -> Floats:
        """Return a column in MWh, MW, MW/min, EUR/MWh or EUR, whichever it is typed in."""
        column = self.column(key)
        factor = column.factor
        values: Floats = self[key]
        return values if factor == 1 else np.round(np.clip(values, -1e15, 1e15) * factor, 12)

    def energy(self, key: str, hours: float) -> Floats:
        """Return a column of energy or power as MWh in a period of so many hours."""
        is_power = not self.column(key).measure.endswith("h")
        return self.measured(key) * hours if is_power else self.measured(key)

    def cells(self, key: str, rows: Ints | slice = slice(None)) -> Objects:
        """Return a column as cells to show or save, with None for a blank."""
        cells = column_cells(self.column(key), self[key][rows])
        if key in self.unread:
            unread = self.unread[key][rows]
            return np.where(unread.astype(bool), unread, cells)
        return cells

    def is_unread(self, key: str) -> Bools:
        return self.unread[key].astype(bool) if key in self.unread else np.zeros(len(self), dtype=bool)

    def is_filled(self, key: str) -> Bools:
        """Return which rows have a readable value in a column."""
        if key not in self._filled:
            self._filled[key] = self._find_filled(key)
            self._filled[key].flags.writeable = False
        return self._filled[key]

    @cached_property
    def _filled(self) -> dict[str, Bools]:
        return {}

    def _find_filled(self, key: str) -> Bools:
        values, kind = self[key], self.column(key).kind
        if kind in (Kind.NUMBER, Kind.MOMENT):
            return np.asarray(~np.isnan(values))
        if kind is Kind.AS_TYPED:
            return np.array([value is not None for value in values], dtype=bool)
        return np.asarray(values[:, 0] > 0) if kind is Kind.PERIODS else values.astype(bool)

    def row_number(self, row: Index) -> int:
        """Return a row's number in its file, or the number that it gets when saved."""
        return int(self.origin.rows[row]) if self.origin else int(row) + 2

    def place(self, row: Index, key: str) -> Place:
        row, origin = int(row), self.origin
        number = self.row_number(row)
        if origin is None:
            cell = f"{column_letter(self.columns.index(self.column(key)))}{number}"
            return Place("", tr(self.sheet.title), cell, self.sheet.key, row, key)
        if origin.letters is None:
            cell = line_cell(number)
        elif key in origin.across:
            cell = f"{origin.across[key][row]}{number}"
        else:
            cell = f"{origin.letters[key]}{number}" if key in origin.letters else f"{number}:{number}"
        return Place(origin.file, origin.sheet, cell, self.sheet.key, row, key)

    def with_cells(self, key: str, rows: Sequence[int] | Ints, typed: Sequence[object]) -> Self:
        """Return the table with these cells in one column.

        A text such as 20.000 may be twenty or twenty thousand. Unless another of the cells shows which mark
        is the decimal one, it is kept as unreadable, so that the user is asked.
        """
        new_values, new_unread = read_column(self.column(key), typed)
        where = np.asarray(rows, dtype=np.int64)
        values = self[key].copy()
        values[where] = new_values
        unread = self.unread[key].copy() if key in self.unread else np.full(len(self), None, dtype=object)
        unread[where] = new_unread
        others = {name: array for name, array in self.unread.items() if name != key}
        mine = {key: unread} if unread.astype(bool).any() else {}
        return replace(self, values={**self.values, key: values}, unread=others | mine)

    def take(self, rows: Ints) -> Self:
        """Return a table of these rows in this order, where -1 gives a blank row."""
        kept = rows >= 0

        def pick(array: NDArray[Any], blank: NDArray[Any]) -> NDArray[Any]:
            blank[kept] = array[rows[kept]]
            return blank

        values = {c.key: pick(self[c.key], blank_values(c, len(rows))) for c in self.columns}
        unread = {key: pick(array, np.full(len(rows), None)) for key, array in self.unread.items()}
        return replace(self, values=values, unread=unread, origin=None)

    def where(self, kept: Bools) -> Self:
        """Return some of the rows, which still know their place in the file."""
        return replace(
            self.take(np.flatnonzero(kept)),
            origin=self.origin and self.origin.where(kept),
        )

    def renumbered(self) -> Self:
        """Return the table with the user's own columns keyed by their places, as they are once saved."""
        keys = {c.key: f"{OWN}{index}" if c.is_own else c.key for index, c in enumerate(self.columns)}
        origin = self.origin
        if origin and origin.letters:
            origin = replace(
                origin, letters={keys[key]: own for key, own in origin.letters.items() if key in keys}
            )
        columns = tuple(replace(column, key=keys[column.key]) for column in self.columns)
        return replace(self, columns=columns, values={keys[key]: self[key] for key in keys}, origin=origin)

    def with_blank_rows(self, at: int, count: int) -> Self:
        return self.take(np.insert(np.arange(len(self)), at, np.full(count, -1)))

    def without_rows(self, rows: Sequence[int] | Ints) -> Self:
        return self.take(np.delete(np.arange(len(self)), np.asarray(rows, dtype=np.int64)))

    def is_blank(self) -> Bools:
        """Return which rows hold nothing. They are ignored, as in a file."""
        blank = np.ones(len(self), dtype=bool)
        for column in self.columns:
            if blank.any():
                blank &= ~self.is_filled(column.key) & ~self.is_unread(column.key)
        return blank

    def by_period(self, usable: Bools, periods: int) -> tuple[Ints, Ints]:
        """Return a row and a period, counted from 0, for each period that each usable row names."""
        first, last = self["period"].T
        rows = np.flatnonzero(usable & ~self.is_unread("period") & (last <= periods))
        start = np.maximum(first[rows] - 1, 0)
        count = np.where(last[rows] == 0, periods, last[rows]) - start
        offset = np.arange(count.sum()) - np.repeat(np.cumsum(count) - count, count)
        return np.repeat(rows, count), np.repeat(start, count) + offset
