"""Add lecture mode and the handout to a window."""

from typing import Self

from PySide6.QtCore import QObject

from mosim.files.disk import write_whole
from mosim.language import N_, tr
from mosim.result import Result

from ..market.searching import clear_in_time
from ..market.workspace import MarketWorkspace
from ..shell.window import Window
from ..widgets import dialogs
from .handout import handout
from .screen import LectureScreen


def install_lecture(window: Window, market: MarketWorkspace) -> None:
    lecture = LectureCommands(window, market)
    window.menus.screens.insert(market.new_action(N_("Lecture &mode"), lecture.begin, "F11"))
    window.menus.printing.insert(market.new_action(N_("Save a &handout as PDF…"), lecture.save_handout))
    window.add_plug_in(lecture)


class LectureCommands(QObject):
    def __init__(self, window: Window, market: MarketWorkspace) -> None:
        super().__init__(window)
        self._window = window
        self._market = market
        self._context = market.context
        self.screen: LectureScreen | None = None

    def manual_place(self) -> str:
        return "teaching.md#lecture-mode" if self.screen and self.screen.isVisible() else ""

    def take_over(self, other: Self) -> None:
        """A lecture has nothing to carry over: it shows the market's result."""

    def begin(self) -> None:
        if self._context.document.has_errors:
            dialogs.tell(self._window, tr("The book has errors. Mend them before you show its result."))
            return
        if self._context.clearing.is_stale:
            self._context.clearing.clear()
        self.screen = self.screen or LectureScreen(self._window, self._context, self._window.show_manual)
        self.screen.begin()

    def save_handout(self) -> None:
        """A result that is out of date is cleared again first, so that the file matches the book."""
        context = self._context
        shell = context.shell
        state = context.document.state
        context.clearing.refuse_known_errors()
        known = context.clearing.final_result
        suggested = self._market.files.suggested_path(".pdf")
        path = dialogs.file_to_write(self._window, tr("Save a handout"), suggested, "PDF")
        if path is None:
            return

        def write(result: Result) -> None:
            # Charts are widgets, so they are drawn here, in the window's thread.
            data = handout(context, result)
            shell.files.queue(
                lambda _: write_whole(path, data),
                lambda _: shell.said.emit(tr("Saved {path}.", path=str(path))),
            )

        shell.files.queue(lambda progress: known or clear_in_time(state.book_with_what_if(), progress), write)
