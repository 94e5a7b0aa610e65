"""The blank workbook that people fill in."""

from ..language import tr
from ..market import schema
from ..market.book import Book
from ..market.settings import SETTINGS, Settings
from ..sheets.table import Table


def template() -> Book:
    """Return a book with no bids, every setting at its default, and notes in the present language."""
    defaults = Settings()
    rows = [{"setting": setting.title, "value": getattr(defaults, setting.key)} for setting in SETTINGS]
    notes = (
        tr("Only Bids is needed: one row for each block that a unit offers or asks for."),
        tr("For example: Unit A, Side sell, Period 8-20, Energy 100, Price 45.5."),
        tr("Units gives a unit its agent, zone and conditions. A blank is no condition, never zero."),
        tr("Links joins zones, one direction a row. Borders adds trade with a neighbouring market."),
        tr("Hold the pointer over a header to read what its column means."),
        tr("The unit in a header counts: write Power (MW) for Energy (MWh), or (MW/h) for (MW/min)."),
        tr("Columns may come in any order. Your own columns and sheets are kept."),
    )
    rows_of_notes = tuple((note,) for note in notes)
    notes_sheet = (tr("Notes"), rows_of_notes)
    return Book(market=Table.from_rows(schema.MARKET, rows), other_sheets=(notes_sheet,))
