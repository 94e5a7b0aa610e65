"""Blocks of cells to and from the clipboard, as Excel writes and reads them."""

import csv
import io
import math
from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from mosim.analysis.tables import Field
from mosim.sheets.cells import as_text, unmistakable

_TEXT_CELL = "<td style='mso-number-format:\"\\@\"' sdnum='0;0;@'>"
"""Has Excel and LibreOffice take a cell as text, so that a name such as =A1 is never run as a formula."""


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | int) and not isinstance(cell, bool)


def _text(cell: object, decimal_mark: str) -> str:
    if not _is_number(cell):
        return as_text(cell)
    if isinstance(cell, float) and math.isnan(cell):
        return ""
    return unmistakable(as_text(cell)).replace(".", decimal_mark)


def _html_row(cells: Sequence[object], texts: Sequence[str]) -> str:
    parts = []
    for cell, text in zip(cells, texts, strict=True):
        tag = "<td>" if cell is None or _is_number(cell) else _TEXT_CELL
        parts.append(f"{tag}{escape(text)}</td>")
    return f"<tr>{''.join(parts)}</tr>"


def copy_cells(rows: Iterable[Sequence[object]]) -> None:
    """Copy cells both as plain text and as HTML. Numbers get the system's decimal mark."""
    decimal_mark = QLocale.system().decimalPoint()
    rows = list(rows)
    texts = [[_text(cell, decimal_mark) for cell in row] for row in rows]
    plain = io.StringIO()
    csv.writer(plain, delimiter="\t", lineterminator="\n").writerows(texts)
    body = "".join(map(_html_row, rows, texts))
    data = QMimeData()
    data.setText(plain.getvalue())
    data.setHtml(f"<html><head><meta charset='utf-8'></head><body><table>{body}</table></body></html>")
    QGuiApplication.clipboard().setMimeData(data)


def copy_fields(fields: Sequence[Field]) -> None:
    columns = [field.exact().tolist() for field in fields]
    copy_cells([[field.header for field in fields], *zip(*columns, strict=True)])


def pasted_cells() -> list[list[str]]:
    """Return the clipboard's text as rows of one length."""
    text = QGuiApplication.clipboard().text()
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # Its quotes do not pair up, so they are part of the text.
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows]
