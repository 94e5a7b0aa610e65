"""Give a book's fixed exchanges their neighbour's prices, from a file of Date, Period and Price."""

import datetime as dt
from pathlib import Path

import numpy as np

from ..market import cells
from ..market.book import Book
from ..market.faults import Fault, InputError, listed, refusal
from ..market.schema import PRICE, Column, Kind, Sheet
from .delimited import read_delimited
from .disk import read_bytes
from .headers import read_table
from .spreadsheet import OLE_MARK, ZIP_MARK, read_spreadsheet

_SHEET = Sheet(
    "neighbour_prices",
    "Prices",
    (
        Column("date", "Date", Kind.AS_TYPED, required=True),
        Column("period", "Period", Kind.PERIODS, required=True),
        Column("price", "Price", Kind.NUMBER, required=True, measure="EUR/MWh", measures=PRICE),
    ),
)


def with_neighbour_prices(book: Book, path: Path) -> Book:
    """Return the book with the prices in its Borders sheet, and a note that says what was done."""
    borders, day = book.borders, book.settings.date
    fixed = borders.is_filled("exchange")
    fixed = fixed if fixed.any() else borders.is_filled("neighbour")
    neighbours = sorted(set(borders["neighbour"][fixed]))
    if day is None:
        raise refusal(path.name, "These prices go by date, and the book has no Date in its Market sheet.")
    if len(neighbours) > 1:
        raise refusal(
            path.name,
            f"The book has borders with {listed(neighbours)}. Type their prices in Borders.",
        )
    prices = _day_prices(book, path)
    if not neighbours:
        return book.with_note(f"{path.name} was not used: the book has no border with a neighbour.")
    if np.isnan(prices).all():
        return book.with_note(f"{path.name} was not used: it has no prices for {day}.")

    rows, periods = borders.by_period(fixed, len(prices))
    others = np.setdiff1d(np.arange(len(borders)), rows)
    spread = borders.take(np.concatenate([rows, others])).with_cells(
        "period", range(len(rows)), (periods + 1).tolist()
    )
    known, column = np.flatnonzero(~np.isnan(prices[periods])), borders.column("price")
    spread = spread.with_cells(
        "price", known, (prices[periods[known]] / column.measures[column.measure]).tolist()
    )
    # With both capacities and a price, the neighbour bids for itself, and the exchange need not be fixed.
    freed = known[spread.is_filled("imports")[known] & spread.is_filled("exports")[known]]
    spread = spread.with_cells("exchange", freed, [None] * len(freed))
    gaps = [str(period + 1) for period in np.flatnonzero(np.isnan(prices))]
    note = f"The prices of {neighbours[0]} are from {path.name}" + (
        f", which lacks period {listed(gaps)}." if gaps else "."
    )
    return book.with_table(spread).with_note(note)


def _day_prices(book: Book, path: Path) -> np.ndarray:
    data = read_bytes(path)
    is_workbook = data.startswith((ZIP_MARK, OLE_MARK))
    table = read_table(
        read_spreadsheet(data, path.name)[0] if is_workbook else read_delimited(data, path.name), _SHEET
    )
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
            Fault(table.place(row, "period"), f"The book's day has only {book.auction.periods} periods.")
        )
    if faults:
        raise InputError(faults)
    prices = np.full(book.auction.periods, np.nan)
    rows, periods = table.by_period(today, len(prices))
    for row in np.delete(rows, np.unique(periods, return_index=True)[1])[:1]:
        raise InputError([Fault(table.place(row, "period"), "This period already has a price.")])
    prices[periods] = table.measured("price")[rows]
    hours = round(len(prices) * book.settings.hours)
    if hours < len(prices) and sorted(periods.tolist()) == list(range(hours)):
        return np.repeat(prices[:hours], len(prices) // hours)  # Hourly prices for a day of shorter periods.
    return prices
