"""Survey the sheets of an OpenDocument spreadsheet."""

import zipfile
from xml.parsers import expat

from ...sheets.cells import error_cell
from .archive import locked_by_password
from .grid import Area
from .survey import Survey, valueless_formula

CONTENT = "content.xml"
_MOST_MARKED = 1000
"""Of the copies of one repeated faulty cell."""


class _Reader:
    def __init__(self, file: str) -> None:
        self.file, self.surveys = file, list[Survey]()
        self._row = self._rows = self._column = 0
        self._error_at: list[tuple[int, int]] = []

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self.surveys.append(Survey(self.file, attributes.get("table:name", "")))
            self._row = self._rows = 0
        elif tag == "table:table-row":
            self._row, self._column = self._row + self._rows, 0
            self._rows = int(attributes.get("table:number-rows-repeated", 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            columns = int(attributes.get("table:number-columns-repeated", 1))
            self._cell(attributes, columns)
            self._column += columns

    def _cell(self, attributes: dict[str, str], columns: int) -> None:
        survey, row, column = self.surveys[-1], self._row, self._column
        self._error_at = []
        down = int(attributes.get("table:number-rows-spanned", 1))
        across = int(attributes.get("table:number-columns-spanned", 1))
        if down * across > 1:
            survey.merged.append(Area(row, column, row + down - 1, column + across - 1))
        has_value, formula = "office:value-type" in attributes, attributes.get("table:formula")
        if has_value or formula:
            survey.reach(row + self._rows - 1, column + columns - 1)
        if attributes.get("calcext:value-type") == "error" or (formula and not has_value):
            copies = range(min(self._rows * columns, _MOST_MARKED))
            self._error_at = [(row + copy // columns, column + copy % columns) for copy in copies]
            for place in self._error_at if has_value else ():
                survey.mark(*place, error_cell("#VALUE!"))

            # A formula whose result is an empty text has no type either, but it has a paragraph.
            for place in () if has_value else self._error_at:
                survey.mark(*place, valueless_formula(str(formula).removeprefix("of:")))

    def end(self, tag: str) -> None:
        if tag == "text:p":
            for place in self._error_at:
                if self.surveys[-1].unreadable[place].typed.startswith("="):
                    del self.surveys[-1].unreadable[place]
            self._error_at = []

    def text(self, shown: str) -> None:
        if shown.startswith(("#", "Err:")):
            for place in self._error_at:
                self.surveys[-1].mark(*place, error_cell(shown))


def survey_ods(archive: zipfile.ZipFile, file: str) -> list[Survey]:
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise locked_by_password(file)
    reader, parser = _Reader(file), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = reader.start, reader.end
    parser.CharacterDataHandler = reader.text
    with archive.open(CONTENT) as xml:
        parser.ParseFile(xml)
    return reader.surveys
