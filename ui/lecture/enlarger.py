"""Give one card of a page the room of all of them."""

from PySide6.QtCore import QByteArray, QEvent, QObject, QTimer, Signal
from PySide6.QtWidgets import QSizePolicy, QSplitter, QWidget

from ..shell.card import AnyCard, Card
from ..tables.view import FieldsView
from ..widgets.text_size import font_at, refit_text, text_percent
from .large_table import spread_cells, type_factor

_CARD_TYPE = 1.3
"""A card that has the screen to itself can have so much larger type. A table's depends on what it holds."""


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
        self._folded: list[tuple[QWidget, QSizePolicy]] = []
        self._table: FieldsView | None = None
        self._fit_soon = QTimer(self, singleShot=True, interval=0)
        self._fit_soon.timeout.connect(self.follow_text_size)

    def enlarge(self, card: AnyCard, tab: QWidget) -> None:
        self.restore()
        self.card = card
        card.installEventFilter(self)
        self._table = card.findChild(FieldsView)
        if self._table:
            self._table.sheet.modelReset.connect(self._follow_table)
            self._table.sheet.dataChanged.connect(self._follow_table)
        for splitter, place in _panes(card, tab):
            self._fold_all_but(splitter, place)
            self._states.append((splitter, splitter.saveState()))
            splitter.setChildrenCollapsible(True)
            splitter.setHandleWidth(0)
            splitter.setSizes([int(index == place) for index in range(splitter.count())])
            _let_drag(splitter, False)
        self.follow_text_size()
        self.changed.emit()

    def _fold_all_but(self, splitter: QSplitter, place: int) -> None:
        """A folded pane would still ask for its least size, and so make the page scroll."""
        for index in range(splitter.count()):
            if index != place and (pane := splitter.widget(index)):
                self._folded.append((pane, pane.sizePolicy()))
                pane.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def _follow_table(self) -> None:
        self._fit_soon.start()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide:
            self.card_hidden.emit()
        elif event.type() == QEvent.Type.Resize and self._table:
            self._follow_table()
        return False

    def follow_text_size(self) -> None:
        if not self.card:
            return
        sheet = _type_rule("#card, #card > *", _CARD_TYPE)
        if self._table:
            sheet += _type_rule("#card QTableView, #card QHeaderView", type_factor(self._table))
        _restyle(self.card, sheet)
        if self._table:
            spread_cells(self._table)

    def restore(self) -> None:
        card = self.card
        self.card = None
        if card:
            card.removeEventFilter(self)
        if self._table:
            self._table.sheet.modelReset.disconnect(self._follow_table)
            self._table.sheet.dataChanged.disconnect(self._follow_table)
            self._table = None
        for pane, policy in self._folded:
            pane.setSizePolicy(policy)
        self._folded.clear()
        if card:
            # First, or the large type's least size would keep the panes from going back.
            _restyle(card, "")
        for splitter, state in self._states:
            splitter.restoreState(state)
            _let_drag(splitter, True)
        self._states.clear()
        self.changed.emit()


def _type_rule(selector: str, factor: float) -> str:
    return f"{selector} {{ font-size: {font_at(text_percent() * factor).pointSizeF()}pt; }}"


def _restyle(card: AnyCard, sheet: str) -> None:
    if sheet != card.styleSheet():
        card.setStyleSheet(sheet)
        refit_text(card)
        card.refresh()


def _let_drag(splitter: QSplitter, may_drag: bool) -> None:
    """A drag would store the folded panes as the user's layout."""
    for index in range(splitter.count()):
        splitter.handle(index).setEnabled(may_drag)
