"""Read each unit's owner and technology from OMIE's list of units, LISTA_UNIDADES.XLS."""

from functools import lru_cache
from typing import NamedTuple

from ...faults import InputError
from ...language import tr
from ...sheets.cells import as_name, folded
from ...sheets.table import Table
from ..formats.spreadsheet import read_spreadsheet
from ..layout.header import TITLE_ROWS
from .kinds import OmieFile

_HEADERS = ("codigo", "agentepropietario", "porcentajepropiedad", "tecnologia")
"""Folded, in the order of the fields of `_Holding`."""


class _Holding(NamedTuple):
    """A row of the list. A shared unit has one for each owner."""

    unit: str
    owner: str
    percent: float
    technology: str


def is_unit_list(file: OmieFile) -> bool:
    try:
        return bool(_largest_holdings(file))
    except InputError:
        return False


def with_owners(units: Table, unit_list: OmieFile | None) -> tuple[Table, str]:
    """Return the units with their agents and technologies, and a note on where those are from."""
    if unit_list is None:
        note = tr("LISTA_UNIDADES.XLS was not found, so each unit is its own agent and has no technology.")
        return units, note
    holding_of = _largest_holdings(unit_list)
    rows = [row for row, unit in enumerate(units["unit"]) if unit in holding_of]
    holdings = [holding_of[unit] for unit in units["unit"][rows]]
    units = units.with_cells("agent", rows, [holding.owner for holding in holdings])
    units = units.with_cells("technology", rows, [holding.technology for holding in holdings])
    note = tr(
        "Owners and technologies are from {file}. A shared unit goes to its largest owner.",
        file=unit_list.name,
    )
    if missing := len(units) - len(rows):
        note += " " + tr("The {count} units that it lacks are their own agents.", count=missing)
    return units, note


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
            return [_holding(*(cells[column] for column in columns)) for cells in rows[top + 1 :]]
    return []


def _holding(unit: object, owner: object, percent: object, technology: object) -> _Holding:
    share = percent if isinstance(percent, float) else 0.0
    return _Holding(as_name(unit), as_name(owner), share, as_name(technology))
