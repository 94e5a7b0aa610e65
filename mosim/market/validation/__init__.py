"""List every error and warning of a book, each with its cell."""

from dataclasses import replace

from ...faults import Fault
from ..book import Book
from ..schema import SHEETS
from ..settings import Settings, read_settings
from .bids import bid_faults
from .conditions import condition_faults
from .entries import entry_faults
from .left_out import left_out_faults
from .network import network_faults
from .orders import order_faults

_SHEET_ORDER = {sheet.key: index for index, sheet in enumerate(SHEETS)}


def validate(book: Book, settings: Settings | None = None, for_clearing: bool = True) -> list[Fault]:
    """Return the book's errors and then its warnings, in the order of its sheets and rows.

    `settings` are those of the clearing, where they are not the book's own. A book that is only being
    read is not checked against its rule set, since another may yet be chosen.
    """
    faults = [
        *read_settings(book.market)[1],
        *entry_faults(book),
        *bid_faults(book),
        *condition_faults(book, settings or book.settings),
        *network_faults(book),
        *order_faults(book),
        *(left_out_faults(book, settings or book.settings) if for_clearing else ()),
    ]
    faults.sort(key=lambda f: (not f.is_error, _SHEET_ORDER.get(f.place.table, -1), f.place.row))
    file = book.path.name if book.path else ""
    return [f if f.place.file else replace(f, place=replace(f.place, file=file)) for f in faults]
