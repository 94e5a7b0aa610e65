"""Give a book's fixed exchanges their neighbour's prices, from a file of Date, Period and Price."""

import datetime as dt
import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..arrays import Bools, Floats
from ..faults import Fault, InputError, listed, refusal
from ..language import N_, tr, translations
from ..market.book import Book
from ..market.schema import BIDS
from ..sheets import cells
from ..sheets.schema import PRICE, Column, Kind, Sheet
from ..sheets.table import Table
from .disk import decode, read_bytes
from .formats.grid import Grid
from .formats.spreadsheet import read_any
from .layout.clock import Clock
from .layout.header import find_header
from .layout.naming import column_named
from .layout.table_reader import read_table

_SHEET = Sheet(
    "neighbour_prices",
    "Prices",
    (
        Column("date", "Date", Kind.AS_TYPED, required=True),
        Column("period", "Period", Kind.PERIODS, required=True),
        Column("price", "Price", Kind.NUMBER, required=True, measure="EUR/MWh", measures=PRICE),
    ),
)
_FROM_FILE = N_("The prices of {neighbour} are from {file}.")
_WITH_GAPS = N_("The prices of {neighbour} are from {file}, which lacks period {gaps}.")


def with_neighbour_prices(book: Book, path: Path) -> Book:
    """Return the book with the prices in its Borders sheet, and a note that says what was done."""
    prices = read_neighbour_prices(book, path)
    if reason := why_unused(book, prices, path):
        return book.with_note(reason)
    return with_prices(book, prices, path)


def read_neighbour_prices(book: Book, path: Path) -> Floats:
    """Return a file's price for each period of the book's day, with NaN where it has none."""
    if book.settings.date is None:
        raise refusal(path.name, tr("These prices go by date, and the book has no Date in its Market sheet."))
    neighbours = neighbours_to_price(book)
    if len(neighbours) > 1:
        raise refusal(
            path.name,
            tr(
                "The book has borders with {neighbours}. Type their prices in Borders.",
                neighbours=listed(neighbours),
            ),
        )
    return day_prices(book, price_grid(path))


def why_unused(book: Book, prices: Floats, path: Path) -> str:
    """Return why a file's prices are of no use to a book, or "" if they are."""
    if not neighbours_to_price(book):
        return tr("{file} was not used: the book has no border with a neighbour.", file=path.name)
    if np.isnan(prices).all():
        return tr("{file} was not used: it has no prices for {day}.", file=path.name, day=book.settings.date)
    return ""


def neighbours_to_price(book: Book) -> list[str]:
    return sorted(set(book.borders["neighbour"][_rows_to_price(book)]))


def with_prices(book: Book, prices: Floats, path: Path) -> Book:
    """Return the book with a file's prices, which `why_unused` has nothing against."""
    priced = _with_source_note(book, prices, path).with_table(_priced_borders(book, prices))
    published = book.published
    if published is None or not _is_same_day(book, published.original):
        return priced
    # The neighbour's prices are an input of the real day, not an edit of it.
    original = published.original
    if neighbours_to_price(original) != neighbours_to_price(book):
        return priced
    original = _with_source_note(original, prices, path).with_table(_priced_borders(original, prices))
    return replace(priced, published=replace(published, original=original, neighbour_file=path))


def _is_same_day(book: Book, other: Book) -> bool:
    one, two = book.settings, other.settings
    return (one.date, one.period_minutes) == (two.date, two.period_minutes)


def _rows_to_price(book: Book) -> Bools:
    """Return the rows of Borders with a fixed exchange or, if there are none, all of them."""
    borders = book.borders
    fixed = borders.is_filled("exchange")
    if not fixed.any():
        return borders.is_filled("neighbour")
    if book.published and book.published.neighbour_file:
        # An earlier file may have freed some periods, and this one replaces it in those too.
        return np.isin(borders["neighbour"], borders["neighbour"][fixed])
    return fixed


