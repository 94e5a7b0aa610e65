"""The cells below a header, by column, with merged cells filled in and periods across turned down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, compress

import numpy as np

from ...arrays import Ints, Objects, objects
from ...language import tr
from ...sheets.cells import Unreadable, as_text
from ...sheets.table import column_letter
from ..formats.grid import Grid
from .header import Heading


@dataclass(frozen=True)
class Body:
    numbers: Ints
    """Each row's number in the sheet."""
    columns: list[Sequence[object]]
    periods: Sequence[object] = ()
    """Each row's period, if they ran across."""
    across: dict[str, Objects] = field(default_factory=dict)


def read_body(grid: Grid, heading: Heading) -> Body:
    first = heading.bottom + 1
    below, width = grid.rows[first:], len(heading.titles)
    cells = list(chain.from_iterable(below))
    # Only a row that is blank in one column need be looked at whole.
    keys = cells[next((index for index, own in enumerate(heading.named) if own), 0) :: width]
    filled = np.ones(len(below), dtype=bool)
    if blanks := {cell for cell in set(keys) if not as_text(cell)}:
        filled[:] = [
            key not in blanks or any(map(as_text, row)) for key, row in zip(keys, below, strict=True)
        ]
    if blanks or grid.merged:
        cells = list(chain.from_iterable(compress(_unmerged(grid, heading)[first:], filled.tolist())))
    return Body(np.flatnonzero(filled) + first + 1, [cells[index::width] for index in range(width)])


def _unmerged(grid: Grid, heading: Heading) -> list[list[object]]:
    """A merged cell holds for each of its rows, and for each of its periods."""
    rows = list(grid.rows)
    for area in grid.merged:
        if not heading.bottom < area.top < len(rows) or area.left >= len(heading.titles):
            continue
        cell = grid.rows[area.top][area.left]
        shared = Unreadable(as_text(cell), tr("the cell is merged with one of another column. Unmerge it."))
        for row in range(area.top, min(area.bottom + 1, len(rows))):
            rows[row] = list(rows[row])
            for column in range(area.left, min(area.right + 1, len(heading.titles))):
                if column == area.left or {area.left, column} <= heading.periods.keys():
                    rows[row][column] = cell
                elif heading.named[column] and any(map(str.isdigit, as_text(cell)[:2])):
                    rows[row][column] = shared
    return rows


def turned_down(body: Body, heading: Heading) -> Body:
    """Return a row for each row and period with a figure. Each figure takes the place of its first column."""
    where: dict[str, dict[str, int]] = {}
    for index, label in heading.periods.items():
        if own := heading.named[index]:
            where.setdefault(own.column.key, {})[as_text(label)] = index
    labels = list(dict.fromkeys(map(as_text, heading.periods.values())))
    kept = [
        (row, label)
        for row in range(len(body.numbers))
        for label in labels
        if any(as_text(body.columns[own[label]][row]) for own in where.values() if label in own)
    ]
    columns: list[Sequence[object]] = [
        () if index in heading.periods else [cells[row] for row, _ in kept]
        for index, cells in enumerate(body.columns)
    ]
    across = {}
    for key, at in where.items():
        first = min(at.values())
        columns[first] = [body.columns[at[label]][row] if label in at else "" for row, label in kept]
        letters = {label: column_letter(at.get(label, first)) for label in labels}
        across[key] = objects(letters[label] for _, label in kept)
    return Body(body.numbers[[row for row, _ in kept]], columns, [label for _, label in kept], across)
