"""A lesson is held in the market's workspace or in the producer's. These hide the difference."""

from abc import ABC, abstractmethod

from mosim.lessons.cells import Market
from mosim.market.what_if import WhatIf

from ..bidding.workspace import BiddingWorkspace
from ..market.workspace import MarketWorkspace
from ..shell.worker import Worker


class LessonHost(ABC):
    def __init__(self, workspace: MarketWorkspace | BiddingWorkspace, worker: Worker) -> None:
        self.workspace = workspace
        self.document = workspace.document
        self.worker = worker
        """Where an answer is checked."""

    def open(self, market: Market) -> None:
        self.document.open(market)

    def attempt(self) -> Market:
        """Return the answer to check, which is what the charts show."""
        content: Market = self.document.content
        return content

    def start_over(self, label: str, market: Market) -> None:
        """Put another answer in place of all that the user has tried, so that Undo brings that back."""
        self.document.edit(label, market)

    @abstractmethod
    def work_out(self) -> None:
        """See to it that the results follow the latest edit."""

    @abstractmethod
    def choose_period(self, period: int) -> None: ...


class MarketLessonHost(LessonHost):
    def __init__(self, market: MarketWorkspace) -> None:
        super().__init__(market, market.context.shell.files)
        self._market = market
        self._context = market.context

    def open(self, market: Market) -> None:
        super().open(market)
        self._market.keep_selection()

    def attempt(self) -> Market:
        return self._context.document.state.book_with_what_if()

    def start_over(self, label: str, market: Market) -> None:
        self._context.document.set_what_if(label, WhatIf())
        super().start_over(label, market)

    def work_out(self) -> None:
        if not self._context.clearing.is_live:
            self._context.clearing.clear()

    def choose_period(self, period: int) -> None:
        self._context.selection.choose_period(period)


class StudyLessonHost(LessonHost):
    def __init__(self, bidding: BiddingWorkspace) -> None:
        super().__init__(bidding, bidding.context.worker)
        self._context = bidding.context

    def work_out(self) -> None:
        self._context.optimise()

    def choose_period(self, period: int) -> None:
        self._context.choose_hour(period)
