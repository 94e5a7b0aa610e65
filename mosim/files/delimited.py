"""Read a CSV file as a grid."""

import csv
import io
import re
from collections import Counter

from ..market.faults import refusal
from .disk import decode
from .grid import Grid


def read_delimited(data: bytes, file: str) -> Grid:
    text = decode(data).removesuffix("\x1a")
    if "\0" in text:
        raise refusal(file, "This is not a workbook, a CSV file or an OMIE file.")
    if not text.strip():
        raise refusal(file, "The file is empty.")
    declared = re.match(r"sep=(.)\r?\n", text)
    delimiter = declared[1] if declared else _delimiter(text)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        rows: list[list[object]] = [list(row) for row in reader]
    except csv.Error as error:
        raise refusal(
            file, f"The line cannot be read ({error}). Is a quote left open?", f"line {reader.line_num}"
        ) from None
    width = max(map(len, rows))
    if width * len(rows) > 50_000_000:
        raise refusal(file, f"A line has {width:,} fields. This is not a table of bids.")
    return Grid(file, "", [row + [""] * (width - len(row)) for row in rows], point_if_unsure=delimiter == ",")


def _delimiter(text: str) -> str:
    """Return the delimiter that splits the most lines into the same number of fields.

    `csv.Sniffer` takes the decimal commas of a Spanish file for delimiters.
    """
    lines = [re.sub(r'"[^"]*"', "", line) for line in text[:50_000].splitlines()[:200]]

    def evenness(delimiter: str) -> tuple[int, int]:
        counts = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(((times, count) for count, times in counts.items()), default=(0, 0))

    return max(",;\t|", key=evenness)
