"""Write a team's private report, and the lecturer's debrief with its charts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..analysis.colours import SERIES
from ..analysis.tables import Field
from ..arrays import objects
from ..files.formats.xlsx_writer import new_workbook
from ..files.reports.charts import column_series, new_chart
from ..files.reports.sheets import TableSheet, write_fields
from ..language import N_, tr
from . import tables
from .briefing import round_title
from .game import Game, Seat
from .team_tables import report_sheets


def _draw(table: TableSheet, fields: Sequence[Field], series: int, kind: str = "line") -> None:
    """Chart `series` of a table's columns against the first."""
    name = table.sheet.name
    from_zero = kind == "column" and not (fields[1].values < 0).any()
    chart = new_chart(table.excel, {"type": kind}, name, fields[0].label, fields[1].measure, from_zero)
    for column in range(1, series + 1):
        colour = {"color": SERIES[(column - 1) % len(SERIES)]}
        look: dict[str, object]
        if kind == "line":
            marker = {"type": "circle", "size": 5, "fill": colour, "border": colour}
            look = {"line": colour | {"width": 2}, "marker": marker}
        else:
            look = {"fill": colour}
        chart.add_series(column_series(name, column, table.rows) | look)
    table.add_chart(chart)


def write_report(game: Game, seat: Seat, number: int, path: Path) -> None:
    with new_workbook(path, round_title(game, number), seat.name) as excel:
        for name, fields in report_sheets(game, seat, number).items():
            table = write_fields(excel, name, fields)
            if name == tr("By hour"):
                _draw(table, fields, series=1)


def write_debrief(game: Game, path: Path) -> None:
    seats = len(game.seats)
    with new_workbook(path, round_title(game, len(game.rounds))) as excel:
        write_fields(excel, tr("Leaderboard"), tables.leaderboard(game))
        for name, fields, series, kind in (
            (tr("Total profit"), tables.profit_table(game), seats, "line"),
            (tr("Prices"), tables.price_table(game), 2, "line"),
            (tr("Mark-ups"), tables.markup_table(game), seats, "line"),
            (tr("Welfare lost"), tables.welfare_table(game), 1, "column"),
        ):
            _draw(write_fields(excel, name, fields), fields, series, kind)
        write_fields(excel, tr("Submissions"), _submissions_table(game))


def _submissions_table(game: Game) -> list[Field]:
    """Return the `entry_table` of every round, one below the other, with the round and the faults."""
    by_round = [tables.entry_table(game, played.entries) for played in game.rounds]
    stacked = [
        Field(column[0].title, np.concatenate([field.values for field in column]))
        for column in zip(*by_round, strict=True)
    ]
    numbers = np.repeat(np.arange(len(game.rounds)) + 1, len(game.seats))
    entries = [entry for played in game.rounds for entry in played.entries]
    return [
        Field(N_("Round"), numbers, decimals=0),
        *stacked,
        Field(N_("Faults"), objects(" ".join([*entry.errors, *entry.warnings]) for entry in entries)),
    ]
