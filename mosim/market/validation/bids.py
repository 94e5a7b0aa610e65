"""Faults in a unit's bid: its side, and its blocks taken together."""

from collections.abc import Iterator

import numpy as np

from ...arrays import WH, Bools, Floats, Index, Ints, positions, to_wh
from ...faults import Fault, Place, warning
from ...language import tr, trn
from ...sheets.table import Table
from ..book import Book
from ..period_words import in_period
from ..settings import Settings


def bid_faults(book: Book) -> Iterator[Fault]:
    if book.bids.is_blank().all() and not len(book.block_orders):
        yield Fault(Place(sheet=tr("Bids"), table="bids"), tr("There are no bids. Add at least one row."))
    yield from _sides(book)
    yield from _too_many_blocks(book)
    yield from _block_order(book)
    yield from _equal_prices(book)
    yield from _too_much_energy(book)
    yield from _finer_than_the_market(book)


def once_a_row(book: Book, wrong: Bools) -> Ints:
    """Return the wrong blocks, but only the first of a row that names several periods."""
    found = np.flatnonzero(wrong)
    return found[np.unique(book.auction.blocks.row[found], return_index=True)[1]]


def about(book: Book, block: Index, column: str) -> tuple[Place, str, str]:
    """Return a block's cell, its unit's name and its period in words."""
    blocks = book.auction.blocks
    when = in_period(book.settings, blocks.period[block])
    return book.bids.place(blocks.row[block], column), book.auction.units.name[blocks.unit[block]], when


def _sides(book: Book) -> Iterator[Fault]:
    units = book.auction.units
    for table in (book.bids, book.block_orders):
        unit = book.auction.bid_units if table is book.bids else positions(table["unit"], units.name.tolist())
        rows = np.flatnonzero(unit >= 0)
        side = units.side[unit[rows]]
        for row in rows[table.is_filled("side")[rows] & (table["side"][rows] != side)]:
            yield Fault(
                table.place(row, "side"),
                tr(
                    "{unit} is to {side} here, but to {other} elsewhere. A unit has one side: give the "
                    "other its own name.",
                    unit=table["unit"][row],
                    side=tr(table["side"][row]),
                    other=tr(units.side[unit[row]]),
                ),
            )
        silent = rows[(units.side == "")[unit[rows]] & ~table.is_unread("side")[rows]]
        for row in silent[np.unique(unit[silent], return_index=True)[1]]:
            message = tr(
                "{unit} has no side. Write sell or buy under Side, here or in Units.", unit=table["unit"][row]
            )
            yield Fault(table.place(row, "side"), message)


def _too_many_blocks(book: Book) -> Iterator[Fault]:
    most = book.settings.max_blocks
    for block in once_a_row(book, book.auction.blocks.position == most):
        place, unit, when = about(book, block, "unit")
        yield Fault(
            place,
            tr(
                "{unit} has more than {most} blocks in {when}, the most that this market allows.",
                unit=unit,
                most=most,
                when=when,
            ),
        )


def _block_order(book: Book) -> Iterator[Fault]:
    auction, blocks = book.auction, book.auction.blocks
    numbered = np.flatnonzero(book.bids["block"][blocks.row] >= 1)
    bid = (blocks.unit * auction.periods + blocks.period)[numbered]
    if not ((np.diff(bid) == 0) & (np.diff(blocks.number[numbered]) <= 0)).any():
        return
    numbered = numbered[np.lexsort((blocks.number[numbered], bid))]
    same_bid = np.diff(bid) == 0
    previous = np.arange(len(blocks))
    previous[numbered[1:][same_bid]] = numbered[:-1][same_bid]
    twice = (previous != np.arange(len(blocks))) & (blocks.number == blocks.number[previous])
    for block in once_a_row(book, twice):
        place, unit, when = about(book, block, "block")
        yield Fault(
            place,
            tr(
                "{unit} has two blocks numbered {block} in {when}.",
                unit=unit,
                block=blocks.number[block],
                when=when,
            ),
        )
    sells, change = auction.units.sells[blocks.unit], blocks.price - blocks.price[previous]
    sided = auction.units.side.astype(bool)[blocks.unit]
    for block in once_a_row(book, sided & ~twice & np.where(sells, change < 0, change > 0)):
        place, unit, when = about(book, block, "price")
        yield Fault(
            place,
            tr(
                "{unit}'s price falls from {before:.2f} to {price:.2f} EUR/MWh in {when}. A seller's prices "
                "must rise from block to block."
                if sells[block]
                else "{unit}'s price rises from {before:.2f} to {price:.2f} EUR/MWh in {when}. A buyer's "
                "prices must fall from block to block.",
                unit=unit,
                before=blocks.price[previous[block]],
                price=blocks.price[block],
                when=when,
            ),
        )


