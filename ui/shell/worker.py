"""The one way in which work leaves the window's thread."""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, Signal

from mosim.faults import InputError
from mosim.progress import Enough, Progress

Value = TypeVar("Value")


class Cancelled(Exception):
    """Raised inside a job by its progress callback."""


@dataclass
class _Task:
    job: Callable[[Progress], Any]
    done: Callable[[Any], None]
    cancelled: threading.Event = field(default_factory=threading.Event)
    hurried: int = 0
    """1 once it is asked to wrap up, and 2 once it has been told."""


class Worker(QObject):
    """Runs plain functions in turn, in a thread.

    A job works on a snapshot, and `done` gets its value here.
    """

    progressed = Signal(str, float)
    refused = Signal(InputError)
    busy_changed = Signal()
    _ended = Signal(object, object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._tasks: deque[_Task] = deque()
        self._thread: threading.Thread | None = None
        self._ended.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return bool(self._tasks)

    def queue(self, job: Callable[[Progress], Value], done: Callable[[Value], None]) -> None:
        self._tasks.append(_Task(job, done))
        if len(self._tasks) == 1:
            self._begin()
            self.busy_changed.emit()

    def restart(self, job: Callable[[Progress], Value], done: Callable[[Value], None]) -> None:
        """Run this job instead of all earlier ones, whose values are then never delivered."""
        self.cancel()
        self.queue(job, done)

    def cancel(self) -> None:
        while len(self._tasks) > 1:
            self._tasks.pop()
        for task in self._tasks:
            task.cancelled.set()

    def wrap_up(self) -> None:
        """Ask the job for its best value so far. Asked again, or if it has none, it is cancelled."""
        if len(self._tasks) == 1 and not self._tasks[0].hurried:
            self._tasks[0].hurried = 1
        else:
            self.cancel()

    def stop(self) -> None:
        """Cancel, and wait for the thread to end."""
        self.cancel()
        if self._thread:
            self._thread.join()

    def _begin(self) -> None:
        self._thread = threading.Thread(target=self._run, args=(self._tasks[0],), name="mosim worker")
        self._thread.start()

    def _run(self, task: _Task) -> None:
        reported = -math.inf
        last_share = 0.0

        def progress(doing: str, share: float) -> None:
            nonlocal reported, last_share
            if task.cancelled.is_set():
                raise Cancelled
            if task.hurried == 1:
                task.hurried = 2
                raise Enough
            last_share = last_share if math.isnan(share) else share
            if time.monotonic() - reported > 0.05:
                reported = time.monotonic()
                self.progressed.emit(doing, last_share)

        try:
            value = task.job(progress)
        except BaseException as error:  # A panic in a compiled library is no `Exception`.
            self._ended.emit(None, error)
        else:
            self._ended.emit([value], None)

    def _finish(self, boxed: list[Any] | None, error: BaseException | None) -> None:
        assert self._thread
        self._thread.join()
        task = self._tasks.popleft()
        if self._tasks:
            self._begin()
        try:
            if error and not isinstance(error, InputError | Cancelled | Enough):
                sys.excepthook(type(error), error, error.__traceback__)
            elif isinstance(error, InputError) and not task.cancelled.is_set():
                self.refused.emit(error)
            elif boxed and not task.cancelled.is_set():
                task.done(boxed[0])
        finally:
            self.busy_changed.emit()
