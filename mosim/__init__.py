"""A simulator of the Spanish day-ahead electricity market.

    book = mosim.load("day.xlsx")
    result = mosim.clear(book, rules="spanish")
    mosim.export(result, "results.xlsx")

The names here and in `mosim.bidding` are the whole Python interface. The other subpackages are internal.
"""

from .clearing.run import clear
from .faults import InputError
from .files.loading import load
from .files.reports.workbook import export
from .market.book import Book
from .result import Result

__all__ = ["Book", "InputError", "Result", "clear", "export", "load"]
