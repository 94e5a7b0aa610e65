"""Survey the sheets of an .xlsx or .xlsm file, by searching their XML."""

import html
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from itertools import islice
from string import ascii_uppercase
from xml.etree import ElementTree

from ...sheets.cells import error_cell
from .archive import related_parts
from .grid import Area
from .survey import Survey, valueless_formula

WORKBOOK = "xl/workbook.xml"

_PIECE = 500_000
"""One search of a whole sheet would hold the interpreter and halt the window."""
_HELD = 80_000_000
"""So much XML is unpacked once and held. More is unpacked twice, so that refusing it takes no memory."""
_SUSPECT = re.compile(rb"""<(?:\w+:)?f[\s>/]|t=["']e["']""")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{0,3})(\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?:/>|>([^<]*))")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_START_OF_ROWS = re.compile(rb"<((?:\w+:)?)sheetData>")
_MERGED = re.compile(rb"""mergeCell ref=["']([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)""")


def survey_xlsx(archive: zipfile.ZipFile, file: str) -> tuple[list[Survey], bytes]:
    """Return the surveys, and the workbook in the form that Calamine reads fastest."""
    parts, workbook = related_parts(archive, "workbook.xml"), ElementTree.fromstring(archive.read(WORKBOOK))
    # A program that cannot calculate stores 0 for every formula, and asks Excel to do it on opening.
    is_uncalculated = any(
        own.get("fullCalcOnLoad") in ("1", "true") for own in workbook.iterfind("{*}calcPr")
    )
    surveys, sheets, room = [], dict[str, Iterable[bytes]](), _HELD
    for sheet in workbook.iterfind(".//{*}sheet"):
        part = parts.get(next((value for name, value in sheet.items() if name.endswith("}id")), None))
        if not part:
            continue
        surveys.append(survey := Survey(file, sheet.get("name", "")))
        room -= archive.getinfo(part).file_size
        held = list(_pieces(archive, part)) if room > 0 else None
        used = _survey_sheet(survey, held or _pieces(archive, part), is_uncalculated)
        sheets[part] = _cells_only(held or _pieces(archive, part), used)

    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            if part.endswith((".xml", ".rels")):
                with copy.open(part, "w") as xml:
                    xml.writelines(sheets[part] if part in sheets else [archive.read(part)])
    return surveys, data.getvalue()


def _survey_sheet(survey: Survey, pieces: Iterable[bytes], is_uncalculated: bool) -> int:
    """Return how many pieces it takes to hold the values. The rest is formatting."""
    used = 0
    for count, piece in enumerate(pieces, start=1):
        has_values = _measure(survey, piece)
        if has_suspects := _has_suspects(piece):
            _mark_valueless_cells(survey, piece, is_uncalculated)
        if has_values or has_suspects or not survey.height:
            used = count
        for left, top, right, bottom in _MERGED.findall(piece) if b"m" in piece else ():
            survey.merged.append(Area(int(top) - 1, _column(left), int(bottom) - 1, _column(right)))
    return used


def _pieces(archive: zipfile.ZipFile, part: str) -> Iterator[bytes]:
    """Yield a part in pieces that end between rows."""
    with archive.open(part) as xml:
        rest = b""
        while piece := xml.read(_PIECE):
            piece = rest + piece
            start = piece.rfind(b"<row")
            if start < 0:
                start = piece.rfind(b"<", 0, max(piece.rfind(b":row "), 0))
            cut = start if start > 0 else len(piece) * (len(piece) > 8 * _PIECE)
            rest = piece[cut:]
            yield piece[:cut]
        yield rest


def _column(letters: bytes) -> int:
    return int(sum((letter - 64) * 26**power for power, letter in enumerate(letters[::-1]))) - 1


def _measure(survey: Survey, piece: bytes) -> bool:
    """Note how far the values of a piece reach, and return whether it has any."""
    last = piece.rfind(b"v>") if b"v" in piece else -1
    last = max(last, piece.rfind(b"is>", max(last, 0)))
    if last < 0:
        return False
    if found := _REFERENCE.match(piece, max(piece.rfind(b" r=", 0, last), 0)):
        survey.reach(int(found[2]) - 1, max(_column(found[1]), 0))
    wider = rb"[A-Z]{2,3}" + (
        b"|[%s]" % ascii_uppercase[survey.width :].encode() if survey.width < 26 else b""
    )
    for letters in set(re.findall(rb""" r=["'](%s)\d[^>]*(?<!/)>(?!</)""" % wider, piece)):
        survey.reach(0, _column(letters))
    return True


def _has_suspects(xml: bytes) -> bool:
    """Plain searches rule out most sheets several times faster than the pattern can."""
    marks = (b"<f", b":f") * (b"f" in xml) + (b'"e"', b"'e'") * (b"e" in xml)
    return any(mark in xml for mark in marks) and _SUSPECT.search(xml) is not None


def _mark_valueless_cells(survey: Survey, xml: bytes, is_uncalculated: bool) -> None:
    for found in _CELL.finditer(xml):
        attributes, content = found.groups()
        kind, formula = _TYPE.search(attributes), _FORMULA.search(content)
        is_error = kind is not None and kind[1] == b"e"
        if not (is_error or formula) or not (reference := _REFERENCE.search(b" " + attributes)):
            continue
        row, column, value = int(reference[2]) - 1, _column(reference[1]), _VALUE.search(content)
        stored = (value[1] or b"") if value else None
        if formula:
            survey.formulas += 1
            survey.first_formula = survey.first_formula or (reference[1] + reference[2]).decode()
        is_text = kind is not None and (kind[1] == b"inlineStr" or (kind[1] == b"str" and value is not None))
        if is_error:
            survey.mark(row, column, error_cell((stored or b"#VALUE!").decode(errors="replace")))
        elif formula and not is_text and (not stored or (is_uncalculated and stored == b"0")):
            typed = "=" + html.unescape((formula[1] or b"").decode(errors="replace"))
            survey.mark(row, column, valueless_formula(typed))


def _cells_only(pieces: Iterable[bytes], used: int) -> Iterator[bytes]:
    """Yield a sheet without the rows that hold only formatting.

    Calamine goes through a sheet once more to find its merged cells. An empty list at the top spares it that.
    """
    prefix = None
    for piece in islice(pieces, used):
        if prefix is None and (start := _START_OF_ROWS.search(piece)):
            prefix, at = start[1], start.start()
            piece = b"%s<%smergeCells></%smergeCells>%s" % (piece[:at], prefix, prefix, piece[at:])
        if prefix is not None and (end := piece.find(b"</%ssheetData>" % prefix)) >= 0:
            yield piece[:end]
            break
        yield piece
    if prefix is not None:
        yield b"</%ssheetData></%sworksheet>" % (prefix, prefix)
