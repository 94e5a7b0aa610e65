"""What an audience sees in place of a page that would give the teams' secrets away."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from mosim.language import tr

from ..widgets.controls import button, label
from ..widgets.layouts import column, row


class Curtain(QWidget):
    def __init__(self, lift: Callable[[], object]) -> None:
        super().__init__()
        words = label(tr("This page can give away the teams' bids or costs."), "figure", wraps=True)
        words.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.lift = button(tr("Show it to the room"), lift)
        # Space turns the pages, and must not press this by accident.
        self.lift.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setLayout(column(None, words, row(None, self.lift, None), None))
