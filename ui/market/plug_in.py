"""Add the market to a window: its workspace, menus, toolbar and tiles."""

from functools import partial

from mosim.language import tr
from mosim_samples import SAMPLES

from ..shell import start
from ..shell.window import Window
from ..tables.commands import TableCommands
from ..widgets.tiles import Tile, folder_text
from .menus import fill_menus
from .toolbar import MarketToolbar
from .workspace import MarketWorkspace


def install_market(window: Window, tables: TableCommands) -> MarketWorkspace:
    market = MarketWorkspace(window)
    toolbar = MarketToolbar(window, market)
    market.toolbar = toolbar.bar
    fill_menus(window.menus, market, tables, toolbar.live_action)
    window.start.add_tiles(start.TRY, partial(_try_tiles, market))
    window.start.add_tiles(start.OPEN, partial(_open_tiles, market))
    window.start.add_tiles(start.START, partial(_first_tiles, market))
    window.start.add_tiles(start.RECENT, partial(_recent_tiles, market))
    window.start.add_tiles(start.SAMPLES, partial(_sample_tiles, market))
    window.add_workspace(market)
    return market


def _try_tiles(market: MarketWorkspace) -> list[Tile]:
    about = tr("See the prices of an invented Spanish day, and why each plant ran or did not.")
    return [Tile(tr("Try a day"), about, partial(market.files.open, SAMPLES[0].path))]


def _open_tiles(market: MarketWorkspace) -> list[Tile]:
    about = tr("A workbook, a CSV of bids or an OMIE day. Or drop it anywhere here.")
    return [Tile(tr("Open a file…"), about, market.files.browse)]


def _first_tiles(market: MarketWorkspace) -> list[Tile]:
    files = market.files
    return [
        Tile(tr("A new market"), tr("Type its units and bids here, without Excel."), files.new),
        Tile(
            tr("A blank template…"),
            tr("A workbook with notes and lists, to fill in with Excel."),
            files.save_template,
        ),
        Tile(
            tr("Replay real days…"),
            tr("Clear OMIE's bids, and compare with the official prices."),
            market.replay_days,
        ),
    ]


def _recent_tiles(market: MarketWorkspace) -> list[Tile]:
    return [
        Tile(path.name, folder_text(path.parent), partial(market.files.open, path))
        for path in market.files.recent[: start.TILES_ACROSS]
    ]


def _sample_tiles(market: MarketWorkspace) -> list[Tile]:
    return [
        Tile(tr(sample.title), tr(sample.about), partial(market.files.open, sample.path))
        for sample in SAMPLES
    ]
