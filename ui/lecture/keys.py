"""The keys of a presentation, and when they give way to what the lecturer is typing in."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QLineEdit,
    QSlider,
    QWidget,
)

from ..charts.chart import Chart
from ..tables.view import SheetView

_ESCAPE = Qt.Key.Key_Escape
_OF_EDITING = {"Left", "Right", "Up", "Down", "Home", "End", "Space", "Backspace"}


def _keys_needed_by(focus: QWidget | None) -> set[str]:
    if isinstance(focus, QLineEdit | QAbstractSpinBox):
        return _OF_EDITING
    if isinstance(focus, SheetView) and focus.is_editable:
        return _OF_EDITING
    if isinstance(focus, QAbstractItemView | QComboBox):
        return {"Up", "Down", "Home", "End"}
    if isinstance(focus, QSlider):
        return {"Left", "Right"}
    if focus and focus.inherits("QAbstractButton"):
        return {"Space"}
    if focus and isinstance(focus.parentWidget(), Chart):
        return {"Home"}
    return set()


class PresentationKeys(QObject):
    focus_moved = Signal()
    """Only during a presentation."""

    def __init__(
        self, window: QWidget, commands: Mapping[str, Callable[[], object]], escape: Callable[[], object]
    ) -> None:
        super().__init__(window)
        self._window = window
        self._escape = escape
        self._is_on = False
        self._shortcuts = {key: QShortcut(QKeySequence(key), window) for key in commands}
        for key, shortcut in self._shortcuts.items():
            shortcut.setEnabled(False)
            shortcut.activated.connect(commands[key])
        app = QApplication.instance()
        assert isinstance(app, QApplication)
        app.focusChanged.connect(self._follow_focus)

    def switch(self, is_on: bool) -> None:
        self._is_on = is_on
        if is_on:
            self._window.installEventFilter(self)
            self._follow_focus()
        else:
            self._window.removeEventFilter(self)
            for shortcut in self._shortcuts.values():
                shortcut.setEnabled(False)

    def _follow_focus(self) -> None:
        if self._is_on:
            needed = _keys_needed_by(QApplication.focusWidget())
            for key, shortcut in self._shortcuts.items():
                shortcut.setEnabled(key not in needed)
            self.focus_moved.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Esc is no shortcut: it reaches the window only if no editor or list had a use for it."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() == _ESCAPE:
            self._escape()
            return True
        return False
