"""The market's sidebar and pages, between the headline and the problems."""

from collections.abc import Callable
from functools import partial
from typing import Self

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from mosim.language import N_

from ..shell.commands import Command, Handlers
from ..shell.window import Window
from ..shell.workspace import Workspace
from ..widgets.layouts import column, remember_splitters, row
from .commands.files import BookFiles
from .commands.neighbour_prices import NeighbourPriceCommands
from .context import MarketContext
from .headline import Headline
from .pages.catalogue import PAGES
from .pages.compare import ComparePage
from .pages.replay import ReplayPage
from .period_picker import PeriodPicker
from .problems import MarketProblems
from .what_if import WhatIfPanel


class MarketWorkspace(Workspace[MarketContext]):
    manual = "window.md"
    files: BookFiles

    def __init__(self, window: Window) -> None:
        context = MarketContext(window.shell)
        super().__init__(context, context.document, {"": PAGES}, BookFiles(context))
        self._window = window
        self._is_fresh = False
        """The book was just opened, and has not been checked yet."""
        self._opening_period = 0
        """The one that was chosen for the user. If another is chosen, the user has moved."""
        self.neighbour_prices = NeighbourPriceCommands(context)

        self.headline = Headline(context)
        self.picker = PeriodPicker(context)
        self.problems = MarketProblems(context)
        self.what_if = WhatIfPanel(context)
        self.what_if.hide()
        middle = row()
        pages = column(self.tab_bar)
        pages.addWidget(self.stack, 1)
        middle.addLayout(pages, 1)
        middle.addWidget(self.what_if)
        content = column(self.headline, margin=8)
        content.addLayout(middle, 1)
        content.addLayout(column(self.picker, self.problems))
        self.lay_out(content)

        self.open_action = window.menus.new_action(N_("&Open…"), self.files.browse, "Ctrl+O")
        self.what_if_action = self.new_action(N_("&What if"), self.bring_to_front, "Ctrl+W")
        self.what_if_action.setCheckable(True)
        self.what_if_action.toggled.connect(self.what_if.setVisible)

        window.file_wanted.connect(self.files.open)
        self.tab_built.connect(self._connect_page)
        self.problems.chosen.connect(self.reveal)
        self.headline.score.prices_wanted.connect(self.neighbour_prices.load)
        context.tab_wanted.connect(self.show_tab)
        context.results.changed.connect(self.refresh_offers)
        context.document.changed.connect(self.refresh_offers)
        context.document.history.indexChanged.connect(self._follow_history)
        context.document.opened.connect(self._show_new_book)
        context.document.checked.connect(self._go_to_what_matters)
        context.clearing.refused.connect(self.problems.go_to_first)
        context.clearing.status_changed.connect(self._veil_old_results)

    def new_action(self, text: str, run: Callable[[], object], *keys: str) -> QAction:
        """Return an action that works only while the market is in front and has a book."""
        return self._window.menus.new_action(
            text, run, *keys, enabled_if=lambda: self.is_in_front and self.has_content
        )

    @property
    def has_content(self) -> bool:
        return self.document.is_open

    @property
    def title(self) -> str | None:
        return self.document.title if self.has_content else None

    def handlers(self) -> Handlers:
        return {
            **super().handlers(),
            Command.EXPORT: self.files.export,
            Command.RUN: self.clear,
            Command.NEXT_PERIOD: partial(self.picker.step, 1),
            Command.PREVIOUS_PERIOD: partial(self.picker.step, -1),
            Command.FIRST_PROBLEM: self.problems.go_to_first,
        }

    def warm_up(self) -> None:
        """This loads pyqtgraph, while the user reads the start page."""
        self.prepare("Overview")

    def take_over(self, other: Self) -> None:
        self.context.pinned.show(other.context.pinned.result)
        self.context.selection.take_over(other.context.selection)
        super().take_over(other)
        if other.built("Replay"):
            self._replay_page().take_over(other._replay_page())
        self.what_if_action.setChecked(other.what_if_action.isChecked())

    def follow_tab(self) -> None:
        shows_results = not self.tab.sheets
        self.picker.setVisible(shows_results)
        self.problems.hide_while_empty(shows_results)
        self._veil_old_results()

    def _veil_old_results(self) -> None:
        clearing = self.context.clearing
        is_old = self.context.results.result is not None and clearing.is_stale
        # A veil at every edit would flicker, so there is none while the next result is on its way.
        is_following = clearing.is_live and clearing.worker.is_busy and not self.document.has_errors
        self.stack.set_veiled(is_old and not is_following and not self.tab.sheets)

    def clear(self) -> None:
        self.bring_to_front()
        self.context.clearing.clear()

    def keep_selection(self) -> None:
        """Have the book that was just opened stay on the chosen period."""
        self._is_fresh = False

    def _follow_history(self, edits: int) -> None:
        if edits:
            self.keep_selection()

    def _show_new_book(self) -> None:
        self.forget_last_tabs()
        self._window.statusBar().clearMessage()
        book = self.context.document.book
        # In a new market, a half-typed row's error must not take the focus.
        self._is_fresh = bool(len(book.bids))
        self._opening_period = 0
        clearing = self.context.clearing
        is_replaying = self.isVisible() and self.tab.name == "Replay" and book.published
        if not is_replaying:
            self.show_tab("Overview" if clearing.is_live and len(book.bids) else "Bids")
        elif not clearing.is_live:
            QTimer.singleShot(0, self, clearing.clear)

    def _go_to_what_matters(self) -> None:
        """A new book opens on its first error, or else on its dearest period."""
        result = self.context.results.result
        if not self._is_fresh or not (result or self.document.has_errors):
            return
        # A first look may have its peak elsewhere than the result that follows it.
        self._is_fresh = result is not None and self.context.clearing.is_provisional
        if result:
            # A period with no trade has no price.
            prices = np.nan_to_num(result.outcome.prices[0], nan=-np.inf)
            if self.context.selection.period == self._opening_period:
                self._opening_period = int(prices.argmax())
                self.context.selection.choose_period(self._opening_period)
        elif len(self.context.document.book.bids):
            self.problems.go_to_first()

    def _connect_page(self, name: str, page: QWidget) -> None:
        remember_splitters(page, self.context.shell.preferences, f"layout/{name}")
        if isinstance(page, ComparePage):
            page.what_if_wanted.connect(lambda: self.what_if_action.setChecked(True))
        if isinstance(page, ReplayPage):
            page.day_wanted.connect(self.files.open_made)
            page.prices_wanted.connect(self.neighbour_prices.choose_for_real_days)
            page.what_if_wanted.connect(self._begin_what_if)
            self.neighbour_prices.changed.connect(page.follow_prices)

    def _begin_what_if(self) -> None:
        self.context.pin()
        self.what_if_action.setChecked(True)
        self.show_tab("Compare")

    def _replay_page(self) -> ReplayPage:
        page = self.prepare("Replay")
        assert isinstance(page, ReplayPage)
        return page

    def replay_days(self) -> None:
        if not self.has_content:
            self.document.open(self.document.content)
        self.show_tab("Replay")
        self._replay_page().choose_days()
