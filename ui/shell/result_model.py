"""A result of any kind, for views to follow."""

from typing import Generic, TypeVar

from PySide6.QtCore import QObject, Signal

Shown = TypeVar("Shown")


class ResultModel(QObject, Generic[Shown]):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.result: Shown | None = None

    def show(self, result: Shown | None) -> None:
        self.result = result
        self.changed.emit()
