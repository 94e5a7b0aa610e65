"""An optimised result against simple matching, and the orders that make the difference."""

import numpy as np
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QTabBar, QWidget

from mosim.analysis.condition_effects import NEIGHBOUR, Effects, binding_conditions, making_up
from mosim.analysis.tables import Field
from mosim.language import N_, tr
from mosim.market.period_words import in_period
from mosim.result import Result

from ...widgets.controls import label
from ...widgets.layouts import column, side_by_side, stacked
from ..charts.simple_and_final import SimpleAndFinalCurves, SimpleAndFinalPrices
from ..context import MarketContext
from ..tables.result_table import ResultTable, first_true
from ..why import WhyCard

_BINDING = 0
_MAKING_UP = 1
_NARROWEST = 7
"""A column of words, in heights of a line of text."""
_ABOUT = N_(
    "These rules solve the whole day at once, and take no steps. For comparison, simple matching takes "
    "each block at its own price, with no conditions and without the block orders."
)


def _none_binds(result: Result, period: int | None) -> str:
    prices = result.outcome.prices if period is None else result.outcome.prices[:, period]
    if np.isnan(prices).any():
        # Without a price, what keeps a bid out cannot always be told.
        return tr("No condition binds where there is a price.")
    if period is None:
        return tr("No condition binds.")
    return tr("No condition binds in {when}.", when=in_period(result.settings, period))


def _none_changes(result: Result, period: int | None) -> str:
    if period is None:
        return tr("No other bid's energy changes.")
    return tr("No other bid's energy changes in {when}.", when=in_period(result.settings, period))


class EffectsTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Who is affected"), self._table)
        self._shown: Effects | None = None
        self.one_period = QCheckBox()
        self.one_period.toggled.connect(self.refresh)
        self.header.addWidget(self.one_period)
        self.kinds = QTabBar()
        self.kinds.setDrawBase(False)
        self.kinds.setExpanding(False)
        self.kinds.addTab("")
        self.kinds.addTab("")
        self.kinds.setTabToolTip(
            _BINDING,
            tr(
                "Accepted block orders, and all that is treated as no plain bid would be at the final prices."
            ),
        )
        self.kinds.setTabToolTip(_MAKING_UP, tr("No condition of theirs binds. They only follow the prices."))
        self.kinds.currentChanged.connect(self.refresh)
        self.body.insertWidget(1, self.kinds)
        self.body.setSpacing(0)

    def _period(self, result: Result) -> int | None:
        return self.selection.period_in(result) if self.one_period.isChecked() else None

    def depends_on(self, result: Result) -> object:
        return self.kinds.currentIndex(), self._period(result)

    def _table(self, result: Result) -> list[Field] | str:
        period = self._period(result)
        binding = binding_conditions(result, period)
        others = making_up(result, period)
        self._name_lists(binding, others)
        shows_binding = self.kinds.currentIndex() == _BINDING
        shown = binding if shows_binding else others
        self._shown = shown
        if len(shown.unit):
            return shown.table
        return _none_binds(result, period) if shows_binding else _none_changes(result, period)

    def _name_lists(self, binding: Effects, others: Effects) -> None:
        # An accepted order is listed even if nothing holds it.
        if any(binding.order):
            first = tr("Conditions and block orders ({count:,})", count=len(binding.unit))
        else:
            first = tr("Conditions that bind ({count:,})", count=len(binding.unit))
        # The two results may share a tie differently, with no condition behind it.
        if len(binding.unit):
            second = tr("Bids that make up for them ({count:,})", count=len(others.unit))
        else:
            second = tr("Bids that change ({count:,})", count=len(others.unit))
        self.kinds.setTabText(_BINDING, first)
        self.kinds.setTabText(_MAKING_UP, second)

    def redraw(self, result: Result | None) -> None:
        super().redraw(result)
        self._fit_columns()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """A narrow table leaves out the last column, which only orders the rows, and then cuts its words."""
        view = self.view
        header = view.horizontalHeader()
        last = self.model.columnCount() - 1
        view.showColumn(last)
        view.fit_columns(again=True)
        room = view.contentsRect().width() - view.verticalScrollBar().sizeHint().width()
        view.setColumnHidden(last, header.length() > room)
        narrowest = _NARROWEST * view.fontMetrics().height()
        for words in (0, 1):
            width = view.columnWidth(words)
            lacking = header.length() - room
            if lacking > 0 and width > narrowest:
                view.setColumnWidth(words, max(width - lacking, narrowest))

    def choose(self, result: Result, row: int) -> None:
        assert self._shown
        if self._shown.order[row]:
            self.selection.choose_order(result, self._shown.order[row])
        elif self._shown.unit[row] == NEIGHBOUR:
            self.selection.choose(unit="", block=None)
        else:
            self.selection.choose_unit(result, int(self._shown.unit[row]))

    def chosen_row(self, result: Result) -> int | None:
        """A unit may have several rows, and a neighbour cannot be chosen, so the user's own row is kept."""
        assert self._shown
        unit = self.selection.unit_in(result)
        is_chosen = self._shown.unit == (NEIGHBOUR if unit is None else unit)
        if self.selection.order:
            is_chosen &= self._shown.order == self.selection.order
        current = self._current_row()
        if current is not None and is_chosen[current]:
            return current
        return None if unit is None else first_true(is_chosen)

    def _current_row(self) -> int | None:
        if not self.view.selectionModel().hasSelection():
            return None
        return int(self.model.order[self.view.currentIndex().row()])

    def mark(self, result: Result) -> None:
        when = in_period(result.settings, self.selection.period_in(result))
        self.one_period.setText(tr("Only in {when}", when=when))
        self.one_period.setVisible(result.auction.periods > 1)
        super().mark(result)

    def chosen_in_words(self) -> str:
        row = self._current_row()
        if row is None:
            return ""
        name, about, simple, final, _ = self.model.fields
        return tr(
            "{name} · {about}: {simple} MWh in simple matching, and {final} MWh in the final result.",
            name=name.values[row],
            about=about.values[row],
            simple=simple.text(simple.values[row]),
            final=final.text(final.values[row]),
        )

    def step(self, by: int) -> None:
        """Choose the row so far below the chosen one. With none chosen, begin above the first."""
        rows = len(self.model.order)
        if self.result is None or not rows:
            return
        current = -1 if self._current_row() is None else self.view.currentIndex().row()
        row = min(max(current + by, 0), rows - 1)
        self.view.go_to(row, 0)
        self.choose(self.result, int(self.model.order[row]))


class EffectsView(QWidget):
    def __init__(self, context: MarketContext) -> None:
        super().__init__()
        about = label(tr(_ABOUT), "muted", wraps=True)
        prices = SimpleAndFinalPrices(context, tr("Prices, simple and final"))
        charts = side_by_side((prices, 1), (SimpleAndFinalCurves(context), 1))
        self.table = EffectsTable(context)
        below = side_by_side((self.table, 2), (WhyCard(context), 1))
        self.setLayout(column(about, stacked((charts, 1), (below, 1))))

    def step(self, by: int) -> None:
        self.table.step(by)

    def jump(self, by: int) -> None:
        self.table.step(by)

    def caption(self) -> str:
        return self.table.chosen_in_words() or tr(_ABOUT)
