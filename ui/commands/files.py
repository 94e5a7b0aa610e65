"""Open, save and export."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings, Signal
from PySide6.QtWidgets import QWidget

import mosim
import mosim_samples
from mosim.analysis.unfinished import is_finished
from mosim.bidding import Study
from mosim.bidding.workbook import study_instead
from mosim.faults import InputError
from mosim.files.book_reader import UnknownLayout
from mosim.files.book_writer import save_book
from mosim.files.disk import is_same_file
from mosim.files.layout.naming import Chosen
from mosim.files.loading import read_book
from mosim.files.template import template
from mosim.language import tr
from mosim.market.book import Book
from mosim.progress import Progress
from mosim.result import Result
from mosim_samples.words import translated

from .. import dialogs
from ..desk import Desk
from ..document import Document
from ..importing import choose_columns
from ..searching import clear_in_time
from .saving import Saving

_RECENT = 8


def _instead(path: Path, error: InputError) -> Study | UnknownLayout:
    """Return the study that a file is, or else the question about its columns, or else raise."""
    try:
        return study_instead(path, error)
    except UnknownLayout as unknown:
        if not unknown.previews:
            raise
        return unknown


class FileCommands(Saving[Document]):
    recent_changed = Signal()
    study_read = Signal(Study)
    """The file turned out to be a producer's workbook."""

    def __init__(self, window: QWidget, desk: Desk, store: QSettings) -> None:
        super().__init__(window, desk, desk.document)
        self._store = store
        self._chosen: Chosen | None = None
        """What the user said of the open file's columns."""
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

    def new(self) -> None:
        self.when_safe(lambda: self._document.open(Book()))

    def open_made(self, make: Callable[[Progress], Book]) -> None:
        """Open a book that a function makes, with no workbook of its own."""

        def show(agreed: Book, book: Book) -> None:
            if self._document.book is agreed or not self._document.is_modified:
                self._document.open(book)
            else:
                self.when_safe(partial(self._document.open, book))

        self.when_safe(lambda: self._desk.files.queue(make, partial(show, self._document.book)))

    def browse(self) -> None:
        if path := dialogs.file_to_open(self._window, tr("Open"), self._desk.folder, dialogs.BOOKS):
            self.open(path)

    def open(self, path: Path) -> None:
        """Only the file's content tells whether it replaces the book, so it is read before any question."""
        self._read(path, None, None)

    def _reload(self, path: Path) -> None:
        self.when_safe(lambda: self._read(path, self._chosen, self._document.book))

    def _read(self, path: Path, chosen: Chosen | None, given_up: Book | None) -> None:
        """`given_up` is the book that the user has already agreed to lose."""
        preferred_prices = self._document.preferred_prices

        def read(progress: Progress) -> Book | Study | UnknownLayout:
            try:
                book = read_book(path, progress=progress, columns=chosen, preferred_prices=preferred_prices)
            except InputError as error:
                return _instead(path, error)
            if is_same_file(path.parent, mosim_samples.FOLDER):
                book = translated(book)
            _ = book.auction  # Built here, so that the window's thread never has to.
            return book

        def show(book: Book | Study | UnknownLayout) -> None:
            if isinstance(book, UnknownLayout):
                choose_columns(self._window, book, self._store, lambda said: self._read(path, said, given_up))
            elif isinstance(book, Study):
                self._remember(path)
                self.study_read.emit(book)
            elif self._document.book is given_up or not self._document.is_modified:
                take(book)
            else:
                self.when_safe(partial(go_on, book))

        def go_on(book: Book) -> None:
            if not self._document.is_modified and is_same_file(path, self.source):
                self._read(path, None, None)  # The answer was to save, over the file that had been read.
            else:
                take(book)

        def take(book: Book) -> None:
            is_sample = is_same_file(path.parent, mosim_samples.FOLDER)
            self._document.open(book, path if path.suffix.lower() == ".xlsx" and not is_sample else None)
            self._chosen = chosen
            if not is_sample:
                self._remember(path)
            if book.settings.notes:
                self._desk.said.emit(book.settings.notes[0])

        self._desk.files.queue(read, show)

    def _read_from(self) -> Path | None:
        return self._document.book.path

    @property
    def rows(self) -> int:
        return sum(map(len, self._document.book.tables))

    def snapshot(self) -> Callable[[Path, Progress], None]:
        return partial(save_book, self._document.book)

    def read_copy(self, copy: Path, path: Path | None, source: Path | None) -> Callable[[], None]:
        book = replace(read_book(copy), path=source)
        for table in book.tables:
            book = book.with_table(replace(table, origin=None))
        _ = book.auction
        return partial(self._document.open, book, path, is_saved=False)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        book = self._document.book

        def saved(_: None) -> None:
            self._document.mark_saved(book, path)
            self._remember(path)
            self._chosen, has_what_if = None, bool(str(self._document.state.what_if))
            self._desk.said.emit(
                tr("Saved {path}. The what-if is not in it." if has_what_if else "Saved {path}.", path=path)
            )
            if then:
                then()

        self._desk.files.queue(partial(save_book, book, path), saved)

    def save_template(self) -> None:
        if path := dialogs.file_to_write(
            self._window, tr("Save a blank template"), self._desk.folder / tr("bids.xlsx"), tr("Workbook")
        ):
            if is_same_file(path, self.source):
                dialogs.tell(self._window, tr("That is the open book. Give the template another name."))
                return
            self._desk.files.queue(
                partial(save_book, template(), path),
                lambda _: self._desk.said.emit(
                    tr("Saved {path}. Fill it in with Excel, and open it here.", path=path)
                ),
            )

    def export(self) -> None:
        """A result that is out of date is cleared again first, so that the file matches the book."""
        desk, state = self._desk, self._document.state
        desk.auctioneer.refuse_known_errors()
        result = desk.results.result if desk.auctioneer.is_final else None
        path = dialogs.file_to_write(
            self._window, tr("Export the results"), self._suggested(" " + tr("results.xlsx")), tr("Workbook")
        )
        if path is None:
            return
        if is_same_file(path, self.source):
            dialogs.tell(self._window, tr("That is the book itself. Give the results another name."))
            return
        if is_same_file(path, state.book.neighbour_file):
            dialogs.tell(
                self._window, tr("That is the file of neighbour prices. Give the results another name.")
            )
            return

        def write(progress: Progress) -> Result:
            final = result or clear_in_time(state.what_if.applied_to(state.book), progress)
            mosim.export(final, path, progress=progress)
            return final

        def written(final: Result) -> None:
            if is_finished(final):
                desk.said.emit(tr("Exported {path}", path=path))
            else:
                desk.said.emit(
                    tr("Exported {path}. Its result is valid, but not proved the best.", path=path)
                )

        desk.files.queue(write, written)
