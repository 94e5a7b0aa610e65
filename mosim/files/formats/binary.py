"""Survey the sheets of Excel's binary formats, .xls and .xlsb."""

import io
import struct
import zipfile
from collections.abc import Iterator

from ...sheets.cells import error_cell
from .archive import related_parts
from .grid import Area
from .survey import Survey

WORKBOOK = "xl/workbook.bin"

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# The numbers of .xlsb's records.
_ROW, _VALUES, _ERROR_VALUES, _SHEET, _MERGED = 0, range(2, 12), (3, 11), 156, 176


def survey_xls(data: bytes, file: str) -> list[Survey]:
    import xlrd

    surveys = []
    try:
        for sheet in xlrd.open_workbook(file_contents=data, ragged_rows=True, logfile=io.StringIO()).sheets():
            surveys.append(survey := Survey(file, sheet.name, sheet.nrows, sheet.ncols))
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        shown = _ERRORS.get(sheet.cell_value(row, column), "#N/A")
                        survey.unreadable[row, column] = error_cell(shown)
    except Exception as error:  # On a damaged file, xlrd raises whatever comes first.
        raise ValueError(error) from error
    return surveys


def survey_xlsb(archive: zipfile.ZipFile, file: str) -> list[Survey]:
    parts, surveys = related_parts(archive, "workbook.bin"), []
    for kind, body in _records(archive.read(WORKBOOK)):
        if kind == _SHEET:
            key, end = _text(body, 8)
            surveys.append(Survey(file, _text(body, end)[0]))
            _survey_sheet(surveys[-1], archive.read(parts[key]))
    return surveys


def _survey_sheet(survey: Survey, data: bytes) -> None:
    row = 0
    for kind, body in _records(data):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", body)
        elif kind in _VALUES:
            (column,) = struct.unpack_from("<I", body)
            survey.reach(row, column)
            if kind in _ERROR_VALUES:
                survey.mark(row, column, error_cell(_ERRORS.get(body[8], "#N/A")))
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", body)
            survey.merged.append(Area(top, left, bottom, right))


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(data):
        kind, at = _number(data, at)
        size, at = _number(data, at)
        yield kind, data[at : at + size]
        at += size


def _number(data: bytes, at: int) -> tuple[int, int]:
    """Return a number of up to four bytes, with seven bits in each, and where it ends."""
    number = 0
    for shift in (0, 7, 14, 21):
        number, at = number | (data[at] & 0x7F) << shift, at + 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _text(body: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * struct.unpack_from("<I", body, at)[0]
    return body[at + 4 : end].decode("utf-16-le"), end
