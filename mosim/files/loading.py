"""Open any input that mosim reads."""

import os
from pathlib import Path

from ..market.book import Book
from ..market.faults import refuse_errors
from ..market.progress import Progress, unwatched
from ..market.validation import validate
from .book_reader import read_grids
from .delimited import read_delimited
from .disk import read_bytes
from .neighbour_prices import with_neighbour_prices
from .omie.bundle import find_bundle
from .omie.day import read_day
from .spreadsheet import OLE_MARK, ZIP_MARK, read_spreadsheet


def load(path: str | os.PathLike[str], *, neighbour_prices: str | os.PathLike[str] | None = None) -> Book:
    """Read a workbook, a CSV of bids, or an OMIE day: a zip, a folder, or its CAB or DET file.

    `neighbour_prices` is a file of Date, Period and Price for the border with a fixed exchange.
    Faulty input raises `InputError`, which lists every fault.
    """
    book = read_book(Path(path), Path(neighbour_prices) if neighbour_prices else None)
    refuse_errors(validate(book, for_clearing=False))
    return book


def read_book(path: Path, neighbour_prices: Path | None = None, progress: Progress = unwatched) -> Book:
    """Read a book, faulty cells and all. Only a file whose layout cannot be understood is refused."""
    progress(f"Reading {path.name}", 0)
    data = None if os.path.isdir(path) else read_bytes(path)  # noqa: PTH112 - never raises
    if bundle := find_bundle(path, data):
        book = read_day(bundle)
    elif data and data.startswith((ZIP_MARK, OLE_MARK)):
        grids = read_spreadsheet(data, path.name)
        progress(f"Reading {path.name}", 0.6)
        book = read_grids(grids, path)
    else:
        book = read_grids([read_delimited(data or b"", path.name)], path)
    progress(f"Reading {path.name}", 0.9)
    return with_neighbour_prices(book, neighbour_prices) if neighbour_prices else book
