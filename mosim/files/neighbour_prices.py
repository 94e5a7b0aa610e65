"""Give a book's fixed exchanges their neighbour's prices, from a file of Date, Period and Price."""

import datetime as dt
from pathlib import Path

import numpy as np

from ..language import tr
from ..market import cells
from ..market.book import Book
from ..market.faults import Fault, InputError, listed, refusal
from ..market.schema import PRICE, Column, Kind, Sheet
from .clock import Clock
from .disk import read_bytes
from .grid import Grid
from .headers import find_header, read_table
from .spreadsheet import read_any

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
        raise refusal(path.name, tr("These prices go by date, and the book has no Date in its Market sheet."))
    if len(neighbours) > 1:
        raise refusal(
            path.name,
            tr(
                "The book has borders with {neighbours}. Type their prices in Borders.",
                neighbours=listed(neighbours),
            ),
        )
    prices = _day_prices(book, path)
    if not neighbours:
        return book.with_note(
            tr("{file} was not used: the book has no border with a neighbour.", file=path.name)
        )
    if np.isnan(prices).all():
        return book.with_note(tr("{file} was not used: it has no prices for {day}.", file=path.name, day=day))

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
    note = tr(
        "The prices of {neighbour} are from {file}, which lacks period {gaps}."
        if gaps
        else "The prices of {neighbour} are from {file}.",
        neighbour=neighbours[0],
        file=path.name,
        gaps=listed(gaps),
    )
    return book.with_table(spread).with_note(note)


def _day_prices(book: Book, path: Path) -> np.ndarray:
    grids = read_any(read_bytes(path), path.name) or [Grid(path.name, "", [])]
    grid = max(grids, key=lambda own: len(find_header(own, _SHEET)[1]))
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
