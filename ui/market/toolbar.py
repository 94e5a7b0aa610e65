"""The market's toolbar: the rules, the price rule and the settlement, and how the market is cleared."""

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QCheckBox, QComboBox

from mosim.language import N_, tr
from mosim.market.settings import SETTING

from ..shell.window import Window
from ..widgets.controls import combo, label, refill
from .workspace import MarketWorkspace

_SHORT_TITLES = {"rules": N_("Rules"), "price_rule": N_("Price"), "settlement": N_("Pay")}


class MarketToolbar(QObject):
    def __init__(self, window: Window, market: MarketWorkspace) -> None:
        super().__init__(market)
        menus = window.menus
        self._document = market.context.document
        self._preferences = window.shell.preferences
        menus.fit_for_toolbar(market.open_action, "open", N_("Open"))
        menus.fit_for_toolbar(market.what_if_action, "sliders")

        # One switch, in the Market menu and on the toolbar.
        self.live_action = menus.new_action(N_("Clear as I &edit"), lambda: None)
        self.live_action.setCheckable(True)
        self.live = QCheckBox(tr("Clear as I edit"))
        self.live_action.toggled.connect(self.live.setChecked)
        self.live.toggled.connect(self.live_action.setChecked)
        self.live.setChecked(self._preferences.value("live", "true") in (True, "true"))
        self.live.toggled.connect(market.context.clearing.set_live)
        market.context.clearing.set_live(self.live.isChecked())

        self.bar = menus.new_toolbar(tr("Tools"), market.open_action)
        self.settings = {key: self._add_setting(key, title) for key, title in _SHORT_TITLES.items()}
        self.bar.addSeparator()
        menus.add_run_button(self.bar)
        self.bar.addWidget(self.live)
        self.bar.addAction(market.what_if_action)
        menus.refreshed.connect(self._show_settings)
        window.leaving.connect(self._remember_live)

    def _add_setting(self, key: str, short_title: str) -> QComboBox:
        box = combo()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        box.setAccessibleName(tr(SETTING[key].title))
        box.activated.connect(partial(self._choose_setting, key))
        self.bar.addWidget(label(f" {tr(short_title)} ", "muted"))
        self.bar.addWidget(box)
        return box

    def _choose_setting(self, key: str, index: int) -> None:
        choice = SETTING[key].choices[index]
        if choice != self._settings_in_force()[key]:
            self._document.choose_setting(key, choice)

    def _settings_in_force(self) -> dict[str, str]:
        settings = self._document.book.settings
        return {
            "rules": settings.rules,
            "price_rule": settings.price_rule_in_force,
            "settlement": settings.settlement,
        }

    def _show_settings(self) -> None:
        settings = self._document.book.settings
        in_force = self._settings_in_force()
        for key, box in self.settings.items():
            refill(box, [tr(choice) for choice in SETTING[key].choices], tr(in_force[key]))
            # An optimiser's prices are its duals, so there is no price rule to choose.
            is_fixed = key == "price_rule" and settings.rule_set.optimises
            box.setEnabled(self._document.is_open and not is_fixed)

    def _remember_live(self) -> None:
        self._preferences.setValue("live", self.live.isChecked())
