"""The Producer workspace: its sidebar and pages, and what the window's commands do while it is in front."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget

from mosim.faults import Place
from mosim.language import N_

from ..desk import Desk
from ..pages.page import EditPage
from ..sidebar import Pages, Sidebar
from ..widgets import column, row
from .bidder import Bidder
from .files import StudyFiles
from .headline import OffersHeadline
from .pages import PAGES
from .sheets import StudyProblems


class Producer(QWidget):
    def __init__(self, window: QWidget, desk: Desk) -> None:
        super().__init__()
        self.bidder, self.page, self._built = Bidder(desk), "Plants", dict[str, QWidget]()
        self.files = StudyFiles(window, self.bidder)
        self.sidebar = Sidebar(
            {
                N_("PRODUCER"): [title for title, page in PAGES.items() if not page.shows],
                "RESULTS": [title for title, page in PAGES.items() if page.shows],
            }
        )
        self.headline, self.pages, self.problems = (
            OffersHeadline(self.bidder),
            Pages(),
            StudyProblems(self.bidder),
        )
        content = column(self.headline, margin=8)
        content.addWidget(self.pages, 1)
        content.addWidget(self.problems)
        self.setLayout(layout := row(self.sidebar, content))
        layout.setSpacing(0)
        self.sidebar.chosen.connect(self.show_page)
        self.problems.chosen.connect(self.reveal)
        self.bidder.opened.connect(partial(self.show_page, "Plants"))
        self.bidder.refused.connect(self.problems.go_to_first)
        self.bidder.status_changed.connect(self._veil)

    def commands(self) -> dict[str, Callable[[], object]]:
        """Return what stands in for the market's commands, by their names."""
        return {
            "Save": self.files.save,
            "Save as": self.files.save_as,
            "Export results": self.files.export,
            "Undo": self.bidder.history.undo,
            "Redo": self.bidder.history.redo,
            "Clear": self.optimise,
            "Next page": partial(self._turn_page, 1),
            "Previous page": partial(self._turn_page, -1),
            "Next hour": lambda: self.bidder.choose_hour(self.bidder.hour + 1),
            "Previous hour": lambda: self.bidder.choose_hour(self.bidder.hour - 1),
            "Go to the first problem": self.problems.go_to_first,
            "Go to the sidebar": self.sidebar.setFocus,
        }

    def optimise(self) -> None:
        self.show_page(self.page if PAGES[self.page].shows == "Offers" else "Offers")
        self.bidder.optimise()

    def show_page(self, title: str) -> QWidget:
        self.page = title
        if title not in self._built:
            self._built[title] = PAGES[title].build(self.bidder)
            self.pages.addWidget(self._built[title])
        self.pages.setCurrentWidget(self._built[title])
        self.sidebar.choose(title)
        self._veil()
        return self._built[title]

    def _turn_page(self, by: int) -> None:
        titles = list(PAGES)
        self.show_page(titles[(titles.index(self.page) + by) % len(titles)])

    def reveal(self, place: Place) -> None:
        title = place.table.capitalize()
        if title in PAGES and isinstance(page := self.show_page(title), EditPage):
            page.reveal(place)

    def _veil(self) -> None:
        self.pages.veil.setVisible(self.bidder.is_out_of_date(PAGES[self.page].shows))
        self.pages.veil.raise_()
