"""Lay out a table of a result as a sheet."""

from collections.abc import Sequence

import numpy as np

from ...analysis.tables import Field
from ...language import tr
from ...progress import Progress
from ..formats.xlsx_writer import Excel, Worksheet


def number_format(decimals: int) -> str:
    return "#,##0" + ("." + "0" * decimals if decimals else "")


def write_fields(
    excel: Excel, name: str, fields: Sequence[Field], progress: Progress, share: float
) -> Worksheet:
    """Write a header that stays in view, with a filter, above real numbers with their formats."""
    name, rows = tr(name), len(fields[0].values)
    sheet = excel.add_sheet(name, rows)
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.set_row(0, 48 if max(len(field.header) for field in fields) > 26 else 32)
    sheet.autofilter(0, 0, rows, len(fields) - 1)
    for column, field in enumerate(fields):
        progress(tr("Writing {sheet}", sheet=name), share)
        is_text = field.decimals is None
        excel.write(sheet, 0, column, field.header, excel.header_format("left" if is_text else "center"))
        style = None if field.decimals is None else excel.format(num_format=number_format(field.decimals))
        sheet.set_column(column, column, _width(field), style)
        if is_text:
            for row, text in enumerate(field.values.tolist(), start=1):
                excel.write(sheet, row, column, text)
        else:
            filled = np.flatnonzero(np.isfinite(field.values))
            for row, number in zip((filled + 1).tolist(), field.exact()[filled].tolist(), strict=True):
                sheet.write_number(row, column, number, style)
    return sheet


def _width(field: Field) -> float:
    if field.decimals is None:
        longest = max(map(len, set(field.values.tolist())), default=0) * 1.15
    else:
        longest = len(f"{-np.abs(np.nan_to_num(field.values)).max(initial=0):,.{field.decimals}f}")
    # The header wraps, and shares its cell with the filter's button.
    header = max(max(map(len, field.header.split()), default=0) + 3, len(field.header) / 2.4 + 3)
    return min(max(longest, header) + 2, 70)
