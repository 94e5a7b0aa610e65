"""The lessons in a folder."""

from pathlib import Path
from typing import NamedTuple

from mosim_resources import FOLDER

from ..faults import InputError, refusal
from ..language import tr
from .lesson import Lesson
from .reader import read_lesson

SHIPPED: Path = FOLDER / "lessons"


class LessonFolder(NamedTuple):
    lessons: list[Lesson]
    """In the order of their files' names."""
    refused: dict[Path, InputError]


def read_lesson_folder(folder: Path) -> LessonFolder:
    """A faulty file does not keep the others from being read."""
    found = LessonFolder([], {})
    try:
        paths = sorted(path for path in folder.iterdir() if path.suffix.lower() == ".toml")
    except OSError:
        return LessonFolder([], {folder: refusal(folder, tr("The folder of lessons cannot be read."))})
    for path in paths:
        try:
            found.lessons.append(read_lesson(path))
        except InputError as error:
            found.refused[path] = error
    return found
