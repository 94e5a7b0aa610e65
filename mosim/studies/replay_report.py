"""Export a replay of real days."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..analysis.accuracy import Accuracy, day_table
from ..analysis.tables import Field, price
from ..arrays import objects
from ..files.formats.xlsx_writer import new_workbook
from ..files.reports.charts import price_chart
from ..files.reports.sheets import write_fields
from ..language import N_, tr
from ..progress import Progress, unwatched
from .replay import Replayed


def _stacked(tables: Sequence[tuple[Accuracy, list[Field]]]) -> list[Field]:
    """Put the days' tables below each other, after a column for the day."""
    days = objects(str(day.date) for day, fields in tables for _ in fields[0].values)
    columns = zip(*(fields for _, fields in tables), strict=True)
    return [
        Field(N_("Day"), days),
        *(
            Field(c[0].title, np.concatenate([f.values for f in c]), c[0].measure, c[0].decimals)
            for c in columns
        ),
    ]


def _prices(day: Accuracy) -> list[Field]:
    """Every day has both zones' columns, also one from before Portugal joined."""
    own = {field.title: field for field in day.price_table()}
    titles = [
        title
        for zone in ("ES", "PT")
        for title in (
            tr("{zone} simulated", zone=zone),
            tr("{zone} official", zone=zone),
            tr("{zone} error", zone=zone),
        )
    ]
    return [
        own["Period"],
        *(own.get(title, price(title, np.full(day.prices.shape[1], np.nan))) for title in titles),
    ]


def export_replay(replayed: Sequence[Replayed], path: Path, progress: Progress = unwatched) -> None:
    days = [one.accuracy for one in replayed if one.accuracy]
    remarks = [
        (one.path.name, tr("Not replayed: {reason}", reason=line))
        for one in replayed
        for line in one.error.splitlines()
    ]
    remarks += [
        (str(day.date), note)
        for day in days
        for note in (tr("Cleared under the {rules} rules.", rules=tr(day.rules)), *day.notes)
    ]
    sheets = {N_("Days"): day_table(days)}
    if days:
        sheets[N_("Prices")] = _stacked([(day, _prices(day)) for day in days])
    if differing := [(day, day.differences) for day in days if day.differences]:
        sheets[N_("Unit differences")] = _stacked(differing)
    sheets[N_("Inputs and faults")] = [
        Field(N_("Day"), objects(day for day, _ in remarks)),
        Field(N_("Note"), objects(note for _, note in remarks)),
    ]
    with new_workbook(path, tr("A replay of real days")) as excel:
        written = [write_fields(excel, name, fields, progress, 0.5) for name, fields in sheets.items()]
        failed = len(replayed) - len(days)
        warning = tr("Some inputs come from published results: see 'Inputs and faults'.") + tr(
            " Days not replayed: {count}.", count=failed
        ) * bool(failed)
        excel.write(written[0], 0, 7, warning)
        if days:
            written[0].insert_chart(1, 7, price_chart(excel, N_("Prices"), sheets[N_("Prices")], [2, 3]))
