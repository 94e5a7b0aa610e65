"""Notice that another program has saved the open file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication

from mosim.files.disk import stamp

from .worker import Worker

_INTERVAL = 700
"""Milliseconds."""


class DiskWatch(QObject):
    """It polls, because Excel saves by renaming, which ends a system watch, and network drives give none."""

    changed = Signal(object)

    def __init__(self, parent: QObject, source: Callable[[], Path | None], worker: Worker) -> None:
        super().__init__(parent)
        self._source = source
        self._worker = worker
        self.take_as_read()
        self.timer = QTimer(self, interval=_INTERVAL)
        self.timer.timeout.connect(self._look)
        self.timer.start()

    def take_as_read(self) -> None:
        self._path = self._source()
        self.read = self._last = self._told = stamp(self._path)

    def has_changed(self) -> bool:
        """Return whether the file is no longer the one that was opened or saved."""
        if self._source() != self._path:
            self.take_as_read()
        return stamp(self._path) not in (self.read, None)

    def _look(self) -> None:
        if self._worker.is_busy or QApplication.activeModalWidget() or not self.has_changed():
            return
        # The same twice running: the other program has finished writing.
        before = self._last
        self._last = stamp(self._path)
        if self._last == before and self._last != self._told:
            self._told = self._last
            self.changed.emit(self._path)
