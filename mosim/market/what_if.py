"""Changes laid over a book without touching it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..arrays import Bools, Ints, objects, positions, take_or
from ..language import N_, tr
from .book import Book
from .conditions import Condition
from .edits import adjusted, grain, with_numbers

_RAMPS = (Condition.RAMPS, Condition.START_UP_RAMPS)
CONDITIONS = {
    N_("Indivisible blocks"): ("bids", ("indivisible",)),
    N_("Ramps"): ("units", tuple(column for ramps in _RAMPS for column in ramps.limit_columns)),
    **{
        condition.words: ("units", condition.limit_columns)
        for condition in Condition
        if condition.limit_columns and condition not in _RAMPS
    },
    N_("Minimum income"): ("units", ("fixed", "variable")),
    N_("Scheduled stops"): ("bids", ("stop",)),
    N_("Link limits"): ("links", ("capacity",)),
}
"""Each kind of condition that can be switched off, with its cells. The four ramps share one switch."""
NOTE_OPENINGS = ("What-if", "Hipótesis")
"""How the note of a what-if begins, in whichever language it was written."""

_Rows = dict[str, Ints]
"""By sheet: the rows of some units."""


@dataclass(frozen=True)
class WhatIf:
    """Changes are in per cent. They keep every row in its place, so a result still points at the book's."""

    demand: float = 0
    output: tuple[tuple[str, float], ...] = ()
    """By technology, like `fuel`."""
    fuel: tuple[tuple[str, float], ...] = ()
    """Scales the technology's costs, variable terms and positive bid prices."""
    out: tuple[str, ...] = ()
    """Units that offer nothing."""
    off: tuple[str, ...] = ()
    """Keys of `CONDITIONS`."""
    family_of: Mapping[str, str] = field(default_factory=dict, compare=False)
    """For a book whose many technologies are folded: the English name under which each is changed."""

    def _folded(self, technology: str) -> str:
        return self.family_of.get(technology, technology)

    def technology_title(self, name: str) -> str:
        """A family's name is one of mosim's own words. Any other is the user's."""
        return tr(name) if name in self.family_of.values() else name

    def fuel_factor(self, technology: str) -> float:
        """Return what a seller's positive prices are multiplied by, given its Technology."""
        return 1 + dict(self.fuel).get(self._folded(technology), 0) / 100

    def __str__(self) -> str:
        parts = [tr("demand {change:+g} %", change=self.demand)] if self.demand else []
        parts += [
            tr("{technology} output {change:+g} %", technology=self.technology_title(name), change=change)
            for name, change in self.output
        ]
        parts += [
            tr("{technology} fuel {change:+g} %", technology=self.technology_title(name), change=change)
            for name, change in self.fuel
        ]
        parts += [tr("{unit} out", unit=name) for name in self.out]
        parts += [tr("{conditions} off", conditions=tr(kind).lower()) for kind in self.off]
        return ", ".join(parts)

    def applied_to(self, book: Book) -> Book:
        if self == WhatIf():
            return book
        units = book.auction.units
        unit_of_row = {
            key: positions(book.table(key)["unit"], units.name.tolist()) for key in ("units", "block_orders")
        }
        unit_of_row["bids"] = book.auction.bid_units

        def rows_of(is_chosen: Bools) -> _Rows:
            return {key: np.flatnonzero(take_or(is_chosen, unit, False)) for key, unit in unit_of_row.items()}

        def sellers_of(technology: str) -> _Rows:
            return rows_of(units.sells & (objects(map(self._folded, units.technology)) == technology))

        if self.demand:
            book = _energy_scaled(book, rows_of(~units.sells), 1 + self.demand / 100)
        for technology, change in self.output:
            book = _energy_scaled(book, sellers_of(technology), 1 + change / 100)
        for technology, change in self.fuel:
            book = _fuel_scaled(book, sellers_of(technology), 1 + change / 100)
        if self.out:
            book = _energy_scaled(book, rows_of(np.isin(units.name, self.out)), 0)
        for kind in self.off:
            book = _blanked(book, *CONDITIONS[kind])
        return book.with_note(tr("What-if: {changes}.", changes=self))


def _blanked(book: Book, sheet: str, keys: tuple[str, ...]) -> Book:
    table = book.table(sheet)
    for key in keys:
        filled = np.flatnonzero(table.is_filled(key))
        table = table.with_cells(key, filled, [None] * len(filled))
    return book.with_table(table)


def _energy_scaled(book: Book, rows: _Rows, factor: float) -> Book:
    """Energies are cut down to whole lots and the maximum grows with them, so a valid book stays valid."""
    for sheet, key in (("bids", "energy"), ("bids", "minimum"), ("block_orders", "energy")):
        table = book.table(sheet)
        lot = grain(book, table, key)
        # A product that is whole on paper must not lose a lot to binary rounding.
        lots = np.floor(table[key][rows[sheet]] * factor / lot + 1e-9)
        book = book.with_table(with_numbers(table, key, rows[sheet], lots * lot))
    if factor > 1:
        return _terms_scaled(book, ("max_power",), rows["units"], factor)
    if factor == 0:
        return _terms_scaled(book, ("initial_power", "min_power"), rows["units"], 0)
    return book


def _fuel_scaled(book: Book, rows: _Rows, factor: float) -> Book:
    for table in (book.bids, book.block_orders):
        own = rows[table.sheet.key]
        priced = own[table["price"][own] > 0]
        prices = adjusted(book, table, "price", priced, factor)["price"][priced]
        cap = book.settings.price_cap / table.column("price").factor
        book = book.with_table(with_numbers(table, "price", priced, np.minimum(prices, cap)))
    return _terms_scaled(book, ("cost", "variable"), rows["units"], factor)


def _terms_scaled(book: Book, keys: tuple[str, ...], rows: Ints, factor: float) -> Book:
    """Scale these rows and columns of Units."""
    for key in keys:
        book = book.with_table(adjusted(book, book.units, key, rows, factor))
    return book
