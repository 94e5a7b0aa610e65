"""A table of a result. Its rows are periods, units, orders or companies, and follow the selection."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTableView

from mosim.analysis.companies import Company
from mosim.arrays import Bools, Objects
from mosim.language import tr
from mosim.result import Result

from ...tables.fields_model import Fields
from ...tables.view import FieldsView
from ...widgets.controls import label
from ..card import ResultCard
from ..context import MarketContext
from ..row_subject import RowSubject, row_subject

TableMaker = Callable[[Result], Fields | str]
"""Returns the table of a result, or a text that says why there is none."""


def first_true(matches: Bools) -> int | None:
    found = np.flatnonzero(matches)
    return int(found[0]) if len(found) else None


class ResultTable(ResultCard):
    """A row stands for what `row_subject` says, unless a subclass has its own `choose` and `chosen_row`."""

    def __init__(self, context: MarketContext, title: str, fields: TableMaker) -> None:
        super().__init__(context, title)
        self._fields = fields
        self.view = FieldsView()
        self.model = self.view.sheet
        self.view.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.view.moved.connect(self._moved)
        self.view.clicked.connect(lambda index: self._moved(int(self.model.order[index.row()])))
        self.body.setSpacing(6)
        self.note = label(style="muted", wraps=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.body.addWidget(self.view, 1)
        self.body.addWidget(self.note, 1)

    def redraw(self, result: Result | None) -> None:
        waiting = self.obstacle or tr("Run the auction (F5) to see this table.")
        fields = self._fields(result) if result else waiting
        if isinstance(fields, str):
            self.note.setText(fields)
            self.note.show()
            self.view.hide()
            self.model.show(())
            self.view.fit_columns(again=True)
        else:
            self.note.clear()
            self.note.hide()
            self.view.show()
            self.model.show(fields)

    def _moved(self, row: int) -> None:
        if self.result:
            self.choose(self.result, row)

    def _orders(self) -> Objects | None:
        """Return each row's block order, if the table has a column of them."""
        return next((field.values for field in self.model.fields if field.title == "Order"), None)

    def choose(self, result: Result, row: int) -> None:
        if (orders := self._orders()) is not None:
            self.selection.choose_order(result, orders[row])
            return
        first_cell = self.model.fields[0].values[row]
        match row_subject(self.model.fields):
            case RowSubject.AGENT:
                self.selection.choose_agent(first_cell)
            case RowSubject.GROUP:
                self.selection.choose_company(Company(first_cell, is_group=True))
            case RowSubject.UNIT:
                self.selection.choose_unit_named(result, first_cell)
            case RowSubject.PERIOD:
                self.selection.choose_period(int(first_cell) - 1)

    def chosen_row(self, result: Result) -> int | None:
        if self.selection.order and (orders := self._orders()) is not None:
            return first_true(orders == self.selection.order)
        subject = row_subject(self.model.fields)
        if subject is None:
            return None
        chosen = {
            RowSubject.AGENT: self.selection.agent,
            RowSubject.GROUP: self.selection.company and self.selection.company.name,
            RowSubject.UNIT: self.selection.unit,
            RowSubject.PERIOD: self.selection.period + 1,
        }
        return first_true(self.model.fields[0].values == chosen[subject])

    def mark(self, result: Result) -> None:
        self.view.go_to_data(self.chosen_row(result))
