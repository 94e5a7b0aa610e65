"""The middle of the window. What does not fit there scrolls, and never pushes the window off the screen."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QScrollArea, QStackedWidget

from .card import Card
from .workspace import Workspace

_ROOMY = 1.6
"""How much higher than their least size cards are in a page that scrolls."""


class CentreScroller(QScrollArea):
    def __init__(self, centre: QStackedWidget) -> None:
        super().__init__()
        self._centre = centre
        self.setFrameShape(QScrollArea.Shape.NoFrame)
        # Otherwise it would be a stop for the Tab key.
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setWidget(centre)
        centre.currentChanged.connect(self._fit)

    def event(self, event: QEvent) -> bool:
        is_handled = super().event(event)
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest, QEvent.Type.Show):
            self._fit()
        return is_handled

    def _least_size(self) -> QSize:
        """Only what is in sight counts. A stack of widgets would ask for room for the largest of them."""
        front = self._centre.currentWidget()
        if front is None:
            return QSize(0, 0)
        least = front.minimumSizeHint()
        if isinstance(front, Workspace) and front.isVisible() and (tab := front.stack.currentWidget()):
            around_the_tab = front.size() - front.stack.size()
            least = least.expandedTo(around_the_tab + tab.minimumSizeHint())
        return least

    def _room_to_read(self) -> int:
        """Cards squeeze to spare a page from scrolling. Return the height they get back if it must anyway."""
        front = self._centre.currentWidget()
        tab = front.stack.currentWidget() if isinstance(front, Workspace) else None
        if tab is None or not (isinstance(tab, Card) or tab.findChild(Card)):
            return 0
        return round((_ROOMY - 1) * tab.minimumSizeHint().height())

    def _fit(self) -> None:
        least = self._least_size()
        room = self.maximumViewportSize()
        bar = self.verticalScrollBar().sizeHint().width()
        # One scroll bar takes room, and so may call for the other.
        is_too_high = least.height() > room.height() - bar * (least.width() > room.width())
        is_too_wide = least.width() > room.width() - bar * is_too_high
        if is_too_high:
            least += QSize(0, self._room_to_read())
        room -= QSize(bar * is_too_high, bar * is_too_wide)
        self._centre.resize(room.expandedTo(least))
