"""Take a team's bid from its book. Its plants, their limits and the rules are the game's, not the book's."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import WH, Bools
from ..faults import Fault, warning
from ..language import tr
from ..market import schema
from ..market.book import Book
from ..market.validation import validate
from ..sheets.table import Table
from .bids import Bid, Block
from .books import unit_rows, with_rules
from .game import Game, Seat

_TERMS = ("fixed", "variable")
_NO_EFFECT = (
    "min_power",
    "initial_power",
    "ramp_up",
    "ramp_down",
    "start_up",
    "shut_down",
    "condition",
    "submitted",
)


def checked_bid(game: Game, seat: Seat, number: int, book: Book) -> tuple[Bid | None, list[Fault]]:
    """Return the bid, or None if the book has errors, and the faults.

    Rows for other units are refused unread, and alike whether the unit exists or not. So the faults, which
    go into the team's report, tell nothing of a rival even if its workbook lands in the wrong folder.
    """
    limits, periods, bids = game.limits(seat, number), game.scenario.periods, book.bids
    is_foreign = np.array([bool(name) and name not in limits for name in bids["unit"]], dtype=bool)
    is_late = ~is_foreign & (bids["period"][:, 1] > periods)
    faults = [
        Fault(
            bids.place(row, "unit"),
            tr("This is not one of your units, which are {units}.", units=", ".join(limits)),
        )
        for row in np.flatnonzero(is_foreign)
    ] + [
        Fault(bids.place(row, "period"), tr("A round has hours 1 to {hours} only.", hours=periods))
        for row in np.flatnonzero(is_late)
    ]
    kept = ~is_foreign & ~is_late & ~bids.is_blank()
    if faults and not kept.any():
        return None, faults

    rows = {name: row for row, name in reversed(list(enumerate(book.units["unit"]))) if name in limits}
    terms = {name: [book.units.cells(key)[row] for key in _TERMS] for name, row in rows.items()}
    units = Table.from_rows(schema.UNITS, unit_rows(game, seat, number, terms))
    own = with_rules(Book(bids=_plain(bids.where(kept), periods), units=units), game, number)
    for fault in validate(own):
        place = fault.place
        if place.table == "bids" and place.row >= 0:
            place = bids.place(np.flatnonzero(kept)[place.row], place.column)
        elif place.table == "units" and place.row >= 0:
            name = units["unit"][place.row]
            if not fault.is_error and not any(limits[name]):
                continue
            place = (
                book.units.place(rows[name], place.column)
                if name in rows
                else replace(place, cell="", row=-1)
            )
        faults.append(replace(fault, place=place))
    faults += _without_effect(book, list(rows.values()), kept)
    faults.sort(key=lambda fault: not fault.is_error)
    return None if any(fault.is_error for fault in faults) else _bid(own).within(limits), faults


def _plain(bids: Table, periods: int) -> Table:
    """Return the rows with the round's hours in place of "all", and with no minimums."""
    every = np.flatnonzero(~bids.is_filled("period") & ~bids.is_unread("period"))
    if len(every):
        bids = bids.with_cells("period", every, [f"1-{periods}"] * len(every))
    return bids.with_cells("minimum", np.arange(len(bids)), [None] * len(bids)) if len(bids) else bids


def _without_effect(book: Book, own_units: list[int], bid_rows: Bools) -> Iterator[Fault]:
    message = tr("This has no effect in a game, which takes only blocks and minimum incomes.")
    is_own = np.isin(np.arange(len(book.units)), own_units)
    stated = [(book.units, key, is_own & book.units.is_filled(key)) for key in _NO_EFFECT]
    stated.append((book.bids, "minimum", bid_rows & book.bids.is_filled("minimum")))
    others = (book.links, book.borders, book.contracts, book.block_orders)
    stated += [(table, table.columns[0].key, ~table.is_blank()) for table in others]
    for table, key, rows in stated:
        if rows.any():
            yield warning(table.place(int(rows.argmax()), key), message)


def _bid(book: Book) -> Bid:
    units, blocks = book.auction.units, book.auction.blocks
    columns = (
        units.name[blocks.unit],
        blocks.period,
        blocks.energy / WH,
        blocks.price,
        blocks.indivisible,
        blocks.stop,
    )
    terms = zip(units.name.tolist(), units.fixed.tolist(), units.variable.tolist(), strict=True)
    return Bid(
        tuple(Block(*cells) for cells in zip(*(column.tolist() for column in columns), strict=True)),
        {name: (fixed, variable) for name, fixed, variable in terms if fixed or variable},
    )
