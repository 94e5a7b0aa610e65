"""The first sheet of a report, which prints on one page: a title, key figures, remarks, and charts."""

from collections.abc import Iterable, Sequence

from ...analysis.summary import KeyFigure
from ...language import tr
from ..formats.xlsx_writer import ALARM_COLOUR, TITLE_COLOUR, Excel, Worksheet
from . import paper
from .charts import CHART_HEIGHT, CHART_WIDTH, ExcelChart
from .measuring import LINE_HEIGHT, PADDING, line_count, text_width
from .sheets import number_format
from .wording import Remark

_GREY = "#595959"
_RULE_COLOUR = "#D9D9D9"

_LABEL_COLUMN, _VALUE_COLUMN, _MEASURE_COLUMN, _GAP_COLUMN, _CHART_COLUMN = range(5)
_HEADER_ROW = 3
_TITLE_SIZE = 16
_TEXT_SIZE = 11
"""Both in points."""

# All in pixels.
_LABEL_WIDTHS = (330, 400)
"""The least and the most. A longer label wraps."""
_OTHER_WIDTHS = (150, 90, 20, CHART_WIDTH + PADDING)
_TITLE_HEIGHT = 30
_ALL_CHARTS_HEIGHT = 750
"""With the titles above them, they fit on the first page at the smallest scale."""

# XlsxWriter's numbers for these options.
_ON_SCREEN_AND_PAPER = 2
_NEITHER_MOVES_NOR_SIZES = 3


def write_summary(
    excel: Excel,
    title: str,
    subtitle: str,
    figures: Sequence[KeyFigure],
    remarks: Iterable[Remark],
    charts: Sequence[ExcelChart],
    what_if: str = "",
) -> None:
    """`what_if` stands in red above the figures."""
    sheet = paper.add_report_sheet(excel, tr("Summary"))
    sheet.hide_gridlines(_ON_SCREEN_AND_PAPER)
    narrowest, widest = _LABEL_WIDTHS
    longest_label = max(text_width(figure.label) for figure in figures) + PADDING
    widths = [min(max(longest_label, narrowest), widest), *_OTHER_WIDTHS]
    for column, width in enumerate(widths):
        sheet.set_column_pixels(column, column, width)

    heights = [
        _write_title(excel, sheet, title, sum(widths)),
        _write_paragraph(excel, sheet, 1, Remark(subtitle), widths),
        _write_paragraph(excel, sheet, 2, Remark(what_if, is_alarm=True), widths)
        if what_if
        else LINE_HEIGHT // 2,
        *_write_figures(excel, sheet, figures, widths),
        LINE_HEIGHT // 2,
    ]
    for remark in dict.fromkeys(remarks):
        heights.append(_write_paragraph(excel, sheet, len(heights), remark, widths[:_GAP_COLUMN]))
    # Excel does not fit a row's height to a merged cell, so every height is given.
    for row, height in enumerate(heights):
        sheet.set_row_pixels(row, height)
    _place_charts(sheet, charts)
    sheet.repeat_rows(_HEADER_ROW)
    paper.fit_one_page(sheet, sum(heights))


def _place_charts(sheet: Worksheet, charts: Sequence[ExcelChart]) -> None:
    """Put charts below each other, by pixels, since the rows differ in height."""
    for index, chart in enumerate(charts):
        height = min(CHART_HEIGHT, _ALL_CHARTS_HEIGHT // len(charts))
        chart.set_size({"width": CHART_WIDTH, "height": height - PADDING})
        options = {"y_offset": index * height, "object_position": _NEITHER_MOVES_NOR_SIZES}
        sheet.insert_chart(_HEADER_ROW, _CHART_COLUMN, chart, options)


def _write_title(excel: Excel, sheet: Worksheet, title: str, width: int) -> int:
    """Return the height that it needs, as the other writers here do."""
    colour = ALARM_COLOUR if excel.is_title_an_alarm else TITLE_COLOUR
    style = excel.format(bold=True, font_size=_TITLE_SIZE, font_color=colour, text_wrap=True)
    sheet.merge_range(0, _LABEL_COLUMN, 0, _CHART_COLUMN, "", style)
    excel.write(sheet, 0, _LABEL_COLUMN, title, style)
    return _TITLE_HEIGHT * line_count(title, width * _TEXT_SIZE // _TITLE_SIZE, is_bold=True)


def _write_paragraph(excel: Excel, sheet: Worksheet, row: int, remark: Remark, widths: list[int]) -> int:
    style = excel.format(text_wrap=True, valign="top", font_color=ALARM_COLOUR if remark.is_alarm else _GREY)
    sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
    excel.write(sheet, row, 0, remark.text, style)
    return LINE_HEIGHT * line_count(remark.text, sum(widths) - PADDING) + 2


def _write_figures(
    excel: Excel, sheet: Worksheet, figures: Sequence[KeyFigure], widths: list[int]
) -> list[int]:
    excel.write(sheet, _HEADER_ROW, _LABEL_COLUMN, tr("The day"), excel.header_format("left"))
    excel.write(sheet, _HEADER_ROW, _VALUE_COLUMN, tr("Value"), excel.header_format("right"))
    excel.write(sheet, _HEADER_ROW, _MEASURE_COLUMN, tr("Unit"), excel.header_format("left", indent=1))
    heights = [LINE_HEIGHT]
    ruled = {"bottom": 1, "bottom_color": _RULE_COLOUR, "text_wrap": True, "valign": "top"}
    for row, figure in enumerate(figures, start=_HEADER_ROW + 1):
        value = figure.value if isinstance(figure.value, str) else round(figure.value, 6)
        value_style = excel.format(num_format=number_format(figure.decimals), align="right", **ruled)
        measure_style = excel.format(align="left", indent=1, **ruled)
        excel.write(sheet, row, _LABEL_COLUMN, figure.label, excel.format(**ruled))
        excel.write(sheet, row, _VALUE_COLUMN, value, value_style)
        sheet.write_blank(row, _MEASURE_COLUMN, None, measure_style)
        excel.write(sheet, row, _MEASURE_COLUMN, figure.measure, measure_style)
        label_lines = line_count(figure.label, widths[_LABEL_COLUMN] - PADDING)
        value_lines = line_count(value, widths[_VALUE_COLUMN] - PADDING) if isinstance(value, str) else 1
        heights.append(LINE_HEIGHT * max(label_lines, value_lines))
    return heights
