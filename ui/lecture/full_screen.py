"""Put the window on the whole screen, in large type and without its bars, and put it back as it was."""

from collections.abc import Iterator
from typing import NamedTuple

from PySide6.QtCore import QByteArray, QObject, QRect, QSize, Qt
from PySide6.QtGui import QAction, QFontInfo
from PySide6.QtWidgets import QMenu

from ..shell.window import Window
from ..widgets.text_size import TEXT_SIZES, font_at

_LETTERS = QSize(76, 43)
"""The screen should be about so many times as wide and as high as its type."""


class Placement(NamedTuple):
    """Where a window was."""

    state: Qt.WindowState
    area: QRect
    stored: QByteArray
    """The same, as the preferences hold it."""


def text_size_for(screen: QSize) -> int:
    """Return the largest text size at which a page still fits a screen, and at least one above the usual."""
    pixels = min(screen.width() / _LETTERS.width(), screen.height() / _LETTERS.height())
    fitting = [size for size in TEXT_SIZES if QFontInfo(font_at(size)).pixelSize() <= pixels]
    return max([TEXT_SIZES[1], *fitting])


def _actions_in(actions: list[QAction]) -> Iterator[QAction]:
    for action in actions:
        menu = action.menu()
        if isinstance(menu, QMenu):
            yield from _actions_in(menu.actions())
        else:
            yield action


class FullScreen(QObject):
    def __init__(self, window: Window) -> None:
        super().__init__(window)
        self._window = window
        self.before: Placement | None = None
        """None unless the window is on the whole screen."""
        self._lent_actions: list[QAction] = []
        window.leaving.connect(self._remember_placement)

    def enter(self, before: Placement | None = None, text_size: int = 0) -> None:
        """The arguments are for a window that takes over from another."""
        window = self._window
        own = Placement(window.windowState(), window.normalGeometry(), window.saveGeometry())
        self.before = before or own
        # The keys of a hidden menu bar are dead, so the window itself takes them.
        in_menus = _actions_in(window.menuBar().actions())
        self._lent_actions = [action for action in in_menus if action not in window.actions()]
        window.addActions(self._lent_actions)
        window.menuBar().hide()
        fitting = max(text_size_for(window.screen().size()), window.appearance.text_size)
        window.appearance.lend_text_size(text_size or fitting)
        window.showFullScreen()

    def leave(self) -> None:
        window = self._window
        before = self.before
        assert before
        self.before = None
        for action in self._lent_actions:
            window.removeAction(action)
        window.menuBar().show()
        window.appearance.lend_text_size(None)
        window.setWindowState(before.state)
        if before.state == Qt.WindowState.WindowNoState:
            window.setGeometry(before.area)

    def _remember_placement(self) -> None:
        """A window that is closed on the whole screen opens next time where it was before."""
        if self.before:
            self._window.shell.preferences.setValue("geometry", self.before.stored)
