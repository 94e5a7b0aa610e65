"""The producer's sidebar and pages, between its headline and its problems."""

from functools import partial
from typing import Self

from mosim.language import N_

from ..market.workspace import MarketWorkspace
from ..shell.commands import Command, Handlers
from ..shell.context import ShellContext
from ..shell.page import one_page_each
from ..shell.problems import ProblemList
from ..shell.workspace import Workspace
from ..widgets.layouts import column
from .context import BiddingContext
from .files import StudyFiles
from .headline import OffersHeadline
from .pages import OFFER_PAGES, SHEET_PAGES, TABLE_OF_PAGE, TABLE_PAGES


class BiddingWorkspace(Workspace[BiddingContext]):
    manual = "producer.md"
    run_text = N_("&Optimise")
    run_button_text = N_("Optimise  F5")
    files: StudyFiles

    def __init__(self, shell: ShellContext, market: MarketWorkspace) -> None:
        context = BiddingContext(shell)
        headed_pages = {
            N_("PRODUCER"): one_page_each(SHEET_PAGES),
            N_("RESULTS"): one_page_each(OFFER_PAGES + TABLE_PAGES),
        }
        super().__init__(context, context.document, headed_pages, StudyFiles(context, market.document))
        self.headline = OffersHeadline(context)
        self.problems = ProblemList(shell, context.document)
        content = column(self.headline, margin=8)
        content.addWidget(self.stack, 1)
        content.addWidget(self.problems)
        self.lay_out(content)
        self.problems.chosen.connect(self.reveal)
        context.document.opened.connect(partial(self.show_tab, "Plants"))
        context.refused.connect(self.problems.go_to_first)
        context.status_changed.connect(self.follow_tab)

    def handlers(self) -> Handlers:
        return {
            **super().handlers(),
            Command.EXPORT: self.files.export,
            Command.RUN: self.optimise,
            Command.NEXT_PERIOD: partial(self.context.step_hour, 1),
            Command.PREVIOUS_PERIOD: partial(self.context.step_hour, -1),
            Command.FIRST_PROBLEM: self.problems.go_to_first,
        }

    def take_over(self, other: Self) -> None:
        self.context.take_over(other.context)
        super().take_over(other)

    def optimise(self) -> None:
        if self.tab not in OFFER_PAGES:
            self.show_tab("Offers")
        self.context.optimise()

    def follow_tab(self) -> None:
        if self.tab in OFFER_PAGES:
            is_old = self.context.offers.is_out_of_date
        elif self.tab in TABLE_OF_PAGE:
            is_old = self.context.tables[TABLE_OF_PAGE[self.tab]].is_out_of_date
        else:
            is_old = False
        self.stack.set_veiled(is_old)
