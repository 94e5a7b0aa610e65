"""Words on a plot."""

import pyqtgraph as pg
from PySide6.QtCore import QPointF


def _inward(anchor: float, place: float, length: float, room: float) -> float:
    """Return the anchor nearest to this one that keeps a text of some length between 0 and `room`."""
    return min(max(anchor, 1 - (room - place) / length), place / length)


class TextMark(pg.TextItem):
    """Slides inward where the edge of the plot would cut it off, for as long as its point is in view."""

    def __init__(self, words: str, anchor: tuple[float, float], **looks: object) -> None:
        super().__init__(words, anchor=anchor, **looks)
        self._wanted_anchor = anchor

    def keep_inside(self, box: pg.ViewBox) -> None:
        room = box.rect()
        place: QPointF = box.mapFromView(self.pos())
        size = self.textItem.boundingRect()
        across, down = self._wanted_anchor
        if room.contains(place):
            across = _inward(across, place.x(), size.width(), room.width())
            down = _inward(down, place.y(), size.height(), room.height())
        self.setAnchor((across, down))
