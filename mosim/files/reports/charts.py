"""Native Excel charts over the columns of the report's sheets."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...analysis.colours import NEUTRAL, SERIES, colour_of
from ...analysis.tables import Field
from ...language import tr
from ..formats.xlsx_writer import TITLE_COLOUR, Excel

_BARS_SHOWN = 8
_ROOM_FOR_LABELS = 0.2
"""Beyond the longest bar, as a share of the bars' span."""
_TIMES_SHOWN = 8
_MOST_MARKERS = 50
_NEVER_TURNED = 360
"""XlsxWriter takes a rotation of 0 to mean any that the spreadsheet likes."""
CHART_WIDTH = 660
CHART_HEIGHT = 320
"""In pixels, like the width."""

ExcelChart = Any
Cells = list[str | int]
"""A range as XlsxWriter takes it: the sheet, and the first and last row and column."""


def new_chart(
    excel: Excel, kind: dict[str, str], title: str, across: str, up: str, from_zero: bool = False
) -> ExcelChart:
    """Return a chart with no series yet.

    `kind` is XlsxWriter's type and subtype. `across` is the title of the categories, and `up` of the values.
    Bars should be `from_zero` if none is negative, since Excel may otherwise cut off their feet.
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
    chart.set_x_axis(categories)
    chart.set_y_axis(values | ({"min": 0} if from_zero else {}))
    return chart


def column_cells(sheet: str, column: int, rows: int) -> Cells:
    """Return a column's first rows, below its header."""
    return [tr(sheet), 1, column, rows, column]


def column_series(sheet: str, column: int, rows: int, categories: Cells | None = None) -> dict[str, object]:
    """Return the series of a column's first rows, named by its header.

    It stands against the sheet's first column, unless other `categories` are given.
    """
    return {
        "name": [tr(sheet), 0, column],
        "categories": categories or column_cells(sheet, 0, rows),
        "values": column_cells(sheet, column, rows),
    }


def _day_chart(
    excel: Excel,
    kind: dict[str, str],
    title: str,
    periods: Field,
    times: Cells | None,
    up: str,
    from_zero: bool,
) -> ExcelChart:
    """Return a chart across the day. Clock times need no title, which leaves more room for the data."""
    if times is None:
        return new_chart(excel, kind, title, periods.label, up, from_zero)
    chart = new_chart(excel, kind, title, "", up, from_zero)
    interval = math.ceil(len(periods.values) / _TIMES_SHOWN)
    font = {"size": 9, "rotation": _NEVER_TURNED}
    chart.set_x_axis(
        {"interval_unit": interval, "interval_tick": interval, "label_position": "low", "num_font": font}
    )
    chart.set_legend({"position": "right", "font": {"size": 8}})
    return chart


def price_chart(
    excel: Excel, sheet: str, fields: Sequence[Field], columns: Sequence[int], times: Cells | None = None
) -> ExcelChart:
    """Return a line for each of some columns. Every other one is dashed, so that equal prices both show.

    One period makes no line, so it gets bars.
    """
    rows = len(fields[0].values)
    kind = {"type": "line" if rows > 1 else "column"}
    from_zero = rows == 1 and not any(fields[column].values[0] < 0 for column in columns)
    chart = _day_chart(excel, kind, tr("Market price"), fields[0], times, "EUR/MWh", from_zero)
    for index, column in enumerate(columns):
        colour = {"color": SERIES[index % len(SERIES)]}
        look: dict[str, object] = {"fill": colour}
        if rows > 1:
            look = {"line": colour | {"width": 2, "dash_type": "dash" if index % 2 else "solid"}}
        if 1 < rows <= _MOST_MARKERS:
            look["marker"] = {"type": "circle", "size": 4, "fill": colour, "border": colour}
        chart.add_series(column_series(sheet, column, rows, times) | look)
    return chart


def energy_chart(
    excel: Excel, title: str, sheet: str, fields: Sequence[Field], times: Cells, is_by_technology: bool
) -> ExcelChart:
    """Return a stack of all the columns after the period."""
    periods, *bands = fields
    chart = _day_chart(
        excel, {"type": "column", "subtype": "stacked"}, title, periods, times, "MWh", from_zero=True
    )
    colours = colour_of([field.title for field in bands], by_meaning=is_by_technology)
    for column, field in enumerate(bands, start=1):
        is_the_rest = not field.is_name
        look = {"fill": {"color": NEUTRAL if is_the_rest else colours[field.title]}, "gap": 30}
        chart.add_series(column_series(sheet, column, len(field.values), times) | look)
    return chart


def money_chart(
    excel: Excel, title: str, sheet: str, fields: Sequence[Field], money: str, name_column: int = 0
) -> list[ExcelChart]:
    """Return a chart with a bar for each of the first rows of a table, or none if they have no money.

    The table has the largest first in the column whose title is `money`.
    """
    column = [field.title for field in fields].index(money)
    amounts = np.nan_to_num(fields[column].values)
    if not amounts.any():
        return []
    rows = int(np.flatnonzero(amounts)[-1]) + 1
    title = f"{title} (EUR)"
    if rows > _BARS_SHOWN:
        rows = _BARS_SHOWN
        title = tr("{title}: the largest {count}", title=title, count=rows)
    chart = new_chart(excel, {"type": "bar"}, title, "", "")
    # Each bar has its amount written at its end, in place of an axis. Reversing puts the first on top.
    lowest = min(amounts[:rows].min(), 0)
    highest = max(amounts[:rows].max(), 0)
    room = (highest - lowest) * _ROOM_FOR_LABELS
    ends = {"min": float(lowest - room if lowest else 0), "max": float(highest + room)}
    chart.set_x_axis({"visible": False, "major_gridlines": {"visible": False}} | ends)
    chart.set_y_axis({"reverse": True, "interval_unit": 1, "label_position": "low", "num_font": {"size": 9}})
    labels = {"value": True, "num_format": "#,##0", "font": {"size": 9}}
    look = {"fill": {"color": SERIES[0]}, "gap": 50, "data_labels": labels}
    chart.add_series(column_series(sheet, column, rows, column_cells(sheet, name_column, rows)) | look)
    chart.set_legend({"none": True})
    return [chart]
