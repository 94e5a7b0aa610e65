"""Read one sheet that holds a whole market: each bid's row also has its unit's zone, agent or conditions."""

from dataclasses import replace

import numpy as np

from ...faults import Fault, InputError, Place, listed, warning
from ...language import N_, tr
from ...market import schema
from ...market.book import Book
from ...sheets.cells import CellError, as_text, folded, periods_cell, spellings
from ...sheets.columns import read_column
from ...sheets.schema import OWN, POWER, Column, Kind, Sheet
from ...sheets.table import Table, column_letter
from ..formats.grid import Grid
from .clock import Clock
from .header import read_heading
from .naming import Chosen, Named, chosen_column, with_measure
from .table_reader import UnknownColumns, read_table
from .vocabulary import other_words

_LINK = Column(
    "link",
    N_("Interconnection"),
    Kind.NUMBER,
    N_("The capacity between two zones, each way."),
    measure="MW",
    measures=POWER,
)
_BESIDE = (*(column for column in schema.UNITS.columns if column not in schema.BIDS.columns), _LINK)

FLAT = Sheet(schema.BIDS.key, schema.BIDS.title, (*schema.BIDS.columns, *_BESIDE))
"""Every column that a user may choose for a sheet of bids."""


def with_bids(book: Book, grid: Grid, chosen: Chosen, clock: Clock) -> Book:
    """Return the book with a sheet's bids. If it has no units or no links yet, the sheet may give them."""
    try:
        picked = {name: chosen_column(FLAT, name).column for name in chosen}
        named = read_heading(grid, FLAT, chosen).named if grid.rows else []
    except CellError as error:
        raise UnknownColumns([Fault(Place(grid.file, grid.sheet), str(error))]) from None
    bids = read_table(grid, schema.BIDS, {n: w for n, w in chosen.items() if picked[n] not in _BESIDE}, clock)
    if not bids.origin or not len(bids):
        return book.with_table(bids)
    letters = {letter: key for key, letter in bids.origin.letters.items()} if bids.origin.letters else {}
    beside = {
        key: own
        for index, own in enumerate(named)
        if own
        and own.column in _BESIDE
        and (key := letters.get(column_letter(index), "")).startswith(OWN)
        and bids.is_filled(key).any()
    }
    remarks, moved = [*bids.origin.remarks, *_several_days(bids)], dict[str, Column]()
    for key, own in beside.items():
        place = bids.place(bids.is_filled(key).argmax(), key)
        sheet = schema.LINKS if own.column is _LINK else schema.UNITS
        if len(book.table(sheet.key)):
            message = tr(
                "The column '{column}' has no effect here, since the book has the sheet {sheet}.",
                column=bids.column(key).title,
                sheet=tr(sheet.title),
            )
            remarks.append(warning(place, message))
        elif fault := _objection(bids, key, own, moved):
            if own.column.key in ("zone", "link") or own.column in picked.values():
                raise UnknownColumns([fault])
            remarks.append(warning(fault.place, tr("{cause} The column has no effect.", cause=fault.message)))
        else:
            moved[key] = with_measure(own.column, own.measure)

    if of_units := {key: column for key, column in moved.items() if column.key != _LINK.key}:
        book = book.with_table(_units(bids, of_units, grid.point_if_unsure))
    zones = sorted(set(book.units["zone"]) - {""})
    for key in moved.keys() - of_units.keys():
        book = book.with_table(_links(bids, key, moved[key], zones, grid.point_if_unsure))
    if of_units and len(zones) > 1 and not len(book.links):
        message = tr("No link joins the zones {zones}, so each clears alone.", zones=listed(zones))
        remarks.append(replace(warning(Place(grid.file, grid.sheet), message), is_prominent=True))
    return book.with_table(
        _without(replace(bids, origin=replace(bids.origin, remarks=tuple(remarks))), moved)
    )


