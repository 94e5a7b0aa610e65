"""Write a game's workbooks. All follow from its state, so one that fails now can be written later."""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..faults import Fault, InputError, refusal
from ..files.book_writer import save_book
from ..language import tr
from . import folders
from .books import market_book, team_book
from .game import Game
from .reports import write_debrief, write_report
from .store import save_game
from .submissions import refuse_link


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal(folder, tr("The folder cannot be made: {cause}.", cause=error.strerror)) from None


def publish(game: Game, first: int = 1) -> tuple[Game, list[Fault]]:
    """Write the open round's workbooks, and the reports from a round on. Return what was not written."""
    issued, unwritten = dict(game.issued), list[Fault]()
    for path, write in _files(game, first, issued):
        try:
            make_folder(path.parent)
            refuse_link(path)
            write(path)
        except InputError as error:
            unwritten += [replace(fault, is_error=False) for fault in error.faults]
    if issued != game.issued:
        game = replace(game, issued=issued)
        save_game(game)
    return game, unwritten


def _files(game: Game, first: int, issued: dict[str, str]) -> Iterator[tuple[Path, Callable[[Path], None]]]:
    def issue(save: Callable[[Path], None], path: Path) -> None:
        """A workbook that its team has changed, or has open, is never written over."""
        if not os.path.lexists(path) or (
            folders.digest(path) == issued.get(path.name) and not folders.is_open(path)
        ):
            save(path)
            issued[path.name] = folders.digest(path)

    if number := game.open_round:
        for seat in game.teams:
            save = partial(save_book, team_book(game, seat, number))
            yield folders.bids_path(game, seat, number), partial(issue, save)
    for number, played in list(enumerate(game.rounds, 1))[first - 1 :]:
        for seat in game.teams:
            yield folders.report_path(game, seat, number), partial(write_report, game, seat, number)
        book = market_book(game, number, [entry.bid for entry in played.entries])
        yield folders.market_path(game, number), partial(save_book, book)
    if game.rounds:
        yield folders.debrief_path(game), partial(write_debrief, game)
