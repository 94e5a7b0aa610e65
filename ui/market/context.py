"""What the market's views work with: the open book, its result and the selection."""

from PySide6.QtCore import QObject, Signal

from mosim.analysis.colours import NEUTRAL, colour_of
from mosim.analysis.tables import grouped, sum_by, technology_labels
from mosim.language import tr
from mosim.result import Result

from ..shell.context import ShellContext
from .clearing_controller import ClearingController, MarketResultModel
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
        self._colours: dict[str, dict[str, str]] = {}
        shell.cancel_wanted.connect(self._cancel)

    def pin(self) -> None:
        said = self.shell.said
        if self.clearing.is_final:
            self.pinned.show(self.results.result)
            said.emit(tr("Pinned. See Compare."))
        elif self.clearing.worker.is_busy:
            said.emit(tr("The market is still clearing. Wait, or end the search with Shift+F5."))
        else:
            said.emit(tr("Clear the market before you pin it."))

    def _cancel(self) -> None:
        self.clearing.wrap_up()
        self.inquiries.cancel()
        self.background.cancel()

    def _forget_the_last_book(self) -> None:
        self._colours.clear()
        self.inquiries.cancel()
        self.background.cancel()
        self.selection.choose(period=0, zone="", agent="", unit="", block=None)

    def colours(self, result: Result, by: str) -> dict[str, str]:
        """Return a colour for each "technology" or "agent". It stays the same while the book is open."""
        units = result.auction.units
        known = self._colours.setdefault(by, {})
        labels = technology_labels(result) if by == "technology" else units.agent
        if known.keys() >= set(labels.tolist()):
            return known
        names, group = grouped(labels)
        sold = sum_by(group, len(names), result.accounts.energy.sum(axis=1) * units.sells)
        # The largest sellers come first, and once the colours run out the rest are grey.
        largest_first = [names[index] for index in (-sold).argsort(kind="stable")]
        new_names = [name for name in largest_first if name not in known]
        if not known:
            known |= colour_of(new_names, by_meaning=by == "technology")
            return known
        every_colour = colour_of(map(str, range(99))).values()
        free = [colour for colour in every_colour if colour not in known.values()]
        for name in new_names:
            known[name] = free.pop(0) if free else NEUTRAL
        return known
