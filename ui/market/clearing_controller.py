"""Checks the book after every edit, clears it, and holds the latest result.

The document's state is immutable, so "the result is up to date" simply means that it is of that very state.
One worker does all the work, in up to three stages:

1. A **first look** follows every edit, and F5. It clears with a small budget, so that the charts move at
   once. Most books are finished by it. With "Clear as I edit" off, an edit only has the book checked.
2. If the first look was cut short, its result is shown as *provisional*, and a **search** with the rest of
   the window's seconds runs behind it. The better of the two results stays.
3. If that is cut short too, the result is final but not proved. `can_go_on` then offers a **longer search**,
   which the user may ask for as often as they like.

An edit normally abandons whatever is running and begins again at 1. But a drag edits many times a second,
and nothing would be drawn until it ended. So a first look that needs no optimiser is left to finish, and
one more then catches up with all the edits made meanwhile.

Cancel calls `wrap_up`: the running stage hands in its best result, and no further stage begins. Whenever the
worker falls idle, a result that is still provisional is *settled*: it becomes the final one.
"""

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
        """Every edit is cleared, and not only checked."""
        self.is_provisional = False
        """The result on show is a first look, and the window's own search is still to better it."""
        self.is_going_on = False
        """The user has asked for a longer search, and it is running."""
        self._cut_short: BookState | None = None
        """The state whose search was stopped before its end."""
        self._seconds_searched = 0.0
        self._was_stopped = False
        """The user has pressed Cancel since the last edit, F5 or request to go on."""
        self._cleared: BookState | None = None
        """The state that the result on show is of."""
        self._lets_look_finish = False
        """The running first look is a quick one, so an edit waits for it."""
        self._is_behind = False
        """An edit is waiting."""
        document.opened.connect(self._forget)
        document.changed.connect(self._follow_edit)
        self.worker.busy_changed.connect(self._follow_worker)

    @property
    def is_stale(self) -> bool:
        """There is no result for the book and what-if as they are now."""
        return self._cleared is not self._document.state

    @property
    def is_final(self) -> bool:
        """The result stays unless the user asks for another. It may be one that is not proved."""
        return not self.is_stale and not self.is_provisional

    @property
    def can_go_on(self) -> bool:
        """More time might give a result, or a better one."""
        return self._cut_short is self._document.state and not self.worker.is_busy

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
        """Abandon what is running. Nothing of it will be shown."""
        self._stop_catching_up()
        self.is_going_on = False
        self.worker.cancel()

    def wrap_up(self) -> None:
        """End what is running with the best result that it has."""
        self._stop_catching_up()
        self._was_stopped = True
        self.worker.wrap_up()

    def _stop_catching_up(self) -> None:
        self._lets_look_finish = False
        self._is_behind = False

    def _forget(self) -> None:
        self.cancel()
        self._cleared = None
        self._cut_short = None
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
        if self._lets_look_finish and self.worker.is_busy:
            # Restarting at every move of a drag would show nothing until the drag ends.
            self._is_behind = True
        elif self.is_stale or self.is_provisional or self.checked_book is not self._document.book:
            self._start(clears=self.is_live)
        else:
            # Undo has come back to the state of the result on show.
            self.cancel()
        self.status_changed.emit()

    def _start(self, clears: bool, asked: bool = False) -> None:
        """Begin a first look, or without `clears` a check. With `asked`, the user has pressed F5."""
        state = self._document.state
        self._is_behind = False
        self._was_stopped = False
        self.is_going_on = False
        self._lets_look_finish = clears and not state.book.settings.rule_set.optimises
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
        self._lets_look_finish = False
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
        # Last, so that those who hear of it find the next stage running already.
        self._announce(state, found, asked and not searches_on)

    def _take_search(self, state: BookState, asked: bool, found: _Attempt) -> None:
        self._keep(state, found)
        self._announce(state, found, asked)

    def _keep(self, state: BookState, found: _Attempt) -> None:
        """Note what a clearing found, without telling the views yet."""
        self._cut_short = state if found.is_cut_short else None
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
        # A what-if may take out the very rows that are faulty, so the book itself is checked too.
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
        if shown is None:
            spent = time.monotonic() - started
            return _refusal(book, error, spent, was_cut_short=was_stopped or spent >= seconds)
        result = shown
    spent = time.monotonic() - started
    if shown:
        result = better_of(shown, result)
    # Pages clear variants of the book with the result's own limit. That must be the window's usual one.
    result = replace(result, time_limit=searching.SECONDS)
    return _Attempt(list(result.warnings), result, score(result, state.book, progress=progress), spent)


def _refusal(book: Book, error: InputError, spent: float, was_cut_short: bool) -> _Attempt:
    """A book without errors that is refused as its search is cut short only needs more time."""
    faults = validate(book)
    warnings = [fault for fault in faults if not fault.is_error]
    is_sound = len(warnings) == len(faults)
    return _Attempt([*error.faults, *warnings], seconds=spent, needs_time=is_sound and was_cut_short)
