"""Recognise a sheet's columns by their headers, and read its rows as a table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from ..market.cells import CellError, as_text, folded, spellings
from ..market.faults import Fault, InputError, Place, listed
from ..market.schema import ENERGY, RAMP, Column, Kind, Sheet
from ..market.table import Origin, Table, column_letter
from .grid import Grid

_TITLE_ROWS = 30
_SYNONYMS = {"hour": "period", "quantity": "energy", "power": "energy", "potencia": "energy"}
_MEASURE = re.compile(r"(.*?)\s*[(\[]([^;)\]]*).*[)\]]\s*[*:]?", re.DOTALL)


def _split(header: object) -> tuple[str, str]:
    """Return a header's folded title, and the measure in its brackets."""
    text = as_text(header)
    found = _MEASURE.fullmatch(text)
    return (folded(found[1]), found[2].strip()) if found else (folded(text), "")


def _spelt(measure: str) -> str:
    return (
        re.sub(r"\s", "", measure.casefold()).replace("c€", "cent").replace("€", "eur").replace("hour", "h")
    )


def _named(sheet: Sheet, header: object) -> tuple[Column | None, str]:
    """Return the column that a header names, and the measure that it gives, in brackets or not."""
    title, measure = _split(header)
    titles = {spelt: column for column in sheet.columns for spelt in spellings(column.title)}
    titles |= {other: titles[own] for other, own in _SYNONYMS.items() if own in titles}
    if title in titles:
        return titles[title], measure or ("MW" if title == "power" else "")
    for name, column in titles.items():
        for known in column.measures:
            if title in (name + folded(known), name + folded(known).removeprefix("eur")):
                return column, known
    return None, ""


def _with_measure(column: Column, measure: str) -> Column:
    if not measure and column.measures is RAMP:
        raise CellError(f"{column.title} needs its unit in the header: (MW/min) or (MW/h).")
    if not measure or not column.measures:
        return column
    known = next((known for known in column.measures if _spelt(known) == _spelt(measure)), None)
    if known is None:
        raise CellError(f"{column.title} cannot be in '{measure}'. Use {' or '.join(column.measures)}.")
    is_power = column.title == "Energy" and column.measures is ENERGY and known == "MW"
    return replace(column, measure=known, title="Power" if is_power else column.title)


def find_header(grid: Grid, sheet: Sheet) -> tuple[int, set[str]]:
    """Return the top row that names the most of a sheet's columns, and their keys."""
    named = [
        {column.key for cell in row if isinstance(cell, str) and cell and (column := _named(sheet, cell)[0])}
        for row in grid.rows[:_TITLE_ROWS]
    ]
    best = max(range(len(named)), key=lambda row: len(named[row]), default=0)
    return best, named[best] if named else set()


def read_table(grid: Grid, sheet: Sheet) -> Table:
    """Return the rows below the header. A header that cannot be understood raises `InputError`."""
    if not any(cell != "" for row in grid.rows for cell in row):
        return Table.from_arrays(sheet)
    top, _ = find_header(grid, sheet)
    header, body = grid.rows[top], grid.rows[top + 1 :]
    filled = [row.count("") < len(row) and not _is_spaces(row) for row in body]
    numbers = np.flatnonzero(np.array(filled, dtype=bool)) + top + 2
    by_column: list[Sequence[object]] = [*zip(*compress(body, filled), strict=True)] or [()] * len(header)

    typed: list[tuple[Column, Sequence[object]]] = []
    letters: dict[str, str] = {}
    faults, seen = [], set()
    last_header = max((index for index, cell in enumerate(header) if as_text(cell)), default=0)
    for index, (title, cells) in enumerate(zip(header, by_column, strict=True)):
        letter = column_letter(index)
        column, measure = _named(sheet, title)
        if column is None:
            used = next((row for row, cell in enumerate(cells) if as_text(cell)), None)
            if used is not None and index > last_header and not grid.sheet:
                message = (
                    "This line has more fields than the header. Is a decimal comma taken for a separator?"
                )
                faults.append(Fault(Place(grid.file, cell=f"{letter}{numbers[used]}"), message))
            if used is None and not as_text(title):
                continue
            column = Column(f"own {len(typed)}", as_text(title), Kind.AS_TYPED)
        try:
            if column.key in seen:
                raise CellError(f"There are two columns for {column.title}. Remove or rename one.")
            seen.add(column.key)
            column = _with_measure(column, measure)
        except CellError as error:
            if any(map(as_text, cells)):
                faults.append(Fault(Place(grid.file, grid.sheet, f"{letter}{top + 1}"), str(error)))
            continue
        typed.append((column, cells))
        letters[column.key] = letter

    needed = [c for c in sheet.columns if c.required or c.key == "value"]
    if missing := [c.header for c in needed if c.key not in seen]:
        found = listed([f"'{text}'" for cell in header if (text := as_text(cell))], most=12) or "nothing"
        message = f"The header has no column for {listed(missing)}. It has {found}."
        faults.append(Fault(Place(grid.file, grid.sheet, f"A{top + 1}"), message))
    if faults:
        raise InputError(faults)
    return Table.from_cells(
        sheet, typed, Origin(grid.file, grid.sheet, numbers, letters), grid.point_if_unsure
    )


def _is_spaces(row: list[object]) -> bool:
    return not as_text(row[0]) and not any(map(as_text, row))
