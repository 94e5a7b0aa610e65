"""Read each unit's owner and technology from OMIE's list of units."""

from functools import lru_cache

from ...faults import InputError
from ...sheets.cells import as_name, folded
from ..formats.spreadsheet import read_spreadsheet
from .kinds import Member

_HEADERS = ("codigo", "agentepropietario", "porcentajepropiedad", "tecnologia")


@lru_cache(maxsize=1)
def read_unit_list(member: Member) -> dict[str, tuple[str, str]]:
    """Return the owner and technology by unit. A shared unit goes to its largest owner."""
    rows = [
        row for grid in read_spreadsheet(member.data, member.name, names_only=True)[:1] for row in grid.rows
    ]
    for top, row in enumerate(rows[:30]):
        titles = [folded(as_name(cell)) for cell in row]
        if set(_HEADERS) <= set(titles):
            columns = [titles.index(header) for header in _HEADERS]
            entries = [[cells[column] for column in columns] for cells in rows[top + 1 :]]
            entries.sort(
                key=lambda entry: (entry[2] if isinstance(entry[2], float) else 0, as_name(entry[1]))
            )
            return {
                as_name(unit): (as_name(owner), as_name(technology)) for unit, owner, _, technology in entries
            }
    return {}


def is_unit_list(member: Member) -> bool:
    try:
        return bool(read_unit_list(member))
    except InputError:
        return False
