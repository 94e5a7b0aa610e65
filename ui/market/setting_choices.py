"""The rules, the price rule and the settlement, as a drop-down list or a submenu that follows the book."""

from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QComboBox, QMenu

from mosim.language import tr
from mosim.market.setting_words import choice_title
from mosim.market.settings import SETTING

from .document import BookDocument


def _in_force(document: BookDocument, key: str) -> str:
    settings = document.book.settings
    return settings.price_rule_in_force if key == "price_rule" else str(getattr(settings, key))


def _can_choose(document: BookDocument, key: str) -> bool:
    # An optimiser's prices are its duals, so there is no price rule to choose.
    is_fixed = key == "price_rule" and document.book.settings.rule_set.optimises
    return document.is_open and not is_fixed


def _choose(document: BookDocument, key: str, choice: str) -> None:
    if choice != _in_force(document, key):
        document.choose_setting(key, choice)


class SettingBox(QComboBox):
    def __init__(self, document: BookDocument, key: str, letters: int = 0) -> None:
        """With `letters`, it may shrink to so many where room is short."""
        super().__init__()
        self._document = document
        self._key = key
        self._choices = SETTING[key].choices
        self.setObjectName(key)
        self.setAccessibleName(tr(SETTING[key].title))
        self.setToolTip(tr(SETTING[key].title))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.addItems([choice_title(choice) for choice in self._choices])
        if letters:
            self.setMinimumWidth(letters * self.fontMetrics().averageCharWidth())
        self.activated.connect(lambda index: _choose(document, key, self._choices[index]))
        document.changed.connect(self._follow_book)
        self._follow_book()

    def _follow_book(self) -> None:
        self.setCurrentIndex(self._choices.index(_in_force(self._document, self._key)))
        self.setEnabled(_can_choose(self._document, self._key))


def fill_setting_menu(menu: QMenu, document: BookDocument, key: str) -> None:
    group = QActionGroup(menu)
    actions = {}
    for choice in SETTING[key].choices:
        action = menu.addAction(choice_title(choice), partial(_choose, document, key, choice))
        action.setObjectName(choice)
        action.setCheckable(True)
        group.addAction(action)
        actions[choice] = action

    def follow_book() -> None:
        actions[_in_force(document, key)].setChecked(True)
        group.setEnabled(_can_choose(document, key))

    document.changed.connect(follow_book)
    follow_book()
