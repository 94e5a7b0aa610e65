"""A short message whose colour says how much it matters."""

from enum import StrEnum

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel


class Tone(StrEnum):
    """`window.qss` has a look for each value."""

    PLAIN = ""
    WARNING = "warning"
    ERROR = "error"


class Badge(QLabel):
    def __init__(self, wraps: bool = False) -> None:
        super().__init__()
        self.setObjectName("badge")
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wraps)

    def say(self, text: str, tone: Tone) -> None:
        self.setText(text)
        if self.property("tone") != tone.value:
            self.setProperty("tone", tone.value)
            # Qt does not look at the style sheet again by itself when a property changes.
            self.style().polish(self)
