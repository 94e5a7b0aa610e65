"""Progress and Cancel, in the status bar."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from mosim.language import tr

from ..widgets.controls import button, label
from ..widgets.layouts import row
from .context import ShellContext

_PATIENCE = 250
"""Milliseconds. Work that ends sooner shows nothing."""


class ProgressIndicator(QWidget):
    def __init__(self, shell: ShellContext) -> None:
        super().__init__()
        self._shell = shell
        self._doing = label()
        self._bar = QProgressBar()
        self._bar.setFixedSize(160, 10)
        self._bar.setTextVisible(False)
        self.cancel = button(tr("Cancel"), shell.cancel_wanted.emit)
        self.setLayout(row(self._doing, self._bar, self.cancel))
        # The status bar keeps its height, so that the page above does not jump.
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)
        self.hide()
        self._delay = QTimer(self, singleShot=True, interval=_PATIENCE)
        self._delay.timeout.connect(self.show)
        shell.progressed.connect(self._report)
        shell.busy_changed.connect(self._follow_workers)

    def _report(self, doing: str, share: float) -> None:
        self._doing.setText(doing)
        self._bar.setValue(round(100 * share))

    def _follow_workers(self) -> None:
        if not self._shell.is_busy:
            self._delay.stop()
            self._doing.clear()
            self.hide()
        elif not self._delay.isActive():
            self._delay.start()
