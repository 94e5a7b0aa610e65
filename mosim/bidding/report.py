"""Export offers, with native Excel charts."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..analysis.colours import SERIES
from ..analysis.tables import Field
from ..arrays import objects
from ..faults import refusal
from ..files.disk import is_same_file
from ..files.formats.xlsx_writer import Excel, new_workbook
from ..files.reports.charts import new_chart
from ..files.reports.sheets import write_fields
from ..language import N_, tr
from ..progress import Progress, unwatched
from . import tables
from .offers import Offers
from .study import Study

_SCATTERED = {N_("Profits"): (3, 2), N_("Frontier"): (2, 1), N_("Reduction"): (0, 1)}
"""The sheets that get a chart, with the columns that go across and up."""


def export(offers: Offers, path: str | os.PathLike[str], *, progress: Progress = unwatched) -> None:
    """Write the offer curves, the profits and the scenarios to a workbook."""
    write_report(offers.study, Path(path), offer_sheets(offers), progress)


def offer_sheets(offers: Offers) -> dict[str, list[Field]]:
    curves = tables.curve_table(offers)
    sheets = {
        "Summary": tables.summary_table(offers),
        N_("Offers"): curves,
        N_("Curves"): _corners(curves),
        N_("Profits"): tables.profit_table(offers),
        "Scenarios": tables.scenario_table(offers),
    }
    if offers.forecast:
        sheets[N_("Day-ahead forecast")] = tables.forecast_table(offers.forecast, 0)
    if notes := [*offers.study.chosen.notes, *map(str, offers.warnings)]:
        sheets["Notes"] = [Field(N_("Note"), objects(notes))]
    return sheets


def _corners(curves: list[Field]) -> list[Field]:
    """Return the corners of the curves as steps: each price with the quantity before it, and its own."""
    own = np.repeat(np.arange(len(curves[0].values)), 2)
    before = np.maximum(own - (np.arange(len(own)) + 1) % 2, 0)
    before = np.where(curves[0].values[before] == curves[0].values[own], before, own)
    return [field.take(own if index < 2 else before) for index, field in enumerate(curves)]


def refuse_own_file(study: Study, path: Path) -> None:
    if is_same_file(path, study.path):
        raise refusal(path, tr("That is the producer's own workbook. Give the offers another name."))


def write_report(
    study: Study, path: Path, sheets: Mapping[str, Sequence[Field]], progress: Progress = unwatched
) -> None:
    refuse_own_file(study, path)
    with new_workbook(path, study.title) as excel:
        for index, (name, fields) in enumerate(sheets.items()):
            sheet = write_fields(excel, name, fields, progress, index / len(sheets))
            if name in _SCATTERED:
                across, up = _SCATTERED[name]
                chart = _scatter(excel, tr(name), fields[across].header, fields[up].header)
                _add_line(chart, name, (1, len(fields[0].values)), across, up, 0)
                chart.set_legend({"none": True})
                sheet.insert_chart(1, len(fields) + 1, chart)
            elif name == "Curves":
                _draw_curves(excel, sheet, fields)


def _scatter(excel: Excel, title: str, across: str, up: str) -> Any:
    return new_chart(excel, {"type": "scatter", "subtype": "straight"}, title, across, up)


def _add_line(chart: Any, sheet: str, rows: tuple[int, int], across: int, up: int, colour: int) -> None:
    chart.add_series(
        {
            "name": [tr(sheet), 0, across],
            "categories": [tr(sheet), rows[0], across, rows[1], across],
            "values": [tr(sheet), rows[0], up, rows[1], up],
            "line": {"color": SERIES[colour % len(SERIES)], "width": 2},
        }
    )


def _draw_curves(excel: Excel, sheet: Any, fields: Sequence[Field]) -> None:
    """Give each hour a chart of the portfolio, and beside it one of the plants."""
    hours = fields[0].values
    for place, hour in enumerate(np.unique(hours)):
        first, last = (np.flatnonzero(hours == hour)[[0, -1]] + 1).tolist()
        charts = {
            tr("Portfolio, hour {hour:g}", hour=hour): [2],
            tr("Plants, hour {hour:g}", hour=hour): range(3, len(fields))[:255],
        }
        for side, (title, columns) in enumerate(charts.items()):
            chart = _scatter(excel, title, "MWh", "EUR/MWh")
            for colour, column in enumerate(columns):
                _add_line(chart, "Curves", (first, last), column, 1, colour)
            sheet.insert_chart(1 + 17 * place, len(fields) + 1 + 11 * side, chart)
