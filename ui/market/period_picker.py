"""The slider and arrows with which the period is chosen."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy, QSlider, QToolButton, QWidget

from mosim.language import tr
from mosim.market.period_words import timed_label

from ..widgets.controls import label
from ..widgets.layouts import row
from ..widgets.text_size import follow_text_size
from ..widgets.theme import icon
from .context import MarketContext


class PeriodPicker(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        self._context = context
        self._text = label(style="heading")
        self._text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        follow_text_size(self, self._fit)
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName(tr("Period"))
        self.slider.valueChanged.connect(context.selection.choose_period)
        self._back = self._new_arrow(tr("One period back"), -1)
        self._forward = self._new_arrow(tr("One period forward"), 1)
        self.setLayout(row(self._back, self._text, self._forward, self.slider))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for signal in (context.results.changed, context.selection.changed, context.shell.restyled):
            signal.connect(self._refresh)

    def _fit(self) -> None:
        """Make room for the longest label, so that the arrows stay under the pointer."""
        self._text.setMinimumWidth(self.fontMetrics().horizontalAdvance(tr("Period") + " 1000 (00:00)"))

    def _new_arrow(self, name: str, by: int) -> QToolButton:
        arrow = QToolButton()
        arrow.setAutoRaise(True)
        arrow.setAutoRepeat(True)
        arrow.setAccessibleName(name)
        arrow.clicked.connect(lambda: self.step(by))
        return arrow

    def step(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result = self._context.results.result
        self.setEnabled(result is not None and result.auction.periods > 1)
        colour = self._context.shell.theme.text
        self._back.setIcon(icon("back", colour))
        self._forward.setIcon(icon("forward", colour))
        period = self._context.selection.period_in(result) if result else 0
        self._text.setText(timed_label(self._context.document.book.settings, period))
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, result.auction.periods - 1 if result else 0)
            self.slider.setValue(period)
