"""What the room must know about an enlarged card, while the day's figures and their badge are hidden."""

from PySide6.QtWidgets import QToolBar

from mosim.language import tr

from ..market.workspace import MarketWorkspace
from ..widgets.badge import Badge, Tone
from ..widgets.layouts import holder, row


class MarksBar(QToolBar):
    """It stands outside the page, so that it is neither veiled nor scrolled away.

    It keeps its line while all is well, or the chart would jump at every move of a drag.
    """

    def __init__(self, market: MarketWorkspace) -> None:
        super().__init__()
        self._document = market.context.document
        self.setObjectName("marks")
        self.setMovable(False)
        self.toggleViewAction().setVisible(False)
        self.what_if = Badge(wraps=True)
        self.standing = Badge()
        line = row()
        line.addWidget(self.what_if, 1)
        line.addWidget(self.standing)
        self.addWidget(holder(line))
        self.hide()
        market.headline.judged.connect(self._repeat)

    def _repeat(self, standing: str, tone: str) -> None:
        """Here the what-if has a mark of its own, with room for what it changes."""
        self.standing.say(standing, Tone(tone))
        if changes := str(self._document.state.what_if):
            self.what_if.say(tr("What-if: {changes}.", changes=changes), Tone.WARNING)
        else:
            self.what_if.say("", Tone.PLAIN)
