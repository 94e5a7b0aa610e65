"""Checks the book after every edit, clears it when asked, and holds the latest result."""

from functools import partial

from PySide6.QtCore import QObject, Signal

import mosim
from mosim.analysis.result import Result
from mosim.language import tr
from mosim.market.book import Book
from mosim.market.faults import Fault, InputError, refuse_errors
from mosim.market.progress import Progress
from mosim.market.validation import validate

from .document import Document, State
from .feed import Feed
from .worker import Worker

_QUICK_SEARCH = 4
"""Combinations tried before a first result is shown. A longer search then runs behind it."""
_QUICK_SECONDS = 0.7


class Results(Feed[Result]):
    """A cleared market for views to follow."""


class Auctioneer(QObject):
    checked = Signal()
    status_changed = Signal()
    refused = Signal()
    """A clearing that the user asked for was stopped by errors."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.worker, self.results = Worker(self), Results(self)
        self.faults: list[Fault] = []
        self.checked_book: Book | None = None
        """The book whose rows `faults` point at."""
        self.is_live, self.is_provisional = True, False
        self._cleared: State | None = None
        self._follows_drag = self._is_behind = False
        document.opened.connect(self._forget)
        document.changed.connect(self._follow_edit)
        self.worker.busy_changed.connect(self.status_changed)

    @property
    def is_stale(self) -> bool:
        return self._cleared is not self._document.state

    @property
    def is_final(self) -> bool:
        return not self.is_stale and not self.is_provisional

    @property
    def has_errors(self) -> bool:
        return any(fault.is_error for fault in self.faults)

    def refuse_known_errors(self) -> None:
        """Spare the user a question about a result that cannot be had."""
        if self.checked_book is self._document.book and not self.worker.is_busy:
            refuse_errors(self.faults)

    def set_live(self, is_live: bool) -> None:
        self.is_live = is_live
        if is_live and self.is_stale and self._document.is_open:
            self._start(clears=True)
        self.status_changed.emit()

    def clear(self) -> None:
        self._start(clears=True, asked=True)

    def cancel(self) -> None:
        self._follows_drag = self._is_behind = False
        self.worker.cancel()

    def wrap_up(self) -> None:
        self._follows_drag = self._is_behind = False
        self.worker.wrap_up()

    def _forget(self) -> None:
        self.cancel()
        self._cleared, self.checked_book, self.faults, self.is_provisional = None, None, [], False
        self.results.show(None)
        self.checked.emit()

    def _follow_edit(self) -> None:
        if self._follows_drag and self.worker.is_busy:
            # Restarting at every move of a drag would show nothing until the drag ends.
            self._is_behind = True
        elif self.is_stale or self.is_provisional or self.checked_book is not self._document.book:
            self._start(clears=self.is_live)
        else:
            self.cancel()
        self.status_changed.emit()

    def _start(self, clears: bool, asked: bool = False) -> None:
        state = self._document.state
        self._is_behind = False
        self._follows_drag = clears and not state.book.settings.optimises
        self.worker.restart(partial(_check_and_clear, state, clears), partial(self._take, state, asked))

    def _take(self, state: State, asked: bool, found: tuple[list[Fault], Result | None]) -> None:
        self._follows_drag = False
        self.faults, result = found
        self.checked_book = state.book
        if result:
            search, optimum = result.outcome.search, result.outcome.optimum
            is_cut_short = bool(optimum and not optimum.is_proved and result.time_limit)
            self._cleared, self.is_provisional = (
                state,
                is_cut_short or (search is not None and search.ended == "iterations"),
            )
        if self._is_behind:
            self._start(clears=self.is_live)
        elif result and self.is_provisional:
            self.worker.restart(
                lambda progress: mosim.clear(result.book, progress=progress), self._take_final
            )
        if result:
            self.results.show(result)
        self.checked.emit()
        if asked and not result:
            self.refused.emit()

    def _take_final(self, result: Result) -> None:
        self.is_provisional = False
        self.results.show(result)
        self.checked.emit()


def _check_and_clear(state: State, clears: bool, progress: Progress) -> tuple[list[Fault], Result | None]:
    progress(tr("Checking the bids"), 0)
    book = state.what_if.applied_to(state.book) if clears else state.book
    if not clears or book is not state.book:
        faults = validate(state.book)
        if not clears or any(fault.is_error for fault in faults):
            return faults, None
    try:
        result = mosim.clear(
            book,
            search_iterations=_QUICK_SEARCH,
            time_limit=_QUICK_SECONDS if book.settings.rules == "european" else None,
            progress=progress,
        )
    except InputError as error:
        return [*error.faults, *(fault for fault in validate(book) if not fault.is_error)], None
    return list(result.warnings), result
