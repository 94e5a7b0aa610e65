"""What a workspace needs to know of a page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from PySide6.QtWidgets import QWidget

from mosim.faults import Place

Context = TypeVar("Context")
"""What a workspace's pages work with, such as its document and results."""


@dataclass(frozen=True)
class Page(Generic[Context]):
    title: str
    """In English. Lessons and saved layouts name a page by it."""
    build: Callable[[Context], QWidget]
    """Called when the page is first shown, so that the window opens fast."""
    manual: str = ""
    """The place in the manual that F1 opens, if it is not the workspace's own."""
    sheets: tuple[str, ...] = ()
    """The sheets that it edits, in which case it builds an `EditPage`. A page with none shows results."""


class EditPage(QWidget):
    def reveal(self, place: Place) -> None:
        """Go to a cell of one of this page's sheets."""
        raise NotImplementedError
