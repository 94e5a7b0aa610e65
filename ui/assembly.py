"""Put the window together. This is the one place that lists its plug-ins."""

from PySide6.QtCore import QSettings

from .bidding.plug_in import install_bidding
from .game.plug_in import install_game
from .lecture.plug_in import install_lecture
from .lessons.plug_in import install_lessons
from .market.plug_in import install_market
from .shell.window import Window
from .tables.commands import TableCommands


def install_plug_ins(window: Window) -> None:
    """Their menus, menu items and tiles come in this order."""
    tables = TableCommands(window)
    market = install_market(window, tables)
    bidding = install_bidding(window, market)
    install_lessons(window, market, bidding)
    install_game(window, market)
    install_lecture(window, market)


def new_window(preferences: QSettings) -> Window:
    return Window(preferences, install_plug_ins)
