"""Begin a lecture, and save a handout."""

from typing import TYPE_CHECKING

from mosim.files.disk import write_whole
from mosim.language import tr
from mosim.result import Result

from .. import dialogs
from ..searching import clear_in_time
from .handout import handout
from .stage import Stage

if TYPE_CHECKING:
    from ..window import Window


class LectureCommands:
    def __init__(self, window: "Window") -> None:
        self._window, self._desk = window, window.desk
        self.stage: Stage | None = None

    def begin(self) -> None:
        auctioneer = self._desk.auctioneer
        if auctioneer.has_errors:
            dialogs.tell(self._window, tr("The book has errors. Mend them before you show its result."))
            return
        if auctioneer.is_stale:
            auctioneer.clear()
        self.stage = self.stage or Stage(self._window, self._desk, self._window.show_manual)
        self.stage.begin()

    @property
    def is_on(self) -> bool:
        return self.stage is not None and self.stage.isVisible()

    def save_handout(self) -> None:
        """A result that is out of date is cleared again first, so that the file matches the book."""
        desk, state = self._desk, self._desk.document.state
        desk.auctioneer.refuse_known_errors()
        known = desk.results.result if desk.auctioneer.is_final else None
        suggested = self._window.files._suggested(".pdf")
        path = dialogs.file_to_write(self._window, tr("Save a handout"), suggested, "PDF")
        if path is None:
            return

        def write(result: Result) -> None:
            data = handout(desk, result)
            desk.files.queue(
                lambda _: write_whole(path, data),
                lambda _: desk.said.emit(tr("Saved {path}.", path=str(path))),
            )

        desk.files.queue(
            lambda progress: known or clear_in_time(state.what_if.applied_to(state.book), progress),
            write,
        )
