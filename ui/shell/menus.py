"""The menu bar: the shared commands, and the sections to which plug-ins add their own actions."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QToolBar, QToolButton

from mosim.faults import InputError
from mosim.language import N_, tr
from mosim.sheets.cells import CellError

from ..widgets import dialogs
from ..widgets.text_size import follow_text_size, scaled
from ..widgets.theme import icon
from .commands import Command
from .context import ShellContext
from .workspace import AnyWorkspace

Question = Callable[[], bool]
Key = TypeVar("Key")

_ON_EVERY_TOOLBAR = {
    Command.SAVE: (N_("Save"), "save"),
    Command.EXPORT: (N_("Export"), "export"),
    Command.UNDO: (N_("Undo"), "undo"),
    Command.REDO: (N_("Redo"), "redo"),
}
"""The short text and the icon of each."""


class MenuSection:
    """A stretch of a menu. What is added goes to the end of the stretch, whatever follows in the menu."""

    def __init__(self, menus: "Menus", menu: QMenu) -> None:
        self.menu = menu
        self._menus = menus
        self._end = menu.addSeparator()
        self._end.setVisible(False)

    def add(
        self, text: str, run: Callable[[], object], *keys: str, enabled_if: Question | None = None
    ) -> QAction:
        """Add an action. `text` is in English, marked with `N_`."""
        action = self._menus.new_action(text, run, *keys, enabled_if=enabled_if)
        self.insert(action)
        return action

    def add_choice(
        self, texts: Mapping[Key, str], present: Key, choose: Callable[[Key], object]
    ) -> dict[Key, QAction]:
        """Add actions of which one is ticked."""
        group = QActionGroup(self.menu)
        actions = {key: self.add(text, partial(choose, key)) for key, text in texts.items()}
        for key, action in actions.items():
            action.setCheckable(True)
            action.setChecked(key == present)
            group.addAction(action)
        return actions

    def insert(self, *actions: QAction) -> None:
        self.menu.insertActions(self._end, list(actions))

    def add_separator(self) -> None:
        self.menu.insertSeparator(self._end)

    def add_menu(self, title: str) -> "MenuSection":
        menu = QMenu(title, self.menu)
        self.menu.insertMenu(self._end, menu)
        return MenuSection(self._menus, menu)


class Menus(QObject):
    typing_must_end = Signal()
    """A cell that is being typed in has to be finished now, so that the action sees it."""
    refreshed = Signal()

    def __init__(self, window: QMainWindow, shell: ShellContext, front: Callable[[], AnyWorkspace]) -> None:
        """`front` returns the workspace that answers the shared commands."""
        super().__init__(window)
        self._window = window
        self._shell = shell
        self._front = front
        self._enabled_if: dict[QAction, Question] = {}
        self._icons: dict[QAction, str] = {}
        self.shared = {command: self._shared_action(command) for command in Command}
        self.shared[Command.RUN].setIconVisibleInMenu(False)
        for command, (short_text, picture) in _ON_EVERY_TOOLBAR.items():
            self.fit_for_toolbar(self.shared[command], picture, short_text)

        bar = window.menuBar()
        file = bar.addMenu(tr("&File"))
        self.opening = MenuSection(self, file)
        file.addSeparator()
        self._add_shared(file, Command.SAVE, Command.SAVE_AS, Command.EXPORT)
        self.printing = MenuSection(self, file)
        self.templates = MenuSection(self, file)
        file.addSeparator()
        self.leaving = MenuSection(self, file)

        edit = bar.addMenu(tr("&Edit"))
        self._add_shared(edit, Command.UNDO, Command.REDO)
        edit.addSeparator()
        self.editing = MenuSection(self, edit)
        edit.addSeparator()
        self.finding = MenuSection(self, edit)

        self._view = bar.addMenu(tr("&View"))
        self.screens = MenuSection(self, self._view)
        self._view.addSeparator()
        self.pages = MenuSection(self, self._view)
        self._view.addSeparator()
        self._add_shared(self._view, Command.NEXT_PAGE, Command.PREVIOUS_PAGE)
        self._add_shared(self._view, Command.NEXT_TAB, Command.PREVIOUS_TAB)
        self._add_shared(self._view, Command.NEXT_PERIOD, Command.PREVIOUS_PERIOD)
        self._add_shared(self._view, Command.FIRST_PROBLEM, Command.SIDEBAR)
        self._view.addSeparator()
        self.preferences = MenuSection(self, self._view)

        learn = bar.addMenu(tr("&Learn"))
        self.learning = MenuSection(self, learn)
        learn.addSeparator()
        self.samples = MenuSection(self, learn)

        self.help = MenuSection(self, bar.addMenu(tr("&Help")))

    def add_menu(self, title: str) -> MenuSection:
        """Add a plug-in's own menu to the bar, before View."""
        bar = self._window.menuBar()
        menu = QMenu(title, bar)
        bar.insertMenu(self._view.menuAction(), menu)
        return MenuSection(self, menu)

    def new_action(
        self, text: str, run: Callable[[], object], *keys: str, enabled_if: Question | None = None
    ) -> QAction:
        """`enabled_if` is asked again whenever a document, or the workspace in front, changes."""
        action = QAction(tr(text), self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        # A name that is the same in every language, for whoever drives the window from outside.
        action.setObjectName(text.replace("&", "").rstrip("…"))
        action.triggered.connect(lambda: self._run(run))
        if enabled_if:
            self._enabled_if[action] = enabled_if
        return action

    def _run(self, run: Callable[[], object]) -> None:
        self.typing_must_end.emit()
        try:
            run()
        except (InputError, CellError) as error:
            dialogs.tell_refusal(self._window, error)

    def _shared_action(self, command: Command) -> QAction:
        return self.new_action(
            command.text,
            lambda: self._front().handlers()[command](),
            *command.keys,
            enabled_if=partial(self._can_answer, command),
        )

    def _can_answer(self, command: Command) -> bool:
        front = self._front()
        return front.has_content and command in front.handlers()

    def _add_shared(self, menu: QMenu, *commands: Command) -> None:
        menu.addActions([self.shared[command] for command in commands])

    def fit_for_toolbar(self, action: QAction, picture: str, short_text: str = "") -> None:
        """Give an action an icon that follows the theme, and perhaps a shorter text."""
        self._icons[action] = picture
        if short_text:
            action.setIconText(tr(short_text))

    def new_toolbar(self, title: str, *first: QAction) -> QToolBar:
        """Return a toolbar that has these actions, and then Save, Export, Undo and Redo."""
        toolbar = self._window.addToolBar(title)
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        follow_text_size(toolbar, lambda: toolbar.setIconSize(QSize(scaled(18), scaled(18))))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        toolbar.addActions([*first, *(self.shared[command] for command in _ON_EVERY_TOOLBAR)])
        toolbar.addSeparator()
        return toolbar

    def add_run_button(self, toolbar: QToolBar) -> None:
        run = self.shared[Command.RUN]
        toolbar.addAction(run)
        button = toolbar.widgetForAction(run)
        assert isinstance(button, QToolButton)
        button.setObjectName("primary")

    def paint_icons(self) -> None:
        theme = self._shell.theme
        for action, picture in self._icons.items():
            action.setIcon(icon(picture, theme.text))
        self.shared[Command.RUN].setIcon(icon("play", theme.on_accent))

    def refresh(self) -> None:
        front = self._front()
        for action, is_enabled in self._enabled_if.items():
            action.setEnabled(is_enabled())
        history = front.document.history
        # On the start page, an edit would be undone unseen.
        is_in_sight = front.isVisibleTo(self._window)
        self._name_step(Command.UNDO, is_in_sight and history.canUndo(), history.undoText())
        self._name_step(Command.REDO, is_in_sight and history.canRedo(), history.redoText())
        run = self.shared[Command.RUN]
        run.setText(tr(front.run_text))
        run.setIconText(tr(front.run_button_text))
        self.refreshed.emit()

    def _name_step(self, command: Command, is_possible: bool, step: str) -> None:
        """Have Undo or Redo say which edit it is about."""
        action = self.shared[command]
        action.setEnabled(is_possible)
        text = tr(command.text)
        if is_possible:
            # In a menu, a single & would underline the next letter of a user's name.
            text += f": {step.replace('&', '&&')}"
        action.setText(text)
