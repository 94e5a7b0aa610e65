"""Read each unit's name, owner and technology from OMIE's list of units, LISTA_UNIDADES.XLS."""

import re
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ...faults import InputError, refusal
from ...language import tr
from ...market.book import Book
from ...market.groups import with_proposed_groups
from ...market.legible import legible
from ...sheets.cells import as_name, folded
from ...sheets.table import Table
from ..disk import read_bytes
from ..formats.spreadsheet import read_spreadsheet
from ..layout.header import TITLE_ROWS
from .kinds import OmieFile
from .notes import NO_UNIT_LIST, OWNERS_FROM, UNLISTED, says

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
        return units, tr(NO_UNIT_LIST)
    holding_of = _largest_holdings(unit_list)
    listed = {row: holding_of[unit] for row, unit in enumerate(units["unit"]) if unit in holding_of}
    cells_of_column = {
        "agent": {row: holding.owner for row, holding in listed.items()},
        "technology": {row: holding.technology for row, holding in listed.items()},
        "plant": {row: plant_name(holding.description, holding.unit) for row, holding in listed.items()},
    }
    for key, cells in cells_of_column.items():
        # What the user has typed stays.
        is_filled = units.is_filled(key)
        rows = [row for row in cells if not is_filled[row]]
        units = units.with_cells(key, rows, [cells[row] for row in rows])
    note = tr(OWNERS_FROM, file=unit_list.name)
    if missing := len(units) - len(listed):
        note += " " + tr(UNLISTED, count=missing)
    return units, note


def lacks_unit_list(book: Book) -> bool:
    """Tell whether a book is a real day that was read without the list, saved since or not."""
    return any(says(note, NO_UNIT_LIST) for note in book.settings.notes)


def with_unit_list(book: Book, path: Path) -> Book:
    """Return a day that lacks the list as if it had been read with this one. The user's edits stay."""
    file = OmieFile(path.name, read_bytes(path))
    if not is_unit_list(file):
        raise refusal(path.name, tr("This is not OMIE's list of units, LISTA_UNIDADES.XLS."))
    if _largest_holdings(file).keys().isdisjoint(book.units["unit"]):
        raise refusal(path.name, tr("This list has none of the day's units."))
    named = _named(book, file)
    published = book.published
    if published is None:
        return named
    # The list is an input of the real day, not an edit of it, so the original gets it too.
    original = _named(published.original, file)
    if book.units is published.original.units:
        # A table counts as edited unless it is the very same.
        named = named.with_table(original.units)
    return replace(named, published=replace(published, original=original))


def _named(book: Book, file: OmieFile) -> Book:
    units, note = with_owners(book.units, file)
    book = book.with_table(units).without_notes(lambda old: says(old, NO_UNIT_LIST)).with_note(note)
    return book if units.is_filled("company_group").any() else with_proposed_groups(book)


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
