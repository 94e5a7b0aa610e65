"""Lay out a table of a result as a sheet."""

from collections.abc import Mapping, Sequence

import numpy as np

from ...analysis.tables import Field
from ...language import tr
from ...progress import Progress
from ..formats.xlsx_writer import Excel, Worksheet

_TWO_LINES = 32
_THREE_LINES = 48
"""The height of the header's row, like `_TWO_LINES`."""
_LONGEST_ON_TWO_LINES = 26
_FILTER_BUTTON = 3
"""Its width. Like the widths of columns, it is in digits."""
_LETTER_WIDTH = 1.15
_WIDEST = 70


def number_format(decimals: int) -> str:
    """Return Excel's format for numbers with thousands and so many decimals.

    >>> number_format(0), number_format(2)
    ('#,##0', '#,##0.00')
    """
    return "#,##0." + "0" * decimals if decimals else "#,##0"


def write_sheets(excel: Excel, sheets: Mapping[str, Sequence[Field]], progress: Progress) -> Worksheet:
    """Write a few small tables, each under its name, and return the first sheet."""
    written = [write_fields(excel, name, fields, progress, share=0.5) for name, fields in sheets.items()]
    return written[0]


def write_fields(
    excel: Excel, name: str, fields: Sequence[Field], progress: Progress, share: float
) -> Worksheet:
    """Write a header that stays in view, with a filter, above real numbers with their formats.

    `name` is English. `share` is how much of the whole export is done, for `progress`.
    """
    name = tr(name)
    rows = len(fields[0].values)
    sheet = excel.add_sheet(name, rows)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    has_long_header = any(len(field.header) > _LONGEST_ON_TWO_LINES for field in fields)
    sheet.set_row(0, _THREE_LINES if has_long_header else _TWO_LINES)
    sheet.autofilter(0, 0, rows, len(fields) - 1)
    for column, field in enumerate(fields):
        progress(tr("Writing {sheet}", sheet=name), share)
        if field.decimals is None:
            _write_texts(excel, sheet, column, field)
        else:
            _write_numbers(excel, sheet, column, field, field.decimals)
    return sheet


def _write_texts(excel: Excel, sheet: Worksheet, column: int, field: Field) -> None:
    texts = field.values.tolist()
    longest = max(map(len, set(texts)), default=0)
    excel.write(sheet, 0, column, field.header, excel.header_format("left"))
    sheet.set_column(column, column, _width(field.header, longest * _LETTER_WIDTH))
    for row, text in enumerate(texts, start=1):
        excel.write(sheet, row, column, text)


def _write_numbers(excel: Excel, sheet: Worksheet, column: int, field: Field, decimals: int) -> None:
    largest = np.abs(np.nan_to_num(field.values)).max(initial=0)
    longest = len(f"{-largest:,.{decimals}f}")
    excel.write(sheet, 0, column, field.header, excel.header_format("center"))
    style = excel.format(num_format=number_format(decimals))
    sheet.set_column(column, column, _width(field.header, longest), style)
    # Straight to the sheet, since a real day has very many numbers and their type is known.
    filled = np.flatnonzero(np.isfinite(field.values))
    rows = (filled + 1).tolist()
    for row, number in zip(rows, field.exact()[filled].tolist(), strict=True):
        sheet.write_number(row, column, number, style)


def _width(header: str, widest_cell: float) -> float:
    """Return a column's width. The header wraps between its words, over two or three lines."""
    longest_word = max(map(len, header.split()), default=0)
    header_width = max(longest_word, len(header) / 2.4) + _FILTER_BUTTON
    return min(max(widest_cell, header_width) + 2, _WIDEST)
