"""A sample's own words, which are mosim's and so are translated, unlike those of a user's book."""

import re

from mosim.language import N_, tr
from mosim.market.book import Book
from mosim.sheets.table import Table

WORDS = (
    N_("A Spanish-style day (invented)"),
    N_("Two-unit company"),
    N_("Seven-unit company (invented prices)"),
    N_("Every agent, unit and bid in this workbook is invented."),
    N_("None stands for a real company or plant."),
    N_("The bids are invented."),
    N_("The bids are those of Pierre Pinson's lecture on day-ahead market clearing."),
    N_("The bids are those of Galiana and Conejo's auction example, with two misprints mended."),
    N_("The bids are invented so as to give the results of Fumagalli's two-node example."),
    N_("The bids are those of Galiana and Conejo."),
    N_("The unit data are invented."),
    N_("The plants and prices are those of the example in Conejo's lecture on multi-market bidding."),
    N_("The price history is invented."),
    N_("The plants are those of the case study in Conejo's lecture."),
    N_("Nuclear"),
    N_("Combined cycle"),
    N_("Pumped storage"),
    N_("Pumping"),
    N_("Coal"),
    N_("Hydro"),
    N_("Retailer"),
    N_("Solar"),
    N_("Wind"),
)
"""Those that are not in a sample's title or description."""


def _translated(table: Table, key: str, rows: list[int]) -> Table:
    texts = [" ".join(map(tr, re.split(r"(?<=\.) ", table[key][row]))) for row in rows]
    return table.with_cells(key, rows, texts)


def translated_settings(table: Table) -> Table:
    rows = [row for row, name in enumerate(table["setting"]) if name in ("Name", "Note")]
    return _translated(table, "value", rows)


def translated(book: Book) -> Book:
    """Return a sample with its name, notes and technologies in the present language."""
    units = _translated(book.units, "technology", list(range(len(book.units))))
    return book.with_table(translated_settings(book.market)).with_table(units)
