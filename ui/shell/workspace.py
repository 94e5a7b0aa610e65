"""A workspace: a document, and the sidebar of pages in which it is edited and its results are shown."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Generic, Self

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLayout, QToolBar, QWidget

from mosim.faults import Place
from mosim.language import N_

from ..widgets.layouts import row
from ..widgets.sidebar import PageStack, Sidebar, TabBar
from .commands import Command, Handlers
from .document import AnyDocument
from .document_files import DocumentFiles
from .page import Context, EditPage, Page, Tab


class Workspace(QWidget, Generic[Context]):
    """A subclass lays itself out with `lay_out`, and adds to `handlers` the commands that it can answer."""

    front_wanted = Signal()
    tab_built = Signal(str, QWidget)
    turned = Signal()
    """To another tab or page."""

    manual: str
    """The place in the manual that F1 opens, unless the tab has its own."""
    run_text = Command.RUN.text
    run_button_text = N_("Run auction  F5")
    """What F5 is called here, in the menu and on the toolbar."""

    def __init__(
        self,
        context: Context,
        document: AnyDocument,
        headed_pages: Mapping[str, Sequence[Page[Context]]],
        files: DocumentFiles[Any] | None = None,
    ) -> None:
        """`headed_pages` has the pages under each heading of the sidebar. A blank heading is not shown.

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
        self.tabs = {tab.name: tab for page in self.pages.values() for tab in page.tabs}
        self.tab = next(iter(self.tabs.values()))
        self.stack = PageStack()
        self.sidebar = Sidebar(
            {heading: [page.title for page in pages] for heading, pages in headed_pages.items()},
            {title: page.question for title, page in self.pages.items()},
        )
        self.sidebar.chosen.connect(self.show_page)
        self.tab_bar = TabBar(self)
        """A workspace whose pages have several tabs puts this above `stack`."""
        self.tab_bar.chosen.connect(self.turn_to)
        self._built: dict[str, QWidget] = {}
        self._last_tab: dict[str, Tab[Context]] = {}
        """By the title of its page."""

    def lay_out(self, content: QLayout) -> None:
        """Put the sidebar beside `content`, which holds `stack`."""
        layout = row(self.sidebar, content)
        layout.setSpacing(0)
        self.setLayout(layout)

    @property
    def page(self) -> Page[Context]:
        """The page of the present tab."""
        return next(page for page in self.pages.values() if self.tab in page.tabs)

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
            Command.NEXT_PAGE: partial(self.step_page, 1),
            Command.PREVIOUS_PAGE: partial(self.step_page, -1),
            Command.NEXT_TAB: partial(self.step_tab, 1),
            Command.PREVIOUS_TAB: partial(self.step_tab, -1),
            Command.SIDEBAR: self.sidebar.setFocus,
        }
        if self.files is None:
            return handlers
        return {**handlers, Command.SAVE: self.files.save, Command.SAVE_AS: self.files.save_as}

    def manual_place(self) -> str:
        return (self.tab.manual or self.manual) if self.isVisible() else ""

    def take_over(self, other: Self) -> None:
        """Go on where the same workspace of another window stands."""
        self.document.take_over(other.document)
        self.tab = self.tabs[other.tab.name]
        if other.isVisible():
            self.bring_to_front()

    def warm_up(self) -> None:
        """Do slow preparations. The window calls this once it is in sight."""

    def offered_tabs(self, page: Page[Context]) -> list[Tab[Context]]:
        """Return a page's tabs that have something to show. The present one stays until the user leaves."""
        return [tab for tab in page.tabs if tab is self.tab or tab.suits(self.context)]

    def offered_titles(self) -> list[str]:
        """Return the pages that the sidebar lists now."""
        return [title for title, page in self.pages.items() if self.offered_tabs(page)]

    def refresh_offers(self) -> None:
        """Have the sidebar and the tab bar list what has something to show."""
        self.sidebar.offer_only(self.offered_titles())
        self.sidebar.choose(self.page.title)
        titles = {tab.name: tab.title or tab.name for tab in self.offered_tabs(self.page)}
        self.tab_bar.offer(titles, self.tab.name)

    def built(self, name: str) -> QWidget | None:
        return self._built.get(name)

    def prepare(self, name: str) -> QWidget:
        """Return a tab's widget, which is built when it is first needed."""
        if name not in self._built:
            widget = self.tabs[name].build(self.context)
            self._built[name] = widget
            self.stack.addWidget(widget)
            widget.ensurePolished()
            self.tab_built.emit(name, widget)
        return self._built[name]

    def turn_to(self, name: str) -> QWidget:
        """Make a tab the present one, whether or not the workspace is in sight."""
        widget = self.prepare(name)
        self.tab = self.tabs[name]
        self._last_tab[self.page.title] = self.tab
        self.follow_tab()
        self.stack.setCurrentWidget(widget)
        self.refresh_offers()
        self.stack.veil.raise_()
        self.turned.emit()
        return widget

    def follow_tab(self) -> None:
        """Bring what surrounds the pages into line with the present tab."""

    def show_tab(self, name: str) -> QWidget:
        """Turn to a tab, and bring the workspace into sight."""
        widget = self.turn_to(name)
        self.front_wanted.emit()
        return widget

    def show_page(self, title: str) -> QWidget:
        """Show a page at the tab on which the user left it, or else at its first."""
        page = self.pages[title]
        offered = self.offered_tabs(page) or page.tabs
        last = self._last_tab.get(title)
        return self.show_tab((last if last and last in offered else offered[0]).name)

    def forget_last_tabs(self) -> None:
        """Have every page open at its first tab again."""
        self._last_tab.clear()

    def bring_to_front(self) -> None:
        self.show_tab(self.tab.name)

    def step_page(self, by: int) -> None:
        titles = self.offered_titles()
        place = titles.index(self.page.title) + by
        self.show_page(titles[place % len(titles)])

    def step_tab(self, by: int) -> None:
        """After a page's last tab comes the first of the next page."""
        pages = [self.pages[title] for title in self.offered_titles()]
        tabs = [tab for page in pages for tab in self.offered_tabs(page)]
        place = tabs.index(self.tab) + by
        self.show_tab(tabs[place % len(tabs)].name)

    def reveal(self, place: Place) -> None:
        """Go to a cell, on the tab that edits its sheet."""
        for tab in self.tabs.values():
            if place.table in tab.sheets:
                widget = self.turn_to(tab.name)
                assert isinstance(widget, EditPage)
                widget.reveal(place)
                return


AnyWorkspace = Workspace[Any]
