"""The first sheet of a result's workbook: a title, the day's key figures, remarks, and charts beside them."""

from collections.abc import Iterator

from ...analysis import designs
from ...analysis.summary import KeyFigure, summary
from ...language import tr
from ...progress import Progress
from ...result import Result
from ..formats.xlsx_writer import TITLE_COLOUR, Excel, Worksheet
from .charts import CHART_HEIGHT, ExcelChart
from .sheets import number_format

_GREY = "#595959"
_RED = "#C00000"

_LABEL_COLUMN, _VALUE_COLUMN, _MEASURE_COLUMN, _GAP_COLUMN, _CHART_COLUMN = range(5)
_WIDTHS = {_LABEL_COLUMN: 34, _VALUE_COLUMN: 20, _MEASURE_COLUMN: 11, _GAP_COLUMN: 3}
_HEADER_ROW = 3
_CHARACTERS_IN_LINE = 62
"""Of a remark, which runs across the three columns of the figures."""
_LINE_HEIGHT = 15
_CHART_GAP = 10

# XlsxWriter's numbers for these options.
_ON_SCREEN_AND_PAPER = 2
_NEITHER_MOVES_NOR_SIZES = 3


def key_figures(result: Result, progress: Progress) -> list[KeyFigure]:
    """Return those of the summary, and the congestion cost, for which the book is cleared once more."""
    figures = summary(result)
    if result.auction.network.links:
        after_welfare = [figure.title for figure in figures].index(tr("Welfare")) + 1
        figures.insert(after_welfare, _congestion_cost(result, progress))
    return figures


def _congestion_cost(result: Result, progress: Progress) -> KeyFigure:
    optimum = result.outcome.optimum
    if optimum and not optimum.is_proved:
        return KeyFigure(tr("Congestion cost"), tr("needs a proved result"))
    return KeyFigure(tr("Congestion cost"), designs.congestion_cost(result, progress), "EUR")


def write_summary(excel: Excel, result: Result, figures: list[KeyFigure]) -> Worksheet:
    sheet = excel.add_sheet(tr("Summary"))
    sheet.hide_gridlines(_ON_SCREEN_AND_PAPER)
    sheet.set_portrait()
    for column, width in _WIDTHS.items():
        sheet.set_column(column, column, width)
    _write_title(excel, sheet, result)
    _write_figures(excel, sheet, figures)
    last_figure_row = _HEADER_ROW + len(figures)
    for row, (remark, colour) in enumerate(_remarks(result), start=last_figure_row + 2):
        _write_remark(excel, sheet, row, remark, colour)
    return sheet


def place_charts(sheet: Worksheet, charts: list[ExcelChart]) -> None:
    """Put charts below each other, by pixels, since the remarks make the rows differ in height."""
    for index, chart in enumerate(charts):
        options = {
            "y_offset": index * (CHART_HEIGHT + _CHART_GAP),
            "object_position": _NEITHER_MOVES_NOR_SIZES,
        }
        sheet.insert_chart(_HEADER_ROW, _CHART_COLUMN, chart, options)


def _write_title(excel: Excel, sheet: Worksheet, result: Result) -> None:
    title_style = excel.format(bold=True, font_size=16, font_color=TITLE_COLOUR)
    excel.write(sheet, 0, _LABEL_COLUMN, result.book.title, title_style)
    settings = result.settings
    about = [
        tr("{rules} rules", rules=tr(settings.rules)),
        tr("{rule} price", rule=tr(settings.price_rule)),
        tr("{settlement} settlement", settlement=tr(settings.settlement)),
    ]
    if settings.date:
        about.insert(0, str(settings.date))
    excel.write(sheet, 1, _LABEL_COLUMN, ", ".join(about), excel.format(font_color=_GREY))


def _write_figures(excel: Excel, sheet: Worksheet, figures: list[KeyFigure]) -> None:
    excel.write(sheet, _HEADER_ROW, _LABEL_COLUMN, tr("The day"), excel.header_format("left"))
    excel.write(sheet, _HEADER_ROW, _VALUE_COLUMN, tr("Value"), excel.header_format("right"))
    excel.write(sheet, _HEADER_ROW, _MEASURE_COLUMN, tr("Unit"), excel.header_format("left"))
    for row, figure in enumerate(figures, start=_HEADER_ROW + 1):
        value = figure.value if isinstance(figure.value, str) else round(figure.value, 6)
        value_style = excel.format(num_format=number_format(figure.decimals), align="right")
        excel.write(sheet, row, _LABEL_COLUMN, figure.label)
        excel.write(sheet, row, _VALUE_COLUMN, value, value_style)
        excel.write(sheet, row, _MEASURE_COLUMN, figure.measure, excel.format(indent=1))


def _write_remark(excel: Excel, sheet: Worksheet, row: int, remark: str, colour: str) -> None:
    style = excel.format(text_wrap=True, valign="top", font_color=colour)
    sheet.merge_range(row, _LABEL_COLUMN, row, _MEASURE_COLUMN, "", style)
    # Excel does not fit a row's height to a merged cell.
    lines = len(remark) // _CHARACTERS_IN_LINE + 1
    sheet.set_row(row, _LINE_HEIGHT * lines + 4)
    excel.write(sheet, row, _LABEL_COLUMN, remark, style)


def _remarks(result: Result) -> Iterator[tuple[str, str]]:
    """Yield each remark with its colour."""
    for finding in result.findings:
        yield tr("Audit: {finding}", finding=finding), _RED
    for note in result.settings.notes:
        yield note, _GREY
    if result.warnings:
        yield tr("Warnings: {count:,}. They are listed under Settings.", count=len(result.warnings)), _GREY
