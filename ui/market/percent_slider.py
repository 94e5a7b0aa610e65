"""A change in per cent, which the user drags or types."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QLayout, QLineEdit, QSlider

from mosim.language import number, tr
from mosim.market.what_if import WhatIf
from mosim.sheets.cells import CellError, as_sum, is_sum

from ..shell.document import NO_GESTURE
from ..widgets.controls import label, tooltip
from ..widgets.layouts import column, row
from ..widgets.text_size import follow_text_size
from .context import MarketContext

_LEAST = -100
_MOST = 1000
"""A typed change may pass the slider's ends, as far as these."""
_FACTOR_SIGNS = frozenset("*/\N{MULTIPLICATION SIGN}\N{DIVISION SIGN}")


def as_change(typed: str) -> float:
    """Return a typed change in per cent. A blank is no change.

    >>> as_change("+2,5 %"), as_change("=3*4"), as_change("=10%"), as_change("")
    (2.5, 12.0, 10.0, 0.0)
    """
    if is_sum(typed) and "%" in typed and not _FACTOR_SIGNS.isdisjoint(typed):
        # =50*10% could be 5 per cent or 500.
        raise CellError(tr("This box is in per cent already. Leave % out of the sum."))
    change = as_sum(typed.replace("%", " ") if is_sum(typed) else typed.rstrip("% ") or "0")
    if not _LEAST <= change <= _MOST:
        raise CellError(tr("Type a change from {least} % to +{most} %.", least=_LEAST, most=_MOST))
    return round(change, 2)


class _NumberField(QLineEdit):
    """Typing replaces its number, as in a cell."""

    def __init__(self) -> None:
        super().__init__()
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        follow_text_size(self, lambda: self.setFixedWidth(self.fontMetrics().horizontalAdvance("+1000.00")))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click places the cursor only in a number that is being typed."""
        super().mouseReleaseEvent(event)
        if not self.isModified():
            self.selectAll()

    def event(self, event: QEvent) -> bool:
        """Once the number is taken, Undo and Redo are the book's, and not this field's."""
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            keys = QKeySequence.StandardKey
            if not self.isModified() and (event.matches(keys.Undo) or event.matches(keys.Redo)):
                return False
        return super().event(event)


class PercentSlider:
    """One drag, or one typed number, is one undo step."""

    def __init__(
        self, context: MarketContext, title: str, span: tuple[int, int], what_if_at: Callable[[float], WhatIf]
    ) -> None:
        """`what_if_at` returns the what-if for a change."""
        self._context = context
        self._title = title
        self._what_if_at = what_if_at
        self._gesture = NO_GESTURE
        self._change = 0.0
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(*span)
        self.slider.setAccessibleName(title)
        self.field = _NumberField()
        self.field.setAccessibleName(tr("{title}: change in per cent", title=title))
        self.layout: QLayout = column(row(label(title), None, self.field, label("%")), self.slider)
        self.layout.setSpacing(0)
        self.slider.sliderPressed.connect(self._begin_drag)
        self.slider.sliderReleased.connect(self._end_drag)
        self.slider.valueChanged.connect(self._move)
        self.field.textEdited.connect(self._check_typing)
        self.field.editingFinished.connect(self._take_typing)

    def _begin_drag(self) -> None:
        self._gesture = self._context.document.new_gesture()

    def _end_drag(self) -> None:
        self._gesture = NO_GESTURE

    def _move(self, change: float) -> None:
        step = f"{self._title} {number(change, '+g')} %"
        self._context.document.set_what_if(step, self._what_if_at(change), self._gesture)

    def _check_typing(self, typed: str) -> None:
        try:
            as_change(typed)
        except CellError as error:
            self._mark(str(error))
        else:
            self._mark("")

    def _mark(self, complaint: str) -> None:
        if bool(complaint) != bool(self.field.property("faulty")):
            self.field.setProperty("faulty", bool(complaint))
            self.field.style().polish(self.field)
        self.field.setToolTip(tooltip(complaint))

    def _take_typing(self) -> None:
        """A text that is no change gives way to the change in force, so that the field is never false."""
        if not self.field.isModified():
            return
        self.field.setModified(False)
        try:
            self._move(as_change(self.field.text()))
        except CellError as error:
            self._context.shell.said.emit(tr("Nothing was changed. {cause}", cause=error))
        self._show_number()

    def _show_number(self) -> None:
        text = number(self._change, "+g") if self._change else "0"
        if text != self.field.text():
            self.field.setText(text)
        if self.field.hasFocus():
            self.field.selectAll()
        self._mark("")

    def show(self, change: float, is_enabled: bool = True) -> None:
        is_being_typed = self.field.isModified() and change == self._change
        self._change = change
        with QSignalBlocker(self.slider):
            self.slider.setValue(round(change))
        self.slider.setEnabled(is_enabled)
        self.field.setEnabled(is_enabled)
        if not is_being_typed:
            self._show_number()
