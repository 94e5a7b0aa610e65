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


def _is_number(cell: object) -> bool:
    return isinstance(cell, float | int) and not isinstance(cell, bool)


def _text(cell: object, mark: str) -> str:
    if not _is_number(cell):
        return as_text(cell)
    text = "" if isinstance(cell, float) and math.isnan(cell) else as_text(cell)
    return unmistakable(text).replace(".", mark)


def copy_cells(rows: Iterable[Sequence[object]]) -> None:
    """Numbers get the system's decimal mark.

    The HTML form tells Excel that text is text, so that none runs.
    """
    mark = QLocale.system().decimalPoint()
    rows = list(rows)
    texts = [[_text(cell, mark) for cell in row] for row in rows]
    plain = io.StringIO()
    csv.writer(plain, delimiter="\t", lineterminator="\n").writerows(texts)
    tags = ("<td style='mso-number-format:\"\\@\"' sdnum='0;0;@'>", "<td>")
    body = "".join(
        "<tr>"
        + "".join(
            f"{tags[cell is None or _is_number(cell)]}{escape(text)}</td>"
            for cell, text in zip(row, shown, strict=True)
        )
        + "</tr>"
        for row, shown in zip(rows, texts, strict=True)
    )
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
        rows = [line.split("\t") for line in text.splitlines()]
    width = max([1, *map(len, rows)])
    return [row + [""] * (width - len(row)) for row in rows]
