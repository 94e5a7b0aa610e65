"""Read a workbook's sheets as grids."""

import io
import struct
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, PasswordError, SheetTypeEnum

from ...faults import InputError, Place, refusal
from ...language import tr
from . import binary, xlsx
from .archive import ZIP_ERRORS, ZIP_MARK, damaged, locked_by_password, open_archive
from .delimited import read_delimited
from .grid import Area, Grid, refuse_size
from .ods import survey_ods
from .survey import Survey

OLE_MARK = b"\xd0\xcf\x11\xe0"

_DAMAGE = (CalamineError, LookupError, ElementTree.ParseError, ExpatError, struct.error, *ZIP_ERRORS)


def is_workbook(data: bytes) -> bool:
    """Files are told by their content, whatever their names end in."""
    return data.startswith((ZIP_MARK + b"\3\4", ZIP_MARK + b"\5\6", OLE_MARK))


def read_any(data: bytes, file: str) -> list[Grid]:
    """Return the sheets of a workbook, or a CSV file as one sheet."""
    return read_spreadsheet(data, file) if is_workbook(data) else [read_delimited(data, file)]


def read_spreadsheet(data: bytes, file: str, names_only: bool = False) -> list[Grid]:
    """`names_only` spares an .xls file of no figures the search for error values."""
    try:
        found, data = ([], data) if names_only and data.startswith(OLE_MARK) else _surveyed(data, file)
        refuse_size(Place(file), 0, sum(survey.height * survey.width for survey in found))
        surveys, workbook = (
            {own.sheet: own for own in found},
            CalamineWorkbook.from_filelike(io.BytesIO(data)),
        )
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        return [
            _grid(workbook.get_sheet_by_name(name), surveys.get(name, Survey(file, name))) for name in names
        ]
    except InputError:
        raise
    except PasswordError:
        raise locked_by_password(file) from None
    except BaseException as error:
        if not isinstance(error, _DAMAGE) and type(error).__name__ != "PanicException":
            raise
        raise (locked_by_password(file) if "is encrypted" in str(error) else damaged(file, error)) from None


def _surveyed(data: bytes, file: str) -> tuple[list[Survey], bytes]:
    """Return each sheet's survey, and the bytes for Calamine."""
    not_a_workbook = refusal(file, tr("This is a text document or a presentation, not a workbook."))
    if data.startswith(OLE_MARK):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise locked_by_password(file)
        streams = [
            name.encode("utf-16-le") in data for name in ("Workbook", "WordDocument", "PowerPoint Doc")
        ]
        if any(streams) and not streams[0]:
            raise not_a_workbook
        return binary.survey_xls(data, file), data
    with open_archive(data, file) as archive:
        parts = set(archive.namelist())
        if xlsx.WORKBOOK in parts:
            return xlsx.survey_xlsx(archive, file)
        if binary.WORKBOOK in parts:
            return binary.survey_xlsb(archive, file), data
        if "mimetype" in parts and b"spreadsheet" in archive.read("mimetype"):
            return survey_ods(archive, file), data
        if "mimetype" in parts or any(part.startswith(("word/", "ppt/")) for part in parts):
            raise not_a_workbook
    raise refusal(file, tr("This is a zip file with no workbook's parts in it. Unpack it first."))


def _grid(sheet: CalamineSheet, survey: Survey) -> Grid:
    rows: list[list[object]] = sheet.to_python(skip_empty_area=False)  # type: ignore[assignment]
    if survey.unreadable:
        width = max(len(rows[0]) if rows else 0, *(column + 1 for _, column in survey.unreadable))
        rows += [[] for _ in range(max(survey.unreadable)[0] + 1 - len(rows))]
        for cells in rows:
            cells += [""] * (width - len(cells))
        for (row, column), cell in survey.unreadable.items():
            rows[row][column] = cell
    merged = survey.merged or [Area(*start, *end) for start, end in sheet.merged_cell_ranges or ()]
    return Grid(survey.file, survey.sheet, rows, merged=tuple(merged))
