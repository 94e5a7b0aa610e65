"""Faults in the Units sheet and in the complex conditions."""

from collections.abc import Iterator

import numpy as np

from ..arrays import WH
from ..book import Book
from ..faults import Fault, warning
from .bids import about, once_a_row

_STOP_HOURS = 3
_SELLER_COLUMNS = ("ramp_up", "ramp_down", "start_up", "shut_down", "fixed", "variable")


def condition_faults(book: Book) -> Iterator[Fault]:
    yield from _unit_rows(book)
    yield from _power_limits(book)
    yield from _conditions_on_buyers(book)
    yield from _misplaced_flags(book)
    yield from _excessive_income(book)
    yield from _unreachable_blocks(book)


def _unit_rows(book: Book) -> Iterator[Fault]:
    table, units, bid_units = book.units, book.auction.units, book.auction.bid_units
    used = {*units.name[np.unique(bid_units[bid_units >= 0])], *book.block_orders["unit"]}
    used |= {*book.contracts["seller"], *book.contracts["buyer"]}
    for row, name in enumerate(table["unit"]):
        if name and (first := units.row[units.index[name]]) != row:
            yield Fault(table.place(row, "unit"), f"{name} is already in row {table.row_number(first)}.")
        elif name and name not in used:
            yield warning(
                table.place(row, "unit"), f"{name} has no bids. Check that Bids spells it the same."
            )
    for key in ("seller", "buyer"):
        for row, name in enumerate(book.contracts[key]):
            if name and name not in units.index:
                yield Fault(book.contracts.place(row, key), f"{name} is in neither Bids nor Units.")


def _power_limits(book: Book) -> Iterator[Fault]:
    table, blocks = book.units, book.auction.blocks
    for key in ("min_power", "initial_power"):
        for row in np.flatnonzero(table.measured(key) > table.measured("max_power")):
            message = f"{table['unit'][row]}'s {table.column(key).title} is above its Max power."
            yield Fault(table.place(row, key), message)
    for block in once_a_row(book, (blocks.minimum > blocks.energy) & (blocks.energy >= 0)):
        place, unit, when = about(book, block, "minimum")
        yield Fault(place, f"{unit}'s Minimum in {when} is more than the block's energy.")


def _conditions_on_buyers(book: Book) -> Iterator[Fault]:
    table, units, blocks = book.units, book.auction.units, book.auction.blocks
    rows = units.row[~units.sells & (units.row >= 0)]
    rule = "Only sellers may have complex conditions."
    for key in _SELLER_COLUMNS:
        # An income term of zero asks for nothing, but a ramp of zero is a limit.
        stated = table[key][rows] > 0 if key in ("fixed", "variable") else table.is_filled(key)[rows]
        for row in rows[stated]:
            message = f"{table['unit'][row]} is a buyer and has a {table.column(key).title}. {rule}"
            yield Fault(table.place(row, key), message)
    for key, flagged in (("indivisible", blocks.indivisible), ("stop", blocks.stop)):
        for block in once_a_row(book, flagged & ~units.sells[blocks.unit]):
            place, unit, _ = about(book, block, key)
            yield Fault(
                place, f"{unit} is a buyer and has a block marked {book.bids.column(key).title}. {rule}"
            )


def _misplaced_flags(book: Book) -> Iterator[Fault]:
    units, blocks = book.auction.units, book.auction.blocks
    for key, flagged in (("indivisible", blocks.indivisible), ("stop", blocks.stop)):
        for block in once_a_row(book, flagged & (blocks.position > 0) & units.sells[blocks.unit]):
            place, unit, when = about(book, block, key)
            title = book.bids.column(key).title
            yield Fault(place, f"Only {unit}'s first, cheapest block in {when} may be marked {title}.")
    for block in once_a_row(book, blocks.stop & (blocks.period * book.settings.hours >= _STOP_HOURS)):
        place, unit, when = about(book, block, "stop")
        yield Fault(
            place, f"{unit} has a scheduled stop in {when}. It is allowed in the first three hours only."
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
            f"{units.name[unit]} asks {asked[unit]:,.2f} EUR for its whole bid, more than twice the "
            f"{own[unit]:,.2f} EUR that it makes at its own prices. The operator would refuse that.",
        )


def _unreachable_blocks(book: Book) -> Iterator[Fault]:
    """Follow each ramped unit at the most that it could reach, and find the indivisible blocks above that."""
    auction, units, blocks = book.auction, book.auction.units, book.auction.blocks
    flagged = blocks.indivisible & (blocks.position == 0) & units.has_ramp[blocks.unit]
    for unit in np.unique(blocks.unit[flagged]):
        own = np.arange(*np.searchsorted(blocks.unit, [unit, unit + 1]))
        offered = np.bincount(blocks.period[own], blocks.energy[own], auction.periods)
        whole = {int(blocks.period[block]): block for block in own[flagged[own]]}
        reach, missed = int(units.initial[unit]), []
        least, up, start_up = (int(limit[unit]) for limit in (units.minimum, units.ramp_up, units.start_up))
        for period in range(auction.periods):
            if reach < 0:
                reach = int(offered[period])
            else:
                starting = min(reach, least) + start_up
                running = reach + up if reach >= max(least, 1) else 0
                if period == 0 and running:
                    starting = 0
                reach = int(min(max(starting, running), offered[period]))
            if period in whole and blocks.energy[whole[period]] > reach:
                missed.append((whole[period], reach))
                reach = 0
        for block, most in missed[:1]:
            place, name, when = about(book, block, "indivisible")
            yield warning(
                place,
                f"{name}'s indivisible block of {blocks.energy[block] / WH:g} MWh in {when} can never be "
                f"accepted: its ramp lets it reach {most / WH:g} MWh.",
            )