def _equal_prices(book: Book) -> Iterator[Fault]:
    blocks = book.auction.blocks
    equal = np.flatnonzero((blocks.position > 0) & (blocks.price == np.roll(blocks.price, 1)))
    _, firsts, counts = np.unique(blocks.unit[equal], return_index=True, return_counts=True)
    for block, count in zip(equal[firsts], counts, strict=True):
        place, unit, when = about(book, block, "price")
        message = trn(
            count,
            "{unit} has two blocks at {price:.2f} EUR/MWh in {when}.",
            "{unit} has two blocks at {price:.2f} EUR/MWh in {when}, and {more:,} more such pairs.",
            unit=unit,
            price=blocks.price[block],
            when=when,
            more=count - 1,
        )
        yield warning(
            place, tr("{fault} The operator asks for a different price in each block.", fault=message)
        )


def _too_much_energy(book: Book) -> Iterator[Fault]:
    blocks = book.auction.blocks
    maximum, reached = book.auction.units.maximum[blocks.unit], blocks.before + blocks.energy
    for block in once_a_row(book, (blocks.before <= maximum) & (reached > maximum)):
        place, unit, when = about(book, block, "energy")
        yield Fault(
            place,
            tr(
                "{unit}'s blocks reach {energy:.15g} MWh in {when}, "
                "but its Max power allows {most:.15g} MWh.",
                unit=unit,
                energy=reached[block] / WH,
                when=when,
                most=maximum[block] / WH,
            ),
        )


def _finer_than_the_market(book: Book) -> Iterator[Fault]:
    blocks, orders, settings = book.auction.blocks, book.block_orders, book.settings
    yield from _too_fine(book.bids, blocks.row, blocks.energy, blocks.price, settings)
    rows = np.flatnonzero(orders.is_filled("energy") & orders.is_filled("price"))
    energies = to_wh(orders.energy("energy", settings.hours))
    yield from _too_fine(orders, rows, energies[rows], orders.measured("price")[rows], settings)


def _too_fine(table: Table, rows: Ints, energy: Ints, price: Floats, settings: Settings) -> Iterator[Fault]:
    """Warn once for a sheet, at the first of its rows with more decimals than the lot or the tick."""
    ticks = np.clip(price, settings.price_floor, settings.price_cap) / settings.price_tick
    fine_energy = energy % settings.lot != 0
    fine_price = np.abs(ticks - np.rint(ticks)) > 1e-6 + 1e-14 * np.abs(ticks)
    found = np.flatnonzero(fine_energy | fine_price)
    if len(found):
        first = found[rows[found].argmin()]
        count = len(np.unique(rows[found]))
        yield warning(
            table.place(rows[first], "energy" if fine_energy[first] else "price"),
            trn(
                count,
                "This row has more decimals than the lot of {lot:g} MWh or the tick of {tick:g} EUR/MWh. "
                "They are cleared as typed.",
                "This row and {more:,} more have more decimals than the lot of {lot:g} MWh or the tick of "
                "{tick:g} EUR/MWh. They are cleared as typed.",
                more=count - 1,
                lot=settings.lot / WH,
                tick=settings.price_tick,
            ),
        )
