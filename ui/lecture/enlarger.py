"""Give one card of a page the room of all of them."""

from PySide6.QtCore import QByteArray, QEvent, QObject, Signal
from PySide6.QtWidgets import QSplitter, QWidget

from ..charts.chart import Chart
from ..shell.card import AnyCard, Card
from ..widgets.text_size import font_at, text_percent

_CHART_TYPE = 1.3
"""A chart that has the screen to itself can have so much larger type."""


def _panes(card: QWidget, tab: QWidget) -> list[tuple[QSplitter, int]]:
    """Return a tab's splitters that hold a card, from the outermost, each with the card's place in it."""
    panes = []
    part = card
    while part is not tab and (parent := part.parentWidget()):
        if isinstance(parent, QSplitter):
            panes.append((parent, parent.indexOf(part)))
        part = parent
    return panes[::-1]


def cards_of(tab: QWidget) -> list[AnyCard]:
    """Return the cards that a tab shows, in the order of its panes."""
    cards = [tab] if isinstance(tab, Card) else tab.findChildren(Card)
    shown = [card for card in cards if card is tab or card.isVisibleTo(tab)]
    return sorted(shown, key=lambda card: [place for _, place in _panes(card, tab)])


class Enlarger(QObject):
    """The other panes are folded away, and not hidden or moved. So the page goes on working as it did."""

    changed = Signal()
    card_hidden = Signal()
    """The page has put another view in the card's place, or is out of sight itself."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.card: AnyCard | None = None
        self._states: list[tuple[QSplitter, QByteArray]] = []

    def enlarge(self, card: AnyCard, tab: QWidget) -> None:
        self.restore()
        self.card = card
        card.installEventFilter(self)
        for splitter, place in _panes(card, tab):
            self._states.append((splitter, splitter.saveState()))
            splitter.setChildrenCollapsible(True)
            splitter.setHandleWidth(0)
            splitter.setSizes([int(index == place) for index in range(splitter.count())])
            _let_drag(splitter, False)
        self.follow_text_size()
        self.changed.emit()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide:
            self.card_hidden.emit()
        return False

    def follow_text_size(self) -> None:
        if isinstance(self.card, Chart):
            points = font_at(text_percent() * _CHART_TYPE).pointSizeF()
            self.card.setStyleSheet(f"#card, #card > * {{ font-size: {points}pt; }}")
            self.card.refresh()

    def restore(self) -> None:
        card = self.card
        self.card = None
        if card:
            card.removeEventFilter(self)
        for splitter, state in self._states:
            splitter.restoreState(state)
            _let_drag(splitter, True)
        self._states.clear()
        if isinstance(card, Chart):
            card.setStyleSheet("")
            card.refresh()
        self.changed.emit()


def _let_drag(splitter: QSplitter, may_drag: bool) -> None:
    """A drag would store the folded panes as the user's layout."""
    for index in range(splitter.count()):
        splitter.handle(index).setEnabled(may_drag)
