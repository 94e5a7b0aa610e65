"""The Producer menu and toolbar, and which of the window's commands apply in which workspace."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from mosim.bidding import Study
from mosim.language import N_, tr
from mosim_samples import PRODUCERS

from ..pages.catalogue import PAGES

if TYPE_CHECKING:
    from ..window import Window

ON_ANY_TABLE = (
    "Cut", "Copy", "Paste", "Clear cells", "Fill down", "Insert rows", "Delete rows", "Scale or shift",
    "Find", "Find next",
)  # fmt: skip


class ProducerMenu:
    def __init__(self, window: "Window", menu: QMenu, add: Callable[..., QAction]) -> None:
        self._window, files = window, window.producer.files
        self._switch = add(menu, N_("Producer &workspace"), window.switch_workspace, "Ctrl+B")
        add(menu, N_("&New producer"), lambda: files.take(Study()))
        self._submit = add(menu, N_("&Submit to market"), files.submit, "Ctrl+Return")
        menu.addSeparator()
        for sample in PRODUCERS:
            add(menu, sample.title, partial(files.open, sample.path))
        self.toolbar = QToolBar(tr("Producer"), window, movable=False)

    def add_toolbar(self, actions: Mapping[str, QAction]) -> None:
        self._window.addToolBar(self.toolbar)
        self.toolbar.toggleViewAction().setVisible(False)
        self.toolbar.addActions(
            [actions[name] for name in ("Open", "Save", "Export results", "Undo", "Redo")]
        )
        self.toolbar.addSeparator()
        self.toolbar.addActions([actions["Clear"], self._submit])
        self.toolbar.addSeparator()
        self.toolbar.addAction(self._switch)
        optimise = self.toolbar.widgetForAction(actions["Clear"])
        assert isinstance(optimise, QToolButton)
        optimise.setObjectName("primary")

    @property
    def stand_ins(self) -> dict[str, Callable[[], object]]:
        return self._window.producer.commands() if self._window.is_producing else {}

    def allows(self, action: QAction) -> bool:
        """Return whether a command that needs a book, or a study in its stead, has one."""
        name = action.objectName()
        if self._window.is_producing and all(name != f"{page.title} page" for page in PAGES):
            return name in self.stand_ins or name in ON_ANY_TABLE
        return self._window.desk.document.is_open

    def refresh(self, market_toolbar: QToolBar, run: QAction) -> None:
        is_producing = self._window.is_producing
        market_toolbar.setVisible(not is_producing)
        self.toolbar.setVisible(is_producing)
        self.toolbar.setIconSize(market_toolbar.iconSize())
        self.toolbar.setToolButtonStyle(market_toolbar.toolButtonStyle())
        self._submit.setEnabled(is_producing)
        self._switch.setText(tr("Back to the &market") if is_producing else tr("Producer &workspace"))
        run.setText(tr("&Optimise") if is_producing else tr("&Clear"))
        run.setIconText(tr("Optimise  F5") if is_producing else tr("Clear  F5"))
