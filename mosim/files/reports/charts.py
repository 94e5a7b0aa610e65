"""Native Excel charts over the columns of the report's sheets."""

from collections.abc import Sequence
from typing import Any

from ...analysis.colours import SERIES, colour_of
from ...analysis.tables import Field
from ...language import tr
from ..formats.xlsx_writer import TITLE_COLOUR, Excel

AGENTS_SHOWN = 10


def new_chart(excel: Excel, kind: dict[str, str], title: str, across: str, up: str) -> Any:
    chart = excel.workbook.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": TITLE_COLOUR}})
    chart.set_size({"width": 680, "height": 320})
    chart.set_legend({"position": "bottom"})
    plain = {"name_font": {"bold": False}, "label_position": "low"}
    categories = {"name": across, **plain}
    values = {
        "name": up,
        "num_format": "#,##0",
        "major_gridlines": {"visible": True, "line": {"color": "#E0E0E0"}},
        **plain,
    }
    # A bar chart has its categories on the vertical axis.
    lying = kind["type"] == "bar"
    chart.set_x_axis(values | {"label_position": "high"} if lying else categories)
    chart.set_y_axis(categories | {"reverse": True} if lying else values)
    return chart


def column_series(sheet: str, column: int, rows: int) -> dict[str, object]:
    return {
        "name": [tr(sheet), 0, column],
        "categories": [tr(sheet), 1, 0, rows, 0],
        "values": [tr(sheet), 1, column, rows, column],
    }


def price_chart(excel: Excel, sheet: str, fields: Sequence[Field], columns: Sequence[int]) -> Any:
    chart = new_chart(excel, {"type": "line"}, tr("Market price"), fields[0].label, "EUR/MWh")
    for index, column in enumerate(columns):
        colour = SERIES[index % len(SERIES)]
        look = {
            "line": {"color": colour, "width": 2, "dash_type": "dash" if index % 2 else "solid"},
            "marker": {"type": "circle", "size": 4, "fill": {"color": colour}, "border": {"color": colour}},
        }
        chart.add_series(column_series(sheet, column, len(fields[0].values)) | look)
    return chart


def technology_chart(excel: Excel, sheet: str, fields: Sequence[Field]) -> Any:
    kind = {"type": "column", "subtype": "stacked"}
    chart = new_chart(excel, kind, tr("Energy sold by technology"), fields[0].label, "MWh")
    colours = colour_of([field.title for field in fields[1:]], by_meaning=True)
    for column, field in enumerate(fields[1:], start=1):
        look = {"fill": {"color": colours[field.title]}, "gap": 30}
        chart.add_series(column_series(sheet, column, len(field.values)) | look)
    return chart


def revenue_chart(excel: Excel, sheet: str, fields: Sequence[Field]) -> Any:
    agents = len(fields[0].values)
    title = tr(
        "Revenue by agent: the largest {count}" if agents > AGENTS_SHOWN else "Revenue by agent",
        count=AGENTS_SHOWN,
    )
    chart = new_chart(excel, {"type": "bar"}, title, "", "EUR")
    column = [field.title for field in fields].index("Revenue")
    chart.add_series(
        column_series(sheet, column, min(agents, AGENTS_SHOWN)) | {"fill": {"color": SERIES[0]}, "gap": 50}
    )
    chart.set_legend({"none": True})
    return chart
