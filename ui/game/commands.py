"""What can be done with a game."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QWidget

from mosim.faults import Fault, InputError, Place, listed, warning
from mosim.game import folders
from mosim.game.books import market_book
from mosim.game.game import Seat
from mosim.game.publishing import publish
from mosim.game.store import load_game
from mosim.game.submissions import hand_in
from mosim.language import tr
from mosim.progress import Progress

from .. import dialogs
from .new_game import NewGame
from .session import Session, Status


class GameCommands(QObject):
    market_wanted = Signal(object)
    """With a function that makes the book."""

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session, self._desk = window, session, session.desk
        self._form: NewGame | None = None
        session.unwritten.connect(self._tell_unwritten)

    def new(self, is_alone: bool) -> None:
        if self._form and not self._desk.files.is_busy:
            self._form.deleteLater()
        self._form = NewGame(self._window, self._session, is_alone)
        self._form.open()

    def browse(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, tr("The game's folder"), str(self._desk.folder)
        ):
            self._session.open(Path(name))

    def resume(self) -> None:
        if folder := self._session.last_folder:
            self._session.open(folder)
        else:
            self.browse()

    def clear(self, then: Callable[[], object]) -> None:
        """Look at the folder once more, and ask before a team falls back or a result is replaced."""
        self._session.check(partial(self._confirm, then))

    def _confirm(self, then: Callable[[], object], status: Status) -> None:
        game, number, lines = status.game, status.number, []
        if number <= len(game.rounds):
            lines.append(
                tr("Round {number} is cleared already. Its results will be replaced.", number=number)
            )
        pairs = list(zip(game.seats, status.entries, strict=True))
        if changed := [seat.name for seat, entry in pairs if game.is_second_thought(seat, number, entry.bid)]:
            lines.append(tr("These have changed their bids since: {teams}.", teams=listed(changed, 12)))
        if late := [seat.name for seat, entry in pairs if entry.standing in ("missing", "faulty")]:
            lines.append(
                tr(
                    "With no valid workbook, these fall back on their last bid: {teams}.",
                    teams=listed(late, 12),
                )
            )
        if busy := [
            seat.name for seat in game.teams if folders.is_open(folders.bids_path(game, seat, number))
        ]:
            lines.append(
                tr("Still open in Excel, so only what is saved counts: {teams}.", teams=listed(busy, 12))
            )
        if not lines or dialogs.ask(self._window, "\n\n".join(lines), tr("Clear the round")):
            self._session.clear(number, None, then)

    def add_workbooks(self) -> None:
        game, number = self._session.game, self._session.number

        def copy(path: Path, _: Progress) -> Seat:
            return hand_in(game, number, path)

        for path in dialogs.files_to_open(
            self._window, tr("Add workbooks…"), self._desk.folder, "Excel (*.xlsx)"
        ):
            self._desk.files.queue(
                partial(copy, path),
                lambda seat: self._desk.said.emit(tr("Copied into the folder of {team}.", team=seat.name)),
            )
        self._session.check()

    def show_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._session.game.folder))

    def write_again(self) -> None:
        folder = self._session.game.folder

        def written(unwritten: list[Fault]) -> None:
            self._tell_unwritten(unwritten)
            if not unwritten:
                self._desk.said.emit(tr("The reports and the debrief are in {folder}.", folder=str(folder)))

        self._desk.files.queue(lambda _: publish(load_game(folder))[1], written)

    def open_market(self, number: int) -> None:
        game = self._session.game
        bids = [entry.bid for entry in game.rounds[number - 1].entries]
        self.market_wanted.emit(lambda _: market_book(game, number, bids))

    def _tell_unwritten(self, unwritten: list[Fault]) -> None:
        if unwritten:
            advice = warning(
                Place(), tr("The game is saved. 'Write the files again' writes what is missing.")
            )
            dialogs.tell_refusal(self._window, InputError([advice, *unwritten]))
