"""What is remembered of the lessons from one session to the next."""

from pathlib import Path

from PySide6.QtCore import QSettings

from mosim.lessons.folder import SHIPPED
from mosim.lessons.lesson import Lesson


def _name(lesson: Lesson) -> str:
    """A shipped lesson keeps its name wherever mosim is installed."""
    return lesson.path.stem if lesson.path.parent == SHIPPED else str(lesson.path)


class LessonProgress:
    def __init__(self, preferences: QSettings) -> None:
        self._preferences = preferences

    @property
    def folder(self) -> Path | None:
        """That of the lecturer's own lessons."""
        name = str(self._preferences.value("lessons/folder", ""))
        return Path(name) if name else None

    def set_folder(self, folder: Path | None) -> None:
        self._preferences.setValue("lessons/folder", str(folder or ""))

    def _passed(self) -> list[str]:
        return str(self._preferences.value("lessons/passed", "")).splitlines()

    def has_passed(self, lesson: Lesson) -> bool:
        return _name(lesson) in self._passed()

    def mark_passed(self, lesson: Lesson) -> None:
        self._preferences.setValue("lessons/passed", "\n".join(sorted({*self._passed(), _name(lesson)})))
        self._preferences.sync()

    def forget(self) -> None:
        self._preferences.remove("lessons/passed")
