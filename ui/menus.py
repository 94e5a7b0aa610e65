"""The menus and the toolbar."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QCheckBox, QComboBox, QMenu, QToolButton

from mosim.faults import InputError
from mosim.language import LANGUAGES, N_, language, tr
from mosim.market.settings import PRESETS, SETTING
from mosim.sheets.cells import CellError
from mosim_samples import SAMPLES

from . import dialogs
from .commands.cells import CellCommands
from .commands.units import UnitCommands
from .game.menu import GameMenu
from .pages.catalogue import PAGES
from .producer.menu import ProducerMenu
from .theme import LOOKS, icon
from .widgets import combo, label, refill

if TYPE_CHECKING:
    from .window import Window

_ICONS = {
    "Open": "open",
    "Save": "save",
    "Export results": "export",
    "Undo": "undo",
    "Redo": "redo",
    "What if": "sliders",
}


_ON_TOOLBAR = {
    "Open": N_("Open"),
    "Save": N_("Save"),
    "Export results": N_("Export"),
    "Undo": N_("Undo"),
    "Redo": N_("Redo"),
}
_UNIT_COMMANDS = {
    "unit": (N_("Add unit…"), N_("Duplicate unit…"), N_("Rename unit…"), N_("Remove unit…")),
    "agent": (N_("Add agent…"), N_("Duplicate agent…"), N_("Rename agent…"), N_("Remove agent…")),
}


class Menus(QObject):
    def __init__(self, window: "Window") -> None:
        super().__init__(window)
        self._window, self._desk, self.cells = window, window.desk, CellCommands(window, window.desk)
        self.actions: dict[str, QAction] = {}
        """By their text, without marks."""
        self._need_a_book: list[QAction] = []
        self.settings: dict[str, QComboBox] = {}
        self.live = QCheckBox(tr("Clear as I edit"))
        bar = window.menuBar()
        self._file_menu(bar.addMenu(tr("&File")))
        self._edit_menu(bar.addMenu(tr("&Edit")))
        self._market_menu(bar.addMenu(tr("&Market")))
        self.producer = ProducerMenu(window, bar.addMenu(tr("&Producer")), partial(self._add, always=True))
        self._view_menu(bar.addMenu(tr("&View")))
        self.learn = bar.addMenu(tr("&Learn"))
        self._add(self.learn, N_("&Lessons"), window.tutor.show_shelf, "Ctrl+L", always=True)
        self.game = GameMenu(window, self.learn, partial(self._add, always=True))
        samples = self.learn.addMenu(tr("&Samples"))
        for sample in SAMPLES:
            self._add(samples, sample.title, partial(window.files.open, sample.path), always=True)
        help_menu = bar.addMenu(tr("&Help"))
        self._add(help_menu, N_("&Manual"), window.show_manual, "F1", always=True)
        self._add(help_menu, N_("&Glossary"), partial(window.show_manual, "glossary.md"), always=True)
        self._add(help_menu, N_("&About mosim"), window.show_about, always=True)
        self._toolbar()
        self.producer.add_toolbar(self.actions)
        for signal in (
            self._desk.document.changed,
            self._desk.document.history.indexChanged,
            window.producer.bidder.history.indexChanged,
            self._desk.restyled,
        ):
            signal.connect(self.refresh)

    def _add(
        self, menu: QMenu, text: str, command: Callable[[], object], *keys: str, always: bool = False
    ) -> QAction:
        """A text marked with `later` is shown translated, and its English is the action's name."""
        action = menu.addAction(tr(text))
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setObjectName(name := text.replace("&", "").rstrip("…"))
        action.triggered.connect(lambda: self._run(self._front.stand_ins.get(name, command)))
        self.actions[name] = action
        if not always:
            self._need_a_book.append(action)
        return action

    @property
    def _front(self) -> GameMenu | ProducerMenu:
        return self.game if self._window.is_playing else self.producer

    def _run(self, command: Callable[[], object]) -> None:
        if view := self.cells.view:
            view.finish_typing()
        try:
            command()
        except (InputError, CellError) as error:
            dialogs.tell_refusal(self._window, error)

    def _file_menu(self, menu: QMenu) -> None:
        files = self._window.files
        self._add(menu, N_("&New market"), files.new, "Ctrl+N", always=True)
        self._add(menu, N_("&Open…"), files.browse, "Ctrl+O", always=True)
        recent = menu.addMenu(tr("Open &recent"))

        def list_recent() -> None:
            recent.clear()
            for path in files.recent:
                recent.addAction(str(path).replace("&", "&&"), partial(files.open, path))

        recent.aboutToShow.connect(list_recent)
        menu.aboutToShow.connect(lambda: recent.setEnabled(bool(files.recent)))
        menu.addSeparator()
        self._add(menu, N_("&Save"), files.save, "Ctrl+S")
        self._add(menu, N_("Save &as…"), files.save_as, "Ctrl+Shift+S", "F12")
        self._add(menu, N_("&Export results…"), files.export, "Ctrl+E")
        self._add(menu, N_("Save a &handout as PDF…"), self._window.lecture.save_handout)
        self._add(menu, N_("Save a blank &template…"), files.save_template, always=True)
        menu.addSeparator()
        self._add(menu, N_("E&xit"), self._window.close, "Ctrl+Q", always=True)

    def _edit_menu(self, menu: QMenu) -> None:
        history, cells = self._desk.document.history, self.cells
        self._add(menu, N_("&Undo"), history.undo, "Ctrl+Z")
        self._add(menu, N_("&Redo"), history.redo, "Ctrl+Y", "Ctrl+Shift+Z")
        menu.addSeparator()
        before = len(menu.actions())
        for text, method, key in (
            (N_("Cu&t"), "cut", "Ctrl+X"),
            (N_("&Copy"), "copy", "Ctrl+C"),
            (N_("&Paste"), "paste", "Ctrl+V"),
            (N_("C&lear cells"), "erase", "Del"),
            (N_("Fill &down"), "fill_down", "Ctrl+D"),
        ):
            self._add(menu, text, partial(cells.on_view, method), key)
        menu.addSeparator()
        self._add(menu, N_("&Insert rows"), partial(cells.on_rows, "insert_rows"), "Ctrl++")
        self._add(menu, N_("D&elete rows"), partial(cells.on_rows, "delete_rows"), "Ctrl+-")
        self._add(menu, N_("&Scale or shift…"), cells.adjust, "Ctrl+M")
        self._add(menu, N_("Copy an &hour to others…"), cells.copy_period, "Ctrl+H")
        menu.addSeparator()
        self._add(menu, N_("&Find…"), cells.find, "Ctrl+F")
        self._add(menu, N_("Find &next"), cells.find_next, "F3")
        on_table = QMenu(self._window)
        on_table.setObjectName("table menu")
        on_table.addActions(menu.actions()[before:])
        changing = [
            a
            for a in on_table.actions()
            if a not in (self.actions[name] for name in ("Copy", "Find", "Find next"))
        ]

        def offer(is_open: bool) -> None:
            """While a menu is open, grey out what the table in sight cannot do."""
            view = cells.view
            for action in changing:
                action.setEnabled(
                    self._front.allows(action) and (not is_open or (view is not None and view.is_editable))
                )

        for own in (menu, on_table):
            own.aboutToShow.connect(partial(offer, True))
            own.aboutToHide.connect(partial(offer, False))

    def _market_menu(self, menu: QMenu) -> None:
        window, commands = self._window, UnitCommands(self._window, self._desk)
        self._add(menu, N_("&Clear"), window.clear, "F5")
        self._add(menu, N_("C&ancel"), self._desk.cancel, "Shift+F5", always=True)
        go_on = self._add(menu, N_("&Go on searching"), self._desk.auctioneer.go_on, always=True)
        go_on.setEnabled(False)
        self._desk.auctioneer.status_changed.connect(
            lambda: go_on.setEnabled(self._desk.auctioneer.can_go_on)
        )
        live = self._add(menu, N_("Clear as I &edit"), lambda: None, always=True)
        live.setCheckable(True)
        live.toggled.connect(self.live.setChecked)
        self.live.toggled.connect(live.setChecked)
        self.live.toggled.connect(self._desk.auctioneer.set_live)
        what_if = self._add(menu, N_("&What if"), window.show_market, "Ctrl+W")
        what_if.setCheckable(True)
        what_if.toggled.connect(window.workspace.what_if.setVisible)
        self._add(menu, N_("&Pin this result"), self._desk.pin, "Ctrl+P")
        menu.addSeparator()
        units = menu.addMenu(tr("&Units and agents"))
        units.setObjectName("units menu")
        for what, texts in _UNIT_COMMANDS.items():
            for text in texts:
                self._add(units, text, partial(getattr(commands, text.split()[0].lower()), what))
            units.addSeparator()
        presets = menu.addMenu(tr("P&resets"))
        for name in PRESETS:
            self._add(presets, name, partial(self._choose_preset, name))
        self._add(menu, N_("Replay real &days…"), window.replay_days, always=True)
        self._add(menu, N_("Load the &neighbour's prices…"), window.neighbour_prices.load)
        forget = self._add(
            menu, N_("&Forget the neighbour's price file"), window.neighbour_prices.forget, always=True
        )
        menu.aboutToShow.connect(lambda: forget.setEnabled(self._desk.document.preferred_prices is not None))

    def _view_menu(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, N_("&Start page"), window.show_start, "Alt+Home", always=True)
        self._add(menu, N_("Lecture &mode"), window.lecture.begin, "F11")
        menu.addSeparator()
        for page in PAGES:
            self._add(menu, f"{page.title} page", partial(window.show_page, page.title)).setText(
                tr(page.title)
            )
        menu.addSeparator()
        for text, by, key in (
            (N_("Next page"), 1, "Ctrl+PgDown"),
            (N_("Previous page"), -1, "Ctrl+PgUp"),
        ):
            self._add(menu, text, partial(window.turn_page, by), key)
        for text, by, key in ((N_("Next hour"), 1, "Alt+Right"), (N_("Previous hour"), -1, "Alt+Left")):
            self._add(menu, text, partial(window.workspace.picker.step, by), key)
        self._add(menu, N_("Go to the first problem"), window.workspace.problems.go_to_first, "F8")
        self._add(menu, N_("Go to the sidebar"), window.workspace.sidebar.setFocus, "F6")
        menu.addSeparator()
        looks, group = menu.addMenu(tr("&Look")), QActionGroup(window)
        for look, title in LOOKS.items():
            action = self._add(looks, title, partial(window.set_look, look), always=True)
            action.setCheckable(True)
            group.addAction(action)
        languages, group = menu.addMenu(tr("Lan&guage")), QActionGroup(window)
        for code, name in LANGUAGES.items():
            action = self._add(languages, name, partial(window.switch_language, code), always=True)
            action.setCheckable(True)
            action.setChecked(code == language())
            group.addAction(action)

    def _toolbar(self) -> None:
        self.toolbar = bar = self._window.addToolBar(tr("Tools"))
        bar.setMovable(False)
        bar.toggleViewAction().setVisible(False)
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for name, short in _ON_TOOLBAR.items():
            self.actions[name].setIconText(tr(short))
            bar.addAction(self.actions[name])
        bar.addSeparator()
        for key, title in (("rules", tr("Rules")), ("price_rule", tr("Price")), ("settlement", tr("Pay"))):
            box = self.settings[key] = combo()
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setAccessibleName(tr(SETTING[key].title))
            box.activated.connect(partial(self._choose_setting, key))
            bar.addWidget(label(f" {title} ", "muted"))
            bar.addWidget(box)
        bar.addSeparator()
        bar.addAction(self.actions["Clear"])
        clear = bar.widgetForAction(self.actions["Clear"])
        assert isinstance(clear, QToolButton)
        clear.setObjectName("primary")
        bar.addWidget(self.live)
        bar.addAction(self.actions["What if"])

    def _choose_setting(self, key: str, index: int) -> None:
        document, choice = self._desk.document, SETTING[key].choices[index]
        document.edit(f"{tr(SETTING[key].title)}: {tr(choice)}", document.book.with_setting(key, choice))

    def _choose_preset(self, name: str) -> None:
        book = self._desk.document.book
        for key, value in PRESETS[name].items():
            book = book.with_setting(key, value)
        self._desk.document.edit(tr("Preset: {name}", name=tr(name)), book)

    def refresh(self) -> None:
        document, theme = self._desk.document, self._desk.theme
        for action in self._need_a_book:
            action.setEnabled(self._front.allows(action))
        self.producer.refresh(self.toolbar, self.actions["Clear"])
        history = self._window.producer.bidder.history if self._window.is_producing else document.history
        for name, can, what in (
            ("Undo", history.canUndo(), history.undoText()),
            ("Redo", history.canRedo(), history.redoText()),
        ):
            self.actions[name].setEnabled(can)
            plain = tr("&Undo" if name == "Undo" else "&Redo")
            self.actions[name].setText(plain + f": {what.replace('&', '&&')}" * can)
        self.game.refresh()
        for name, picture in _ICONS.items():
            self.actions[name].setIcon(icon(picture, theme.ink))
        self.actions["Clear"].setIcon(icon("play", theme.on_accent))
        self.actions["Clear"].setIconVisibleInMenu(False)
        settings = document.book.settings
        for key, box in self.settings.items():
            current = settings.price_rule_in_force if key == "price_rule" else getattr(settings, key)
            refill(box, [tr(choice) for choice in SETTING[key].choices], tr(current))
            box.setEnabled(document.is_open and not (key == "price_rule" and settings.rule_set.optimises))
