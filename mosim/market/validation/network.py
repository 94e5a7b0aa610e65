"""Faults in the links and borders."""

from collections.abc import Iterator

import numpy as np

from ...arrays import UNLIMITED
from ...faults import Fault, Place, warning
from ...language import tr
from ...sheets.table import Table
from ..book import Book
from ..period_words import in_period

MAX_ZONES = 100


def network_faults(book: Book) -> Iterator[Fault]:
    links = book.links
    for row in np.flatnonzero((links["source"] == links["target"]) & links.is_filled("source")):
        yield Fault(
            links.place(row, "target"),
            tr("A link must join two zones, not {zone} to itself.", zone=links["source"][row]),
        )
    yield from _given_twice(book, links, "source", "target")
    yield from _given_twice(book, book.borders, "zone", "neighbour")
    yield from _border_terms(book.borders)
    yield from _endless_trade(book)
    yield from _stray_zones(book)


def _given_twice(book: Book, table: Table, near: str, far: str) -> Iterator[Fault]:
    seen: dict[tuple[str, str, int], int] = {}
    reported = set()
    rows, periods = table.by_period(table.is_filled(near) & table.is_filled(far), book.auction.periods)
    for row, period in zip(rows.tolist(), periods.tolist(), strict=True):
        first = seen.setdefault((table[near][row], table[far][row], period), row)
        if first != row and row not in reported:
            reported.add(row)
            yield Fault(
                table.place(row, "period"),
                tr(
                    "{source} to {target} in {when} is already in row {row}.",
                    source=table[near][row],
                    target=table[far][row],
                    when=in_period(book.settings, period),
                    row=table.row_number(first),
                ),
            )


def _border_terms(borders: Table) -> Iterator[Fault]:
    stated = borders.is_blank()
    for key in ("price", "exchange"):
        stated = stated | borders.is_filled(key) | borders.is_unread(key)
    for row in np.flatnonzero(~stated):
        yield Fault(borders.place(row, "price"), tr("A border needs a Price or a fixed Exchange."))
    for key, sign in (("exports", 1), ("imports", -1)):
        for row in np.flatnonzero(sign * borders.measured("exchange") > np.abs(borders.measured(key))):
            yield Fault(
                borders.place(row, "exchange"),
                tr("The exchange is above the {column}.", column=tr(borders.column(key).title)),
            )


def _endless_trade(book: Book) -> Iterator[Fault]:
    """Buying from one neighbour to sell to a dearer one, with no limit on the way, has no end."""
    network, borders = book.auction.network, book.borders
    for period in np.flatnonzero((network.import_limit == UNLIMITED).any(axis=0)):
        reaches = (network.capacity[period] == UNLIMITED) | np.eye(len(book.auction.zones), dtype=bool)
        reaches = np.linalg.matrix_power(reaches, len(reaches))
        price = network.border_price[:, period]
        endless = (
            np.outer(
                network.import_limit[:, period] == UNLIMITED, network.export_limit[:, period] == UNLIMITED
            )
            & reaches[np.ix_(network.border_zone, network.border_zone)]
            & (price[:, None] < price)
        )
        for cheap, dear in np.argwhere(endless)[:1]:
            row = int(
                np.argmax((borders["neighbour"] == network.neighbours[cheap]) & ~borders.is_filled("imports"))
            )
            yield Fault(
                borders.place(row, "imports"),
                tr(
                    "In {when}, energy could be bought from {cheap} and sold dearer to {dear} without end. "
                    "Give one of them a capacity.",
                    when=in_period(book.settings, period),
                    cheap=network.neighbours[cheap],
                    dear=network.neighbours[dear],
                ),
            )
            return


def _stray_zones(book: Book) -> Iterator[Fault]:
    """A misspelt zone would clear as a market of its own."""
    zones, units = book.auction.zones, book.auction.units
    if len(zones) > MAX_ZONES:
        yield Fault(
            Place(sheet=tr("Units")),
            tr(
                "The book names {count:,} zones. mosim clears up to {most}.", count=len(zones), most=MAX_ZONES
            ),
        )
        return
    links = book.auction.network.links
    for zone, name in enumerate(zones if len(zones) > 1 else ()):
        degree, members = sum(source == zone for source, _ in links), np.flatnonzero(units.zone == zone)
        if len(members) and not degree:
            first, unit = members[0], units.name[members[0]]
            place = (
                book.units.place(units.row[first], "zone")
                if units.row[first] >= 0
                else Place(sheet=tr("Units"))
            )
            yield warning(
                place,
                tr(
                    "{unit}'s zone {zone} has no link to another zone, so it clears on its own.",
                    unit=unit,
                    zone=name,
                ),
            )
        elif not len(members) and degree < 2:
            for table, key in ((book.links, "source"), (book.links, "target"), (book.borders, "zone")):
                if name in table[key]:
                    place = table.place(int(np.argmax(table[key] == name)), key)
                    yield warning(
                        place,
                        tr("No unit is in zone {zone}. Check that Units spells it the same.", zone=name),
                    )
                    break
