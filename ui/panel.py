"""The card in which a chart, table or text follows the result and the selection."""

from typing import Generic

from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QSizePolicy

from mosim.result import Result

from .auctioneer import Results
from .desk import Desk
from .feed import Feed, Shown
from .widgets import Line, column, row


class Card(QFrame, Generic[Shown]):
    """Draws only while it is in view, and only when what it shows has changed."""

    def __init__(self, desk: Desk, title: str, results: Feed[Shown]) -> None:
        super().__init__()
        self.desk, self.selection, self.results = desk, desk.selection, results
        self.setObjectName("card")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setAccessibleName(title)
        self._title = title
        self.heading = Line(title, "heading")
        self.header = row()
        self.header.addWidget(self.heading, 1)
        self.body = column(self.header)
        self.body.setContentsMargins(10, 6, 8, 6)
        self.body.setSpacing(2)
        self.setLayout(self.body)
        self._drawn: tuple[object, ...] = ()
        self.result: Shown | None = None
        """The result that is drawn, which a click refers to. For a moment it may not be the newest."""
        self.results.changed.connect(self._refresh_soon)
        self.selection.changed.connect(self._refresh_soon)
        desk.restyled.connect(self.refresh)

    def _refresh_soon(self) -> None:
        if self.isVisible():
            self.desk.easel.add(self.refresh)

    def sizeHint(self) -> QSize:
        return QSize(400, 260)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        result = self.results.result
        shown = (result, self.desk.theme, self.depends_on(result) if result else None)
        if shown != self._drawn:
            self._drawn, self.result = shown, result
            # A heading may carry figures, which must not outlive their result.
            self.heading.setText(self._title)
            self.redraw(result)
        if result:
            self.mark(result)

    def depends_on(self, result: Shown) -> object:
        """Return whatever, besides the result and the theme, calls for a redraw when it changes."""
        return None

    def redraw(self, result: Shown | None) -> None:
        raise NotImplementedError

    def mark(self, result: Shown) -> None:
        """Show the selection, without drawing everything again."""


class Panel(Card[Result]):
    """A card of a cleared market."""

    def __init__(self, desk: Desk, title: str, results: Results | None = None) -> None:
        super().__init__(desk, title, results or desk.results)
