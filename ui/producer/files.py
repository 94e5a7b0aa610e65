"""Open, save and export a study, and submit its offers to the market."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

import mosim_samples
from mosim import bidding
from mosim.bidding import Offers, Study
from mosim.bidding.report import offer_sheets, write_report
from mosim.bidding.workbook import read_study, save_study
from mosim.faults import InputError
from mosim.files.disk import is_same_file
from mosim.files.loading import read_book
from mosim.language import tr
from mosim.market.book import Book
from mosim.progress import Progress
from mosim_samples.words import translated, translated_settings

from .. import dialogs
from ..commands.saving import Saving
from .bidder import Bidder


class StudyFiles(Saving[Bidder]):
    submitted = Signal()

    def __init__(self, window: QWidget, bidder: Bidder) -> None:
        super().__init__(window, bidder.desk, bidder)

    def open(self, path: Path) -> None:
        self._desk.files.queue(partial(read_study, path), self.take)

    def take(self, study: Study) -> None:
        path = study.path
        if path and is_same_file(path.parent, mosim_samples.FOLDER):
            study = study.with_table(translated_settings(study.settings))
        if path and (path.suffix.lower() != ".xlsx" or is_same_file(path.parent, mosim_samples.FOLDER)):
            path = None
        was_modified = self._document.is_modified

        def go_on() -> None:
            if path and was_modified and not self._document.is_modified and is_same_file(path, self.source):
                self.open(path)  # The answer was to save, over the file that had been read.
            else:
                self._document.open(study, path)

        self.when_safe(go_on)

    def _read_from(self) -> Path | None:
        return self._document.study.path

    @property
    def rows(self) -> int:
        return sum(map(len, self._document.study.tables))

    def snapshot(self) -> Callable[[Path, Progress], None]:
        return partial(save_study, self._document.study)

    def read_copy(self, copy: Path, path: Path | None, source: Path | None) -> Callable[[], None]:
        study = replace(read_study(copy), path=source)
        for table in study.tables:
            study = study.with_table(replace(table, origin=None))
        return partial(self._document.open, study, path, is_saved=False)

    def _save_to(self, path: Path, then: Callable[[], object] | None) -> None:
        study = self._document.study

        def saved(_: None) -> None:
            self._document.mark_saved(study, path)
            self._desk.said.emit(tr("Saved {path}.", path=path))
            if then:
                then()

        if not self._is_open_as(path, self._desk.document.path):
            self._desk.files.queue(partial(save_study, study, path), saved)

    def _is_open_as(self, path: Path, *own: Path | None) -> bool:
        if is_taken := any(is_same_file(path, other) for other in own):
            dialogs.tell(self._window, tr("{file} is open in mosim. Choose another name.", file=path.name))
        return is_taken

    def export(self) -> None:
        """Offers that are out of date are optimised first. A table that is out of date is left out."""
        bidder = self._document
        path = dialogs.file_to_write(
            self._window, tr("Export the offers"), self._suggested(tr(" offers.xlsx")), tr("Workbook")
        )
        if path is None or self._is_open_as(path, bidder.path, self._desk.document.path):
            return

        def write(offers: Offers) -> None:
            tables = {
                name: t.result for name, t in bidder.tables.items() if t.result and bidder.is_fresh(name)
            }
            self._desk.files.queue(
                partial(write_report, offers.study, path, {**offer_sheets(offers), **tables}),
                lambda _: self._desk.said.emit(tr("Exported {path}", path=path)),
            )

        bidder.with_offers(write)

    def submit(self) -> None:
        self._document.with_offers(self._submit)

    def _submit(self, offers: Offers) -> None:
        document = self._desk.document
        if not document.is_open:
            question = tr("No market is open. Submit the offers to the sample of a Spanish-style day?")
            if dialogs.ask(self._window, question, tr("Open the sample")):
                path = mosim_samples.SAMPLES[0].path
                self._desk.files.queue(
                    lambda _: translated(read_book(path)), partial(self._open_and_submit, offers)
                )
            return
        try:
            book = bidding.submit(offers, document.book)
        except InputError as error:
            dialogs.tell_refusal(self._window, error)
            return
        document.edit(tr("Submit the offers of {study}", study=offers.study.title), book)
        self._desk.selection.choose(unit=offers.problem.plants.names[0], block=None)
        self.submitted.emit()
        self._desk.said.emit(
            tr("The offers are now bids up to hour {hour}. Undo takes them out.", hour=len(offers.curves))
        )

    def _open_and_submit(self, offers: Offers, book: Book) -> None:
        if not self._desk.document.is_open:
            self._desk.document.open(book)
        self._submit(offers)
