"""A workspace: a document, and the sidebar of pages in which it is edited and its results are shown."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Generic, Self

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QToolBar, QWidget

from mosim.faults import Place
from mosim.language import N_

from ..widgets.layouts import row
from ..widgets.sidebar import PageStack, Sidebar
from .commands import Command, Handlers
from .document import AnyDocument
from .document_files import DocumentFiles
from .page import Context, EditPage, Page


class Workspace(QWidget, Generic[Context]):
    """A subclass lays itself out with `lay_out`, and adds to `handlers` the commands that it can answer."""

    front_wanted = Signal()
    page_built = Signal(str, QWidget)

    manual: str
    """The place in the manual that F1 opens, unless the page has its own."""
    run_text = Command.RUN.text
    run_button_text = N_("Clear  F5")
    """What F5 is called here, in the menu and on the toolbar."""

    def __init__(
        self,
        context: Context,
        document: AnyDocument,
        headed_pages: Mapping[str, Sequence[Page[Context]]],
        files: DocumentFiles[Any] | None = None,
    ) -> None:
        """`headed_pages` has the pages under each heading of the sidebar.

        With `files`, the window saves the document, keeps a recovery copy, and asks before it closes.
        """
        super().__init__()
        self.context = context
        self.document = document
        self.files = files
        self.toolbar: QToolBar | None = None
        self.is_in_front = False
        """Whether the window's commands go to this workspace. The window sets it."""
        self.pages = {page.title: page for pages in headed_pages.values() for page in pages}
        self.page = next(iter(self.pages.values()))
        self.stack = PageStack()
        self.sidebar = Sidebar(
            {heading: [page.title for page in pages] for heading, pages in headed_pages.items()}
        )
        self.sidebar.chosen.connect(self.turn_to)
        self._built: dict[str, QWidget] = {}

    def lay_out(self, content: QLayout) -> None:
        """Put the sidebar beside `content`, which holds `stack`."""
        layout = row(self.sidebar, content)
        layout.setSpacing(0)
        self.setLayout(layout)

    @property
    def has_content(self) -> bool:
        """Whether there is anything for a command to work on."""
        return True

    @property
    def title(self) -> str | None:
        """What the window's title names, if anything."""
        return self.document.title

    def handlers(self) -> Handlers:
        handlers: Handlers = {
            Command.UNDO: self.document.history.undo,
            Command.REDO: self.document.history.redo,
            Command.NEXT_PAGE: partial(self._step_page, 1),
            Command.PREVIOUS_PAGE: partial(self._step_page, -1),
            Command.SIDEBAR: self.sidebar.setFocus,
        }
        if self.files is None:
            return handlers
        return {**handlers, Command.SAVE: self.files.save, Command.SAVE_AS: self.files.save_as}

    def manual_place(self) -> str:
        return (self.page.manual or self.manual) if self.isVisible() else ""

    def take_over(self, other: Self) -> None:
        """Go on where the same workspace of another window stands."""
        self.document.take_over(other.document)
        self.page = self.pages[other.page.title]
        if other.isVisible():
            self.bring_to_front()

    def warm_up(self) -> None:
        """Do slow preparations. The window calls this once it is in sight."""

    def offered_titles(self) -> list[str]:
        """Return the pages that the sidebar lists now."""
        return list(self.pages)

    def built(self, title: str) -> QWidget | None:
        return self._built.get(title)

    def prepare(self, title: str) -> QWidget:
        """Return a page's widget, which is built when it is first needed."""
        if title not in self._built:
            widget = self.pages[title].build(self.context)
            self._built[title] = widget
            self.stack.addWidget(widget)
            widget.ensurePolished()
            self.page_built.emit(title, widget)
        return self._built[title]

    def turn_to(self, title: str) -> QWidget:
        """Make a page the present one, whether or not the workspace is in sight."""
        widget = self.prepare(title)
        self.page = self.pages[title]
        self.follow_page()
        self.stack.setCurrentWidget(widget)
        self.sidebar.choose(self.page.title)
        self.stack.veil.raise_()
        return widget

    def follow_page(self) -> None:
        """Bring what surrounds the pages into line with the present one."""

    def show_page(self, title: str) -> QWidget:
        """Turn to a page, and bring the workspace into sight."""
        widget = self.turn_to(title)
        self.front_wanted.emit()
        return widget

    def bring_to_front(self) -> None:
        self.show_page(self.page.title)

    def _step_page(self, by: int) -> None:
        titles = self.offered_titles()
        place = titles.index(self.page.title) + by
        self.show_page(titles[place % len(titles)])

    def reveal(self, place: Place) -> None:
        """Go to a cell, on the page that edits its sheet."""
        for page in self.pages.values():
            if place.table in page.sheets:
                widget = self.turn_to(page.title)
                assert isinstance(widget, EditPage)
                widget.reveal(place)


AnyWorkspace = Workspace[Any]
