"""The sidebar and its pages, between the headline and the problems."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from mosim.faults import Place
from mosim.language import N_

from .desk import Desk
from .headline import Headline, PeriodPicker
from .pages.catalogue import PAGES
from .pages.page import EditPage, Page
from .problems import Problems
from .sidebar import Pages, Sidebar
from .what_if import WhatIfPanel
from .widgets import column, row


class Workspace(QWidget):
    page_built = Signal(str, QWidget)

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self.page = desk, PAGES[0]
        self._built: dict[str, QWidget] = {}
        self.sidebar = Sidebar(
            {
                heading: [page.title for page in PAGES if bool(page.sheets) == edits]
                for heading, edits in ((N_("BOOK"), True), (N_("RESULTS"), False))
            }
        )
        self.pages, self.problems = Pages(), Problems(desk)
        self.headline, self.picker, self.what_if = Headline(desk), PeriodPicker(desk), WhatIfPanel(desk)
        self.what_if.hide()
        middle = row()
        middle.addWidget(self.pages, 1)
        middle.addWidget(self.what_if)
        content = column(self.headline, margin=8)
        content.addLayout(middle, 1)
        content.addLayout(column(self.picker, self.problems))
        layout = row(self.sidebar, content)
        layout.setSpacing(0)
        self.setLayout(layout)
        self.sidebar.chosen.connect(self.show_page)
        self.problems.chosen.connect(self.reveal)
        desk.auctioneer.status_changed.connect(self._veil)

    def prepare(self, title: str) -> Page:
        """Build a page, unless that was done before."""
        page = next(page for page in PAGES if page.title == title)
        if title not in self._built:
            self._built[title] = page.build(self._desk)
            self.pages.addWidget(self._built[title])
            self._built[title].ensurePolished()
            self.page_built.emit(title, self._built[title])
        return page

    def built(self, title: str) -> QWidget | None:
        return self._built.get(title)

    def show_page(self, title: str) -> QWidget:
        self.page = self.prepare(title)
        for part in (self.headline, self.picker):
            part.setVisible(not self.page.sheets)
        self.pages.setCurrentWidget(self._built[title])
        self.sidebar.choose(title)
        self._veil()
        return self._built[title]

    def reveal(self, place: Place) -> None:
        for page in PAGES:
            if place.table in page.sheets and isinstance(widget := self.show_page(page.title), EditPage):
                widget.reveal(place)

    def _veil(self) -> None:
        auctioneer = self._desk.auctioneer
        is_following = auctioneer.is_live and auctioneer.worker.is_busy and not auctioneer.has_errors
        is_old = auctioneer.results.result is not None and auctioneer.is_stale and not is_following
        self.pages.veil.setVisible(is_old and not self.page.sheets)
        self.pages.veil.raise_()
