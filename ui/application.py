"""Set the process up for the window."""

import gc
import logging
import sys
import traceback
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from platformdirs import user_log_path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QMessageBox

from mosim.language import tr

from .shell.window import Window
from .widgets import dialogs

_SWITCH_INTERVAL = 0.0002
"""Seconds that a thread may keep the interpreter while another waits. Python's own is 0.005."""
_COLLECT_AFTER = 20_000
"""So many new objects make a collection of garbage worth its time."""


def application() -> QApplication:
    app = QApplication.instance() or QApplication(["mosim"])
    assert isinstance(app, QApplication)
    app.setApplicationName("mosim")
    return app


def share_the_interpreter(window: Window) -> None:
    """Keep the window quick while a worker runs Python beside it.

    The window waits one switch interval each time Qt calls into Python. And garbage is collected here, when
    idle: in a worker, a collection would halt the window and destroy Qt's objects in the wrong thread.
    """
    sys.setswitchinterval(_SWITCH_INTERVAL)
    if not gc.get_freeze_count():
        gc.freeze()
    gc.disable()

    def collect() -> None:
        new_objects, _, _ = gc.get_count()
        if not window.shell.is_busy and new_objects > _COLLECT_AFTER:
            gc.collect()

    timer = QTimer(window, interval=2000)
    timer.timeout.connect(collect)
    timer.start()


def _log(details: str, log_file: Path) -> None:
    log_file.parent.mkdir(parents=True, exist_ok=True)
    handler = RotatingFileHandler(log_file, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    handler.emit(logging.makeLogRecord({"msg": details}))
    handler.close()


def report_unexpected_errors(window: Window, log_file: Path | None = None) -> None:
    """Log every error that nothing caught, and show it. The book stays open."""
    log_file = log_file or user_log_path("mosim", appauthor=False) / "mosim.log"

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        if isinstance(error, KeyboardInterrupt):
            window.close()
            return
        details = "".join(traceback.format_exception(kind, error, trace))
        where = ""
        with suppress(OSError):
            _log(details, log_file)
            where = tr("\n\nThe details are in {file}.", file=log_file)
        # An error in painting comes back at every repaint, and one dialog is enough.
        if not any(box.isVisible() for box in window.findChildren(QMessageBox)):
            text = tr(
                "mosim met an unexpected error: {error}\n\nYour book is still open. Save it before you go "
                "on.{details}",
                error=error,
                details=where,
            )
            dialogs.tell(window, text, details, QMessageBox.Icon.Critical)

    sys.excepthook = report
