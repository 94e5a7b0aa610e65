"""Survey the sheets of an .xlsx or .xlsm file, by searching their XML."""

import html
import io
import re
import zipfile
from collections.abc import Iterator
from string import ascii_uppercase
from xml.etree import ElementTree

from ..market.cells import error_cell
from .archive import related_parts
from .survey import Survey, valueless_formula

WORKBOOK = "xl/workbook.xml"

_PIECE = 500_000
"""One search of a whole sheet would hold the interpreter and halt the window."""
_WORTH_TRIMMING = 4_000_000
_SUSPECT = re.compile(rb"""<(?:\w+:)?f[\s>/]|t=["']e["']""")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^>]*[^/>])>(.*?)</(?:\w+:)?c>", re.DOTALL)
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{0,3})(\d+)""")
_FORMULA = re.compile(rb"<(?:\w+:)?f(?:\s[^>]*)?(?:/>|>([^<]*))")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?(?:/>|>([^<]*))")
_TYPE = re.compile(rb"""\bt=["'](\w+)""")
_END_OF_ROWS = re.compile(rb"</(?:\w+:)?sheetData>")


def survey_xlsx(archive: zipfile.ZipFile, file: str) -> tuple[list[Survey], bytes | None]:
    """Return the surveys, and if many rows hold only formatting, the workbook without them."""
    parts, workbook = related_parts(archive, "workbook.xml"), ElementTree.fromstring(archive.read(WORKBOOK))
    # A program that cannot calculate stores 0 for every formula, and asks Excel to do it on opening.
    is_uncalculated = any(
        own.get("fullCalcOnLoad") in ("1", "true") for own in workbook.iterfind("{*}calcPr")
    )
    surveys, used = [], {}
    for sheet in workbook.iterfind(".//{*}sheet"):
        part = parts.get(next((value for name, value in sheet.items() if name.endswith("}id")), None))
        if not part:
            continue
        surveys.append(survey := Survey(file, sheet.get("name", "")))
        read = used[part] = 0
        for piece in _pieces(archive, part):
            read += len(piece)
            has_values = _measure(survey, piece)
            if _has_suspects(piece):
                _mark_valueless_cells(survey, piece, is_uncalculated)
            elif not has_values and used[part]:
                continue
            used[part] = read
    for part in archive.namelist():
        if part not in used and part.endswith(".xml") and part.count("/") == 1:
            for _ in _pieces(archive, part):  # This holds the shared texts to their stated size.
                pass
    long = {
        part: size for part, size in used.items() if archive.getinfo(part).file_size - size > _WORTH_TRIMMING
    }
    return surveys, _trimmed(archive, long) if long else None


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


def _trimmed(archive: zipfile.ZipFile, used: dict[str, int]) -> bytes:
    """Return the workbook without the rows that follow the used bytes of some of its sheets."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as copy:
        for part in dict.fromkeys(archive.namelist()):
            if part not in used:
                copy.writestr(part, archive.read(part))
                continue
            kept, read, has_ended = [], 0, False
            for piece in _pieces(archive, part):
                read += len(piece)
                end = None if has_ended or b"sheetData>" not in piece else _END_OF_ROWS.search(piece)
                if has_ended or read <= used[part]:
                    kept.append(piece)
                elif end:
                    kept.append(piece[end.start() :])
                has_ended = has_ended or end is not None
            copy.writestr(part, b"".join(kept))
    return data.getvalue()
