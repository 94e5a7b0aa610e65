"""The form that starts a game."""

import datetime as dt

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from mosim.faults import Fault, InputError
from mosim.game.computers import COMPUTERS
from mosim.game.game import Game
from mosim.game.play import new_game
from mosim.game.scenario_file import read_scenario, shipped
from mosim.language import localised, tr
from mosim.progress import Progress

from ..widgets import dialogs
from ..widgets.badge import Badge, Tone
from ..widgets.controls import button, combo, label
from ..widgets.layouts import column, row
from ..widgets.text_size import scaled
from .context import GameContext

_Started = tuple[Game, list[Fault]]
"""The game, and a fault for each of its files that could not be written."""
_TEAMS_PROPOSED = 4


class NewGameDialog(QDialog):
    """Stays open until the game is made, so that a refusal loses nothing that was typed."""

    def __init__(self, parent: QWidget, context: GameContext, is_alone: bool) -> None:
        super().__init__(parent)
        self._context = context
        self._is_alone = is_alone
        self._scenarios = [read_scenario(path) for path in shipped().values()]
        self.setWindowTitle(tr("Play alone") if is_alone else tr("New classroom game"))
        self.setMinimumWidth(scaled(560))
        line_height = self.fontMetrics().lineSpacing()

        self.scenario = combo((localised(scenario.title) for scenario in self._scenarios), letters=24)
        self._about = label(style="muted", wraps=True)
        self._about.setMinimumHeight(4 * line_height)
        teams = [tr("Team {number}", number=index + 1) for index in range(_TEAMS_PROPOSED)]
        self.teams = QPlainTextEdit("\n".join(teams), self)
        self.teams.setTabChangesFocus(True)
        self.teams.setFixedHeight(8 * line_height + 14)
        self.folder = QLineEdit(str(context.shell.folder / tr("Market game")), self)
        self.computers = combo([tr("Each kind of computer in turn"), *map(tr, COMPUTERS.values())])
        self.complaint = Badge(wraps=True)
        self.complaint.hide()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.start = self.buttons.addButton(tr("Start the game"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.setLayout(column(self._form(), self.complaint, self.buttons, margin=14))
        self.start.setDefault(True)

        self.buttons.accepted.connect(self._start)
        self.buttons.rejected.connect(self.reject)
        self.scenario.currentIndexChanged.connect(self._describe)
        self._describe()

    def _form(self) -> QFormLayout:
        form = QFormLayout()
        scenario = row()
        scenario.addWidget(self.scenario, 1)
        scenario.addWidget(button(tr("From a file…"), self._add_scenario))
        form.addRow(tr("Scenario"), scenario)
        form.addRow("", self._about)
        if self._is_alone:
            self.teams.hide()
            self.folder.hide()
            form.addRow(tr("Rivals"), self.computers)
        else:
            form.addRow(tr("Teams, one a line"), self.teams)
            form.addRow(tr("A new folder"), row(self.folder, button(tr("Browse…"), self._browse)))
            form.addRow(tr("Empty seats"), self.computers)
        return form

    def _describe(self) -> None:
        scenario = self._scenarios[self.scenario.currentIndex()]
        size = tr(
            "Seats: {seats}. Rounds: {rounds}. Hours in a round: {hours}.",
            seats=len(scenario.firms),
            rounds=len(scenario.rounds),
            hours=scenario.periods,
        )
        self._about.setText(f"{localised(scenario.about)}\n{size}")

    def _complain(self, error: InputError) -> None:
        self.complaint.say(str(error), Tone.ERROR)
        self.complaint.show()

    def _add_scenario(self) -> None:
        examples = shipped()["pool"].parent
        path = dialogs.file_to_open(self, tr("Scenario"), examples, "TOML (*.toml)")
        if path is None:
            return
        try:
            scenario = read_scenario(path)
        except InputError as error:
            self._complain(error)
            return
        self.complaint.hide()
        self._scenarios.append(scenario)
        self.scenario.addItem(localised(scenario.title))
        self.scenario.setCurrentIndex(len(self._scenarios) - 1)

    def _browse(self) -> None:
        if folder := dialogs.folder_to_use(self, tr("A new folder"), self._context.shell.folder):
            self.folder.setText(str(folder))

    def _chosen_computers(self) -> list[str]:
        """The first item of the list chooses none, and then each kind takes a seat in turn."""
        index = self.computers.currentIndex()
        return [list(COMPUTERS)[index - 1]] if index else []

    def _start(self) -> None:
        context = self._context
        scenario = self._scenarios[self.scenario.currentIndex()]
        computers = self._chosen_computers()
        if self._is_alone:
            teams = [tr("You")]
            folder = context.own_folder / f"{dt.datetime.now():%Y-%m-%d %H%M%S %f}"
        else:
            teams = [line for line in self.teams.toPlainText().splitlines() if line.strip()]
            folder = (context.shell.folder / self.folder.text().strip()).absolute()

        def make(_: Progress) -> _Started | InputError:
            try:
                return new_game(scenario, folder, teams, computers)
            except InputError as error:
                return error

        self.start.setEnabled(False)
        context.shell.files.queue(make, self._started)

    def _started(self, started: _Started | InputError) -> None:
        self.start.setEnabled(True)
        if isinstance(started, InputError):
            self._complain(started)
            return
        game, unwritten = started
        self.accept()
        self._context.take(game)
        self._context.unwritten.emit(unwritten)
