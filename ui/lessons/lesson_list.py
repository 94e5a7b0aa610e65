"""The page that lists the lessons, and which of them are passed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal

from mosim.language import localised, tr
from mosim.lessons.folder import SHIPPED, LessonFolder, read_lesson_folder
from mosim.lessons.lesson import Lesson

from ..shell.context import ShellContext
from ..widgets import dialogs
from ..widgets.controls import button, label
from ..widgets.layouts import column, row
from ..widgets.tiles import Tile, TilePage, folder_text, tile_grid
from .progress import LessonProgress

_ACROSS = 3


class LessonList(TilePage):
    chosen = Signal(Lesson)

    def __init__(self, shell: ShellContext, progress: LessonProgress) -> None:
        super().__init__()
        self._shell = shell
        self._progress = progress
        self.lessons: list[Lesson] = []

    def read(self, then: Callable[[], object] = lambda: None) -> None:
        """Read the files afresh, so that a lecturer's changes show."""
        folders = [SHIPPED]
        if self._progress.folder:
            folders.append(self._progress.folder)

        def show(contents: list[LessonFolder]) -> None:
            self.lessons = [lesson for found in contents for lesson in found.lessons]
            self._lay_out(dict(zip(folders, contents, strict=True)))
            then()

        self._shell.files.queue(lambda _: [read_lesson_folder(folder) for folder in folders], show)

    def _lay_out(self, contents: dict[Path, LessonFolder]) -> None:
        passed = sum(map(self._progress.has_passed, self.lessons))
        forget = button(tr("Forget my progress"), self._forget)
        forget.setEnabled(bool(passed))
        count = label(tr("{passed} of {count} passed", passed=passed, count=len(self.lessons)), "muted")
        browse = button(tr("Folder of your own lessons…"), self.choose_folder)
        page = column(row(label(tr("Lessons"), "banner"), None, count, forget, browse), margin=20)
        for folder, found in contents.items():
            if folder != SHIPPED:
                page.addSpacing(8)
                drop = button(tr("Stop using this folder"), partial(self._use_folder, None))
                page.addLayout(row(label(folder_text(folder), "heading"), None, drop))
            if not found.lessons and not found.refused:
                page.addWidget(label(tr("This folder has no lessons. A lesson is a .toml file."), "muted"))
            page.addLayout(tile_grid(self._tiles(found), _ACROSS))
        page.addStretch()
        self.replace_content(page)

    def _tiles(self, found: LessonFolder) -> list[Tile]:
        tiles = []
        for count, lesson in enumerate(found.lessons, 1):
            title = f"{count}. {localised(lesson.title)}"
            if self._progress.has_passed(lesson):
                title += "  ✓"
            tiles.append(Tile(title, localised(lesson.about), partial(self.chosen.emit, lesson)))
        for path, error in found.refused.items():
            title = tr("{file} has a fault", file=path.name)
            tiles.append(Tile(title, str(error), partial(dialogs.tell_refusal, self, error)))
        return tiles

    def choose_folder(self) -> None:
        start = self._progress.folder or self._shell.folder
        if folder := dialogs.folder_to_use(self, tr("Folder of your own lessons…"), start):
            self._use_folder(folder)

    def _use_folder(self, folder: Path | None) -> None:
        self._progress.set_folder(folder)
        self.read()

    def _forget(self) -> None:
        if dialogs.ask(self, tr("Mark every lesson as not passed?"), tr("Forget my progress")):
            self._progress.forget()
            self.read()
