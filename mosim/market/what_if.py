"""Changes laid over a book without touching it."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Bools, positions
from ..language import N_, tr
from ..sheets.table import Table
from .book import Book
from .edits import adjusted, grain, with_numbers

CONDITIONS = {
    N_("Indivisible blocks"): ("bids", ("indivisible",)),
    N_("Ramps"): ("units", ("ramp_up", "ramp_down", "start_up", "shut_down")),
    N_("Minimum income"): ("units", ("fixed", "variable")),
    N_("Scheduled stops"): ("bids", ("stop",)),
    N_("Link limits"): ("links", ("capacity",)),
}
"""Each kind of condition that can be switched off, with its cells."""
NOTE_OPENINGS = ("What-if", "Hipótesis")
"""How the note of a what-if begins, in whichever language it was written."""


@dataclass(frozen=True)
class WhatIf:
    """Changes are in per cent. They keep every row in its place, so a result still points at the book's."""

    demand: int = 0
    output: tuple[tuple[str, int], ...] = ()
    """By technology, like `fuel`."""
    fuel: tuple[tuple[str, int], ...] = ()
    """Scales the technology's costs, variable terms and positive bid prices."""
    out: tuple[str, ...] = ()
    """Units that offer nothing."""
    off: tuple[str, ...] = ()
    """Keys of `CONDITIONS`."""

    def __str__(self) -> str:
        parts = [tr("demand {change:+} %", change=self.demand)] if self.demand else []
        parts += [
            tr("{technology} output {change:+} %", technology=name, change=change)
            for name, change in self.output
        ]
        parts += [
            tr("{technology} fuel {change:+} %", technology=name, change=change) for name, change in self.fuel
        ]
        parts += [tr("{unit} out", unit=name) for name in self.out] + [
            tr("{conditions} off", conditions=tr(kind).lower()) for kind in self.off
        ]
        return ", ".join(parts)

    def applied_to(self, book: Book) -> Book:
        if self == WhatIf():
            return book
        units, changed = book.auction.units, book
        names = units.name.tolist()
        of_rows = {key: positions(book.table(key)["unit"], names) for key in ("units", "block_orders")}
        of_rows["bids"] = book.auction.bid_units

        def rows(chosen: Bools) -> dict[str, Bools]:
            # The last entry is for rows that name no unit.
            return {key: np.append(chosen, False)[unit] for key, unit in of_rows.items()}

        if self.demand:
            changed = _energy_scaled(changed, rows(~units.sells), 1 + self.demand / 100)
        for technology, change in self.output:
            changed = _energy_scaled(
                changed, rows(units.sells & (units.technology == technology)), 1 + change / 100
            )
        for technology, change in self.fuel:
            changed = _fuel_scaled(
                changed, rows(units.sells & (units.technology == technology)), 1 + change / 100
            )
        if self.out:
            changed = _energy_scaled(changed, rows(np.isin(units.name, self.out)), 0)
        for sheet, keys in (CONDITIONS[kind] for kind in self.off):
            for key in keys:
                filled = np.flatnonzero(changed.table(sheet).is_filled(key))
                changed = changed.with_table(
                    changed.table(sheet).with_cells(key, filled, [None] * len(filled))
                )
        return changed.with_note(tr("What-if: {changes}.", changes=self))


def _energy_scaled(book: Book, chosen: dict[str, Bools], factor: float) -> Book:
    """Energies are cut down to whole lots and the maximum grows with them, so a valid book stays valid."""

    def scaled(table: Table, key: str) -> Table:
        rows, step = np.flatnonzero(chosen[table.sheet.key]), grain(book, table, key)
        return with_numbers(table, key, rows, np.floor(table[key][rows] * factor / step + 1e-9) * step)

    units, rows = book.units, np.flatnonzero(chosen["units"])
    if factor > 1:
        units = adjusted(book, units, "max_power", rows, factor)
    elif factor == 0:
        units = adjusted(book, adjusted(book, units, "initial_power", rows, 0), "min_power", rows, 0)
    bids = scaled(scaled(book.bids, "energy"), "minimum")
    return book.with_table(bids).with_table(units).with_table(scaled(book.block_orders, "energy"))


def _fuel_scaled(book: Book, chosen: dict[str, Bools], factor: float) -> Book:
    for table in (book.bids, book.block_orders):
        rows, column = np.flatnonzero(chosen[table.sheet.key] & (table["price"] > 0)), table.column("price")
        cap = book.settings.price_cap / column.factor
        prices = adjusted(book, table, "price", rows, factor)["price"][rows]
        book = book.with_table(with_numbers(table, "price", rows, np.minimum(prices, cap)))
    for key in ("cost", "variable"):
        book = book.with_table(adjusted(book, book.units, key, np.flatnonzero(chosen["units"]), factor))
    return book
