"""The size of all text, as a percentage of the system's own."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QFont, QFontInfo
from PySide6.QtWidgets import QApplication, QLayout, QWidget

TEXT_SIZES = (100, 125, 150, 175, 200)


class _TextSize(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.percent = 100
        self.system_font = QApplication.font()


@cache
def _text_size() -> _TextSize:
    """There is one for all windows, as there is one application font."""
    return _TextSize()


def text_percent() -> int:
    return _text_size().percent


def scaled(pixels: float) -> int:
    """Return what a length that suits text of 100 % should be now."""
    return round(pixels * text_percent() / 100)


def font_at(percent: float) -> QFont:
    font = QFont(_text_size().system_font)
    font.setPointSizeF(font.pointSizeF() * percent / 100)
    return font


def enlargement(font: QFont) -> float:
    """Return how many times larger than the system's a font is."""
    return QFontInfo(font).pixelSize() / QFontInfo(_text_size().system_font).pixelSize()


def announce_text_size(percent: int) -> None:
    """The theme calls this, once every widget has its new font."""
    size = _text_size()
    if percent != size.percent:
        size.percent = percent
        size.changed.emit()


class _Follower(QObject):
    """As a child of its widget, it stops following when that is deleted."""

    def __init__(self, widget: QWidget, fit: Callable[[], object]) -> None:
        super().__init__(widget)
        self._widget = widget
        self._fit = fit
        _text_size().changed.connect(self.follow)

    def follow(self) -> None:
        # A layout within a layout keeps its old size hints until Qt next lays it out.
        for layout in self._widget.findChildren(QLayout):
            layout.invalidate()
        self._fit()


def follow_text_size(widget: QWidget, fit: Callable[[], object]) -> None:
    """Call `fit` now, and after each change of the text size for as long as the widget lives."""
    _Follower(widget, fit)
    fit()


def refit_text(widget: QWidget) -> None:
    """Have all that follows the text size within a widget fit again, after it has got a font of its own."""
    for follower in widget.findChildren(_Follower):
        follower.follow()
