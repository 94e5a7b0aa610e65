"""Checks the book after every edit, clears it when asked, and holds the latest result."""

import time
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QObject, Signal

import mosim
from mosim.analysis.score import Score, score
from mosim.analysis.unfinished import as_stopped, better_of, is_finished
from mosim.clearing.effort import SEARCH_ITERATIONS
from mosim.faults import Fault, InputError, refuse_errors
from mosim.language import tr
from mosim.market.book import Book
from mosim.market.validation import validate
from mosim.progress import Enough, Progress
from mosim.result import Result

from ..shell.result_model import ResultModel
from ..shell.worker import Worker
from . import searching
from .document import BookDocument, BookState


@dataclass(frozen=True)
class _Attempt:
    """What one check or clearing of a state found."""

    faults: list[Fault]
    result: Result | None = None
    score: Score | None = None
    seconds: float = 0
    needs_time: bool = False
    """The search was stopped before there was any result."""

    @property
    def is_cut_short(self) -> bool:
        return self.needs_time or (self.result is not None and not is_finished(self.result))


class MarketResultModel(ResultModel[Result]):
    """A cleared market for views to follow."""


class ClearingController(QObject):
    status_changed = Signal()
    refused = Signal()
    """A clearing that the user asked for was stopped by errors."""

    def __init__(self, document: BookDocument, worker: Worker) -> None:
        super().__init__(document)
        self._document = document
        self.worker = worker
        self.results = MarketResultModel(self)
        self.checked_book: Book | None = None
        """The book whose rows the document's faults point at."""
        self.score: Score | None = None
        """That of the result on show, if it is of a real day."""
        self.is_live = True
        self.is_provisional = False
        """The result on show is a first look, and the window's own search is still to better it."""
        self.is_going_on = False
        """The user has asked for a longer search, and it is running."""
        self._wants_time: BookState | None = None
        """The state whose search was stopped before its end."""
        self._seconds_searched = 0.0
        self._was_stopped = False
        self._cleared: BookState | None = None
        self._follows_drag = self._is_behind = False
        document.opened.connect(self._forget)
        document.changed.connect(self._follow_edit)
        self.worker.busy_changed.connect(self._follow_worker)

    @property
    def is_stale(self) -> bool:
        return self._cleared is not self._document.state

    @property
    def is_final(self) -> bool:
        """The result stays unless the user asks for another. It may be one that is not proved."""
        return not self.is_stale and not self.is_provisional

    @property
    def can_go_on(self) -> bool:
        return self._wants_time is self._document.state and not self.worker.is_busy

    @property
    def final_result(self) -> Result | None:
        return self.results.result if self.is_final else None

    def refuse_known_errors(self) -> None:
        """Spare the user a question about a result that cannot be had."""
        if self.checked_book is self._document.book and not self.worker.is_busy:
            refuse_errors(self._document.faults)

    def set_live(self, is_live: bool) -> None:
        self.is_live = is_live
        if is_live and self.is_stale and self._document.is_open:
            self._start(clears=True)
        self.status_changed.emit()

    def clear(self) -> None:
        self._start(clears=True, asked=True)

    def go_on(self) -> None:
        """Search for longer. The result on show stays until there is a better one."""
        if self.can_go_on:
            self.is_going_on = True
            self._was_stopped = False
            state = self._document.state
            self._search(state, searching.longer_seconds(self._seconds_searched), self._result_of(state))

    def cancel(self) -> None:
        self._follows_drag = self._is_behind = self.is_going_on = False
        self.worker.cancel()

    def wrap_up(self) -> None:
        self._follows_drag = self._is_behind = False
        self._was_stopped = True
        self.worker.wrap_up()

    def _forget(self) -> None:
        self.cancel()
        self._cleared = self._wants_time = None
        self.checked_book = None
        self.score = None
        self.is_provisional = False
        self.results.show(None)
        self._document.show_faults([])

    def _follow_worker(self) -> None:
        if not self.worker.is_busy:
            self.is_going_on = False
            if self.is_provisional and not self.is_stale:
                self._settle()
        self.status_changed.emit()

    def _settle(self) -> None:
        """The search has ended or was cancelled, so the result on show is the one that stays."""
        assert self.results.result
        self.is_provisional = False
        result = as_stopped(self.results.result)
        faults = self._document.faults
        if result is not self.results.result:
            faults = list(result.warnings)
            self.results.show(result)
        self._document.show_faults(faults)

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
        self._is_behind = self._was_stopped = self.is_going_on = False
        self._follows_drag = clears and not state.book.settings.rule_set.optimises
        if clears:
            seconds = searching.first_look_seconds(state.book)
            job = partial(_clear, state, searching.FIRST_LOOK_COMBINATIONS, seconds, self._result_of(state))
        else:
            job = partial(_check, state)
        self.worker.restart(job, partial(self._take_first_look, state, clears, asked))

    def _search(self, state: BookState, seconds: float, shown: Result | None, asked: bool = False) -> None:
        job = partial(_clear, state, SEARCH_ITERATIONS, seconds, shown)
        self.worker.restart(job, partial(self._take_search, state, asked))

    def _result_of(self, state: BookState) -> Result | None:
        return self.results.result if self._cleared is state else None

    def _take_first_look(self, state: BookState, clears: bool, asked: bool, found: _Attempt) -> None:
        self._follows_drag = False
        seconds_left = searching.SECONDS - found.seconds
        # The search starts afresh, so it is of use only with more time than the first look took.
        searches_on = found.is_cut_short and not self._was_stopped and seconds_left > found.seconds
        if found.result:
            self.is_provisional = found.is_cut_short
        if searches_on and found.needs_time:
            # That there is no result yet is no fault of the book.
            found = replace(found, faults=[fault for fault in found.faults if not fault.is_error])
        if clears:
            self._keep(state, found)
        if self._is_behind:
            self._start(clears=self.is_live)
        elif searches_on:
            self._search(state, seconds_left, found.result, asked)
        self._announce(state, found, asked and not searches_on)

    def _take_search(self, state: BookState, asked: bool, found: _Attempt) -> None:
        self._keep(state, found)
        self._announce(state, found, asked)

    def _keep(self, state: BookState, found: _Attempt) -> None:
        self._wants_time = state if found.is_cut_short else None
        self._seconds_searched = found.seconds
        if found.result:
            self._cleared = state
            self.score = found.score

    def _announce(self, state: BookState, found: _Attempt, asked: bool) -> None:
        self.checked_book = state.book
        if found.result:
            self.results.show(found.result)
        self._document.show_faults(found.faults)
        if asked and not found.result:
            self.refused.emit()


