"""Notice that another program has saved the open file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from mosim.files.disk import stamp

from .worker import Worker

_INTERVAL = 700
"""Milliseconds."""

Stamp = tuple[int, int] | None
"""What `stamp` gives: it changes when a file does, and is None if there is no file."""


class DiskWatch(QObject):
    """It polls, because Excel saves by renaming, which ends a system watch, and network drives give none."""

    changed = Signal(object)

    def __init__(self, parent: QObject, source: Callable[[], Path | None], worker: Worker) -> None:
        super().__init__(parent)
        self._source = source
        self._worker = worker
        self._path: Path | None = None
        self.read: Stamp = None
        """The file as mosim opened or saved it."""
        self._last_seen: Stamp = None
        self._announced: Stamp = None
        self.take_as_read()
        self.timer = QTimer(self, interval=_INTERVAL)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def take_as_read(self) -> None:
        self._path = self._source()
        self.read = stamp(self._path)
        self._last_seen = self.read
        self._announced = self.read

    def has_changed(self) -> bool:
        """Return whether the file is no longer the one that was opened or saved."""
        if self._source() != self._path:
            self.take_as_read()
        return stamp(self._path) not in (self.read, None)

    def _look(self) -> None:
        if self._worker.is_busy or QApplication.activeModalWidget() or not self.has_changed():
            return
        now = stamp(self._path)
        # The same twice running: the other program has finished writing.
        is_settled = now == self._last_seen
        self._last_seen = now
        if is_settled and now != self._announced:
            self._announced = now
            self.changed.emit(self._path)
