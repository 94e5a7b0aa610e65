"""Copy one period's rows to other periods."""

import re
from typing import NamedTuple

import numpy as np

from mosim.arrays import Bools
from mosim.language import N_, tr
from mosim.market import edits
from mosim.market.book import Book
from mosim.market.period_words import in_period, period_title
from mosim.sheets.cells import CellError, as_periods
from mosim.sheets.table import Table

from ...tables.sheet_model import SheetModel
from ...tables.view import SheetView
from ...widgets import dialogs
from ..context import MarketContext
from ..pages.sheets import SheetEditor
from ..tables.day_model import DayModel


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


def copy_period(context: MarketContext, view: SheetView | None) -> None:
    """Copy within the sheet in sight, for the units that its filters show."""
    book = context.document.book
    table = _table_in_sight(book, view)
    rows, whose = _rows_in_sight(book, table, view)
    texts = _COPY_TEXTS[period_title(book.settings)]
    about = tr(texts.about, whose=whose, sheet=tr(table.sheet.title))
    fields = {tr(texts.source): str(context.selection.period + 1), tr(texts.targets): ""}
    answers = dialogs.fill_in(context.shell.window, tr(texts.title), about, fields)
    if not answers or not answers[1]:
        return
    source, last = as_periods(answers[0])
    targets = _listed_periods(answers[1], book.periods_to_fill)
    if source != last or not 1 <= source <= book.auction.periods:
        raise CellError(tr(texts.refusal, last=book.auction.periods))
    copied = edits.with_period_copied(table, rows, source, targets, book.auction.periods)
    context.document.edit_table(tr("Copy {when}", when=in_period(book.settings, source - 1)), copied)


def _table_in_sight(book: Book, view: SheetView | None) -> Table:
    """Return the view's sheet if that has periods, and otherwise the bids."""
    if view and isinstance(view.sheet, SheetModel) and "period" in view.sheet.table.values:
        return view.sheet.table
    return book.bids


def _rows_in_sight(book: Book, table: Table, view: SheetView | None) -> tuple[Bools, str]:
    """Return the rows to copy among, and words for whose they are."""
    editor = view.parentWidget() if view else None
    if isinstance(editor, SheetEditor) and editor.filters and editor.model.table is table:
        return editor.filters.unit_rows(book, table), tr("the units that the filters show")
    if view and isinstance(view.sheet, DayModel) and view.sheet.unit:
        return table["unit"] == view.sheet.unit, view.sheet.unit
    return np.ones(len(table), dtype=bool), tr("every row")


def _listed_periods(text: str, day_length: int) -> set[int]:
    """Return the periods of a list such as "2-6, 9" or "all"."""
    periods: set[int] = set()
    for part in re.split("[,;]", text):
        if part.strip():
            # "all" is read as 0 to 0.
            first, last = as_periods(part)
            periods.update(range(first or 1, (last or day_length) + 1))
    return periods
