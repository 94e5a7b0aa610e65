"""Give the open real day OMIE's list of units, and remember the file for the next day that lacks it."""

from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QSettings

from mosim.faults import InputError
from mosim.files.omie.unit_list import lacks_unit_list, with_unit_list
from mosim.language import N_, tr
from mosim.market.book import Book

from ...widgets import dialogs
from ..context import MarketContext

_KEY = "unit_list"


def choose_unit_list(context: MarketContext) -> None:
    """Ask for the file, and put its names, owners and technologies into the open book as one edit."""
    shell = context.shell
    kinds = N_("Workbooks (*.xls *.XLS *.xlsx *.ods)")
    path = dialogs.file_to_open(shell.window, tr("OMIE's list of units"), shell.folder, kinds)
    if path is None:
        return
    try:
        book = with_unit_list(context.document.book, path)
    except InputError as error:
        dialogs.tell_refusal(shell.window, error)
        return
    context.document.edit(tr("Load the list of units"), book)
    shell.preferences.setValue(_KEY, str(path.absolute()))
    shell.said.emit(tr("Loaded {file}. Real days that lack the list will use it too.", file=path.name))


def remembered_unit_list(preferences: QSettings) -> Path | None:
    stored = str(preferences.value(_KEY, ""))
    return Path(stored) if stored else None


def with_remembered_list(book: Book, remembered: Path | None) -> Book:
    """Return a book that was just read. A saved workbook stays as it was saved."""
    if remembered and book.published and lacks_unit_list(book):
        # If the file is gone, the window asks for the list again.
        with suppress(InputError):
            return with_unit_list(book, remembered)
    return book
