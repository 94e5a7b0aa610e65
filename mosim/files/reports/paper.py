"""Set a report's sheets up for A4 paper. Sizes are in the pixels of a sheet at 100 %, 96 to the inch."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...language import tr
from ..formats.xlsx_writer import ALARM_COLOUR, Excel, Worksheet


class PrintableArea(NamedTuple):
    width: float
    height: float


_MARGINS = {"left": 0.5, "right": 0.5, "top": 0.9, "bottom": 0.7}
"""In inches. The top one holds the page header, and the bottom one the footer."""
PORTRAIT = PrintableArea(698, 968)
LANDSCAPE = PrintableArea(1026, 640)
"""What those margins leave of A4."""

SMALLEST_SCALE = 0.75
"""Excel's 11 points are then about 8. With `_PRINTER_SLACK`, nothing prints at less than 70 %."""
WIDEST_PAGE = LANDSCAPE.width / SMALLEST_SCALE
_SMALLEST_PORTRAIT_SCALE = 0.85
"""A table that would be smaller than this is turned on its side instead."""
_PRINTER_SLACK = 0.94
"""Printers and other spreadsheets measure rows and columns a little differently from the screen."""

_LONGEST_IN_MARGIN = 100
"""Of one line. Excel takes 255 characters for a whole header, codes included."""


def add_report_sheet(excel: Excel, name: str, heading: str = "", rows: int = 0) -> Worksheet:
    """Add a sheet whose every page has a heading, the workbook's title and subject, and its number."""
    sheet = excel.add_sheet(name, rows)
    sheet.set_margins(**_MARGINS)
    # In these codes, &L and &R are left and right, &12 is a size, &B turns bold on or off, and &P is the
    # page. A size is always followed by another code, or it would swallow a digit of the text.
    # After the heading bold is still on, and &K is a colour.
    title_style = f"&K{ALARM_COLOUR.removeprefix('#')}" if excel.is_title_an_alarm else "&10&B"
    header = f"&L&12&B{_as_margin_text(heading or name)}\n{title_style}{_as_margin_text(excel.title)}"
    page = tr("Page {page} of {pages}", page="&P", pages="&N")
    footer = f"&L&8&B&B{_as_margin_text(excel.subject)}&R&8&B&B{page}"
    sheet.set_header(header, {"scale_with_doc": False})
    sheet.set_footer(footer, {"scale_with_doc": False})
    return sheet


def _as_margin_text(text: str) -> str:
    """Return a user's text so that a page header shows it as typed, cut short if it must be.

    An ampersand starts a code unless it is doubled. XlsxWriter looks for &G and &[ even then, so bold is
    turned on and off between the two.

    >>> _as_margin_text("R&D"), _as_margin_text("P&G")
    ('R&&D', 'P&&&B&BG')
    """
    shown = ""
    for letter in " ".join(text.split()):
        code = "&&" if letter == "&" else letter
        if letter in "G[" and shown.endswith("&"):
            code = "&B&B" + letter
        # Excel counts in UTF-16, where an emoji is two characters.
        if len((shown + code).encode("utf-16-le", "replace")) > 2 * _LONGEST_IN_MARGIN:
            return shown + "…"
        if letter.isprintable():
            shown += code
    return shown


def fit_columns(sheet: Worksheet, widths: Sequence[int], repeated: int = 1) -> None:
    """Print on as few pages across as are legible. Each begins with the first `repeated` columns."""
    _turn_paper(sheet, sum(widths))
    sheet.fit_to_pages(pages_across(widths, repeated), 0)
    sheet.repeat_columns(0, repeated - 1)
    # The pages of one row then follow each other.
    sheet.print_across()


def fit_one_page(sheet: Worksheet, height: float) -> None:
    """Print on one page on its side if that is legible, and otherwise on several at the smallest scale."""
    sheet.set_landscape()
    smallest = SMALLEST_SCALE * _PRINTER_SLACK
    if height * smallest <= LANDSCAPE.height:
        sheet.fit_to_pages(1, 1)
    else:
        sheet.set_print_scale(math.floor(100 * smallest))


def pages_across(widths: Sequence[int], repeated: int) -> int:
    """Return how many pages some columns take at the smallest scale.

    >>> pages_across([100] * 13, repeated=1), pages_across([100] * 97, repeated=1)
    (1, 8)
    """
    pages = 1
    used = first_columns = sum(widths[:repeated])
    for width in widths[repeated:]:
        if used + width > WIDEST_PAGE:
            pages += 1
            used = first_columns
        used += width
    return pages


def page_height(width: float) -> float:
    """Return how much of a sheet is sure to be on its first page, if it is printed `width` wide."""
    area = _area_for(width)
    return area.height / _scale(area, width) * _PRINTER_SLACK


def break_before(sheet: Worksheet, rows: Sequence[int], width: float) -> None:
    """Start a page at each of some rows. Excel ignores that while it fits to pages, so the scale is fixed."""
    area = _turn_paper(sheet, width)
    sheet.set_print_scale(math.floor(100 * _scale(area, width / _PRINTER_SLACK)))
    sheet.set_h_pagebreaks(list(rows))


def _area_for(width: float) -> PrintableArea:
    return PORTRAIT if width * _SMALLEST_PORTRAIT_SCALE <= PORTRAIT.width else LANDSCAPE


def _scale(area: PrintableArea, width: float) -> float:
    return min(area.width / width, 1)


def _turn_paper(sheet: Worksheet, width: float) -> PrintableArea:
    area = _area_for(width)
    if area is PORTRAIT:
        sheet.set_portrait()
    else:
        sheet.set_landscape()
    return area
