"""A row of controls that goes on in the next line where it has no room."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtWidgets import QSizePolicy, QWidget

_GAP = 6
_EVENTS = (QEvent.Type.Resize, QEvent.Type.Show, QEvent.Type.LayoutRequest)
"""Qt sends the last when a control is shown or hidden, or wants another size."""


class WrappingRow(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._controls: list[QWidget] = []
        self._height = 0
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def add(self, *controls: QWidget) -> None:
        for control in controls:
            control.setParent(self)
            self._controls.append(control)

    def _sizes(self) -> dict[QWidget, QSize]:
        return {control: control.sizeHint() for control in self._controls if control.isVisibleTo(self)}

    def _line_height(self) -> int:
        return max((size.height() for size in self._sizes().values()), default=0)

    def sizeHint(self) -> QSize:
        width = sum(size.width() + _GAP for size in self._sizes().values())
        return QSize(max(width - _GAP, 0), self._height or self._line_height())

    def minimumSizeHint(self) -> QSize:
        width = max((size.width() for size in self._sizes().values()), default=0)
        return QSize(width, self.sizeHint().height())

    def event(self, event: QEvent) -> bool:
        if event.type() in _EVENTS:
            self._arrange()
        return super().event(event)

    def _arrange(self) -> None:
        line = self._line_height()
        left = 0
        top = 0
        for control, size in self._sizes().items():
            if left and left + size.width() > self.width():
                left = 0
                top += line + _GAP
            control.setGeometry(left, top, size.width(), line)
            left += size.width() + _GAP
        self._height = top + line
        self.updateGeometry()
