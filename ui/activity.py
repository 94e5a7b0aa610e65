"""Progress and Cancel, in the status bar."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from mosim.language import tr

from .desk import Desk
from .widgets import button, label, row

_PATIENCE = 250
"""Milliseconds. Work that ends sooner shows nothing."""


class Activity(QWidget):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._doing, self._bar = desk, label(), QProgressBar()
        self._bar.setFixedSize(160, 10)
        self._bar.setTextVisible(False)
        self.cancel = button(tr("Cancel"), desk.cancel)
        self.setLayout(row(self._doing, self._bar, self.cancel))
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self.hide()
        self._delay = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._delay.timeout.connect(self.show)
        for worker in desk.workers:
            worker.progressed.connect(self._report)
            worker.busy_changed.connect(self._follow)

    def _report(self, doing: str, share: float) -> None:
        self._doing.setText(doing)
        self._bar.setValue(round(100 * share))

    def _follow(self) -> None:
        if not self._desk.is_busy:
            self._delay.stop()
            self._doing.clear()
            self.hide()
        elif not self._delay.isActive():
            self._delay.start()
