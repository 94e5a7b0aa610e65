"""What can be done with a game."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QUrl, Signal
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog

from mosim.faults import Fault, InputError, Place, listed, warning
from mosim.game import folders
from mosim.game.books import market_book
from mosim.game.game import Seat
from mosim.game.publishing import publish
from mosim.game.store import load_game
from mosim.game.submissions import hand_in
from mosim.language import tr
from mosim.progress import Progress

from ..widgets import dialogs
from .context import GameContext, Status
from .new_game import NewGameDialog


class GameCommands(QObject):
    market_wanted = Signal(object)
    """With a function that makes the book."""

    def __init__(self, context: GameContext) -> None:
        super().__init__(context)
        self._window = context.shell.window
        self._context = context
        self._shell = context.shell
        self._form: NewGameDialog | None = None
        context.unwritten.connect(self._tell_unwritten)

    def new(self, is_alone: bool) -> None:
        if self._form and not self._shell.files.is_busy:
            self._form.deleteLater()
        self._form = NewGameDialog(self._window, self._context, is_alone)
        self._form.open()

    def browse(self) -> None:
        if name := QFileDialog.getExistingDirectory(
            self._window, tr("The game's folder"), str(self._shell.folder)
        ):
            self._context.open(Path(name))

    def resume(self) -> None:
        if folder := self._context.last_folder:
            self._context.open(folder)
        else:
            self.browse()

    def clear(self, then: Callable[[], object]) -> None:
        """Look at the folder once more, and ask before a team falls back or a result is replaced."""
        self._context.check(partial(self._confirm, then))

    def _confirm(self, then: Callable[[], object], status: Status) -> None:
        game = status.game
        number = status.number
        lines = []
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
            self._context.clear(number, None, then)

    def add_workbooks(self) -> None:
        game = self._context.game
        number = self._context.number

        def copy(path: Path, _: Progress) -> Seat:
            return hand_in(game, number, path)

        for path in dialogs.files_to_open(
            self._window, tr("Add workbooks…"), self._shell.folder, "Excel (*.xlsx)"
        ):
            self._shell.files.queue(
                partial(copy, path),
                lambda seat: self._shell.said.emit(tr("Copied into the folder of {team}.", team=seat.name)),
            )
        self._context.check()

    def show_folder(self) -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(self._context.game.folder))

    def write_again(self) -> None:
        folder = self._context.game.folder

        def written(unwritten: list[Fault]) -> None:
            self._tell_unwritten(unwritten)
            if not unwritten:
                self._shell.said.emit(tr("The reports and the debrief are in {folder}.", folder=str(folder)))

        self._shell.files.queue(lambda _: publish(load_game(folder))[1], written)

    def open_market(self, number: int) -> None:
        game = self._context.game
        bids = [entry.bid for entry in game.rounds[number - 1].entries]
        self.market_wanted.emit(lambda _: market_book(game, number, bids))

    def _tell_unwritten(self, unwritten: list[Fault]) -> None:
        if unwritten:
            advice = warning(
                Place(), tr("The game is saved. 'Write the files again' writes what is missing.")
            )
            dialogs.tell_refusal(self._window, InputError([advice, *unwritten]))
