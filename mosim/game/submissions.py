"""See what each seat has handed in for a round."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..faults import Fault, InputError, Place, listed, refusal, warning
from ..files.disk import read_bytes, write_whole
from ..files.loading import read_book
from ..language import tr
from ..market.book import Book
from . import folders
from .checking import checked_bid
from .computers import computer_bid
from .game import Game, HandIn, Seat

_FAULTS_KEPT = 20


def entries(game: Game, number: int) -> tuple[HandIn, ...]:
    """Return what would count for each seat if the round were cleared now."""
    return tuple(entry(game, seat, number) for seat in game.seats)


def entry(game: Game, seat: Seat, number: int, book: Book | None = None) -> HandIn:
    """A team's book is read from its folder unless it is given."""
    if seat.computer:
        return HandIn("computer", computer_bid(game, seat, number), number)
    path, bid, faults = folders.bids_path(game, seat, number), None, list[Fault]()
    try:
        if book := book or _handed_in(game, path):
            bid, faults = checked_bid(game, seat, number, book)
    except InputError as error:
        faults = list(error.faults)
    errors = [fault for fault in faults if fault.is_error]
    warnings = [fault for fault in faults if not fault.is_error]
    if folders.is_open(path):
        warnings.insert(
            0, warning(Place(), tr("The workbook is still open in Excel. Only what is saved counts."))
        )
    if bid and game.is_second_thought(seat, number, bid):
        warnings.insert(0, warning(Place(), tr("The bid was changed after the round was cleared.")))
    if not bid and (strays := folders.strays(game, seat)):
        message = tr("Not read: {others}. Only {file} counts.", others=listed(strays), file=path.name)
        warnings.append(warning(Place(), message))
    standing = "valid" if bid else "faulty" if errors else "missing"
    counted = (bid, number) if bid else game.last_valid(seat, number)
    return HandIn(standing, *counted, _lines(errors), _lines(warnings))


def _handed_in(game: Game, path: Path) -> Book | None:
    if not os.path.lexists(path):
        return None
    refuse_link(path)
    return None if folders.digest(path) == game.issued.get(path.name) else read_book(path)


def refuse_link(path: Path) -> None:
    """A team can write in its folder, and a link there could lead to a rival's file or to the game's."""
    if os.path.lexists(path) and (path.is_symlink() or not path.is_file()):
        raise refusal(path, tr("This is a link or a folder, not a workbook. Remove it."))


def _lines(faults: Sequence[Fault]) -> list[str]:
    """The file goes unnamed: its path would tell a team where the lecturer keeps the game."""
    lines = [
        str(replace(fault, place=replace(fault.place, file="")))[:500] for fault in faults[:_FAULTS_KEPT]
    ]
    if len(faults) > _FAULTS_KEPT:
        lines.append(tr("{count:,} more are not listed.", count=len(faults) - _FAULTS_KEPT))
    return lines


def hand_in(game: Game, number: int, source: Path) -> Seat:
    """Copy a workbook that came by other means into the folder of the team whose units it has."""
    book = read_book(source)
    for names in (book.units["unit"], book.bids["unit"]):
        owners = [seat for seat in game.seats if {plant.name for plant in seat.plants} & set(names)]
        if owners:
            break
    # A workbook that lists a rival's units may hold its costs, and must reach no team's folder.
    if len(owners) != 1 or owners[0].computer:
        raise refusal(
            source.name, tr("Its units are not those of one team, so mosim cannot tell whose it is.")
        )
    path = folders.bids_path(game, owners[0], number)
    refuse_link(path)
    data = read_bytes(source)
    if path.exists() and folders.digest(path) != game.issued.get(path.name) and read_bytes(path) != data:
        write_whole(path.with_name(f"{path.name}.old"), read_bytes(path))
    write_whole(path, data)
    return owners[0]
