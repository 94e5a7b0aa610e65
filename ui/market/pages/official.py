"""The open day, with its edits and what-if, against what the market operator published."""

import numpy as np
from PySide6.QtWidgets import QTextBrowser, QWidget

from mosim.analysis.accuracy import accuracy
from mosim.analysis.tables import Field
from mosim.arrays import positions
from mosim.language import N_, tr
from mosim.result import Result

from ...widgets.layouts import stacked, tabbed
from ..card import ResultCard
from ..charts.replay import NOT_REAL, official_charts
from ..context import MarketContext
from ..tables.result_table import ResultTable, first_true


def _differences(result: Result) -> list[Field] | str:
    if not result.book.published:
        return tr(NOT_REAL)
    differences = accuracy(result).differences
    if differences is None:
        return tr("The day's official programme, pdbf, was not found.")
    codes, *figures = differences
    if not len(codes.values):
        return tr("Every unit is within 0.1 MWh of the official programme.")
    units = result.auction.units
    return [Field(N_("Unit"), units.label[positions(codes.values, units.name.tolist())]), *figures]


class DifferencesTable(ResultTable):
    """A row is a unit in a period."""

    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Differences from the official programme"), _differences)

    def choose(self, result: Result, row: int) -> None:
        labels, periods, *_ = self.model.fields
        unit = int(np.argmax(result.auction.units.label == labels.values[row]))
        self.selection.choose_unit(result, unit, int(periods.values[row]) - 1)

    def chosen_row(self, result: Result) -> int | None:
        unit = self.selection.unit_in(result)
        if unit is None or not self.model.fields:
            return None
        labels, periods, *_ = self.model.fields
        is_own = labels.values == result.auction.units.label[unit]
        return first_true(is_own & (periods.values == self.selection.period + 1))


class ScoreCard(ResultCard):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Score and inputs"))
        self.text = QTextBrowser()
        self.body.addWidget(self.text)

    def redraw(self, result: Result | None) -> None:
        if result is None:
            self.text.setPlainText(self.obstacle or tr("Run the auction (F5) to see its score."))
        elif not result.book.published:
            self.text.setPlainText(tr(NOT_REAL))
        else:
            score = self.context.clearing.score
            paragraphs = [str(score)] if score else []
            self.text.setPlainText("\n\n".join([*paragraphs, *result.settings.notes]))


def official_page(context: MarketContext) -> QWidget:
    below = tabbed({tr("Score"): ScoreCard(context), tr("Units"): DifferencesTable(context)})
    return stacked((official_charts(context), 1), (below, 1))


def has_published_results(context: MarketContext) -> bool:
    published = context.document.book.published
    return published is not None and bool(published.prices or published.programme)
