"""The day's prices as a low chart, above a sheet that is being edited."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QSplitter, QWidget

from mosim.language import N_, tr

from ...widgets.controls import label
from ..context import MarketContext
from .prices import PriceChart

_LINES = 10
"""Its height at first, in lines of text."""
_FEWEST_LINES_BELOW = 13


class PriceStrip(PriceChart):
    waiting = N_("The prices appear here once there are bids and the auction has run.")

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("The day's prices"))
        self.veil = label(tr("Out of date"), "veil")
        self.veil.setParent(self)
        self.veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.veil.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        context.clearing.status_changed.connect(self._veil_if_old)
        context.document.checked.connect(self._veil_if_old)
        self._veil_if_old()

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), _LINES * self.fontMetrics().height())

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.sizeHint().height())

    def _veil_if_old(self) -> None:
        clearing = self.context.clearing
        # A veil at every edit would flicker, so there is none while the next result is on its way.
        is_following = clearing.is_live and clearing.worker.is_busy and not self.context.document.has_errors
        is_old = self.results.result is not None and clearing.is_stale and not is_following
        self.veil.setVisible(is_old)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.veil.resize(self.size())


class UnderThePrices(QSplitter):
    """The sheets get all the spare height. The user may drag the chart higher, or shut."""

    def __init__(self, context: MarketContext, sheets: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.prices = PriceStrip(context)
        self.addWidget(self.prices)
        self.addWidget(sheets)
        self.setHandleWidth(6)
        self.setCollapsible(1, False)
        self.setStretchFactor(1, 1)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """In a very low window, the sheets need the chart's room."""
        self.prices.setVisible(self.height() >= (_LINES + _FEWEST_LINES_BELOW) * self.fontMetrics().height())
        super().resizeEvent(event)
