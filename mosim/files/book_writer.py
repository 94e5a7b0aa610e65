"""Save a book as a workbook, with notes on the headers and drop-down lists."""

from pathlib import Path

from ..language import tr
from ..market import schema
from ..market.book import Book, OtherSheet
from ..market.settings import SETTINGS
from ..progress import Progress, unwatched
from ..sheets.cells import ALL, NO, YES, as_text
from ..sheets.schema import Column, Kind
from ..sheets.settings import FORMAT_VERSION, NOTE, VERSION_SETTING, Setting, setting_named
from ..sheets.table import Table
from .formats.xlsx_writer import MAX_ROWS, Excel, Worksheet, new_workbook

_ALWAYS_WRITTEN = (schema.BIDS, schema.UNITS, schema.LINKS, schema.BORDERS, schema.MARKET)


def save_book(book: Book, path: Path, progress: Progress = unwatched) -> None:
    """Save a book, faults and all."""
    stamped = book.with_market_row(VERSION_SETTING, FORMAT_VERSION)
    with new_workbook(path, book.title) as excel:
        excel.reserve(name for name, _ in book.other_sheets)
        for table in stamped.tables:
            if len(table) or table.sheet in _ALWAYS_WRITTEN or table.columns != table.sheet.columns:
                write_table(excel, table, progress, SETTINGS if table.sheet is schema.MARKET else ())
        write_other_sheets(excel, book.other_sheets)
        progress(tr("Writing the file"), 1)


def write_other_sheets(excel: Excel, sheets: tuple[OtherSheet, ...]) -> None:
    for name, rows in sheets:
        sheet = excel.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                excel.write(sheet, row, column, cell)


def write_table(excel: Excel, table: Table, progress: Progress, settings: tuple[Setting, ...] = ()) -> None:
    """Write a sheet in the present language. `settings` are those that its rows may name."""
    title = table.sheet.title if excel.is_reserved(tr(table.sheet.title)) else tr(table.sheet.title)
    sheet = excel.add_sheet(title, len(table))
    sheet.freeze_panes(1, 0)
    sheet.set_row(0, 32)
    for index, column in enumerate(table.columns):
        progress(tr("Saving {sheet}", sheet=title), index / len(table.columns))
        cells = _translated(table, column, settings)
        align = "right" if column.kind in (Kind.NUMBER, Kind.PERIODS) else "left"
        # As text, Excel leaves a range such as 1-3 alone. Otherwise it makes it a date.
        style = excel.format(
            align=align, indent=1, num_format="@" if column.kind is Kind.PERIODS else "General"
        )
        longest = max((len(as_text(cell)) for cell in cells[:2000]), default=0)
        sheet.set_column(index, index, min(max(longest + 4, len(column.label) + 5, 14), 60), style)
        excel.write(sheet, 0, index, column.header, excel.header_format(align, indent=1))
        if column.help:
            sheet.write_comment(0, index, tr(column.help), {"x_scale": 1.8})
        _offer_choices(sheet, (1, index, MAX_ROWS - 1, index), _choices(column))
        for row, cell in enumerate(cells, start=1):
            if cell is not None:
                excel.write(sheet, row, index, cell)
    if settings:
        index = table.columns.index(table.column("value"))
        for row, name in enumerate(table["setting"], start=1):
            if setting := setting_named(name, settings):
                _offer_choices(sheet, (row, index, row, index), setting.choices)
                sheet.write_comment(row, table.columns.index(table.column("setting")), tr(setting.help))


def _translated(table: Table, column: Column, settings: tuple[Setting, ...]) -> list[object]:
    """Return a column's cells, with mosim's own words in the present language and the user's as typed."""
    cells: list[object] = table.cells(column.key).tolist()
    if settings and column.key == "value":
        named = [setting_named(name, settings) for name in table["setting"]]
        return [
            tr(str(cell)) if own and cell in own.choices else cell
            for own, cell in zip(named, cells, strict=True)
        ]
    words = (ALL,) if column.kind is Kind.PERIODS else _choices(column)
    if settings and column.key == "setting":
        words = (NOTE, VERSION_SETTING, *(setting.title for setting in settings))
    shown: dict[object, object] = {word: tr(word) for word in words}
    return [shown.get(cell, cell) for cell in cells] if shown else cells


def _choices(column: Column) -> tuple[str, ...]:
    return (YES, NO) if column.kind is Kind.FLAG else column.choices


def _offer_choices(sheet: Worksheet, cells: tuple[int, int, int, int], choices: tuple[str, ...]) -> None:
    if choices:
        sheet.data_validation(
            *cells, {"validate": "list", "source": list(map(tr, choices)), "error_type": "warning"}
        )
