"""Native Excel charts over the columns of the report's sheets."""

from collections.abc import Sequence
from typing import Any

from ...analysis.colours import SERIES, colour_of
from ...analysis.tables import Field
from ...language import tr
from ..formats.xlsx_writer import TITLE_COLOUR, Excel

AGENTS_SHOWN = 10
CHART_WIDTH = 680
CHART_HEIGHT = 320
"""In pixels, like the width."""

ExcelChart = Any


def new_chart(excel: Excel, kind: dict[str, str], title: str, across: str, up: str) -> ExcelChart:
    """Return a chart with no series yet.

    `kind` is XlsxWriter's type and subtype. `across` is the title of the categories, and `up` of the values.
    """
    chart = excel.workbook.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": TITLE_COLOUR}})
    chart.set_size({"width": CHART_WIDTH, "height": CHART_HEIGHT})
    chart.set_legend({"position": "bottom"})
    # Low labels stay at the edge when there are negative values.
    plain = {"name_font": {"bold": False}, "label_position": "low"}
    categories = {"name": across, **plain}
    values = {
        "name": up,
        "num_format": "#,##0",
        "major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}},
        **plain,
    }
    if kind["type"] == "bar":
        # The bars lie. Reversing puts the first on top, and makes the bottom the values' high side.
        chart.set_x_axis(values | {"label_position": "high"})
        chart.set_y_axis(categories | {"reverse": True})
    else:
        chart.set_x_axis(categories)
        chart.set_y_axis(values)
    return chart


def column_series(sheet: str, column: int, rows: int) -> dict[str, object]:
    """Return the series of a column's first rows, named by its header, against the sheet's first column."""
    name = tr(sheet)
    return {
        "name": [name, 0, column],
        "categories": [name, 1, 0, rows, 0],
        "values": [name, 1, column, rows, column],
    }


def price_chart(excel: Excel, sheet: str, fields: Sequence[Field], columns: Sequence[int]) -> ExcelChart:
    """Return a line for each of some columns. Every other one is dashed, so that equal prices both show."""
    periods = fields[0]
    chart = new_chart(excel, {"type": "line"}, tr("Market price"), periods.label, "EUR/MWh")
    for index, column in enumerate(columns):
        colour = SERIES[index % len(SERIES)]
        look = {
            "line": {"color": colour, "width": 2, "dash_type": "dash" if index % 2 else "solid"},
            "marker": {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}},
        }
        chart.add_series(column_series(sheet, column, len(periods.values)) | look)
    return chart


def technology_chart(excel: Excel, sheet: str, fields: Sequence[Field]) -> ExcelChart:
    periods, *technologies = fields
    kind = {"type": "column", "subtype": "stacked"}
    chart = new_chart(excel, kind, tr("Energy sold by technology"), periods.label, "MWh")
    colours = colour_of([field.title for field in technologies], by_meaning=True)
    for column, field in enumerate(technologies, start=1):
        look = {"fill": {"color": colours[field.title]}, "gap": 30}
        chart.add_series(column_series(sheet, column, len(field.values)) | look)
    return chart


def revenue_chart(excel: Excel, sheet: str, fields: Sequence[Field]) -> ExcelChart:
    """Return a bar for each of the first agents of a table that has the largest first."""
    agents = len(fields[0].values)
    if agents > AGENTS_SHOWN:
        title = tr("Revenue by agent: the largest {count}", count=AGENTS_SHOWN)
    else:
        title = tr("Revenue by agent")
    chart = new_chart(excel, {"type": "bar"}, title, "", "EUR")
    column = [field.title for field in fields].index("Revenue")
    look = {"fill": {"color": SERIES[0]}, "gap": 50}
    chart.add_series(column_series(sheet, column, min(agents, AGENTS_SHOWN)) | look)
    chart.set_legend({"none": True})
    return chart
