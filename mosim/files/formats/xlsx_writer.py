"""Write cells with XlsxWriter, so that text always stays text."""

import io
import math
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from itertools import chain, count
from pathlib import Path
from typing import Any

from ...faults import refusal
from ...language import tr
from ...sheets.cells import as_text
from ..disk import write_whole

MAX_ROWS = 1_048_576
INK = "#1F3A5F"

Worksheet = Any
Format = Any


class Excel:
    """A workbook being written."""

    def __init__(self, workbook: Any, path: Path) -> None:
        self.workbook, self._path = workbook, path
        self._formats: dict[object, Format] = {}
        self._reserved: set[str] = set()

    def reserve(self, names: Iterable[str]) -> None:
        """Note the names of the user's own sheets, which are written last."""
        self._reserved = set(map(str.casefold, names))

    def is_reserved(self, name: str) -> bool:
        return name.casefold() in self._reserved

    def _free_name(self, name: str) -> str:
        """Other programs allow names that Excel does not."""
        name = re.sub(r"[][:*?/\\]", "_", name)[:31].strip("'") or "_"
        taken = {sheet.name.casefold() for sheet in self.workbook.worksheets()}
        names = chain([name], (f"{name[:25]} ({number})" for number in count(2)))
        return next(own for own in names if own.casefold() not in taken)

    def format(self, **properties: object) -> Format:
        key = tuple(sorted(properties.items()))
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(properties)
        return self._formats[key]

    def header_format(self, align: str, indent: int = 0) -> Format:
        return self.format(
            bold=True,
            font_color="white",
            bg_color=INK,
            text_wrap=True,
            valign="vcenter",
            align=align,
            indent=indent,
        )

    def add_sheet(self, name: str, rows: int = 0) -> Worksheet:
        if rows >= MAX_ROWS:
            raise refusal(
                self._path,
                tr(
                    "{sheet} would have {rows:,} rows, more than an Excel sheet holds.", sheet=name, rows=rows
                ),
            )
        sheet = self.workbook.add_worksheet(self._free_name(name))
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        return sheet

    def write(self, sheet: Worksheet, row: int, column: int, cell: object, style: Format = None) -> None:
        if cell is None or cell == "" or (isinstance(cell, float) and math.isnan(cell)):
            return
        if isinstance(cell, bool):
            sheet.write_boolean(row, column, cell, style)
        elif isinstance(cell, float | int) and math.isfinite(cell):
            sheet.write_number(row, column, cell, style)
        elif isinstance(cell, date | time | timedelta):
            shown = {datetime: "yyyy-mm-dd hh:mm:ss", date: "yyyy-mm-dd", time: "hh:mm:ss"}.get(
                type(cell), "[h]:mm:ss"
            )
            sheet.write_datetime(row, column, cell, self.format(num_format=shown, align="left", indent=1))
        else:
            text = cell if isinstance(cell, str) else as_text(cell)
            if text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter would pass this through as its own XML.
                sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [style]))
            else:
                sheet.write_string(row, column, text, style)


@contextmanager
def new_workbook(path: Path, title: str) -> Iterator[Excel]:
    """Give an empty workbook, and write it whole if the block ends well."""
    import xlsxwriter

    if path.suffix.lower() != ".xlsx":
        raise refusal(path, tr("mosim writes Excel workbooks. End the name with .xlsx."))
    data = io.BytesIO()
    workbook = xlsxwriter.Workbook(data, {"in_memory": True})
    workbook.set_properties({"title": "".join(filter(str.isprintable, title)), "author": "mosim"})
    yield Excel(workbook, path)
    workbook.close()
    # The workbook refers to itself, so its cells would wait for the garbage collector, and halt the window.
    for sheet in workbook.worksheets():
        while sheet.table:
            sheet.table.popitem()
    write_whole(path, data.getvalue())
