"""What all the Why? cards of a market share: the answers that took a search, and the unfolded details."""

from dataclasses import dataclass, field, replace
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from mosim.analysis.explain.levers import Lever
from mosim.analysis.explain.threshold import Threshold, choose_levers, telling_block, threshold
from mosim.clearing.effort import SEARCH_ITERATIONS
from mosim.progress import Progress
from mosim.result import Result

from .context import MarketContext
from .selection import Selection


@dataclass(frozen=True)
class Inquiry:
    """What "What would it have taken?" is asked about. Two that vary the same figures are equal.

    So the answer for a withdrawn unit serves for each of its blocks, in every period.
    """

    result: Result
    unit: int
    levers: tuple[Lever, ...]
    block: int | None = field(compare=False)
    for_unit: bool = field(compare=False)
    """The user has chosen the whole unit, and `block` is the one that says the most about it."""

    @classmethod
    def about(cls, selection: Selection, result: Result, unit: int) -> "Inquiry | None":
        """Return None if the unit has no figure to vary."""
        block = selection.block_in(result)
        for_unit = block is None
        if for_unit:
            block = telling_block(result, unit, selection.period_in(result))
        levers = choose_levers(result, unit, block, for_unit)
        return cls(result, unit, tuple(levers), block, for_unit) if levers else None

    def search(self, progress: Progress) -> Threshold | None:
        # The result on show may have come from the quick search. The answer must hold for the full one.
        full = replace(self.result, search_iterations=SEARCH_ITERATIONS, time_limit=None)
        return threshold(full, self.unit, self.block, progress, for_unit=self.for_unit)


class WhyMemory(QObject):
    changed = Signal()
    answered = Signal(Inquiry)

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context)
        self.is_unfolded = False
        self._results = context.results
        self._worker = context.inquiries
        self._answers: dict[Inquiry, Threshold] = {}
        """The newest comes last."""
        self._waiting: list[Inquiry] = []
        self._results.changed.connect(self._forget_other_results)
        self._worker.busy_changed.connect(self._follow_worker)
        context.shell.cancel_wanted.connect(self._stop_waiting)

    @classmethod
    def of(cls, context: MarketContext) -> "WhyMemory":
        """Return the one that a market has."""
        return context.findChild(cls, options=Qt.FindChildOption.FindDirectChildrenOnly) or cls(context)

    def unfold(self, is_unfolded: bool) -> None:
        if is_unfolded != self.is_unfolded:
            self.is_unfolded = is_unfolded
            self.changed.emit()

    def is_searching(self, inquiry: Inquiry | None) -> bool:
        return inquiry in self._waiting

    def answer_for(self, inquiry: Inquiry | None) -> Threshold | None:
        """Return the answer to an inquiry, or else the newest about its unit, which names its own block."""
        if inquiry is None:
            return None
        about_the_unit = (
            answer
            for asked, answer in reversed(self._answers.items())
            if asked.result is inquiry.result and asked.unit == inquiry.unit
        )
        return self._answers.get(inquiry) or next(about_the_unit, None)

    def ask(self, inquiry: Inquiry) -> None:
        """Search after those asked for already, unless the answer is known or on its way."""
        # A search that ran out of time may get further when the computer is less busy.
        is_known = inquiry in self._answers and not self._answers[inquiry].ran_out_of_time
        if is_known or inquiry in self._waiting or inquiry.result is not self._results.result:
            return
        self._waiting.append(inquiry)
        self._worker.queue(inquiry.search, partial(self._keep, inquiry))
        self.changed.emit()

    def _keep(self, inquiry: Inquiry, answer: Threshold | None) -> None:
        self._waiting = [other for other in self._waiting if other != inquiry]
        self._answers.pop(inquiry, None)
        if answer:
            self._answers[inquiry] = answer
        self.changed.emit()
        self.answered.emit(inquiry)

    def _forget_other_results(self) -> None:
        result = self._results.result
        self._answers = {asked: answer for asked, answer in self._answers.items() if asked.result is result}
        if any(inquiry.result is not result for inquiry in self._waiting):
            self._worker.cancel()
            self._stop_waiting()

    def _follow_worker(self) -> None:
        """A search that fails delivers nothing."""
        if not self._worker.is_busy:
            self._stop_waiting()

    def _stop_waiting(self) -> None:
        if self._waiting:
            self._waiting = []
            self.changed.emit()
