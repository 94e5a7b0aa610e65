"""The Edit menu's commands on the table that has the focus."""

import re
from typing import NamedTuple

import numpy as np
from PySide6.QtWidgets import QApplication, QWidget

from mosim.language import N_, tr
from mosim.market import edits
from mosim.market.period_words import in_period, period_title
from mosim.sheets.cells import CellError, as_number, as_periods
from mosim.sheets.schema import Kind

from .. import dialogs
from ..desk import Desk
from ..pages.sheets import SheetEditor
from ..tables.book_model import BookModel
from ..tables.view import SheetView


class _CopyTexts(NamedTuple):
    title: str
    about: str
    source: str
    targets: str
    refusal: str


_COPY_TEXTS = {
    "Hour": _CopyTexts(
        N_("Copy one hour to others"),
        N_("For {whose} in {sheet}. It replaces what those hours have. Write them as 2-6, 9 or all."),
        N_("From hour"),
        N_("To hours"),
        N_("Copy from a single hour, from 1 to {last}."),
    ),
    "Period": _CopyTexts(
        N_("Copy one period to others"),
        N_("For {whose} in {sheet}. It replaces what those periods have. Write them as 2-6, 9 or all."),
        N_("From period"),
        N_("To periods"),
        N_("Copy from a single period, from 1 to {last}."),
    ),
}


class CellCommands:
    def __init__(self, window: QWidget, desk: Desk) -> None:
        self._window, self._desk, self._sought = window, desk, ""

    @property
    def view(self) -> SheetView | None:
        """The table with the focus, or else the first in sight."""
        widget = self._window.focusWidget() or QApplication.focusWidget()
        while widget is not None and not isinstance(widget, SheetView):
            widget = widget.parentWidget()
        views = [widget] if widget else self._window.findChildren(SheetView)
        return next((view for view in views if view.isVisible()), None)

    def on_view(self, method: str) -> None:
        if view := self.view:
            getattr(view, method)()

    def on_rows(self, method: str) -> None:
        if (view := self.view) and isinstance(view.sheet, BookModel) and len(rows := view.chosen()[0]):
            getattr(view.sheet, method)(rows)

    def find(self) -> None:
        if self.view and (
            answers := dialogs.fill_in(
                self._window, tr("Find"), tr("F3 finds the next."), {tr("Text"): self._sought}
            )
        ):
            self._sought = answers[0]
            if self._sought:
                self.find_next()

    def find_next(self) -> None:
        if not self._sought:
            self.find()
        elif view := self.view:
            view.setFocus()
            if not view.find_next(self._sought):
                self._desk.said.emit(tr("'{text}' is not in this table.", text=self._sought))

    def adjust(self) -> None:
        view = self.view
        if view is None or not view.is_editable:
            return
        rows, columns = view.chosen()
        about = tr(
            "Changes the numbers in the selected cells. Scaled prices and energies are rounded to the tick "
            "and the lot."
        )
        answers = dialogs.fill_in(
            self._window, tr("Scale or shift"), about, {tr("Change by (%)"): "0", tr("Then add"): "0"}
        )
        if answers is None:
            return
        change, shift = (as_number(answer.rstrip("% ") or "0") for answer in answers)
        model, book, changed = view.sheet, self._desk.document.book, []
        if isinstance(model, BookModel):
            columns = [column for column in columns if model.columns[column].kind is Kind.NUMBER]
        rows = rows[rows < len(model.order)]
        for column in columns:
            cells, step = model.cells(rows, column), model.grain(book, column)
            numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in cells])
            numbers = edits.scaled(numbers, step, 1 + change / 100, shift).round(9)
            changed.append(
                [cell if np.isnan(new) else new for cell, new in zip(cells, numbers.tolist(), strict=True)]
            )
        if len(rows) and columns:
            model.write(tr("Scale or shift"), rows, columns, changed)
        else:
            self._desk.said.emit(tr("Select some prices or energies first."))

    def copy_period(self) -> None:
        """Copy within the sheet in sight, for the units that its filters show."""
        view, book = self.view, self._desk.document.book
        editor = view.parentWidget() if view else None
        table = view.sheet.table if view and isinstance(view.sheet, BookModel) else book.bids
        table = table if "period" in table.values else book.bids
        chosen, whose = np.ones(len(table), dtype=bool), tr("every row")
        if isinstance(editor, SheetEditor) and editor.filters and editor.model.table is table:
            chosen, whose = editor.filters.unit_rows(book, table), tr("the units that the filters show")
        elif view and (unit := getattr(view.sheet, "unit", "")):
            chosen, whose = table["unit"] == unit, unit
        texts = _COPY_TEXTS[period_title(book.settings)]
        about = tr(texts.about, whose=whose, sheet=tr(table.sheet.title))
        fields = {tr(texts.source): str(self._desk.selection.period + 1), tr(texts.targets): ""}
        answers = dialogs.fill_in(self._window, tr(texts.title), about, fields)
        if not answers or not answers[1]:
            return
        source, last = as_periods(answers[0])
        day = book.periods_to_fill
        spans = [as_periods(part) for part in re.split("[,;]", answers[1]) if part.strip()]
        targets = {period for first, end in spans for period in range(first or 1, (end or day) + 1)}
        if source != last or not 1 <= source <= book.auction.periods:
            raise CellError(tr(texts.refusal, last=book.auction.periods))
        copied = edits.with_period_copied(table, chosen, source, targets, book.auction.periods)
        self._desk.document.edit(
            tr("Copy {when}", when=in_period(book.settings, source - 1)), book.with_table(copied)
        )
