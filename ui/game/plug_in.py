"""Add the game to a window: its workspace, and the ways into a game."""

from functools import partial

from mosim.language import N_, tr

from ..market.workspace import MarketWorkspace
from ..shell import start
from ..shell.window import Window
from ..widgets.tiles import Tile
from .workspace import GameWorkspace


def install_game(window: Window, market: MarketWorkspace) -> None:
    game = GameWorkspace(window.shell)
    commands = game.commands
    commands.market_wanted.connect(market.files.open_made)
    # In English: the menu and the start page each translate them.
    ways_in = [
        Tile(N_("Play alone…"), N_("Bid for your plants against the computer."), partial(commands.new, True)),
        Tile(
            N_("New classroom game…"),
            N_("Teams bid through workbooks. It needs no server."),
            partial(commands.new, False),
        ),
        Tile(N_("Open a game…"), N_("Choose the folder that it is kept in."), commands.browse),
    ]
    resume = Tile(N_("Go on with the last game"), N_("Where you left it."), commands.resume)

    def tiles() -> list[Tile]:
        offered = [*ways_in, resume] if game.context.last_folder else ways_in
        return [Tile(tr(way.title), tr(way.about), way.clicked) for way in offered]

    for way in (*ways_in, resume):
        window.menus.learning.add(way.title, way.clicked)
    window.start.add_tiles(start.LEARN, tiles)
    window.add_workspace(game)
