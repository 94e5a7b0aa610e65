"""The Game workspace: its sidebar, its pages, and the strip with the round and its buttons."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QComboBox, QWidget

from mosim.game.briefing import round_title
from mosim.language import N_, tr

from ..desk import Desk
from ..sidebar import Pages, Sidebar
from ..widgets import Line, button, column, combo, refill, row
from .bid_page import BidPage
from .commands import GameCommands
from .draft import Draft
from .pages import ALONE, IN_CLASS, PAGES
from .session import Session

_LOOK_EVERY = 5000
"""Milliseconds. The folder is polled, because a shared drive may not announce its changes."""


class Classroom(QWidget):
    def __init__(self, window: QWidget, desk: Desk, store: QSettings) -> None:
        super().__init__()
        self.session, self.page, self._built = Session(desk, store), "", dict[str, QWidget]()
        self.draft, self.commands = Draft(self.session), GameCommands(window, self.session)
        self._titles = list(PAGES)
        self.sidebar, self.pages = Sidebar({N_("GAME"): self._titles}), Pages()
        self.title, self.rounds, self.run = Line(style="figure"), combo(), button("", self.advance)
        self.rounds.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.rounds.setAccessibleName(tr("Round"))
        self.run.setObjectName("primary")
        self.market = button(
            tr("Open the round's market"), lambda: self.commands.open_market(self.rounds.currentIndex() + 1)
        )
        self._for_lecturer = [
            button(tr("Show the folder"), self.commands.show_folder),
            button(tr("Add workbooks…"), self.commands.add_workbooks),
            button(tr("Write the files again"), self.commands.write_again),
        ]
        top = row()
        top.addWidget(self.title, 1)
        top.addLayout(row(self.rounds, self.run))
        content = column(top, margin=8)
        content.addWidget(self.pages, 1)
        content.addLayout(row(*self._for_lecturer, None, self.market))
        self.setLayout(layout := row(self.sidebar, content))
        layout.setSpacing(0)
        self.pages.veil.hide()
        self.sidebar.chosen.connect(self.show_page)
        self.rounds.activated.connect(lambda index: self.session.choose_round(index + 1))
        self.session.opened.connect(self._opened)
        self.session.changed.connect(self._refresh)
        self._timer = QTimer(self, interval=_LOOK_EVERY)
        self._timer.timeout.connect(self.look)

    def stand_ins(self) -> dict[str, Callable[[], object]]:
        """Return what stands in for the market's commands, by their names."""
        return {
            "Clear": self.advance,
            "Undo": partial(self.draft.step, -1),
            "Redo": partial(self.draft.step, 1),
            "Next page": partial(self._turn_page, 1),
            "Previous page": partial(self._turn_page, -1),
            "Go to the sidebar": self.sidebar.setFocus,
        }

    def take_over(self, other: "Classroom") -> None:
        """Go on where another window's game stands."""
        self.session.take(other.session.game)
        self.session.choose_round(other.session.number)
        self.show_page(other.page)

    def _offered(self) -> list[str]:
        left_out = [*IN_CLASS] if self.session.is_alone else [*ALONE]
        left_out += [] if self.session.game.open_round else ["Your bids"]
        return [title for title in PAGES if title not in left_out]

    def _opened(self) -> None:
        self._timer.start()
        self.show_page(self._offered()[0])

    def look(self) -> None:
        if self.isVisible() and not self.session.desk.files.is_busy:
            self.session.check(is_routine=True)

    def show_page(self, title: str) -> QWidget:
        self.page = title
        if title not in self._built:
            self._built[title] = PAGES[title](self.session, self.draft)
            self.pages.addWidget(self._built[title])
        self.pages.setCurrentWidget(self._built[title])
        self.sidebar.choose(title)
        self._refresh()
        return self._built[title]

    def _turn_page(self, by: int) -> None:
        titles = self._offered()
        self.show_page(titles[(titles.index(self.page) + by) % len(titles)])

    def advance(self) -> None:
        """Clear the round from the page of its bids, or go to that page."""
        session, game, first = self.session, self.session.game, self._offered()[0]
        if self.page != first:
            self.show_page(first)
        elif not session.is_alone:
            self.commands.clear(partial(self.show_page, "Leaderboard"))
        elif game.open_round and isinstance(page := self._built[first], BidPage):
            for sheet in (page.bids, page.terms):
                sheet.view.finish_typing()
            if any(fault.is_error for fault in self.draft.faults):
                page.problems.go_to_first()
            else:
                session.clear(game.open_round, self.draft.book, partial(self.show_page, "Your results"))

    def _refresh(self) -> None:
        session, game, offered = self.session, self.session.game, self._offered()
        if self.page not in offered:
            self.show_page(offered[0])
            return
        for index, title in enumerate(self._titles, 1):
            self.sidebar.setRowHidden(index, title not in offered)
        is_bidding, cleared = self.page == "Your bids", len(game.rounds)
        is_ahead = is_bidding or self.page in IN_CLASS
        last = (game.open_round if is_ahead else 0) or max(cleared, 1)
        number = last if is_bidding or self.page == "Leaderboard" else min(session.number, last)
        self.title.setText(round_title(game, number))
        refill(self.rounds, [tr("Round {number}", number=n) for n in range(1, last + 1)])
        self.rounds.setCurrentIndex(number - 1)
        self.rounds.setVisible(last > 1 and not is_bidding and self.page != "Leaderboard")
        if self.page != offered[0]:
            text = (
                tr("Bid for round {number}", number=cleared + 1)
                if session.is_alone
                else tr("To the submissions")
            )
        elif number <= cleared:
            text = tr("Clear round {number} again", number=number)
        else:
            text = tr("Clear round {number}", number=number)
        self.run.setText(f"{text}  F5")
        self.run.setVisible(bool(game.open_round) or not session.is_alone)
        self.market.setVisible(number <= cleared)
        for own in self._for_lecturer:
            own.setVisible(self.page == "Submissions")
