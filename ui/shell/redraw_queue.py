"""Redraw views a few at a time, so that the window answers between them."""

import time
from collections import deque
from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer

_TURN = 0.02
"""Seconds of drawing after which the window gets a turn."""


class RedrawQueue(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: deque[Callable[[], None]] = deque()
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._draw)

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting)

    def add(self, redraw: Callable[[], None]) -> None:
        if redraw not in self._waiting:
            self._waiting.append(redraw)
            self._timer.start()

    def _draw(self) -> None:
        end = time.perf_counter() + _TURN
        try:
            while self._waiting and time.perf_counter() < end:
                self._waiting.popleft()()
        finally:
            if self._waiting:
                self._timer.start()
