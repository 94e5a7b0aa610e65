"""What every view works with."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from mosim.analysis.colours import NEUTRAL, colour_of
from mosim.analysis.tables import grouped, sum_by, technology_labels
from mosim.language import tr
from mosim.result import Result

from .auctioneer import Auctioneer, Results
from .document import Document
from .easel import Easel
from .selection import Selection
from .theme import LIGHT
from .worker import Worker


class Desk(QObject):
    restyled = Signal()
    said = Signal(str)
    """A line for the status bar."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.theme = LIGHT
        self.document = Document(self)
        self.selection = Selection(self)
        self.document.opened.connect(self._forget)
        self.auctioneer = Auctioneer(self.document)
        self.results = self.auctioneer.results
        self.files, self.inquiries, self.background = Worker(self), Worker(self), Worker(self)
        self.bidding, self.checking = Worker(self), Worker(self)
        """For the producer's study."""
        self.easel = Easel(self)
        self.pinned = Results(self)
        self.folder = Path.home()
        """Where file dialogs open."""
        self._colours: dict[str, dict[str, str]] = {}

    @property
    def workers(self) -> tuple[Worker, ...]:
        return (
            self.files,
            self.auctioneer.worker,
            self.inquiries,
            self.background,
            self.bidding,
            self.checking,
        )

    @property
    def is_busy(self) -> bool:
        return any(worker.is_busy for worker in self.workers)

    def cancel(self) -> None:
        self.auctioneer.wrap_up()
        self.files.cancel()
        self.bidding.cancel()
        self.inquiries.cancel()
        self.background.cancel()

    def pin(self) -> None:
        if self.auctioneer.is_final:
            self.pinned.show(self.results.result)
            self.said.emit(tr("Pinned. See Compare."))
        elif self.auctioneer.worker.is_busy:
            self.said.emit(tr("The market is still clearing. Wait, or end the search with Shift+F5."))
        else:
            self.said.emit(tr("Clear the market before you pin it."))

    def _forget(self) -> None:
        self._colours.clear()
        self.inquiries.cancel()
        self.background.cancel()
        self.selection.choose(period=0, zone="", agent="", unit="", block=None)

    def colours(self, result: Result, by: str) -> dict[str, str]:
        """Return a colour for each "technology" or "agent". It stays the same while the book is open."""
        units, known = result.auction.units, self._colours.setdefault(by, {})
        labels = technology_labels(result) if by == "technology" else units.agent
        if not known.keys() >= set(labels.tolist()):
            names, group = grouped(labels)
            sold = sum_by(group, len(names), result.accounts.energy.sum(axis=1) * units.sells)
            # The largest sellers come first, and once the colours run out the rest are grey.
            new = [names[index] for index in (-sold).argsort(kind="stable") if names[index] not in known]
            if not known:
                known |= colour_of(new, by_meaning=by == "technology")
            else:
                free = [c for c in colour_of(map(str, range(99))).values() if c not in known.values()]
                known |= {name: free.pop(0) if free else NEUTRAL for name in new}
        return known
