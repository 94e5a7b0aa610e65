"""Save whatever is being edited, and ask before any of it is lost."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Generic, Protocol, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

import mosim_samples
from mosim.faults import InputError
from mosim.files.disk import is_same_file, read_bytes, safe_name
from mosim.files.losses import losses
from mosim.language import tr
from mosim.progress import Progress

from .. import dialogs
from ..desk import Desk
from ..disk_watch import DiskWatch


class Saveable(Protocol):
    path: Path | None

    @property
    def title(self) -> str: ...

    @property
    def is_modified(self) -> bool: ...


Edited = TypeVar("Edited", bound=Saveable)
Then = Callable[[], object] | None


class Saving(QObject, Generic[Edited]):
    """The document also has the signals `opened`, `changed` and `saved`."""

    def __init__(self, window: QWidget, desk: Desk, document: Edited) -> None:
        super().__init__(window)
        self._window, self._desk, self._document = window, desk, document
        self.watch = DiskWatch(self, lambda: self.source, desk.files)
        self.watch.changed.connect(self._offer_to_reload)
        self.document.opened.connect(self.watch.take_as_read)
        self.document.saved.connect(self.watch.take_as_read)

    @property
    def document(self) -> Any:
        return self._document

    @property
    def source(self) -> Path | None:
        """The user's file that the document stands for, also one that mosim cannot write, such as a CSV."""
        path = self._document.path or self._read_from()
        return None if path is None or is_same_file(path.parent, mosim_samples.FOLDER) else path

    def when_safe(self, then: Callable[[], object]) -> None:
        """Go on at once if nothing is unsaved, and otherwise once it is saved or given up."""
        if not self._document.is_modified:
            then()
            return
        text, save = tr("{name} has changes that are not saved.", name=self._document.title), tr("Save")
        answer = dialogs.ask(self._window, text, save, tr("Discard"))
        if answer == save:
            self.save(partial(self.when_safe, then))
        elif answer:
            then()

    def save(self, then: Then = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
            return
        if not (objection := self._objection(path)):
            self._save_to(path, then)
            return
        overwrite = tr("Overwrite")
        answer = dialogs.ask(self._window, objection, tr("Save as…"), overwrite)
        if answer == overwrite:
            self._save_to(path, then)
        elif answer:
            self.save_as(then)

    def _objection(self, path: Path) -> str:
        """Return what writing over the document's own file would lose, if anything."""
        try:
            lost = losses(read_bytes(path))
        except InputError:
            lost = []  # It is gone, or locked, which the attempt to write will say.
        parts = []
        if self.watch.has_changed():
            parts.append(
                tr(
                    "{name} has changed on disk since you opened it. Those changes would be lost.",
                    name=path.name,
                )
            )
        if lost:
            text = tr(
                "{name} was last saved by another program. mosim keeps the values of all its sheets and "
                "columns, but not:",
                name=path.name,
            )
            parts.append("\n• ".join([text, *lost]))
        return "\n\n".join(parts)

    def _suggested(self, ending: str) -> Path:
        stem = self._document.path.stem if self._document.path else self._document.title
        return self._desk.folder / (safe_name(stem) + ending)

    def save_as(self, then: Then = None) -> None:
        path = dialogs.file_to_write(self._window, tr("Save as"), self._suggested(".xlsx"), tr("Workbook"))
        if path is None:
            return
        objection = self._objection(path) if is_same_file(path, self.source) else ""
        if not objection or dialogs.ask(self._window, objection, tr("Overwrite")):
            self._save_to(path, then)

    def _offer_to_reload(self, path: Path) -> None:
        text = tr("{name} has changed on disk.", name=path.name)
        dialogs.offer(self._window, text, tr("Reload"), partial(self._reload, path))

    def open(self, path: Path) -> None:
        raise NotImplementedError

    def _reload(self, path: Path) -> None:
        self.open(path)

    def _read_from(self) -> Path | None:
        raise NotImplementedError

    def _save_to(self, path: Path, then: Then) -> None:
        raise NotImplementedError

    @property
    def rows(self) -> int:
        """How large the document is."""
        raise NotImplementedError

    def snapshot(self) -> Callable[[Path, Progress], None]:
        """Return a function that saves the document as it is now, from any thread."""
        raise NotImplementedError

    def read_copy(self, copy: Path, path: Path | None, source: Path | None) -> Callable[[], None]:
        """Read a snapshot in a worker, and return the function that opens it as unsaved work on `path`."""
        raise NotImplementedError
