"""What every workspace and view works with."""

from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from mosim.faults import InputError

from ..widgets.theme import LIGHT
from .presenting import Presenting
from .redraw_queue import RedrawQueue
from .worker import Worker


class ShellContext(QObject):
    restyled = Signal()
    """The theme or the text size has changed."""
    said = Signal(str)
    """A line for the status bar."""
    document_opened = Signal()
    cancel_wanted = Signal()
    """The user has pressed Cancel. Whoever owns a worker decides what that means for it."""
    progressed = Signal(str, float)
    busy_changed = Signal()
    refused = Signal(InputError)
    """These three pass on the signals of all the workers."""

    def __init__(self, window: QWidget, preferences: QSettings) -> None:
        super().__init__(window)
        self.window = window
        """The parent of dialogs."""
        self.preferences = preferences
        """What is remembered from one run to the next. Its keys are a stored format."""
        self.theme = LIGHT
        self.openings = 0
        """How many documents have been opened. A chart fits its axes afresh for each."""
        self.folder = Path.home()
        """Where file dialogs open."""
        self.presenting = Presenting(self)
        self.redraw_queue = RedrawQueue(self)
        self._workers: list[Worker] = []
        self.files = self.new_worker()
        """All reading and writing goes through this one worker, so that none of it overlaps."""
        self.cancel_wanted.connect(self.files.cancel)

    def count_opening(self) -> None:
        self.openings += 1
        self.document_opened.emit()

    @property
    def own_folder(self) -> Path:
        """Where mosim keeps files of its own."""
        return Path(self.preferences.fileName()).parent

    def new_worker(self) -> Worker:
        """Return a worker whose progress and refusals the window shows, and that stops when it closes."""
        worker = Worker(self)
        worker.progressed.connect(self.progressed)
        worker.busy_changed.connect(self.busy_changed)
        worker.refused.connect(self.refused)
        self._workers.append(worker)
        return worker

    @property
    def is_busy(self) -> bool:
        return any(worker.is_busy for worker in self._workers)

    def stop_workers(self) -> None:
        for worker in self._workers:
            worker.stop()
