"""A lesson's market as cells that keep their identity when rows are moved, or split by period."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..bidding import Study
from ..language import tr
from ..market.book import Book
from ..sheets.cells import folded
from ..sheets.schema import Column, Kind
from ..sheets.table import Table
from .terms import LessonError, Term

Market = Book | Study
"""What a lesson is played on: a day's bids, or a producer's study."""
_SETTINGS_SHEETS = ("market", "settings")


class Cell(NamedTuple):
    """A cell by what it means, such as the price of Gas's second block in hour 3, and not by its row."""

    sheet: str
    names: tuple[str, ...]
    """Those that its row cannot do without: a unit, a link's two zones, a scenario."""
    period: int
    """From 1, or 0 in a sheet without periods."""
    block: int
    """From 1, among the rows with the same names and period."""
    column: str


class CellContent(NamedTuple):
    """The row of its table in which a `Cell` now is, and what it holds."""

    row: int
    value: object


def _periods(market: Market) -> int:
    if isinstance(market, Book):
        return market.auction.periods
    return int(market.scenarios["period"].max(initial=1))


def _rows(table: Table, periods: int) -> Iterator[tuple[int, tuple[str, ...], int]]:
    """Yield each row with its names, once for each period that it covers."""
    naming = [column.key for column in table.sheet.columns if column.kind is Kind.NAME and column.required]
    for row in (~table.is_blank()).nonzero()[0].tolist():
        names = tuple(table[key][row] for key in naming)
        if "period" not in table.values:
            yield row, names, 0
            continue
        # A row for all periods has 0 at both ends.
        first, last = table["period"][row].tolist()
        for period in range(first or 1, (last or periods) + 1):
            yield row, names, period


def entries(market: Market) -> dict[Cell, CellContent]:
    """Return every cell of a market, apart from its settings."""
    found = {}
    periods = _periods(market)
    for table in market.tables:
        if table.sheet.key in _SETTINGS_SHEETS:
            continue
        columns = {own.key: table.cells(own.key) for own in table.sheet.columns if own.key != "period"}
        blocks_seen = Counter[object]()
        for row, names, period in _rows(table, periods):
            blocks_seen[names, period] += 1
            block = blocks_seen[names, period]
            for key, values in columns.items():
                found[Cell(table.sheet.key, names, period, block, key)] = CellContent(row, values[row])
    return found


def settings_of(market: Market) -> object:
    """Return the settings that bear on the result."""
    if isinstance(market, Study):
        return replace(market.chosen, name="", notes=())
    return replace(market.settings, name="", notes=(), price_rule=market.settings.price_rule_in_force)


def column_of(market: Market, cell: Cell) -> Column:
    return market.table(cell.sheet).column(cell.column)


def named_cells(market: Market, term: Term) -> dict[Cell, CellContent]:
    """Return the cells that a term names. What it leaves out, such as the period, may be anything."""
    wanted = {
        (table.sheet.key, column.key)
        for table in market.tables
        for column in (*table.sheet.columns, *table.columns)
        if (folded(table.sheet.title), folded(column.title)) == (folded(term.sheet), folded(term.word))
    }
    found = {
        cell: content
        for cell, content in entries(market).items()
        if (cell.sheet, cell.column) in wanted
        and cell.names[: len(term.names)] == term.names
        and (cell.period, cell.block)[: len(term.numbers)] == term.numbers
    }
    if not found:
        raise LessonError(tr("The market has no cell {term}.", term=term.text))
    return found


def with_typed(market: Market, cells: list[Cell], typed: object) -> Market:
    """Type a value into the rows that hold these cells, which are of one column."""
    now = entries(market)
    rows = sorted({now[cell].row for cell in cells if cell in now})
    table = market.table(cells[0].sheet)
    return market.with_table(table.with_cells(cells[0].column, rows, [typed] * len(rows)))


def subject(title: str, names: tuple[str, ...], period: int = 0, block: int = 0) -> str:
    """Return a figure's or a cell's label.

    >>> subject("Price", ("Gas",), period=2)
    'Price (Gas, hour 2)'
    """
    parts = [" → ".join(names)] if names else []
    if period:
        parts.append(tr("hour {hour}", hour=period))
    if block:
        parts.append(tr("block {block}", block=block))
    return f"{title} ({', '.join(parts)})" if parts else title
