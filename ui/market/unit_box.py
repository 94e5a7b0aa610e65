"""A drop-down list of the book's units, each shown by its plant's name."""

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QComboBox, QStyle, QStyleOptionComboBox, QStylePainter

from mosim.language import tr
from mosim.market.auction import Auction
from mosim.market.units import Units

from ..widgets.controls import refill


def _largest_seller(auction: Auction) -> int:
    offered = np.bincount(auction.blocks.unit, auction.blocks.energy, len(auction.units))
    return int(np.argmax(np.where(auction.units.sells, offered, -1)))


class UnitBox(QComboBox):
    def __init__(self, letters: int) -> None:
        """It is about so many `letters` wide, however long a name is."""
        super().__init__()
        self._codes: list[str] = []
        self._labels: list[str] = []
        self._units: Units | None = None
        self.setAccessibleName(tr("Unit"))
        self.setMaxVisibleItems(20)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(letters)

    def paintEvent(self, event: QPaintEvent) -> None:
        """A long name is shortened in its middle, so that the code at its end stays."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        room = self.width() - 2 * self.fontMetrics().height()
        option.currentText = self.fontMetrics().elidedText(
            self.currentText(), Qt.TextElideMode.ElideMiddle, room
        )
        painter = QStylePainter(self)
        painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
        painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)
        painter.end()

    @property
    def code(self) -> str:
        """That of the chosen unit, or blank if there are no units."""
        return self._codes[self.currentIndex()] if self._codes else ""

    def offer(self, auction: Auction, code: str) -> None:
        """List the units by name, without a signal. If none has this code, the choice stays."""
        units = auction.units
        known = [own for own in (code, self.code) if own in units.index]
        if units is not self._units:
            self._units = units
            in_order = sorted(range(len(units)), key=lambda unit: str(units.label[unit]).casefold())
            self._codes = units.name[in_order].tolist()
            self._labels = units.label[in_order].tolist()
        if not len(units):
            refill(self, [])
            return
        chosen = units.index[known[0]] if known else _largest_seller(auction)
        refill(self, self._labels, units.label[chosen])
