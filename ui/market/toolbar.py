"""The market's toolbar: files, the rules, the auction and the search box."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtWidgets import QSizePolicy, QToolButton, QWidget

from mosim.language import N_, tr

from ..shell.commands import Command
from ..shell.window import Window
from ..widgets.controls import label
from .search_box import SearchBox
from .setting_choices import SettingBox
from .workspace import MarketWorkspace

_RESIZING = (QEvent.Type.Resize, QEvent.Type.FontChange)


class MarketToolbar(QObject):
    def __init__(self, window: Window, market: MarketWorkspace) -> None:
        super().__init__(market)
        menus = window.menus
        self._preferences = window.shell.preferences
        menus.fit_for_toolbar(market.open_action, "open", N_("Open"))
        menus.fit_for_toolbar(market.what_if_action, "sliders")

        self.live_action = menus.new_action(N_("Run after every &edit"), lambda: None)
        self.live_action.setCheckable(True)
        self.live_action.setChecked(self._preferences.value("live", "true") in (True, "true"))
        self.live_action.toggled.connect(market.context.clearing.set_live)
        market.context.clearing.set_live(self.live_action.isChecked())

        self.bar = menus.new_toolbar(tr("Tools"), market.open_action)
        self.rules = SettingBox(market.context.document, "rules")
        self.bar.addWidget(label(f" {tr('Rules')} ", "muted"))
        self.bar.addWidget(self.rules)
        menus.add_run_button(self.bar)
        self.bar.addAction(market.what_if_action)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.bar.addWidget(gap)
        self.search = SearchBox(market.context)
        self.bar.addWidget(self.search)
        menus.finding.insert(market.new_action(N_("Find a company or a &plant"), self.search.begin, "Ctrl+K"))

        shared = menus.shared
        self._spare_words = [
            (shared[Command.UNDO], shared[Command.REDO]),
            (market.open_action, shared[Command.SAVE], shared[Command.EXPORT]),
            (market.what_if_action,),
        ]
        """The buttons that show only their icons where room is short, in the order in which they do."""
        self.bar.installEventFilter(self)
        window.leaving.connect(self._remember_live)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _RESIZING:
            self._fit()
        return False

    def _fit(self) -> None:
        """Left to itself, a narrow toolbar would hide its end, and with it the search box."""
        groups = [[self.bar.widgetForAction(action) for action in group] for group in self._spare_words]
        for shortened in range(len(groups) + 1):
            for index, group in enumerate(groups):
                style = Qt.ToolButtonStyle.ToolButtonTextBesideIcon
                if index < shortened:
                    style = Qt.ToolButtonStyle.ToolButtonIconOnly
                for button in group:
                    assert isinstance(button, QToolButton)
                    button.setToolButtonStyle(style)
            if self.bar.sizeHint().width() <= self.bar.width():
                return

    def _remember_live(self) -> None:
        self._preferences.setValue("live", self.live_action.isChecked())
