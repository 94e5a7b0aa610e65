"""The primal and the dual of an optimised result, and the programme behind it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from mosim.analysis import duality
from mosim.analysis.tables import Field
from mosim.files.disk import write_whole
from mosim.language import tr
from mosim.market.book import Book
from mosim.progress import Progress
from mosim.result import Result

from ...tables.fields_model import FieldsModel
from ...tables.view import SheetView
from ...widgets import dialogs
from ...widgets.controls import button
from ...widgets.layouts import side_by_side, stacked, tabbed
from ..card import ResultCard
from ..context import MarketContext
from ..tables.result_table import ResultTable

if TYPE_CHECKING:
    from mosim.analysis.textbook import Written

_SMALL = 120
"""The most blocks for which the programme is written out."""


def _optimised(
    table: Callable[[Result], list[Field]], if_empty: str = ""
) -> Callable[[Result], list[Field] | str]:
    def fields(result: Result) -> list[Field] | str:
        if not result.outcome.optimum:
            return tr("Choose the welfare or european rules to see this.")
        found = table(result)
        return found if len(found[0].values) else if_empty or found

    return fields


class _Benefits(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(
            context, tr("Each block's unit benefit: the dual of its limit"), _optimised(self._table)
        )

    def depends_on(self, result: Result) -> object:
        return self.selection.period

    def _table(self, result: Result) -> list[Field]:
        return duality.benefit_table(
            result, np.flatnonzero(result.auction.blocks.period == self.selection.period_in(result))
        )


def _write_out(book: Book, progress: Progress) -> "Written":
    from mosim.analysis.textbook import write_out

    return write_out(book)


class ProgrammePanel(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("The programme of the welfare rules"))
        self.text = QPlainTextEdit(readOnly=True)
        self.matrix = FieldsModel()
        self.save = button(tr("Save as LP file…"), self._save)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        view = SheetView(self.matrix, sortable=False)
        view.verticalHeader().hide()
        self.header.addWidget(self.save)
        self.body.addWidget(tabbed({tr("With its numbers"): self.text, tr("Vectors and matrix"): view}))

    def redraw(self, result: Result | None) -> None:
        self.save.setEnabled(result is not None)
        self.matrix.show(())
        if result is None or len(result.auction.blocks) > _SMALL:
            self.text.setPlainText(
                tr(
                    "A cleared book of up to {most} blocks is written out here. Any can be saved as an LP "
                    "file.",
                    most=_SMALL,
                )
            )
            return
        self.text.clear()

        def show(written: "Written") -> None:
            if result is self.result:
                self.text.setPlainText(written.text)
                self.matrix.show(written.matrix)

        self.context.background.queue(lambda progress: _write_out(result.book, progress), show)

    def _save(self) -> None:
        context = self.context
        result = self.result
        if result and (
            path := dialogs.file_to_write(
                self, tr("Save the model"), context.shell.folder / "model.lp", tr("LP file")
            )
        ):

            def write(progress: Progress) -> None:
                from mosim.analysis.textbook import lp_file

                progress(tr("Writing the model"), 0)
                write_whole(path, lp_file(result.book))

            context.shell.files.queue(write, lambda _: context.shell.said.emit(tr("Saved {path}", path=path)))


def dual_page(context: MarketContext) -> QWidget:
    left = stacked(
        (ResultTable(context, tr("Primal and dual"), _optimised(duality.objective_table)), 4),
        (
            ResultTable(
                context,
                tr("Shadow prices: the balance's is the market price"),
                _optimised(duality.shadow_price_table),
            ),
            6,
        ),
    )
    losses = ResultTable(
        context,
        tr("Losses that on/off choices leave uncovered"),
        _optimised(duality.loss_table, tr("No unit loses.")),
    )
    return side_by_side(
        (left, 9),
        (
            tabbed(
                {
                    tr("Programme"): ProgrammePanel(context),
                    tr("Blocks"): _Benefits(context),
                    tr("Losses"): losses,
                }
            ),
            11,
        ),
    )
