"""A sample's own words, which are mosim's and so are translated, unlike those of a user's book."""

import re

from mosim.language import later, tr
from mosim.market.book import Book
from mosim.market.table import Table

WORDS = (
    later("A Spanish-style day (invented)"),
    later("Two-unit company"),
    later("Seven-unit company (invented prices)"),
    later("Every agent, unit and bid in this workbook is invented."),
    later("None stands for a real company or plant."),
    later("The bids are invented."),
    later("The bids are those of Pierre Pinson's lecture on day-ahead market clearing."),
    later("The bids are those of Galiana and Conejo's auction example, with two misprints mended."),
    later("The bids are invented so as to give the results of Fumagalli's two-node example."),
    later("The bids are those of Galiana and Conejo."),
    later("The unit data are invented."),
    later("The plants and prices are those of the example in Conejo's lecture on multi-market bidding."),
    later("The price history is invented."),
    later("The plants are those of the case study in Conejo's lecture."),
    later("Nuclear"),
    later("Combined cycle"),
    later("Pumped storage"),
    later("Pumping"),
    later("Coal"),
    later("Hydro"),
    later("Retailer"),
    later("Solar"),
    later("Wind"),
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
