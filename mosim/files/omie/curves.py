"""Read OMIE's aggregate curves as bids without conditions."""

import datetime as dt
from dataclasses import replace

import numpy as np

from ...faults import line_cell, refusal
from ...language import tr
from ...market import schema
from ...sheets.table import Origin, Table
from .kinds import Member
from .published import numbers, period_number

_OLD_CAP = 18.03
"""In cent/kWh. The early files are in that unit, and do not say so."""


def read_curves(member: Member, date: dt.date) -> tuple[Table, Table, list[str]]:
    """Return Units, Bids and notes.

    The matched lines are another view of the offered ones, and are left out.
    """
    rows, lines, zones = [], [], {}
    for line, text in enumerate(member.lines, start=1):
        fields = [field.strip() for field in text.split(";")]
        if len(fields) > 7 and fields[7] == "O":
            if fields[4] not in ("V", "C") or not period_number(fields[0]):
                raise refusal(
                    member.name, tr("The line has no period, or is neither V nor C."), line_cell(line)
                )
            energy, price = numbers(member, line, fields[5:7], ",")
            name = f"{fields[3] or fields[2]} {'supply' if fields[4] == 'V' else 'demand'}"
            zones[name] = "PT" if fields[2] == "PT" else "ES"
            rows.append(
                {
                    "unit": name,
                    "side": fields[4],
                    "period": period_number(fields[0]),
                    "energy": energy,
                    "price": price,
                }
            )
            lines.append(line)
    if not rows:
        raise refusal(member.name, tr("There is no offered line, marked O."))
    bids = replace(Table.from_rows(schema.BIDS, rows), origin=Origin(member.name, "", np.array(lines), None))
    notes = [
        tr(
            "These are aggregate curves: "
            "they have no complex conditions, so prices differ from the official ones."
        )
    ]
    if date.year <= 2010 and not (bids["price"] > _OLD_CAP).any():
        bids = bids.with_cells("price", range(len(bids)), (bids["price"] * 10).round(6).tolist())
        notes.append(tr("The file's prices were read as cent/kWh, since none is above the old cap of 18.03."))
    return (
        Table.from_rows(schema.UNITS, ({"unit": name, "zone": zone} for name, zone in zones.items())),
        bids,
        notes,
    )
