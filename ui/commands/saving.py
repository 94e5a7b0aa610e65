"""Save whatever is being edited, and ask before any of it is lost."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Generic, Protocol, TypeVar

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from mosim.files.disk import read_bytes
from mosim.files.losses import losses
from mosim.market.faults import InputError

from .. import dialogs
from ..desk import Desk


class Saveable(Protocol):
    path: Path | None

    @property
    def title(self) -> str: ...

    @property
    def is_modified(self) -> bool: ...


Edited = TypeVar("Edited", bound=Saveable)


class Saving(QObject, Generic[Edited]):
    def __init__(self, window: QWidget, desk: Desk, document: Edited) -> None:
        super().__init__(window)
        self._window, self._desk, self._document = window, desk, document

    def when_safe(self, then: Callable[[], object]) -> None:
        """Go on at once if nothing is unsaved, and otherwise once it is saved or given up."""
        if not self._document.is_modified:
            then()
            return
        answer = dialogs.ask(
            self._window, f"{self._document.title} has changes that are not saved.", "Save", "Discard"
        )
        if answer == "Save":
            self.save(partial(self.when_safe, then))
        elif answer:
            then()

    def save(self, then: Callable[[], object] | None = None) -> None:
        path = self._document.path
        if path is None:
            self.save_as(then)
        elif self._rewriting_loses_nothing(path):
            self._save_to(path, then)
        else:
            text = (
                f"{path.name} was last saved by another program. "
                "mosim keeps the values of all its sheets and "
                "columns, but not its formulas, formatting, charts or rows above the headers."
            )
            answer = dialogs.ask(self._window, text, "Save as…", "Overwrite")
            if answer == "Overwrite":
                self._save_to(path, then)
            elif answer:
                self.save_as(then)

    @staticmethod
    def _rewriting_loses_nothing(path: Path) -> bool:
        try:
            return not losses(read_bytes(path))
        except InputError:
            return not path.exists()

    def _suggested(self, ending: str) -> Path:
        stem = self._document.path.stem if self._document.path else self._document.title
        return self._desk.folder / (re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", stem)[:80].strip(". ") + ending)

    def save_as(self, then: Callable[[], object] | None = None) -> None:
        if path := dialogs.file_to_write(self._window, "Save as", self._suggested(".xlsx"), "Workbook"):
            self._save_to(path, then)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        raise NotImplementedError
