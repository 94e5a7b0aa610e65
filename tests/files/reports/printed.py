"""Work out from a saved workbook how it would print, with none of the writer's own sums."""

import re
from xml.etree import ElementTree
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string

A4_INCHES = (8.27, 11.69)


def shown(code):
    """Return a page header's text as Excel prints it, with # for a page number."""
    codes = {"&&": "&", "&P": "#", "&N": "#"}
    return re.sub(r"&(\d+|.)", lambda found: codes.get(found[0], ""), code)


def margins(path, index):
    """Return the header and the footer of a sheet. openpyxl misreads a doubled ampersand."""
    with ZipFile(path) as archive:
        sheet = ElementTree.fromstring(archive.read(f"xl/worksheets/sheet{index + 1}.xml"))
    return [shown(sheet.find(f".//{{*}}{part}").text) for part in ("oddHeader", "oddFooter")]


def widths(sheet):
    """Return the pixels of each column that has a width, and 0 for a hidden one."""
    found = {}
    for dimension in sheet.column_dimensions.values():
        for column in range(dimension.min, dimension.max + 1):
            found[column] = 0 if dimension.hidden else round(dimension.width * 7)
    return [found.get(column, 64) for column in range(1, max(found) + 1)]


def room(sheet):
    """Return the pixels across and down between the margins."""
    across, down = A4_INCHES[::-1] if sheet.page_setup.orientation == "landscape" else A4_INCHES
    edge = sheet.page_margins
    return 96 * (across - edge.left - edge.right), 96 * (down - edge.top - edge.bottom)


def scale(sheet):
    """Return the largest scale at which the columns fit on the pages that the sheet allows."""
    if not (sheet.sheet_properties.pageSetUpPr and sheet.sheet_properties.pageSetUpPr.fitToPage):
        return (sheet.page_setup.scale or 100) / 100
    repeated = (
        column_index_from_string(sheet.print_title_cols.split("$")[-1]) if sheet.print_title_cols else 0
    )
    columns = widths(sheet)
    for percent in range(100, 9, -1):
        pages, used = 1, 0
        for width in columns:
            if (used + width) * percent / 100 > room(sheet)[0]:
                pages, used = pages + 1, sum(columns[:repeated])
            used += width
        if pages <= (sheet.page_setup.fitToWidth or 1):
            is_one_page_long = sheet.page_setup.fitToHeight in (None, 1)
            return min(percent / 100, room(sheet)[1] / sum(heights(sheet)) if is_one_page_long else 1)
    return 0.1


def heights(sheet):
    """Return the pixels of each row, down to the last that has a cell or a chart."""
    given = {row - 1: own.height * 4 / 3 for row, own in sheet.row_dimensions.items() if own.height}
    rows = max([sheet.max_row, *(chart.anchor.to.row + 1 for chart in sheet._charts)])
    return [given.get(row, 20) for row in range(rows)]


def cut_charts(sheet):
    """Return the charts through which a page would end."""
    rows = heights(sheet)
    forced = {own.id for own in sheet.row_breaks.brk}
    page_height = room(sheet)[1] / scale(sheet) + 1e-6
    page_of, page, used = [], 0, 0
    for row, height in enumerate(rows):
        if row in forced or used + height > page_height:
            page, used = page + 1, rows[0]
        used += height
        page_of.append(page)

    def last_row(anchor):
        return anchor.to.row - (anchor.to.rowOff == 0)

    return [own for own in sheet._charts if page_of[own.anchor._from.row] != page_of[last_row(own.anchor)]]
