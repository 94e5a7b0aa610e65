"""The result that Compare sets the present one against."""

from mosim.faults import InputError
from mosim.market.book import Book
from mosim.market.what_if import WhatIf
from mosim.progress import Progress
from mosim.result import Result

from .clearing_controller import MarketResultModel
from .context import MarketContext
from .searching import clear_in_time


class BaseResult(MarketResultModel):
    """The pinned result or, while nothing is pinned and a what-if is on, that of the book without it."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self._context = context
        self.worker = context.shell.new_worker()
        self._is_in_sight = False
        self._book: Book | None = None
        """The one whose own result is known, or has been asked for."""
        self._own_result: Result | None = None
        context.shell.cancel_wanted.connect(self.worker.cancel)
        for signal in (context.pinned.changed, context.document.changed, context.clearing.status_changed):
            signal.connect(self._follow)
        self._follow()

    @property
    def is_wanted_for_what_if(self) -> bool:
        return self._context.pinned.result is None and self._context.document.state.what_if != WhatIf()

    @property
    def has_failed(self) -> bool:
        """The clearing of the book without its what-if was cancelled or refused."""
        was_tried = self._book is not None and not self.worker.is_busy
        return self.is_wanted_for_what_if and was_tried and self._own_result is None

    def set_in_sight(self, is_in_sight: bool) -> None:
        """The book is cleared a second time only for a page that the user sees."""
        self._is_in_sight = is_in_sight
        self._follow()

    def try_again(self) -> None:
        self._book = None
        self._follow()

    def _follow(self) -> None:
        context = self._context
        state = context.document.state
        final = context.clearing.final_result
        if state.book is not self._book:
            self.worker.cancel()
            self._book = None
            self._own_result = None
        if final and state.what_if == WhatIf():
            # It is kept for a what-if to come, which then costs no second clearing.
            self.worker.cancel()
            self._book = state.book
            self._own_result = final
        elif final and self._book is None and self.is_wanted_for_what_if and self._is_in_sight:
            self._book = state.book
            self.worker.restart(lambda progress: _cleared(state.book, progress), self._take)
        base = self._own_result if self.is_wanted_for_what_if else context.pinned.result
        if base is not self.result:
            self.show(base)

    def _take(self, result: Result | None) -> None:
        self._own_result = result
        self._follow()


def _cleared(book: Book, progress: Progress) -> Result | None:
    """A what-if may lift the very limits for which the book itself is refused."""
    try:
        return clear_in_time(book, progress)
    except InputError:
        return None
