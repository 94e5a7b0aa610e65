"""What the producer's pages work with: the open study, and the results worked out from it."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Self

from PySide6.QtCore import QObject, Signal

from mosim import bidding
from mosim.bidding import Offers, Study, sweeps
from mosim.bidding.back_testing import BackTest
from mosim.bidding.checks import study_faults
from mosim.faults import Fault
from mosim.progress import Progress

from ..shell.context import ShellContext
from ..shell.document import Document, DocumentState
from ..shell.result_model import ResultModel, Shown
from ..tables.fields_model import Fields

# The tables that are worked out on request, by the title of their sheets in an export.
FRONTIER = "Frontier"
REDUCTION = "Reduction"
BACK_TEST = "Back-test"

_SWEEPS: dict[str, Callable[[Offers, Progress], Fields]] = {
    FRONTIER: sweeps.frontier,
    REDUCTION: sweeps.reduction,
}


class StudyResultModel(ResultModel[Shown]):
    """A result is worked out only when the user asks, so it knows which study it is of."""

    def __init__(self, document: Document[Study]) -> None:
        super().__init__(document)
        self._document = document
        self._study: Study | None = None
        self.warnings: Sequence[Fault] = ()

    @property
    def is_fresh(self) -> bool:
        return self._study is self._document.content

    @property
    def is_out_of_date(self) -> bool:
        return self._study is not None and not self.is_fresh

    def take(self, result: Shown | None, study: Study | None, warnings: Sequence[Fault] = ()) -> None:
        self._study = study
        # A warning about a cell is already among the study's own faults.
        self.warnings = [fault for fault in warnings if fault.place.row < 0]
        self.show(result)

    def take_over(self, other: Self) -> None:
        self.take(other.result, other._study, other.warnings)


class BiddingContext(QObject):
    status_changed = Signal()
    hour_changed = Signal()
    refused = Signal()
    """Work that the user asked for was stopped by faulty cells."""

    def __init__(self, shell: ShellContext) -> None:
        super().__init__(shell)
        self.shell = shell
        self.document = Document(self, DocumentState(Study()))
        self.hour = 0
        self.offers = StudyResultModel[Offers](self.document)
        self.tables = {name: StudyResultModel[Fields](self.document) for name in (*_SWEEPS, BACK_TEST)}
        self.worker = shell.new_worker()
        self._checker = shell.new_worker()
        self._cell_faults: list[Fault] = []
        shell.cancel_wanted.connect(self.worker.cancel)
        self.document.opened.connect(self._forget_the_last_study)
        self.document.changed.connect(self._check)
        for signal in (self.document.changed, self.document.checked, self.worker.busy_changed):
            signal.connect(self.status_changed)

    @property
    def study(self) -> Study:
        return self.document.content

    def _result_models(self) -> list[StudyResultModel[Any]]:
        return [self.offers, *self.tables.values()]

    def take_over(self, other: Self) -> None:
        """Go on with the results of another window."""
        self.hour = other.hour
        for model, old in zip(self._result_models(), other._result_models(), strict=True):
            model.take_over(old)

    def _forget_the_last_study(self) -> None:
        self.worker.cancel()
        self.hour = 0
        for model in self._result_models():
            model.take(None, None)
        self._take_faults([])

    def _check(self) -> None:
        study = self.study
        self._checker.restart(lambda _: study_faults(study), self._take_faults)

    def _take_faults(self, faults: list[Fault]) -> None:
        self._cell_faults = faults
        self._show_faults()

    def _show_faults(self) -> None:
        """List the faults of the cells, and then the warnings of each result that is up to date."""
        warnings = [fault for model in self._result_models() if model.is_fresh for fault in model.warnings]
        self.document.show_faults(list(dict.fromkeys([*self._cell_faults, *warnings])))

    def choose_hour(self, hour: int) -> None:
        offers = self.offers.result
        if offers and hour != self.hour and 0 <= hour < len(offers.curves):
            self.hour = hour
            self.hour_changed.emit()

    def step_hour(self, by: int) -> None:
        self.choose_hour(self.hour + by)

    def optimise(self, then: Callable[[Offers], object] = lambda offers: None) -> None:
        # While the latest edit is being checked, the optimiser is left to refuse it.
        if not self._checker.is_busy and any(fault.is_error for fault in self._cell_faults):
            self.refused.emit()
            return

        def take(offers: Offers) -> None:
            self.hour = min(self.hour, len(offers.curves) - 1)
            self.offers.take(offers, offers.study, offers.warnings)
            self._show_faults()
            then(offers)

        study = self.study
        self.worker.restart(lambda progress: bidding.optimise(study, progress=progress), take)

    def with_offers(self, then: Callable[[Offers], object]) -> None:
        """Go on with offers that match the study, optimising first if need be."""
        if self.offers.result and self.offers.is_fresh:
            then(self.offers.result)
        else:
            self.optimise(then)

    def sweep(self, name: str) -> None:
        """Work out `FRONTIER` or `REDUCTION`, which optimise many times over."""

        def take(study: Study, fields: Fields) -> None:
            self.tables[name].take(fields, study)
            self._show_faults()

        def start(offers: Offers) -> None:
            self.worker.restart(partial(_SWEEPS[name], offers), partial(take, offers.study))

        self.with_offers(start)

    def back_test(self, first: dt.date, last: dt.date) -> None:
        study = self.study

        def take(back_test: BackTest) -> None:
            self.tables[BACK_TEST].take(back_test.table(), study, back_test.warnings)
            self._show_faults()

        self.worker.restart(lambda progress: bidding.back_test(study, first, last, progress=progress), take)
