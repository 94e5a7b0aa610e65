"""The cells below a header, by column, with merged cells filled in and periods across turned down."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from ..language import tr
from ..market.arrays import Ints, Objects, objects
from ..market.cells import Unreadable, as_text
from ..market.table import column_letter
from .grid import Grid
from .heading import Heading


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
    filled = [row.count("") < len(row) and not _is_spaces(row) for row in grid.rows[first:]]
    rows = _unmerged(grid, heading)[first:] if grid.merged else grid.rows[first:]
    columns: list[Sequence[object]] = [*zip(*compress(rows, filled), strict=True)] or [()] * len(
        heading.titles
    )
    return Body(np.flatnonzero(np.array(filled, dtype=bool)) + first + 1, columns)


def _is_spaces(row: list[object]) -> bool:
    return not as_text(row[0]) and not any(map(as_text, row))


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
