"""Whether the window is being shown to an audience, for the parts that then behave differently."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal


class Presenting(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.is_on = False
        self.turn_guide: Callable[[int], None] | None = None
        """While a guide stands beside the pages, a clicker turns its steps with this instead."""

    def switch(self, is_on: bool) -> None:
        self.is_on = is_on
        self.changed.emit()