def _priced_borders(book: Book, prices: Floats) -> Table:
    borders = book.borders
    rows, periods = borders.by_period(_rows_to_price(book), len(prices))
    others = np.setdiff1d(np.arange(len(borders)), rows)
    spread = borders.take(np.concatenate([rows, others]))
    spread = spread.with_cells("period", range(len(rows)), (periods + 1).tolist())
    known = np.flatnonzero(~np.isnan(prices[periods]))
    column = borders.column("price")
    typed = prices[periods[known]] / column.factor
    spread = spread.with_cells("price", known, typed.tolist())
    # With both capacities and a price, the neighbour bids for itself, and the exchange need not be fixed.
    freed = known[spread.is_filled("imports")[known] & spread.is_filled("exports")[known]]
    return spread.with_cells("exchange", freed, [None] * len(freed))


def _with_source_note(book: Book, prices: Floats, path: Path) -> Book:
    """Say where the prices are from, and drop the notes that this makes untrue."""
    neighbour = neighbours_to_price(book)[0]
    gaps = [str(period + 1) for period in np.flatnonzero(np.isnan(prices))]
    outdated = [f"{path.name} "]  # A note on why a file was not used begins with its name.
    if not gaps:
        for text in translations(_FROM_FILE):
            outdated.append(text.partition("{file}")[0].format(neighbour=neighbour))
    book = book.without_notes(lambda note: note.startswith(tuple(outdated)))
    note = tr(_WITH_GAPS if gaps else _FROM_FILE, neighbour=neighbour, file=path.name, gaps=listed(gaps))
    return book.without_notes(note.__eq__).with_note(note)


def has_price_header(head: bytes) -> bool:
    """Tell whether the first bytes of a text file name the three columns, and are not those of bids."""
    for line in decode(head).splitlines():
        titles = [title.strip('" ') for title in re.split(r"[,;\t|]", line)]
        # Naming a column is slow, and a folder may hold many other files.
        if not re.search("pr[ei]", line, re.IGNORECASE):
            continue
        if len(_columns_named(_SHEET, titles)) == len(_SHEET.columns):
            return "energy" not in _columns_named(BIDS, titles)
    return False


def _columns_named(sheet: Sheet, titles: list[str]) -> set[str]:
    return {named.column.key for title in titles if (named := column_named(sheet, title))}


def price_grid(path: Path, data: bytes | None = None) -> Grid:
    """Return the sheet of a file that looks most like a table of prices."""
    grids = read_any(read_bytes(path) if data is None else data, path.name) or [Grid(path.name, "", [])]
    return max(grids, key=lambda own: len(find_header(own, _SHEET)[1]))


def check_price_file(path: Path) -> None:
    """Refuse a file that is no table of prices, whatever the day."""
    read_table(price_grid(path), _SHEET)


def day_prices(book: Book, grid: Grid) -> Floats:
    table = read_table(grid, _SHEET, clock=Clock(book.settings.period_minutes))
    dates: dict[object, dt.date | None] = {}
    faults = []
    for first, typed in enumerate(table["date"]):
        if typed not in dates:
            try:
                dates[typed] = cells.as_datetime(typed).date()
            except cells.CellError as error:
                dates[typed] = None
                faults.append(Fault(table.place(first, "date"), str(error)))
    today = np.array([dates[typed] == book.settings.date for typed in table["date"]], dtype=bool)
    for key in ("period", "price"):
        for row in np.flatnonzero(today & table.is_unread(key)):
            faults.append(Fault(table.place(row, key), table.unread[key][row].cause))
    for row in np.flatnonzero(today & (table["period"][:, 1] > book.auction.periods))[:1]:
        faults.append(
            Fault(
                table.place(row, "period"),
                tr("The book's day has only {periods} periods.", periods=book.auction.periods),
            )
        )
    if faults:
        raise InputError(faults)
    prices = np.full(book.auction.periods, np.nan)
    rows, periods = table.by_period(today, len(prices))
    for row in np.delete(rows, np.unique(periods, return_index=True)[1])[:1]:
        raise InputError([Fault(table.place(row, "period"), tr("This period already has a price."))])
    prices[periods] = table.measured("price")[rows]
    hours = round(len(prices) * book.settings.hours)
    if hours < len(prices) and sorted(periods.tolist()) == list(range(hours)):
        return np.repeat(prices[:hours], len(prices) // hours)  # Hourly prices for a day of shorter periods.
    return prices
