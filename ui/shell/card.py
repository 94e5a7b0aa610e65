"""The card in which a chart, table or text follows a result."""

from typing import Any, Generic

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QSizePolicy

from ..widgets.controls import ElidedLabel
from ..widgets.layouts import column, row
from ..widgets.theme import Theme
from .context import ShellContext
from .result_model import ResultModel, Shown


class Card(QFrame, Generic[Shown]):
    """Draws only while it is in view, and only when what it shows has changed."""

    def __init__(self, shell: ShellContext, title: str, results: ResultModel[Shown]) -> None:
        super().__init__()
        self.shell = shell
        self.results = results
        self.result: Shown | None = None
        """The result that is drawn, which a click refers to. For a moment it may not be the newest."""
        self.obstacle = ""
        """Why running would give no result. While there is none, a card says this in place of "Run…"."""
        self._title = title
        self._drawn_from: tuple[object, ...] = ()
        self.setObjectName("card")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName(title)
        self.heading = ElidedLabel(title, "heading", may_break=True)
        self.header = row()
        self.header.addWidget(self.heading, 1)
        self.body = column(self.header)
        self.body.setContentsMargins(10, 6, 8, 6)
        self.body.setSpacing(2)
        self.setLayout(self.body)
        results.changed.connect(self.refresh_soon)
        shell.restyled.connect(self.refresh)

    @property
    def theme(self) -> Theme:
        return self.shell.theme

    def follow(self, results: ResultModel[Shown]) -> None:
        """Show other results from now on."""
        self.results.changed.disconnect(self.refresh_soon)
        self.results = results
        results.changed.connect(self.refresh_soon)
        self.refresh_soon()

    def sizeHint(self) -> QSize:
        return QSize(400, 260)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh_soon(self) -> None:
        if self.isVisible():
            self.shell.redraw_queue.add(self.refresh)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        result = self.results.result
        inputs = (result, self.theme, self.font(), self.depends_on(result) if result else self.obstacle)
        if inputs != self._drawn_from:
            self._drawn_from = inputs
            self.result = result
            # A heading may carry figures, which must not outlive their result.
            self.heading.setText(self._title)
            self.redraw(result)
        if result:
            self.mark(result)

    def depends_on(self, result: Shown) -> object:
        """Return whatever, besides the result, the theme and the font, calls for a redraw when it changes."""
        return None

    def redraw(self, result: Shown | None) -> None:
        raise NotImplementedError

    def mark(self, result: Shown) -> None:
        """Show the selection, without drawing everything again."""


AnyCard = Card[Any]
