"""A simulator of the Spanish day-ahead electricity market.

    book = mosim.load("day.xlsx")
    result = mosim.clear(book, rules="spanish")
    mosim.export(result, "results.xlsx")

The names here and in `mosim.bidding` are the whole Python interface. The other subpackages are internal.
"""

from .analysis.result import Result
from .analysis.run import clear
from .files.loading import load
from .files.report.workbook import export
from .market.book import Book
from .market.faults import InputError

__all__ = ["Book", "InputError", "Result", "clear", "export", "load"]
