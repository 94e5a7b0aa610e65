"""Where a game's files are. The names are part of the stored format, so they are not in the catalogue."""

import hashlib
import os
from pathlib import Path
from typing import NamedTuple

from ..files.disk import read_bytes
from .game import Game, Seat


class _Words(NamedTuple):
    teams: str
    bids: str
    report: str
    market: str
    debrief: str


_WORDS = {
    "en": _Words("teams", "round {} bids", "round {} report", "round {} market", "debrief"),
    "es": _Words("equipos", "ronda {} ofertas", "ronda {} informe", "ronda {} mercado", "balance"),
}


def _words(game: Game) -> _Words:
    return _WORDS.get(game.language, _WORDS["en"])


def _stem(seat: Seat) -> str:
    """Only letters and digits, behind the seat's number: no path, device such as CON, or twin of another."""
    plain = "".join(letter if letter.isalnum() else " " for letter in seat.name)
    return " ".join([str(seat.number), *plain[:24].split()])


def teams_folder(game: Game) -> Path:
    return game.folder / _words(game).teams


def team_folder(game: Game, seat: Seat) -> Path:
    return teams_folder(game) / _stem(seat)


def bids_path(game: Game, seat: Seat, number: int) -> Path:
    return team_folder(game, seat) / f"{_stem(seat)} - {_words(game).bids.format(number)}.xlsx"


def report_path(game: Game, seat: Seat, number: int) -> Path:
    return team_folder(game, seat) / f"{_stem(seat)} - {_words(game).report.format(number)}.xlsx"


def market_path(game: Game, number: int) -> Path:
    return game.folder / f"{_words(game).market.format(number)}.xlsx"


def debrief_path(game: Game) -> Path:
    return game.folder / f"{_words(game).debrief}.xlsx"


def digest(path: Path) -> str:
    return hashlib.sha256(read_bytes(path)).hexdigest()


def is_open(path: Path) -> bool:
    """Excel and LibreOffice keep an owner's file beside a workbook that is open."""
    return any(os.path.lexists(path.with_name(name)) for name in (f"~${path.name}", f".~lock.{path.name}#"))


def strays(game: Game, seat: Seat) -> list[str]:
    """Return the names of the spreadsheets in a team's folder that are not the game's."""
    numbers = range(1, len(game.scenario.rounds) + 1)
    own = {place(game, seat, number).name for place in (bids_path, report_path) for number in numbers}
    try:
        files = [file for file in team_folder(game, seat).iterdir() if file.name not in own]
    except OSError:
        return []
    kinds = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv")
    return sorted(f.name for f in files if f.suffix.lower() in kinds and not f.name.startswith(("~$", ".")))
