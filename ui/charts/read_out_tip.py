"""The tooltip in which a chart shows its read-out."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from ..widgets.controls import tooltip

_FROM_THE_POINTER = QPoint(8, 8)
_KEY_EVENTS = (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
"""A key that is a shortcut comes only as the first."""


class ReadOutTip(QObject):
    """Qt leaves a tooltip up while keys are used. This one goes at any key."""

    def __init__(self, plot: QWidget) -> None:
        super().__init__(plot)
        self._plot = plot
        self._is_up = False

    def show(self, words: str, pointer: QPoint) -> None:
        """Blank words hide it."""
        if not words:
            self.hide()
            return
        self._is_up = True
        QToolTip.showText(pointer + _FROM_THE_POINTER, f"<nobr>{tooltip(words)}</nobr>", self._plot)
        # If the focus moves on, Qt itself hides the tooltip.
        (QApplication.focusWidget() or self._plot.window()).installEventFilter(self)

    def hide(self) -> None:
        if not self._is_up:
            return
        self._is_up = False
        QToolTip.hideText()
        # That alone would leave the old figures up for a third of a second.
        for window in QApplication.topLevelWidgets():
            if window.windowType() == Qt.WindowType.ToolTip:
                window.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _KEY_EVENTS:
            watched.removeEventFilter(self)
            self.hide()
        return False
