"""Read a workbook's sheets as grids."""

import html
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum

from ..market.cells import Unreadable
from ..market.faults import refusal
from .grid import Grid

OLE_MARK = b"\xd0\xcf\x11\xe0"
ZIP_MARK = b"PK"
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)

_SUSPECT = re.compile(rb"""<(?:\w+:)?f[\s>/]|t=["']e["']""")
_PIECE = 500_000
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)<")


def read_spreadsheet(data: bytes, file: str) -> list[Grid]:
    if data.startswith(OLE_MARK) and "EncryptedPackage".encode("utf-16-le") in data:
        raise refusal(file, "The workbook is protected by a password. Save a copy without it.")
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        names = [sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        grids = {
            name: Grid(file, name, list(workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)))  # type: ignore[arg-type]
            for name in names
        }
        for name, xml in _sheet_parts(data):
            if name in grids:
                _mark_valueless_cells(grids[name], xml)
    except (CalamineError, KeyError, ElementTree.ParseError, *ZIP_ERRORS) as error:
        raise refusal(file, f"The workbook is damaged or cut off, and cannot be read ({error}).") from None
    return list(grids.values())


def _sheet_parts(data: bytes) -> Iterator[tuple[str, bytes]]:
    """Yield the name and XML of each sheet of an .xlsx file."""
    if not data.startswith(ZIP_MARK):
        return
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return
        relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            key = next((value for name, value in sheet.items() if name.endswith("}id")), None)
            yield sheet.get("name", ""), archive.read(posixpath.join("/xl", targets[key]).lstrip("/"))


def _mark_valueless_cells(grid: Grid, xml: bytes) -> None:
    """Calamine gives a blank for an error or a formula with no stored value, which would drop a condition."""
    # In pieces, because one search of it all would hold the interpreter and halt the window.
    pieces = (xml[start : start + _PIECE + 40] for start in range(0, len(xml), _PIECE))
    if not any(_has_suspects(piece) for piece in pieces):
        return
    for found in _CELL.finditer(xml):
        attributes, content = found.groups()
        formula, value = _FORMULA.search(content), _VALUE.search(content)
        if re.search(rb"""\bt=["']e["']""", attributes):
            shown = value[1].decode(errors="replace") if value else "#VALUE!"
            cell = Unreadable(shown, f"the cell shows the error {shown}.")
        elif formula and not value and not re.search(rb"""\bt=["']str["']""", attributes):
            typed = "=" + html.unescape((formula[1] or b"").decode(errors="replace"))
            cell = Unreadable(typed, "the formula has no stored value. Open the file in Excel and save it.")
        else:
            continue
        if reference := _REFERENCE.search(attributes):
            column = sum((letter - 64) * 26**power for power, letter in enumerate(reference[1][::-1]))
            _put(grid.rows, int(reference[2]) - 1, column - 1, cell)


def _has_suspects(xml: bytes) -> bool:
    """Plain searches rule out most sheets several times faster than the pattern can."""
    return (b"f" in xml or b'"e"' in xml or b"'e'" in xml) and _SUSPECT.search(xml) is not None


def _put(rows: list[list[object]], row: int, column: int, cell: object) -> None:
    width = max(len(rows[0]) if rows else 0, column + 1)
    rows.extend([""] * width for _ in range(row + 1 - len(rows)))
    if len(rows[0]) < width:
        for cells in rows:
            cells += [""] * (width - len(cells))
    rows[row][column] = cell


def was_written_by_mosim(data: bytes) -> bool:
    """Return whether a workbook is as mosim left it, so that writing it again loses nothing."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            parts = archive.read("docProps/core.xml")
    except (KeyError, *ZIP_ERRORS):
        return False
    # Another program either names itself as the last editor or moves the date of the last change.
    dates = set(re.findall(rb"<dcterms:(?:created|modified)[^>]*>([^<]*)", parts))
    return b"lastModifiedBy>mosim<" in parts and len(dates) == 1
