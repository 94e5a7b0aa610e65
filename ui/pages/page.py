"""What the window needs to know of a page."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from mosim.faults import Place

from ..desk import Desk


class EditPage(QWidget):
    def reveal(self, place: Place) -> None:
        """Go to a cell of one of this page's sheets."""
        raise NotImplementedError


@dataclass(frozen=True)
class Page:
    title: str
    build: Callable[[Desk], QWidget]
    """Called when the page is first shown, so that the window opens fast."""
    manual: str
    sheets: tuple[str, ...] = ()
    """The sheets that it edits. A page with none shows results."""
