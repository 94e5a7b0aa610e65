"""Read each unit's owner and technology from OMIE's list of units."""

from ...market.cells import as_name, folded
from ...market.faults import refusal
from ..spreadsheet import read_spreadsheet
from .bundle import Member

_HEADERS = ("codigo", "agentepropietario", "porcentajepropiedad", "tecnologia")


def read_unit_list(member: Member) -> dict[str, tuple[str, str]]:
    """Return the owner and technology by unit. A shared unit goes to its largest owner."""
    rows = [row for grid in read_spreadsheet(member.data, member.name)[:1] for row in grid.rows]
    for top, row in enumerate(rows[:30]):
        titles = [folded(as_name(cell)) for cell in row]
        if set(_HEADERS) <= set(titles):
            entries = [[cells[titles.index(header)] for header in _HEADERS] for cells in rows[top + 1 :]]
            entries.sort(
                key=lambda entry: (entry[2] if isinstance(entry[2], float) else 0, as_name(entry[1]))
            )
            return {
                as_name(unit): (as_name(owner), as_name(technology)) for unit, owner, _, technology in entries
            }
    raise refusal(
        member.name, "It lacks the columns CODIGO, AGENTE PROPIETARIO, PORCENTAJE PROPIEDAD and TECNOLOGÍA."
    )
