"""What the market's views work with: the open book, its result and the selection."""

from PySide6.QtCore import QObject, Signal

from mosim.language import tr
from mosim.result import Result

from ..shell.context import ShellContext
from .clearing_controller import ClearingController, MarketResultModel
from .colours import BookColours
from .document import BookDocument
from .selection import Selection


class MarketContext(QObject):
    tab_wanted = Signal(str)
    """A view asks for the tab of this name."""

    def __init__(self, shell: ShellContext) -> None:
        super().__init__(shell)
        self.shell = shell
        self.document = BookDocument(self)
        self.selection = Selection(self)
        # First, so that every view finds the selection empty when it hears of a new book.
        self.document.opened.connect(self._forget_the_last_book)
        self.clearing = ClearingController(self.document, shell.new_worker())
        self.results = self.clearing.results
        self.pinned = MarketResultModel(self)
        """The result that Compare sets the present one against."""
        self.inquiries = shell.new_worker()
        """For the searches that the user asks for in Why?"""
        self.background = shell.new_worker()
        """For what a page works out by itself."""
        self._colours = BookColours()
        shell.cancel_wanted.connect(self._cancel)

    def pin(self) -> None:
        said = self.shell.said
        if self.clearing.is_final:
            self.pinned.show(self.results.result)
            said.emit(tr("Pinned. See Compare."))
        elif self.clearing.worker.is_busy:
            said.emit(tr("The market is still clearing. Wait, or end the search with Shift+F5."))
        else:
            said.emit(tr("Run the auction (F5) before you pin its result."))

    def _cancel(self) -> None:
        self.clearing.wrap_up()
        self.inquiries.cancel()
        self.background.cancel()

    def _forget_the_last_book(self) -> None:
        self._colours = BookColours()
        self.inquiries.cancel()
        self.background.cancel()
        self.selection.forget()

    def colours(self, result: Result, by: str) -> dict[str, str]:
        """Return a colour for each "technology", "agent" or "group". It stays while the book is open."""
        return self._colours.of(result, by)
