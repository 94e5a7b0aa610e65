"""What has to be done before there can be any result, for the cards that are empty until then."""

from PySide6.QtCore import QObject

from mosim.language import tr

from ..shell.card import AnyCard
from .document import BookDocument


def obstacle_in(document: BookDocument) -> str:
    """Return a blank if running the auction is all that it takes."""
    if not document.has_bids:
        return tr("There are no bids yet. Type some on the Bids page, or open a file (Ctrl+O).")
    if document.has_errors:
        return tr("There is no result until the errors under Problems are mended.")
    return ""


class ObstacleWatch(QObject):
    """Keeps a card's `obstacle` up to date, for as long as the card lives."""

    def __init__(self, card: AnyCard, document: BookDocument) -> None:
        super().__init__(card)
        self._card = card
        self._document = document
        document.checked.connect(self._tell)
        self._tell()

    def _tell(self) -> None:
        self._card.obstacle = obstacle_in(self._document)
        if self._card.results.result is None:
            self._card.refresh_soon()
