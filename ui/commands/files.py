"""Open, save and export."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

import mosim
import mosim_samples
from mosim.files.book_writer import save_book
from mosim.files.disk import is_same_file, read_bytes, write_whole
from mosim.files.loading import read_book
from mosim.files.neighbour_prices import with_neighbour_prices
from mosim.files.spreadsheet import was_written_by_mosim
from mosim.market.book import Book
from mosim.market.faults import InputError
from mosim.market.progress import Progress

from .. import dialogs
from ..desk import Desk

_RECENT = 8


class FileCommands(QObject):
    recent_changed = Signal()

    def __init__(self, window: QWidget, desk: Desk, store: QSettings) -> None:
        super().__init__(window)
        self._window, self._desk, self._document, self._store = window, desk, desk.document, store
        if self.recent:
            desk.folder = self.recent[0].parent

    @property
    def recent(self) -> list[Path]:
        return [Path(line) for line in str(self._store.value("recent", "")).splitlines()]

    def _remember(self, path: Path) -> None:
        path = path.absolute()
        self._desk.folder = path.parent
        recent = [path, *(other for other in self.recent if other != path)][:_RECENT]
        self._store.setValue("recent", "\n".join(map(str, recent)))
        self.recent_changed.emit()

    def when_safe(self, then: Callable[[], object]) -> None:
        """Go on at once if nothing is unsaved, and otherwise once it is saved or given up."""
        if not self._document.is_modified:
            then()
            return
        answer = dialogs.ask(
            self._window, f"{self._document.title} has changes that are not saved.", "Save", "Discard"
        )
        if answer == "Save":
            self.save(partial(self.when_safe, then))
        elif answer:
            then()

    def new(self) -> None:
        self.when_safe(lambda: self._document.open(Book()))

    def browse(self) -> None:
        if path := dialogs.file_to_open(self._window, "Open", self._desk.folder, dialogs.BOOKS):
            self.open(path)

    def open(self, path: Path) -> None:
        def read(progress: Progress) -> Book:
            book = read_book(path, progress=progress)
            _ = book.auction  # Built here, so that the window's thread never has to.
            return book

        def show(agreed: Book, book: Book) -> None:
            if self._document.book is not agreed:
                self.when_safe(lambda: show(self._document.book, book))
                return
            is_sample = is_same_file(path.parent, mosim_samples.FOLDER)
            self._document.open(book, path if path.suffix.lower() == ".xlsx" and not is_sample else None)
            if not is_sample:
                self._remember(path)
            if book.settings.notes:
                self._desk.said.emit(book.settings.notes[0])

        self.when_safe(lambda: self._desk.files.queue(read, partial(show, self._document.book)))

    def save(self, then: Callable[[], object] | None = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
        elif self._rewriting_loses_nothing(path):
            self._save_to(path, then)
        else:
            text = (
                f"{path.name} was last saved by another program. "
                "mosim keeps the values of all its sheets and "
                "columns, but not its formulas, formatting, charts or rows above the headers."
            )
            answer = dialogs.ask(self._window, text, "Save as…", "Overwrite")
            if answer == "Overwrite":
                self._save_to(path, then)
            elif answer:
                self.save_as(then)

    @staticmethod
    def _rewriting_loses_nothing(path: Path) -> bool:
        try:
            return was_written_by_mosim(read_bytes(path))
        except InputError:
            return not path.exists()

    def _suggested(self, ending: str) -> Path:
        stem = self._document.path.stem if self._document.path else self._document.book.title
        return self._desk.folder / (re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", stem)[:80].strip(". ") + ending)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        if path := dialogs.file_to_write(self._window, "Save as", self._suggested(".xlsx"), "Workbook"):
            self._save_to(path, then)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        book = self._document.book

        def saved(_: None) -> None:
            self._document.mark_saved(book, path)
            self._remember(path)
            left_out = " The what-if is not in it." if str(self._document.state.what_if) else ""
            self._desk.said.emit(f"Saved {path}.{left_out}")
            if then:
                then()

        self._desk.files.queue(partial(save_book, book, path), saved)

    def save_template(self) -> None:
        if path := dialogs.file_to_write(
            self._window, "Save a blank template", self._desk.folder / "bids.xlsx", "Workbook"
        ):
            self._desk.files.queue(
                lambda _: write_whole(path, read_bytes(mosim_samples.TEMPLATE)),
                lambda _: self._desk.said.emit(f"Saved {path}. Fill it in with Excel, and open it here."),
            )

    def export(self) -> None:
        """A result that is out of date is cleared again first, so that the file matches the book."""
        desk, state = self._desk, self._document.state
        result = desk.results.result if desk.auctioneer.is_final else None
        path = dialogs.file_to_write(
            self._window, "Export the results", self._suggested(" results.xlsx"), "Workbook"
        )
        if path is None:
            return
        if is_same_file(path, self._document.path):
            dialogs.tell(self._window, "That is the book itself. Give the results another name.")
            return

        def write(progress: Progress) -> None:
            final = result or mosim.clear(state.what_if.applied_to(state.book), progress=progress)
            mosim.export(final, path, progress=progress)

        desk.files.queue(write, lambda _: desk.said.emit(f"Exported {path}"))

    def load_neighbour_prices(self) -> None:
        path = dialogs.file_to_open(
            self._window, "The neighbour's prices", self._desk.folder, "Prices (*.csv *.xlsx)"
        )
        if path is None:
            return
        try:
            book = with_neighbour_prices(self._document.book, path)
        except InputError as error:
            dialogs.tell_refusal(self._window, error)
        else:
            self._document.edit("Load the neighbour's prices", book)
            self._desk.said.emit(book.settings.notes[-1])
