"""The primal and the dual of an optimised result, and the programme behind it."""

from functools import partial
from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from mosim.analysis import duality
from mosim.analysis.tables import Field
from mosim.language import tr
from mosim.market.book import Book
from mosim.market.period_words import timed_label
from mosim.market.rule_sets import WELFARE
from mosim.progress import Progress
from mosim.result import Result

from ...tables.fields_model import Fields
from ...tables.view import FieldsView
from ...widgets.controls import button, label
from ...widgets.layouts import column, holder, side_by_side, stacked, tabbed
from ...widgets.text_size import follow_text_size
from ..card import ResultCard
from ..commands.programme import save_programme
from ..context import MarketContext
from ..tables.result_table import ResultTable, TableMaker
from .suiting import if_any, show_only_if, suiting_tabs

if TYPE_CHECKING:
    from mosim.analysis.textbook import Written

_SMALL = 120
"""The most blocks for which the programme is written out."""


def _optimised(table: TableMaker) -> TableMaker:
    """Show a table only of an optimised result."""

    def fields(result: Result) -> Fields | str:
        if not result.outcome.optimum:
            return tr("Choose the welfare or european rules to see this.")
        return table(result)

    return fields


class _BenefitTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        title = tr("Unit benefits")
        super().__init__(context, title, _optimised(self._table))

    def depends_on(self, result: Result) -> object:
        return self.selection.period

    def _table(self, result: Result) -> list[Field]:
        in_period = result.auction.blocks.period == self.selection.period_in(result)
        fields = duality.benefit_table(result, np.flatnonzero(in_period))
        when = timed_label(result.settings, self.selection.period_in(result)).lower()
        self.heading.setText(tr("Unit benefits, {period}", period=when))
        unit, *others, unit_benefit, benefit = (
            field for field in fields if field.title not in ("Hour", "Period")
        )
        return [unit, unit_benefit, benefit, *others]


def _write_out(book: Book, progress: Progress) -> "Written":
    # This loads Pyomo, which is slow, so it is left to the worker.
    from mosim.analysis.textbook import write_out

    return write_out(book)


class ProgrammeCard(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("The programme of the welfare rules"))
        self.text = QPlainTextEdit(readOnly=True)
        follow_text_size(self, self._use_fixed_font)
        view = FieldsView(sortable=False)
        self.matrix = view.sheet
        self.save = button(tr("Save as LP file…"), partial(save_programme, context))
        self.header.addWidget(self.save)
        self.body.addWidget(tabbed({tr("With its numbers"): self.text, tr("Vectors and matrix"): view}))

    def _use_fixed_font(self) -> None:
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setPointSizeF(self.fontInfo().pointSizeF())
        self.text.setFont(font)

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


def _is_optimised(result: Result) -> bool:
    return result.outcome.optimum is not None


def has_programme(result: Result) -> bool:
    """Whether there are duals to show, or else a programme that is small enough to write out."""
    return _is_optimised(result) or len(result.auction.blocks) <= _SMALL


def _has_losses(result: Result) -> bool:
    return _is_optimised(result) and len(duality.loss_table(result)[0].values) > 0


def dual_page(context: MarketContext) -> QWidget:
    objectives = ResultTable(context, tr("Primal and dual"), _optimised(duality.objective_table))
    shadow_prices = ResultTable(
        context,
        tr("Shadow prices"),
        _optimised(duality.shadow_price_table),
    )
    left = stacked((objectives, 4), (shadow_prices, 6))
    losses = ResultTable(
        context,
        tr("Losses that on/off choices leave uncovered"),
        _optimised(if_any(duality.loss_table, tr("No unit loses."))),
    )
    tabs = {
        tr("Programme"): (ProgrammeCard(context), lambda result: len(result.auction.blocks) <= _SMALL),
        tr("Blocks"): (_BenefitTable(context), _is_optimised),
        tr("Losses"): (losses, _has_losses),
    }
    parts = side_by_side((left, 9), (suiting_tabs(context, tabs), 11))
    rules = tr(WELFARE.title)
    hint = label(tr('To see the duals too, choose the rules "{rules}".', rules=rules), "muted", wraps=True)
    page = holder(column(hint, parts))
    show_only_if(context, left, _is_optimised)
    show_only_if(context, hint, lambda result: not _is_optimised(result))
    return page
