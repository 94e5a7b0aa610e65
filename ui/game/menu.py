"""The ways into a game, and which of the window's commands apply while one is in front."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from mosim.language import N_, tr

from ..pages.catalogue import PAGES
from ..producer.menu import ON_ANY_TABLE

if TYPE_CHECKING:
    from ..window import Window


class GameMenu:
    def __init__(self, window: "Window", menu: QMenu, add: Callable[..., QAction]) -> None:
        self._window, self._game = window, window.game
        commands = window.game.commands
        self._ways_in: list[tuple[str, str, Callable[[], None]]] = [
            (
                N_("Play alone…"),
                N_("Bid for your plants against the computer."),
                partial(commands.new, True),
            ),
            (
                N_("New classroom game…"),
                N_("Teams bid through workbooks. It needs no server."),
                partial(commands.new, False),
            ),
            (N_("Open a game…"), N_("Choose the folder that it is kept in."), commands.browse),
            (N_("Go on with the last game"), N_("Where you left it."), commands.resume),
        ]
        for title, _, command in self._ways_in:
            add(menu, title, command)
        menu.addSeparator()
        window.game.draft.checked.connect(lambda: window.menus.refresh())

    def tiles(self) -> list[tuple[str, str, Callable[[], None]]]:
        """Return the start page's tiles."""
        ways = self._ways_in if self._game.session.last_folder else self._ways_in[:-1]
        return [(tr(title), tr(about), command) for title, about, command in ways]

    @property
    def stand_ins(self) -> dict[str, Callable[[], object]]:
        return self._game.stand_ins()

    def allows(self, action: QAction) -> bool:
        name = action.objectName()
        if any(name == f"{page.title} page" for page in PAGES):
            return self._window.desk.document.is_open
        return name in self.stand_ins or name in ON_ANY_TABLE

    def refresh(self) -> None:
        """The game has its own buttons, and its own steps to undo."""
        if self._window.is_playing:
            self._window.menus.toolbar.hide()
            for name, text, by in (("Undo", tr("&Undo"), -1), ("Redo", tr("&Redo"), 1)):
                self._window.menus.actions[name].setEnabled(self._game.draft.can_step(by))
                self._window.menus.actions[name].setText(text)