def _several_days(bids: Table) -> list[Fault]:
    for column in bids.columns:
        if column.is_own and folded(column.title) in spellings("Date") | other_words("Date"):
            days = {as_text(cell)[:10] for cell in set(bids[column.key])} - {""}
            if len(days) > 1:
                message = tr(
                    "The column '{column}' has {count} days. All their bids are cleared as one day.",
                    column=column.title,
                    count=len(days),
                )
                return [replace(warning(bids.place(0, column.key), message), is_prominent=True)]
    return []


def _first_rows(bids: Table, key: str, by: list[object]) -> tuple[dict[object, int], int | None]:
    """Return each group's first row with a value, and the first row that contradicts its group."""
    first: dict[object, int] = {}
    cells = bids[key].tolist()
    for row, (group, cell) in enumerate(zip(by, cells, strict=True)):
        if cell is not None and as_text(cells[first.setdefault(group, row)]) != as_text(cell):
            return first, row
    return first, None


def _groups(bids: Table, column: Column) -> list[object]:
    by_period = column.key == _LINK.key
    return [periods_cell(*own) for own in bids["period"].tolist()] if by_period else list(bids["unit"])


def _objection(bids: Table, key: str, named: Named, moved: dict[str, Column]) -> Fault | None:
    """Return why a column cannot be that of the units or of the link, if it cannot."""
    column, groups = named.column, _groups(bids, named.column)
    first, row = _first_rows(bids, key, groups)
    try:
        with_measure(column, named.measure)
        if any(own.key == column.key for own in moved.values()):
            raise CellError(
                tr("There are two columns for {column}. Remove or rename one.", column=column.label)
            )
    except CellError as error:
        return Fault(bids.place(min(first.values()), key), str(error))
    if row is None:
        return None
    message = tr(
        "{column} is '{value}' here and '{other}' in row {row}, both for {name}.",
        column=column.label,
        value=as_text(bids[key][row]),
        other=as_text(bids[key][first[groups[row]]]),
        row=bids.row_number(first[groups[row]]),
        name=groups[row],
    )
    return Fault(bids.place(row, key), message)


def _units(bids: Table, moved: dict[str, Column], point_if_unsure: bool) -> Table:
    assert bids.origin and bids.origin.letters
    firsts = {key: _first_rows(bids, key, list(bids["unit"]))[0] for key in moved}
    rows = {name: row for first in firsts.values() for name, row in first.items() if name}
    typed = [
        (column, [bids[key][firsts[key][name]] if name in firsts[key] else None for name in rows])
        for key, column in moved.items()
    ]
    letters = {moved[key].key if key in moved else key: own for key, own in bids.origin.letters.items()}
    origin = replace(
        bids.origin.where(np.array(list(rows.values()), dtype=np.int64)), letters=letters, remarks=()
    )
    return Table.from_cells(
        schema.UNITS, [(schema.UNITS.columns[0], list(rows)), *typed], origin, point_if_unsure
    )


def _links(bids: Table, key: str, column: Column, zones: list[str], point_if_unsure: bool) -> Table:
    first = _first_rows(bids, key, _groups(bids, column))[0]
    rows = list(first.values())
    if len(zones) != 2:
        message = tr(
            "One capacity can join two zones, and the sheet has {count}. Choose the column of zones.",
            count=len(zones),
        )
        raise UnknownColumns([Fault(bids.place(rows[0], key), message)])
    values, unread = read_column(column, bids[key][rows].tolist(), point_if_unsure)
    if unread is not None:
        raise InputError(
            Fault(bids.place(row, key), own.cause) for row, own in zip(rows, unread, strict=True) if own
        )
    capacities = dict(zip(first, (values * POWER[column.measure]).tolist(), strict=True))
    if len(set(capacities.values())) == 1:
        capacities = {None: next(iter(capacities.values()))}
    return Table.from_rows(
        schema.LINKS,
        (
            {"source": source, "target": target, "period": period, "capacity": capacity}
            for source, target in (zones, zones[::-1])
            for period, capacity in capacities.items()
        ),
    )


def _without(bids: Table, moved: dict[str, Column]) -> Table:
    columns = tuple(column for column in bids.columns if column.key not in moved)
    values = {column.key: bids[column.key] for column in columns}
    return replace(bids, columns=columns, values=values).renumbered() if moved else bids
