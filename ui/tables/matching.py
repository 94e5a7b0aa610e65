"""Send pasted rows to the rows that they name, so that no unit is left with the cells of another."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from mosim.arrays import Ints
from mosim.faults import listed
from mosim.language import tr
from mosim.sheets.cells import CellError, as_text
from mosim.sheets.schema import Column
from mosim.sheets.table import Table

from .pasting import Paste

_NAMES = ("unit", "source", "target", "zone", "neighbour", "seller", "buyer", "order", "scenario", "date")
"""Where a sheet requires these columns, they say whose a row is."""
_DETAILS = ("period", "hour", "block")
"""These tell apart the rows of one name."""

_Label = tuple[str, ...]
"""A row's cells in such columns."""


def _labels(table: Table, keys: Sequence[str], rows: Ints | slice = slice(None)) -> list[_Label]:
    return list(zip(*(map(as_text, table.cells(key, rows)) for key in keys), strict=True))


def by_their_names(paste: Paste, table: Table, columns: Sequence[Column], order: Ints) -> Paste:
    """Return the paste as it is if it renames no row. Otherwise match its rows, or ask, or refuse."""
    match = _RowMatch(paste, table, columns, order)
    return match.placed() if match.keys else paste


class _RowMatch:
    def __init__(self, paste: Paste, table: Table, columns: Sequence[Column], order: Ints) -> None:
        self._paste = paste
        self._table = table
        self._order = order
        self._typed = {
            columns[at].key: cells for at, cells in zip(paste.columns, paste.by_column(), strict=True)
        }
        given = [column for column in table.sheet.columns if column.key in self._typed]
        self._names = [column.key for column in given if column.required and column.key in _NAMES]
        details = [column.key for column in given if column.key in _DETAILS]
        # Without headers, a period is a cell like any other, and goes where the user has put it.
        self.keys = self._names + details if paste.has_headers else self._names
        read = Table.from_cells(table.sheet, [(table.column(key), self._typed[key]) for key in self.keys])
        self._pasted = _labels(read, self.keys)

    def placed(self) -> Paste:
        renamed = self._renamed()
        mixed = self._keeping_cells(renamed)
        if len(self._typed) == len(self.keys):
            return self._names_alone(mixed)
        has_one_row_a_name = all(column.key not in _DETAILS for column in self._table.sheet.columns)
        if has_one_row_a_name and (self._paste.has_headers or self._has_a_known_name(self._pasted)):
            return self._matched()
        if self._paste.has_headers and renamed:
            if mixed and self._names:
                return self._matched()
            if matched := self._matched_beyond_doubt():
                return matched
        return self._asking(mixed) if mixed else self._paste

    def _renamed(self) -> dict[int, _Label]:
        """Return the sheet's rows that the paste would rename where it lies, each with its new name."""
        covered = self._order[self._paste.rows[self._paste.rows < len(self._order)]]
        changes = zip(covered.tolist(), _labels(self._table, self.keys, covered), self._pasted, strict=False)
        return {
            row: new
            for row, old, new in changes
            if any(before and before != after for before, after in zip(old, new, strict=True))
        }

    def _keeping_cells(self, renamed: dict[int, _Label]) -> dict[int, _Label]:
        """Return those of the rows that have a cell which the paste does not replace."""
        table = self._table
        keeps = np.zeros(len(table), dtype=bool)
        for key in table.values.keys() - self._typed.keys():
            keeps |= table.is_filled(key) | table.is_unread(key)
        return {row: new for row, new in renamed.items() if keeps[row]}

    def _has_a_known_name(self, labels: Sequence[_Label]) -> bool:
        return not set(filter(any, labels)).isdisjoint(_labels(self._table, self.keys))

    def _names_alone(self, mixed: dict[int, _Label]) -> Paste:
        """New names are meant as a renaming. The sheet's own names in another order may not be."""
        if self._names and len(self._pasted) > 1 and self._has_a_known_name(list(mixed.values())):
            return self._asking(mixed)
        return self._paste

    def _asking(self, mixed: dict[int, _Label]) -> Paste:
        row, new = next(iter(mixed.items()))
        (old,) = _labels(self._table, self.keys, np.array([row]))
        question = tr(
            "This paste renames rows, and their other cells stay as they are. The row of {old} would become "
            "that of {new}. Paste all the same?",
            old=self._in_words(old),
            new=self._in_words(new),
        )
        return replace(self._paste, question=question)

    def _in_words(self, label: _Label) -> str:
        """Return such as 'Gas' (Period 3, Block 1)."""
        cells = dict(zip(self.keys, label, strict=True))
        name = " / ".join(f"'{cells[key]}'" for key in self._names)
        details = ", ".join(
            f"{self._table.column(key).label} {cells[key]}" for key in _DETAILS if cells.get(key)
        )
        return f"{name} ({details})" if name and details else name or details

    def _matched_beyond_doubt(self) -> Paste | None:
        try:
            matched = self._matched()
        except CellError:
            return None
        return None if matched.question else matched

    def _matched(self) -> Paste:
        """Rows that the sheet lacks are added, once the user agrees."""
        paste = self._paste
        filled = [index for index, row in enumerate(paste.cells) if any(map(as_text, row))]
        labels = [self._pasted[index] for index in filled]
        rows = self._rows_on_show(labels)
        is_new = rows < 0
        rows[is_new] = len(self._order) + np.arange(is_new.sum())
        if np.array_equal(rows, paste.rows[filled]):
            return paste
        question = ""
        if is_new.any():
            question = tr(
                "The table has no row for {names}. They will be added at the end, and the other rows stay.",
                names=listed(dict.fromkeys(self._in_words(labels[at]) for at in np.flatnonzero(is_new))),
            )
        return replace(
            paste,
            cells=[paste.cells[index] for index in filled],
            rows=rows,
            remark=tr("Each row was pasted into the row that it names."),
            question=question,
            is_elsewhere=True,
        )

    def _rows_on_show(self, labels: list[_Label]) -> Ints:
        """Return the one row on show that each label names, or -1 where the sheet has none."""
        rows_of: dict[_Label, list[int]] = defaultdict(list)
        for row, label in enumerate(_labels(self._table, self.keys)):
            rows_of[label].append(row)
        on_show = {row: place for place, row in enumerate(self._order.tolist())}
        places = np.full(len(labels), -1, dtype=np.int64)
        taken = set()
        for index, label in enumerate(labels):
            if not all(label[: len(self._names)]):
                raise CellError(tr("Nothing was pasted: a row of the clipboard has no name."))
            rows = rows_of.get(label) or self._unnumbered(rows_of, label)
            if not rows:
                continue
            places[index] = self._only_one([on_show[row] for row in rows if row in on_show], label)
            if places[index] in taken:
                raise CellError(
                    tr("Nothing was pasted: the clipboard has {name} twice.", name=self._in_words(label))
                )
            taken.add(places[index])
        return places

    def _unnumbered(self, rows_of: dict[_Label, list[int]], label: _Label) -> list[int]:
        """Return the rows that a block may be, where the sheet leaves the blocks' numbers blank."""
        if self.keys[-1] != "block":
            return []
        rows = rows_of.get((*label[:-1], ""), [])
        return rows if len(rows) > 1 or label[-1] == "1" else []

    def _only_one(self, places: list[int], label: _Label) -> int:
        if not places:
            raise CellError(
                tr(
                    "Nothing was pasted: the filters hide the row of {name}. Show all rows first.",
                    name=self._in_words(label),
                )
            )
        if len(places) > 1:
            raise CellError(
                tr(
                    "Nothing was pasted: {name} has {count:,} rows here, and the clipboard does not say "
                    "which is meant. Copy the columns that tell them apart too, or paste the figures alone.",
                    name=self._in_words(label),
                    count=len(places),
                )
            )
        return places[0]
