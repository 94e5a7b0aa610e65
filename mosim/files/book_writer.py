"""Save a book as a workbook, with notes on the headers and drop-down lists."""

from pathlib import Path

from ..market import schema
from ..market.book import Book
from ..market.cells import as_text
from ..market.progress import Progress, unwatched
from ..market.schema import Column, Kind
from ..market.settings import FORMAT_VERSION, setting_named
from ..market.table import Table
from .book_reader import VERSION_SETTING
from .excel import MAX_ROWS, Excel, Worksheet, new_workbook

_ALWAYS_WRITTEN = (schema.BIDS, schema.UNITS, schema.LINKS, schema.BORDERS, schema.MARKET)


def save_book(book: Book, path: Path, progress: Progress = unwatched) -> None:
    """Save a book, faults and all."""
    stamped = book.with_market_row(VERSION_SETTING, FORMAT_VERSION)
    with new_workbook(path, book.title) as excel:
        for table in stamped.tables:
            if len(table) or table.sheet in _ALWAYS_WRITTEN or table.columns != table.sheet.columns:
                _write_table(excel, table, progress)
        for name, rows in book.other_sheets:
            sheet = excel.add_sheet(name)
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    excel.write(sheet, row, column, cell)
        progress("Writing the file", 1)


def _write_table(excel: Excel, table: Table, progress: Progress) -> None:
    sheet = excel.add_sheet(table.sheet.title, len(table))
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, 32)
    for index, column in enumerate(table.columns):
        progress(f"Saving {table.sheet.title}", index / len(table.columns))
        cells = table.cells(column.key).tolist()
        align = "right" if column.kind in (Kind.NUMBER, Kind.PERIODS) else "left"
        # As text, Excel leaves a range such as 1-3 alone. Otherwise it makes it a date.
        style = excel.format(align=align, num_format="@" if column.kind is Kind.PERIODS else "General")
        longest = max((len(as_text(cell)) for cell in cells[:2000]), default=0)
        sheet.set_column(index, index, min(max(longest + 2, len(column.title) + 3, 12), 60), style)
        excel.write(sheet, 0, index, column.header, excel.header_format(align))
        if column.help:
            sheet.write_comment(0, index, column.help, {"x_scale": 1.8})
        _offer_choices(sheet, (1, index, MAX_ROWS - 1, index), _choices(column))
        for row, cell in enumerate(cells, start=1):
            if cell is not None:
                excel.write(sheet, row, index, cell)
    if table.sheet is schema.MARKET:
        index = table.columns.index(table.column("value"))
        for row, name in enumerate(table["setting"], start=1):
            if setting := setting_named(name):
                _offer_choices(sheet, (row, index, row, index), setting.choices)
                sheet.write_comment(row, table.columns.index(table.column("setting")), setting.help)


def _choices(column: Column) -> tuple[str, ...]:
    return ("yes", "no") if column.kind is Kind.FLAG else column.choices


def _offer_choices(sheet: Worksheet, cells: tuple[int, int, int, int], choices: tuple[str, ...]) -> None:
    if choices:
        sheet.data_validation(*cells, {"validate": "list", "source": list(choices), "error_type": "warning"})
