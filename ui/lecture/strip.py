"""The strip at the top of a presentation, which stands in for the sidebar, the menus and the toolbar."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton

from mosim.language import tr

from ..widgets.sidebar import TabBar


class PresentationStrip(QToolBar):
    """Nothing in it takes the focus, so the keys stay with the presentation."""

    def __init__(self, window: QMainWindow, leave: QAction, *market_actions: QAction) -> None:
        super().__init__(tr("Presentation"), window)
        self.setObjectName("strip")
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.pages = TabBar(self)
        self.pages.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.pages.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self._pages_place = self.addWidget(self.pages)
        self._market_buttons = [self.addWidget(self._button_for(action)) for action in market_actions]
        self.cards = self._add_menu(tr("Enlarge"))
        self.menus = self._add_menu(tr("Menu"))
        self.addWidget(self._button_for(leave))

    def _button_for(self, action: QAction) -> QToolButton:
        button = QToolButton()
        button.setDefaultAction(action)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        return button

    def _add_menu(self, text: str) -> QMenu:
        # As a child of the window, the menu has the presentation's large type.
        menu = QMenu(text, self.parentWidget())
        button = self._button_for(menu.menuAction())
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self.addWidget(button)
        return menu

    def offer(self, titles: list[str], present: str, is_market: bool) -> None:
        if titles:
            self.pages.offer({title: title for title in titles}, present)
        self._pages_place.setVisible(bool(titles))
        for button in self._market_buttons:
            button.setVisible(is_market)
