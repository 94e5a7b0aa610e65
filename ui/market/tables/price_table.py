"""The day's prices as a table, to read and to copy."""

from PySide6.QtWidgets import QCheckBox

from mosim.analysis.tables import Field, period_table
from mosim.arrays import objects
from mosim.language import N_, tr
from mosim.market.period_words import clock_time
from mosim.result import Result

from ...tables.clipboard import copy_fields
from ...widgets.controls import button
from ...widgets.layouts import row
from ..context import MarketContext
from .result_table import ResultTable


class PriceTable(ResultTable):
    def __init__(self, context: MarketContext) -> None:
        super().__init__(context, tr("Market price"), self._table)
        self.copy = button(tr("Copy"), self._copy)
        self.copy.setToolTip(tr("Copy the whole table with its headers, to paste it into Excel"))
        self.header.addWidget(self.copy)
        self.details = QCheckBox(tr("Volume, flows and welfare too"))
        self.details.toggled.connect(self.refresh)
        self.body.addLayout(row(self.details, None))

    def depends_on(self, result: Result) -> object:
        return self.details.isChecked()

    def _table(self, result: Result) -> list[Field]:
        period, *others = period_table(result)
        starts = objects(clock_time(result.settings, index) for index in range(result.auction.periods))
        prices = others[: len(result.auction.zones)]
        return [period, Field(N_("Starts at"), starts), *(others if self.details.isChecked() else prices)]

    def _copy(self) -> None:
        if self.context.clearing.is_stale:
            self.shell.said.emit(tr("These prices are out of date, so they were not copied."))
        else:
            copy_fields([field.take(self.model.order) for field in self.model.fields])
            self.shell.said.emit(tr("The prices are copied. Paste them with Ctrl+V."))
