"""The open study, its history of edits, and the results that have been worked out from it."""

import datetime as dt
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSignalBlocker, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from mosim import bidding
from mosim.analysis.tables import Field
from mosim.bidding import Offers, Study, sweeps
from mosim.bidding.checks import study_faults
from mosim.bidding.trial import BackTest
from mosim.faults import Fault
from mosim.progress import Progress

from ..desk import Desk
from ..feed import Feed
from ..tables.source import Source

Fields = Sequence[Field]
_SWEEPS: dict[str, Callable[[Offers, Progress], Fields]] = {
    "Frontier": sweeps.frontier,
    "Reduction": sweeps.reduction,
}


class _Edit(QUndoCommand):
    def __init__(self, bidder: "Bidder", label: str, after: Study) -> None:
        super().__init__(label)
        self._bidder, self._studies = bidder, (bidder.study, after)

    def undo(self) -> None:
        self._bidder.show(self._studies[0])

    def redo(self) -> None:
        self._bidder.show(self._studies[1])


class Bidder(QObject):
    opened = Signal()
    changed = Signal()
    saved = Signal()
    checked = Signal()
    status_changed = Signal()
    hour_changed = Signal()
    refused = Signal()
    """Work that the user asked for was stopped by faulty cells."""

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.desk, self.history = desk, QUndoStack(self)
        self.study = self._saved = Study()
        self.path: Path | None = None
        self.hour = 0
        self.offers = Feed[Offers](self)
        self.tables = {name: Feed[Fields](self) for name in (*_SWEEPS, "Back-test")}
        self._made_from: dict[str, Study] = {}
        self._cell_faults: list[Fault] = []
        self._remarks: dict[str, Sequence[Fault]] = {}
        self.source = Source(
            self.opened,
            self.changed,
            self.checked,
            lambda: self.faults,
            lambda key: self.study.table(key),
            lambda label, table: self.edit(label, self.study.with_table(table)),
        )
        for signal in (self.changed, self.checked, desk.bidding.busy_changed):
            signal.connect(self.status_changed)

    @property
    def title(self) -> str:
        return self.path.name if self.path else self.study.title

    @property
    def is_modified(self) -> bool:
        return self.study is not self._saved

    @property
    def faults(self) -> list[Fault]:
        """Those of the cells, and then the warnings of each result that is up to date."""
        remarks = [fault for name, own in self._remarks.items() if self.is_fresh(name) for fault in own]
        return list(dict.fromkeys([*self._cell_faults, *remarks]))

    def is_fresh(self, name: str) -> bool:
        """Return whether "Offers", or one of the tables, is that of the study as it stands."""
        return self._made_from.get(name) is self.study

    def is_out_of_date(self, name: str) -> bool:
        return name in self._made_from and not self.is_fresh(name)

    def open(self, study: Study, path: Path | None = None, is_saved: bool = True) -> None:
        self.desk.bidding.cancel()
        self.history.clear()
        self.study, self._saved = study, study if is_saved else Study()
        self.path, self._made_from, self._cell_faults, self.hour = path, {}, [], 0
        self.offers.show(None)
        for table in self.tables.values():
            table.show(None)
        self.opened.emit()
        self.show(study)

    def take_over(self, other: "Bidder") -> None:
        """Go on where another window's study stands, with its undo steps and results."""
        with QSignalBlocker(self):
            for index in range(other.history.count()):
                step = other.history.command(index)
                assert isinstance(step, _Edit)
                self.study = step._studies[0]
                self.history.push(_Edit(self, step.text(), step._studies[1]))
            self.history.setIndex(other.history.index())
        self._saved, self.path, self.hour = other._saved, other.path, other.hour
        self._made_from, self._remarks = other._made_from, other._remarks
        self.offers.show(other.offers.result)
        for name, table in self.tables.items():
            table.show(other.tables[name].result)
        if other.study is not other._saved or other.path or len(other.study.table("plants")):
            self.show(other.study)
        else:
            self.study = other.study

    def mark_saved(self, study: Study, path: Path) -> None:
        self._saved, self.path = study, path
        self.saved.emit()
        self.status_changed.emit()

    def edit(self, label: str, study: Study) -> None:
        self.history.push(_Edit(self, label, study))

    def show(self, study: Study) -> None:
        self.study = study
        self.changed.emit()
        self.desk.checking.restart(lambda _: study_faults(study), self._take_faults)

    def _take_faults(self, faults: list[Fault]) -> None:
        self._cell_faults = faults
        self.checked.emit()

    def choose_hour(self, hour: int) -> None:
        if self.offers.result and hour != self.hour and 0 <= hour < len(self.offers.result.curves):
            self.hour = hour
            self.hour_changed.emit()

    def optimise(self, then: Callable[[Offers], object] = lambda offers: None) -> None:
        def take(offers: Offers) -> None:
            self.hour = min(self.hour, len(offers.curves) - 1)
            self.offers.show(offers)
            self._made("Offers", offers.study, offers.warnings)
            then(offers)

        if not self._is_refused():
            study = self.study
            self.desk.bidding.restart(lambda progress: bidding.optimise(study, progress=progress), take)

    def with_offers(self, then: Callable[[Offers], object]) -> None:
        """Go on with offers that match the study, optimising first if need be."""
        if self.offers.result and self.is_fresh("Offers"):
            then(self.offers.result)
        else:
            self.optimise(then)

    def sweep(self, name: str) -> None:
        def take(study: Study, fields: Fields) -> None:
            self.tables[name].show(fields)
            self._made(name, study)

        self.with_offers(
            lambda offers: self.desk.bidding.restart(
                partial(_SWEEPS[name], offers), partial(take, offers.study)
            )
        )

    def back_test(self, first: dt.date, last: dt.date) -> None:
        study = self.study

        def take(trial: BackTest) -> None:
            self.tables["Back-test"].show(trial.table())
            self._made("Back-test", study, trial.warnings)

        self.desk.bidding.restart(
            lambda progress: bidding.back_test(study, first, last, progress=progress), take
        )

    def _is_refused(self) -> bool:
        """While the latest edit is being checked, the work itself is left to refuse."""
        if has_errors := not self.desk.checking.is_busy and any(f.is_error for f in self._cell_faults):
            self.refused.emit()
        return has_errors

    def _made(self, name: str, study: Study, remarks: Sequence[Fault] = ()) -> None:
        self._made_from[name] = study
        self._remarks[name] = [fault for fault in remarks if fault.place.row < 0]
        self.checked.emit()
