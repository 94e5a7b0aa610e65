"""The book of somebody who plays alone. Each edit is saved to the game's folder."""

from functools import partial

from PySide6.QtCore import QObject, Signal

from mosim.faults import Fault, InputError
from mosim.files.book_writer import save_book
from mosim.files.loading import read_book
from mosim.game import folders
from mosim.game.books import team_book
from mosim.game.checking import checked_bid
from mosim.market.book import Book

from ..tables.source import Source
from .session import Session


class Draft(QObject):
    opened = Signal()
    changed = Signal()
    checked = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session, self._books, self._at = session, [Book()], 0
        self._subject: object = None
        self.faults: list[Fault] = []
        self.source = Source(
            self.opened,
            self.changed,
            self.checked,
            lambda: self.faults,
            lambda key: self.book.table(key),
            lambda label, table: self.edit(self.book.with_table(table)),
        )
        session.games.changed.connect(self._follow)

    @property
    def book(self) -> Book:
        return self._books[self._at]

    def _follow(self) -> None:
        game = self._session.game
        if (game.folder, game.open_round) == self._subject:
            return
        self._subject, book = (game.folder, game.open_round), Book()
        if self._session.is_alone and game.open_round:
            try:
                book = read_book(folders.bids_path(game, game.seats[0], game.open_round))
            except InputError:
                book = team_book(game, game.seats[0], game.open_round)
        self._books, self._at = [book], 0
        self.opened.emit()
        self._check()

    def edit(self, book: Book) -> None:
        self._books[self._at + 1 :] = [book]
        self.step(1)

    def can_step(self, by: int) -> bool:
        return 0 <= self._at + by < len(self._books)

    def step(self, by: int) -> None:
        """Undo with -1, and redo with 1."""
        game = self._session.game
        if self.can_step(by) and game.open_round:
            self._at += by
            self.changed.emit()
            self._check()
            save = partial(save_book, self.book, folders.bids_path(game, game.seats[0], game.open_round))
            self._session.desk.files.queue(save, lambda _: None)

    def _check(self) -> None:
        game, self.faults = self._session.game, []
        if self._session.is_alone and game.open_round:
            self.faults = checked_bid(game, game.seats[0], game.open_round, self.book)[1]
        self.checked.emit()
