"""Read a CSV file as a grid."""

import csv
import io
import re
from collections import Counter
from itertools import chain

from ...faults import Place, line_cell, refusal
from ...language import tr
from ..disk import decode
from .grid import Grid, refuse_size

_END = "\0"
"""A last line, which a quote that is left open would swallow."""
_PICTURES = (b"\x89PNG", b"\xff\xd8\xff", b"GIF8")
_MARKUP = re.compile(r"\s*<(!doctype|html|table|\?xml|head|meta)", re.IGNORECASE)


def read_delimited(data: bytes, file: str) -> Grid:
    _refuse_other_kinds(data, file)
    text = decode(data).removesuffix("\x1a")
    if "\0" in text:
        raise refusal(file, tr("This is not a workbook, a CSV file or an OMIE file."))
    if not text or text.isspace():
        raise refusal(file, tr("The file is empty."))
    declared = re.match(r"sep=(.)\r?\n", text)
    delimiter = declared[1] if declared and declared[1] not in '" \r' else _delimiter(text)
    lines = max(text.count("\n"), text.count("\r"))
    refuse_size(Place(file), lines, text.count(delimiter) + lines)
    source = chain(io.StringIO(text, newline=""), [_END])
    rows: list[list[object]] = []
    try:
        rows.extend(csv.reader(source, delimiter=delimiter, skipinitialspace=True))  # type: ignore[arg-type]
        is_closed = rows.pop() == [_END]
    except csv.Error:
        is_closed = False
    if not is_closed:
        raise refusal(
            file, tr("A quote is left open, or the line is too long to be read."), line_cell(len(rows) + 1)
        )
    width = max(map(len, rows))
    refuse_size(Place(file), len(rows), width * len(rows))
    for row in rows:
        row += [""] * (width - len(row))
    return Grid(file, "", rows, point_if_unsure=delimiter == ",")


def _refuse_other_kinds(data: bytes, file: str) -> None:
    if data.startswith(b"%PDF"):
        raise refusal(file, tr("This is a PDF document, not a workbook."))
    if data.startswith(_PICTURES):
        raise refusal(file, tr("This is a picture, not a workbook."))
    if _MARKUP.match(decode(data[:400])):
        raise refusal(
            file, tr("This is a web page or XML, not a workbook. Open it in Excel and save it as .xlsx.")
        )


def _delimiter(text: str) -> str:
    """Return the delimiter that splits the most lines into the same number of fields.

    `csv.Sniffer` takes the decimal commas of a Spanish file for delimiters.
    """
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].splitlines()[:200]]

    def evenness(delimiter: str) -> tuple[int, bool, int]:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(
            ((times, delimiter != ",", count) for count, times in counts.items()), default=(0, False, 0)
        )

    return max(",;\t|", key=evenness)