def _check(state: BookState, progress: Progress) -> _Attempt:
    progress(tr("Checking the bids"), 0)
    return _Attempt(validate(state.book))


def _clear(
    state: BookState, combinations: int, seconds: float, shown: Result | None, progress: Progress
) -> _Attempt:
    """`shown` is an earlier result for the same state. It is kept if the new one is worse."""
    progress(tr("Checking the bids"), 0)
    book = state.book_with_what_if()
    if book is not state.book:
        faults = validate(state.book)
        if any(fault.is_error for fault in faults):
            return _Attempt(faults)
    started = time.monotonic()
    was_stopped = False

    def watch(doing: str, share: float) -> None:
        nonlocal was_stopped
        try:
            progress(doing, share)
        except Enough:
            was_stopped = True
            raise

    try:
        result = mosim.clear(book, search_iterations=combinations, time_limit=seconds, progress=watch)
    except InputError as error:
        spent = time.monotonic() - started
        if shown is None:
            faults = validate(book)
            warnings = [fault for fault in faults if not fault.is_error]
            is_sound = len(warnings) == len(faults)
            needs_time = is_sound and (was_stopped or spent >= seconds)
            return _Attempt([*error.faults, *warnings], seconds=spent, needs_time=needs_time)
        result = shown
    spent = time.monotonic() - started
    if shown:
        result = better_of(shown, result)
    # Pages clear variants of the book with the result's own limit. That must be the window's usual one.
    result = replace(result, time_limit=searching.SECONDS)
    return _Attempt(list(result.warnings), result, score(result, state.book, progress=progress), spent)
