"""Faults in the Units sheet and in the complex conditions."""

from collections.abc import Iterator

import numpy as np

from ...arrays import WH
from ...faults import Fault, warning
from ...language import tr
from ..book import Book
from ..settings import Settings
from .bids import about, once_a_row
from .reach import unreachable_blocks

_STOP_HOURS = 3
_SELLER_COLUMNS = ("ramp_up", "ramp_down", "start_up", "shut_down", "fixed", "variable")


def condition_faults(book: Book, settings: Settings) -> Iterator[Fault]:
    yield from _unit_rows(book)
    yield from _power_limits(book)
    yield from _conditions_on_buyers(book)
    yield from _misplaced_flags(book)
    yield from _conditions_without_terms(book)
    yield from _excessive_income(book)
    yield from unreachable_blocks(book, settings)


def _unit_rows(book: Book) -> Iterator[Fault]:
    table, units, bid_units = book.units, book.auction.units, book.auction.bid_units
    used = {*units.name[np.unique(bid_units[bid_units >= 0])], *book.block_orders["unit"]}
    used |= {*book.contracts["seller"], *book.contracts["buyer"]}
    for row, name in enumerate(table["unit"]):
        if name and (first := units.row[units.index[name]]) != row:
            yield Fault(
                table.place(row, "unit"),
                tr("{unit} is already in row {row}.", unit=name, row=table.row_number(first)),
            )
        elif name and name not in used:
            yield warning(
                table.place(row, "unit"),
                tr("{unit} has no bids. Check that Bids spells it the same.", unit=name),
            )
    for key in ("seller", "buyer"):
        for row, name in enumerate(book.contracts[key]):
            if name and name not in units.index:
                yield Fault(
                    book.contracts.place(row, key), tr("{unit} is in neither Bids nor Units.", unit=name)
                )


def _power_limits(book: Book) -> Iterator[Fault]:
    table, blocks = book.units, book.auction.blocks
    for key in ("min_power", "initial_power"):
        for row in np.flatnonzero(table.measured(key) > table.measured("max_power")):
            message = tr(
                "{unit}'s {column} is above its Max power.",
                unit=table["unit"][row],
                column=tr(table.column(key).title),
            )
            yield Fault(table.place(row, key), message)
    for block in once_a_row(book, (blocks.minimum > blocks.energy) & (blocks.energy >= 0)):
        place, unit, when = about(book, block, "minimum")
        yield Fault(
            place, tr("{unit}'s Minimum in {when} is more than the block's energy.", unit=unit, when=when)
        )


def _conditions_on_buyers(book: Book) -> Iterator[Fault]:
    table, units, blocks = book.units, book.auction.units, book.auction.blocks
    rows = units.row[~units.sells & (units.row >= 0)]
    rule = tr("Only sellers may have complex conditions.")
    for key in _SELLER_COLUMNS:
        # An income term of zero asks for nothing, but a ramp of zero is a limit.
        stated = table[key][rows] > 0 if key in ("fixed", "variable") else table.is_filled(key)[rows]
        for row in rows[stated]:
            message = tr(
                "{unit} is a buyer and has a {column}. {rule}",
                unit=table["unit"][row],
                column=tr(table.column(key).title),
                rule=rule,
            )
            yield Fault(table.place(row, key), message)
    for key, flagged in (("indivisible", blocks.indivisible), ("stop", blocks.stop)):
        for block in once_a_row(book, flagged & ~units.sells[blocks.unit]):
            place, unit, _ = about(book, block, key)
            yield Fault(
                place,
                tr(
                    "{unit} is a buyer and has a block marked {column}. {rule}",
                    unit=unit,
                    column=tr(book.bids.column(key).title),
                    rule=rule,
                ),
            )


def _misplaced_flags(book: Book) -> Iterator[Fault]:
    units, blocks = book.auction.units, book.auction.blocks
    for key, flagged in (("indivisible", blocks.indivisible), ("stop", blocks.stop)):
        for block in once_a_row(book, flagged & (blocks.position > 0) & units.sells[blocks.unit]):
            place, unit, when = about(book, block, key)
            title = tr(book.bids.column(key).title)
            yield Fault(
                place,
                tr(
                    "Only {unit}'s first, cheapest block in {when} may be marked {column}.",
                    unit=unit,
                    when=when,
                    column=title,
                ),
            )
    for block in once_a_row(book, blocks.stop & (blocks.period * book.settings.hours >= _STOP_HOURS)):
        place, unit, when = about(book, block, "stop")
        yield Fault(
            place,
            tr(
                "{unit} has a scheduled stop in {when}. It is allowed in the first three hours only.",
                unit=unit,
                when=when,
            ),
        )


def _conditions_without_terms(book: Book) -> Iterator[Fault]:
    auction, units = book.auction, book.auction.units
    is_named = np.append(book.units.is_filled("condition"), False)[units.row]
    for unit in np.flatnonzero(is_named & units.sells & auction.has_bids & ~auction.asks_income):
        yield warning(
            book.units.place(units.row[unit], "condition"),
            tr(
                "{unit}'s Condition has no effect, because none of the terms that it uses is above zero. "
                "Its bids are treated as if it had none.",
                unit=units.name[unit],
            ),
        )


def _excessive_income(book: Book) -> Iterator[Fault]:
    units, blocks = book.auction.units, book.auction.blocks
    prices = np.clip(blocks.price, book.settings.price_floor, book.settings.price_cap)
    energy = np.bincount(blocks.unit, blocks.energy / WH, len(units))
    own = np.bincount(blocks.unit, blocks.energy / WH * prices, len(units))
    asked = np.minimum(units.fixed, 1e15) + np.minimum(units.variable, 1e15) * energy
    for unit in np.flatnonzero(
        units.has_minimum_income & units.sells & (energy > 0) & (asked > 2 * own + 1e-6)
    ):
        yield warning(
            book.units.place(units.row[unit], "variable" if units.variable[unit] else "fixed"),
            tr(
                "{unit} asks {asked:,.2f} EUR for its whole bid, more than twice the {own:,.2f} EUR that it "
                "makes at its own prices. The operator would refuse that.",
                unit=units.name[unit],
                asked=asked[unit],
                own=own[unit],
            ),
        )
