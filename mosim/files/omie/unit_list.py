"""Read each unit's name, owner and technology from OMIE's list of units, LISTA_UNIDADES.XLS."""

import re
from functools import lru_cache
from typing import NamedTuple

from ...faults import InputError
from ...language import tr
from ...market.legible import legible
from ...sheets.cells import as_name, folded
from ...sheets.table import Table
from ..formats.spreadsheet import read_spreadsheet
from ..layout.header import TITLE_ROWS
from .kinds import OmieFile

_HEADERS = ("codigo", "agentepropietario", "porcentajepropiedad", "tecnologia")
"""Folded, in the order of the fields of `_Holding`."""
_DESCRIPTION = "descripcion"
# What kind of unit it is, which its technology says too: a bidding unit (UOF), a combined cycle (C.C.),
# a nuclear, thermal or hydro station (C.N., C.T., C.H.), a river's stations (UGH.), or their pumps (B.).
_KIND_OF_UNIT = re.compile(r"^(UOF|U\.?O|C\.?[CNTH]|UGH)(\.B)?(\.\s*|\s+)(?=\S)")


class _Holding(NamedTuple):
    """A row of the list. A shared unit has one for each owner."""

    unit: str
    owner: str
    percent: float
    technology: str
    description: str


def is_unit_list(file: OmieFile) -> bool:
    try:
        return bool(_largest_holdings(file))
    except InputError:
        return False


def with_owners(units: Table, unit_list: OmieFile | None) -> tuple[Table, str]:
    """Return the units with their names, agents and technologies, and a note on where those are from."""
    if unit_list is None:
        note = tr("LISTA_UNIDADES.XLS was not found, so each unit is its own agent and has no technology.")
        return units, note
    holding_of = _largest_holdings(unit_list)
    rows = [row for row, unit in enumerate(units["unit"]) if unit in holding_of]
    holdings = [holding_of[unit] for unit in units["unit"][rows]]
    units = units.with_cells("agent", rows, [holding.owner for holding in holdings])
    units = units.with_cells("technology", rows, [holding.technology for holding in holdings])
    units = units.with_cells(
        "plant", rows, [plant_name(holding.description, holding.unit) for holding in holdings]
    )
    note = tr(
        "Owners and technologies are from {file}. A shared unit goes to its largest owner.",
        file=unit_list.name,
    )
    if missing := len(units) - len(rows):
        note += " " + tr("The {count} units that it lacks are their own agents.", count=missing)
    return units, note


def plant_name(description: str, code: str) -> str:
    """Return a unit's description as a name to show, or "" if it only repeats the code.

    >>> plant_name("C.C. ACECA 3", "ACE3"), plant_name("UOF GNVD274", "GNVD274")
    ('Aceca 3', '')
    """
    name = _KIND_OF_UNIT.sub("", description)
    return "" if name == code else legible(name)


@lru_cache(maxsize=1)  # A file is read to see whether it is the list, and then again for each day.
def _largest_holdings(file: OmieFile) -> dict[str, _Holding]:
    """Return each unit's largest holding. Of equal owners, the last in the alphabet is taken."""
    smallest_first = sorted(_holdings(file), key=lambda holding: (holding.percent, holding.owner))
    return {holding.unit: holding for holding in smallest_first}


def _holdings(file: OmieFile) -> list[_Holding]:
    """Return the rows of a workbook's first sheet, or none if it lacks the list's headers."""
    grids = read_spreadsheet(file.data, file.name, names_only=True)
    rows = grids[0].rows if grids else []
    for top, row in enumerate(rows[:TITLE_ROWS]):
        titles = [folded(as_name(cell)) for cell in row]
        if all(header in titles for header in _HEADERS):
            columns = [titles.index(header) for header in _HEADERS]
            if _DESCRIPTION in titles:
                columns.append(titles.index(_DESCRIPTION))
            return [_holding(*(cells[column] for column in columns)) for cells in rows[top + 1 :]]
    return []


def _holding(
    unit: object, owner: object, percent: object, technology: object, description: object = ""
) -> _Holding:
    share = percent if isinstance(percent, float) else 0.0
    return _Holding(as_name(unit), as_name(owner), share, as_name(technology), as_name(description))
