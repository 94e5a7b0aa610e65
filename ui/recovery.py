"""Keep a copy of unsaved edits, and offer it after a crash.

A copy is a workbook, with a JSON file that says whose it is and a lock that says whether its window lives.
"""

import datetime as dt
import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QSettings, QTimer
from PySide6.QtWidgets import QWidget

from mosim.faults import InputError
from mosim.files.disk import stamp, write_whole
from mosim.language import tr
from mosim.progress import Progress

from . import dialogs
from .commands.saving import Saving
from .desk import Desk
from .worker import Worker

_VERSION = 1
_DELAY = 2000
"""Milliseconds from an edit to its copy."""
_ROWS_A_MILLISECOND = 3
"""A large book takes seconds to write, so it waits longer."""


class Recovery(QObject):
    def __init__(self, window: QWidget, desk: Desk, files: Saving[Any], store: QSettings, kind: str) -> None:
        super().__init__(files)
        self._window, self._desk, self._files, self._kind = window, desk, files, kind
        self._folder = Path(store.fileName()).parent / "recovery"
        self._copy: Path | None = None
        self._lock: QLockFile | None = None
        self.worker, self._timer = Worker(self), QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        self.worker.refused.connect(self._failed)
        self._has_copy = self._has_stopped = False
        for signal in (files.document.changed, files.document.saved):
            signal.connect(self._follow)

    def _follow(self) -> None:
        if self._has_stopped:
            return
        if not self._files.document.is_modified:
            self._timer.stop()
            if self._has_copy and (copy := self._copy):
                self._has_copy = False
                self.worker.restart(lambda _: _remove(copy), lambda _: None)
        elif not self._timer.isActive():
            self._timer.start(_DELAY + self._files.rows // _ROWS_A_MILLISECOND)

    def _write(self) -> None:
        if self.worker.is_busy:
            self._timer.start(_DELAY)
            return
        if self._copy is None:
            with suppress(OSError):
                self._folder.mkdir(parents=True, exist_ok=True)
            self._copy = self._folder / f"{self._kind}-{secrets.token_hex(6)}.xlsx"
            self._lock = _locked(self._copy)
        files, copy, save = self._files, self._copy, self._files.snapshot()
        about = {
            "version": _VERSION,
            "title": files.document.title,
            "path": str(files.document.path.absolute()) if files.document.path else "",
            "source": str(files.source.absolute()) if files.source else "",
            "stamp": files.watch.read,
        }

        def write(progress: Progress) -> None:
            save(copy, progress)
            write_whole(copy.with_suffix(".json"), json.dumps(about).encode())

        self._has_copy = True
        self.worker.queue(write, lambda _: None)

    def _failed(self, error: InputError) -> None:
        self._desk.said.emit(tr("Your edits could not be copied for recovery. {cause}", cause=error))

    def stop(self) -> None:
        """The window closes in good order, so whatever is unsaved was given up."""
        self._has_stopped = True
        self._timer.stop()
        self._files.watch.timer.stop()
        self.worker.stop()
        if self._copy:
            _remove(self._copy)
        if self._lock:
            self._lock.unlock()

    def offer(self) -> bool:
        """Ask about each copy whose window is gone, the newest first. Return whether one is being opened."""
        notes = sorted(self._folder.glob(f"{self._kind}-*.json"), key=lambda own: stamp(own) or (0, 0))
        for note in reversed(notes):
            copy, about = note.with_suffix(".xlsx"), _about(note)
            if about is None or not (written := stamp(copy)) or not (lock := _locked(copy)):
                continue
            recover, discard = tr("Recover"), tr("Discard")
            text = tr(
                "mosim ended before your changes to {name} were saved. "
                "It kept them as they were on {when:%Y-%m-%d %H:%M}.",
                name=about["title"],
                when=dt.datetime.fromtimestamp(written[0] / 1e9),
            )
            answer = dialogs.ask(self._window, text, recover, discard)
            if answer == recover:
                self._recover(copy, lock, about)
                return True
            if answer:
                _remove(copy)
            lock.unlock()
        return False

    def _recover(self, copy: Path, lock: QLockFile, about: dict[str, Any]) -> None:
        """The copy becomes this window's own only once it is open, so one that cannot be read stays."""
        path, source = (Path(about[key]) if about[key] else None for key in ("path", "source"))

        def show(open_it: Callable[[], None]) -> None:
            open_it()
            self._copy, self._lock, self._has_copy = copy, lock, True
            self._files.watch.read = tuple(about["stamp"]) if about["stamp"] else None

        self._desk.files.queue(lambda _: self._files.read_copy(copy, path, source), show)


def _locked(copy: Path) -> QLockFile | None:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only if its process is gone.
    return lock if lock.tryLock(0) else None


def _about(note: Path) -> dict[str, Any] | None:
    with suppress(OSError, ValueError):
        about = json.loads(note.read_text(encoding="utf-8"))
        if (
            isinstance(about, dict)
            and about.get("version") == _VERSION
            and about.keys() >= {"title", "path", "source", "stamp"}
        ):
            return about
    return None


def _remove(copy: Path) -> None:
    for file in (copy.with_suffix(".json"), copy):
        with suppress(OSError):
            file.unlink()
